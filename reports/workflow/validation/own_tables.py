"""Cases for a table that the lab made or revised, for which Farfield knows no answers.

The expected figures are worked out here from the table as it is printed, without the calculation.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from reports.exposure import Conditions, Row, Span, assess
from reports.exposure.results import VERDICT_NAMES, Verdict
from reports.exposure.rules import LimitRow, RuleSet
from reports.workflow.limits.cap_tables import holds_caps
from reports.workflow.limits.checks import faults_in_rows, gaps_and_overlaps
from reports.workflow.limits.shapes import ends_of, shape_of, terms_of
from reports.workflow.validation.caps import cap_as_printed, cap_found
from reports.workflow.validation.limits import Levels, level_check
from reports.workflow.validation.outcomes import Case, Check
from reports.workflow.validation.printed_terms import value_as_printed

_DISTANCE_CM = 100.0
_EITHER_SIDE: tuple[tuple[float, Verdict], ...] = ((0.99, "complies"), (1.01, "exceeds"))
_SOUND = "fit to publish"


def own_case(table: RuleSet) -> Case:
    faults = [own.message for own in (*faults_in_rows(table), *gaps_and_overlaps(table))]
    checks = [Check("Lines", _SOUND, " ".join(faults) or _SOUND, not faults)]
    has_tiers = shape_of(table.kind).has_tiers
    for line in table.rows:
        tier = f"{line.tier.title()}, " * has_tiers
        checks += (replace(own, label=tier + own.label) for own in _line_checks(table, line))
    given = f"Revision {table.revision} of {table.key}: {table.citation}"
    return Case(f"{table.name}, as the lab published it", "", (given,), tuple(checks))


def _line_checks(table: RuleSet, line: LimitRow) -> Iterator[Check]:
    if holds_caps(table.kind):
        expected, found = cap_as_printed(line), cap_found(table, line.frequency)
        yield Check(f"{line.frequency} MHz", expected, found, expected == found)
        return
    low_mhz, high_mhz = ends_of(line)
    inward_mhz = min(low_mhz, high_mhz - low_mhz) / 1000  # An edge is shared with the next line.
    for mhz in dict.fromkeys((low_mhz + inward_mhz, high_mhz - inward_mhz)):
        levels = _as_printed(table, line, mhz)
        yield level_check(table, line.tier, Span(mhz, mhz), levels)
    if limit_mw_cm2 := levels.get("limit_mw_cm2"):
        yield from _either_side(table, line, Span(mhz, mhz), limit_mw_cm2)


def _as_printed(table: RuleSet, line: LimitRow, mhz: float) -> Levels:
    cells = {name: value_as_printed(term.text, mhz) for name, term in terms_of(line).items()}
    from_fields_w_m2 = [
        *([cells["e_v_m"] ** 2 / 377] if "e_v_m" in cells else ()),
        *([cells["h_a_m"] ** 2 * 377] if "h_a_m" in cells else ()),
    ]
    levels = {}
    if density := cells.pop("density", None):
        levels["limit_mw_cm2"] = density / 10 if table.unit == "W/m²" else density
    elif from_fields_w_m2:
        levels["limit_mw_cm2"] = min(from_fields_w_m2) / 10
    return levels | cells | dict(line.figures) | ({"plane_wave": 1} if line.plane_wave else {})


def _either_side(table: RuleSet, line: LimitRow, at: Span, limit_mw_cm2: float) -> Iterator[Check]:
    """A whole assessment of a transmitter just under the limit, and of one just over it."""
    for share, expected in _EITHER_SIDE:
        eirp_dbm = 10 * math.log10(share * limit_mw_cm2 * 4 * math.pi * _DISTANCE_CM**2)
        conditions = Conditions(tier=line.tier, distance_cm=_DISTANCE_CM)
        [row] = assess([Row(at, eirp_dbm=eirp_dbm)], [table], conditions).assessments[0].rows
        label = f"{at} MHz, {share:.0%} of the limit at 1 m"
        yield Check(
            label, VERDICT_NAMES[expected], VERDICT_NAMES[row.verdict], row.verdict == expected
        )
