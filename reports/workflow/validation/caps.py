"""Runs caps.csv: each shipped cap, as the calculation finds it for a range of frequencies.

The EIRPs were worked out separately from the law's wording; never take one from Farfield itself.
"""

import csv
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from importlib.resources import files

from reports.exposure.caps import cap_over, uncapped_by
from reports.exposure.inputs import Span
from reports.exposure.rules import LimitRow, RuleSet
from reports.workflow.validation.outcomes import Case, Check

_DB_OVER_DBM = {"mW": 0, "dBm": 0, "W": 30, "dBW": 30, "kW": 60}


def keys_of_caps() -> set[str]:
    return set(_probes())


def cap_cases(tables: Mapping[str, RuleSet]) -> Iterator[Case]:
    for key, probes in _probes().items():
        if table := tables.get(key):
            given = f"Revision {table.revision} of {key}: {table.citation}"
            found = ((span, expected, cap_found(table, span)) for span, expected in probes)
            checks = (Check(f"{span} MHz", own, got, own == got) for span, own, got in found)
            yield Case(table.name, "", (given,), tuple(checks))
        else:
            yield Case(key, "", (), (Check("Table", "in force", "missing", False),))


def cap_found(table: RuleSet, span: Span) -> str:
    """With the line that it comes from, so that no edge can move unseen."""
    holder = replace(table, caps=table)
    if cap := cap_over(holder, span.low_mhz, span.high_mhz):
        per = f" per {cap.per_mhz:g} MHz" if cap.per_mhz else ""
        return f"{cap.eirp_dbm:.2f} dBm{per} in {cap.frequency}"
    return "no cap" if uncapped_by(holder, span.low_mhz, span.high_mhz) else "not known"


def cap_as_printed(line: LimitRow) -> str:
    """What `cap_found` should give, worked out without the calculation."""
    wording = line.text("cap").replace("−", "-")
    if wording.lower().startswith("none"):
        return "no cap"
    power, *per_mhz = map(float, re.findall(r"-?[0-9.]+", wording))
    unit = wording.lstrip("-.0123456789 ").split()[0]
    dbm = (power if unit.startswith("dB") else 10 * math.log10(power)) + _DB_OVER_DBM[unit]
    per = "".join(f" per {own:g} MHz" for own in per_mhz)
    return f"{dbm + 2.15 * (' ERP' in wording):.2f} dBm{per} in {line.frequency}"


@cache
def _probes() -> dict[str, list[tuple[Span, str]]]:
    text = (files("reports.workflow.validation") / "caps.csv").read_text("utf-8")
    probes = defaultdict(list)
    for own in csv.DictReader(text.splitlines()):
        span = Span(float(own["low_mhz"]), float(own["high_mhz"]))
        probes[own["caps"]].append((span, own["expected"]))
    return probes
