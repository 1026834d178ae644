"""What the grid shows beside each power row, as text that its script only places."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from reports.display import UNKNOWN, as_given
from reports.exposure.inputs import Row
from reports.exposure.methods import method_of
from reports.exposure.methods.wording import Column
from reports.exposure.results import Result
from reports.exposure.rules import RuleSet
from reports.figures.results import RowFigures, row_figures
from reports.workflow.refusals import Refused


def chosen(rule_sets: Sequence[RuleSet], key: str) -> RuleSet:
    """The first stands in for one that the evaluation no longer uses."""
    if not rule_sets:
        raise Refused("This evaluation has no rule set. Choose one under Settings.")
    return next((own for own in rule_sets if own.key == key), rule_sets[0])


def result_headings(rule_set: RuleSet) -> list[tuple[str, str]]:
    """Names and units, in the order of a row's figures."""
    judged = _judged(rule_set)
    name = {"Power density": "Density"}.get(judged.heading, judged.heading)
    return [("EIRP", "dBm"), (name, judged.unit), ("Ratio", ""), ("Verdict", "")]


def _judged(rule_set: RuleSet) -> Column:
    """The figure that the method compares."""
    return next(own for own in method_of(rule_set).columns(()) if own.is_key and own.unit)


def beside_rows(
    cells: Sequence[dict[str, str]], rows: Sequence[Row], result: Result, rule_set: RuleSet
) -> list[dict[str, Any]]:
    (assessment,) = (own for own in result.assessments if own.rules == rule_set.key)
    notes = defaultdict(list)
    for finding in result.findings:
        if finding.rules in (None, rule_set.key):
            notes[finding.row].append((finding.severity, finding.message))
    beside, judged = [], _judged(rule_set).figure
    for typed, row, own in zip(cells, rows, assessment.rows, strict=True):
        figures = row_figures(own, row, rule_set)
        beside.append(
            {
                "figures": [
                    figures.eirp_dbm,
                    getattr(figures, judged),
                    figures.ratio,
                    figures.verdict,
                ],
                "verdict": own.verdict,
                "problems": {problem.column: problem.message for problem in row.problems},
                "notes": notes[own.row],
                "implied": _implied(typed, figures),
            }
        )
    return beside


def _implied(typed: dict[str, str], figures: RowFigures) -> dict[str, str]:
    """What blank cells were taken to be, from the channel or the antenna."""
    row = figures.row
    taken = {
        # A band that only repeats the frequency is left out.
        "band": figures.result.band.removeprefix(f"{figures.frequency_mhz} MHz"),
        "frequency": figures.frequency_mhz,
        "antenna": row.antenna,
        "antenna_set": row.antenna_set,
        "gain": as_given(row.gains_dbi[0]) if len(set(row.gains_dbi)) == 1 else "",
        "cable_loss": as_given(row.cable_loss_db) if row.cable_loss_db else "",
        "directional_gain": figures.gain_dbi if row.chain_count > 1 else "",
    }
    return {key: own for key, own in taken.items() if key not in typed and own not in ("", UNKNOWN)}
