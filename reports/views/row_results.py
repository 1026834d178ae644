"""What the grid shows beside each power row, as text that its script only places."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from reports.display import UNKNOWN, as_given, gain_down
from reports.exposure.inputs import Row, Span, TuneUp
from reports.exposure.methods import method_of
from reports.exposure.methods.protocol import Method
from reports.exposure.methods.wording import Column
from reports.exposure.results import Result, RowResult
from reports.exposure.rules import RuleSet
from reports.figures.results import RowFigures, row_figures
from reports.tables.columns import COLUMNS
from reports.tables.rows import read_cell
from reports.workflow.refusals import Refused

_NUMERIC = frozenset(column.key for column in COLUMNS if column.unit)
_BARE = re.compile(r"-?[0-9.]+")


def chosen(rule_sets: Sequence[RuleSet], key: str) -> RuleSet:
    """The first stands in for one that the evaluation no longer uses."""
    if not rule_sets:
        raise Refused("This evaluation has no rule set. Choose one under Settings.")
    return next((own for own in rule_sets if own.key == key), rule_sets[0])


def result_headings(rule_set: RuleSet) -> list[tuple[str, str]]:
    """Names and units, in the order of a row's figures."""
    compared = _compared(method_of(rule_set), ())[0]
    name = {"Power density": "Density"}.get(compared.heading, compared.heading)
    return [("EIRP", "dBm"), (name, compared.unit), ("Ratio", ""), ("Verdict", "")]


def beside_rows(
    cells: Sequence[dict[str, str]], rows: Sequence[Row], result: Result, rule_set: RuleSet
) -> list[dict[str, Any]]:
    (assessment,) = (own for own in result.assessments if own.rules == rule_set.key)
    notes = defaultdict(list)
    for finding in result.findings:
        if finding.rules in (None, rule_set.key):
            notes[finding.row].append((finding.severity, finding.message))
    method = method_of(rule_set)
    usual = _compared(method, ())[0]
    one_of_each = {own.route: own for own in assessment.rows}
    by_route = {route: _compared(method, [own]) for route, own in one_of_each.items()}
    beside = []
    for typed, row, own in zip(cells, rows, assessment.rows, strict=True):
        figures = row_figures(own, row, rule_set)
        text, unit = _first_known(figures, by_route[own.route])
        shown: dict[str, Any] = {
            "figures": [figures.eirp_dbm, text, figures.ratio, figures.verdict],
            "verdict": own.verdict,
            "problems": {problem.column: problem.message for problem in row.problems},
            "notes": notes[own.row],
            "implied": _implied(typed, figures),
        }
        if unit and unit != usual.unit:
            shown["unit"] = unit
        if values := {k: n for k, text in typed.items() if (n := _converted(k, text)) is not None}:
            shown["values"] = values
        beside.append(shown)
    return beside


def _compared(method: Method, results: Sequence[RowResult]) -> list[Column]:
    """The figures that may be the one that the method compares, the likeliest first."""
    return [own for own in method.columns(results) if own.is_key and own.unit]


def _first_known(figures: RowFigures, columns: list[Column]) -> tuple[str, str]:
    for column in columns:
        if (text := getattr(figures, column.figure)) != UNKNOWN:
            return text, column.unit
    return UNKNOWN, ""


@lru_cache(maxsize=16_384)
def _converted(key: str, text: str) -> float | None:
    """What a cell sorts by, unless it is a bare number."""
    if key not in _NUMERIC or _BARE.fullmatch(text):
        return None
    value = read_cell(key, text)
    if isinstance(value, Span):
        return value.low_mhz
    return value.top_dbm if isinstance(value, TuneUp) else value if type(value) is float else None


def _implied(typed: dict[str, str], figures: RowFigures) -> dict[str, str]:
    """What blank cells were taken to be, from the channel or the antenna."""
    row, solved = figures.row, gain_down(figures.result.solved_gain_dbi)
    taken = {
        # A band that only repeats the frequency is left out.
        "band": figures.result.band.removeprefix(f"{figures.frequency_mhz} MHz"),
        "frequency": figures.frequency_mhz,
        "antenna": row.antenna,
        "antenna_set": row.antenna_set,
        "gain": as_given(row.gains_dbi[0]) if len(set(row.gains_dbi)) == 1 else solved,
        "cable_loss": as_given(row.cable_loss_db) if row.cable_loss_db else "",
        "directional_gain": figures.gain_dbi if row.chain_count > 1 else "",
    }
    return {key: own for key, own in taken.items() if key not in typed and own not in ("", UNKNOWN)}
