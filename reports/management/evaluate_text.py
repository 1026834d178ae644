"""A result as `evaluate` prints it for people."""

import unicodedata
from collections.abc import Iterator, Sequence

from reports import display
from reports.exposure import Result, RuleSet
from reports.exposure.inputs import TIER_NAMES
from reports.exposure.methods import method_of
from reports.exposure.results import VERDICT_NAMES, Assessment
from reports.figures.allowed_gains import HEADINGS, gain_figures, gain_notes
from reports.figures.results import row_figures
from reports.figures.sums import group_figures
from reports.tables.reading import Table
from reports.tables.reading.table import lines_named

_LABELS = {"antenna_set": "Antenna set", "radio": "Radio", "band": "Band", "mode": "Mode"}


def result_as_text(table: Table, rule_sets: list[RuleSet], result: Result, all_rows: bool) -> str:
    lines: list[str] = []
    for rule_set, assessment in zip(rule_sets, result.assessments, strict=True):
        lines += _conditions(rule_set, assessment, all_rows)
        lines += _aligned(_results(table, rule_set, assessment, all_rows))
        lines += _allowed_gains(rule_set, assessment)
        lines += ["", *_sums(rule_set, assessment), *method_of(rule_set).notes(assessment.rows), ""]
    lines += _findings(table, result)
    lines += (f"{own.market}: {own.remedy}" for own in result.markets if own.remedy)
    if result.manual_distance_cm is not None:
        lines.append(
            f"Distance for the user manual: {display.as_given(result.manual_distance_cm)} cm"
        )
    return "\n".join([*lines, f"Verdict: {VERDICT_NAMES[result.verdict]}"])


def _conditions(rule_set: RuleSet, assessment: Assessment, all_rows: bool) -> list[str]:
    reflection = f", reflection factor {assessment.reflection:g}" * (assessment.reflection != 1)
    distances = sorted({row.distance_cm or assessment.distance_cm for row in assessment.rows})
    distance = ", ".join(map(display.as_given, distances))
    shown = "Every row" if all_rows else "The worst row of each mode"
    return [
        f"{rule_set.name}: {rule_set.citation} (revision {rule_set.revision})",
        f"{TIER_NAMES[assessment.tier]}, at {distance} cm{reflection}. {shown}:",
        "",
    ]


def _results(
    table: Table, rule_set: RuleSet, assessment: Assessment, all_rows: bool
) -> list[list[str]]:
    results = assessment.rows if all_rows else assessment.worst
    labels = [key for key in _LABELS if any(getattr(result, key) for result in results)]
    columns = {"frequency_mhz": ("Frequency", "MHz")}
    if any(row.distance_cm for row in table.rows):
        columns["distance_cm"] = ("Distance", "cm")
    for own in method_of(rule_set).columns(assessment.rows):
        if own.figure not in ("power_mw", "gain_numeric"):
            columns[own.figure] = (own.heading.replace("Power d", "D"), own.unit)
    columns |= {"ratio": ("Ratio", ""), "verdict": ("Verdict", "")}
    grid = [
        ["Line", *(_LABELS[key] for key in labels), *(name for name, _ in columns.values())],
        ["", *("" for _ in labels), *(unit for _, unit in columns.values())],
    ]
    for result in results:
        record = table.records[result.row - 1]
        figures = row_figures(result, record.row, rule_set)
        named = (getattr(result, key) for key in labels)
        grid.append([str(record.line_number), *named, *(getattr(figures, key) for key in columns)])
    return grid


def _allowed_gains(rule_set: RuleSet, assessment: Assessment) -> list[str]:
    if not assessment.allowed_gains:
        return []
    grid = [*zip(*HEADINGS, strict=True), *map(gain_figures, assessment.allowed_gains)]
    return ["", *_aligned(grid), *gain_notes(assessment, rule_set)]


def _aligned(grid: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(_width, column)) for column in zip(*grid, strict=True)]
    is_text = [
        heading in (*_LABELS.values(), "Route", "Verdict", "What binds") for heading in grid[0]
    ]
    for cells in grid:
        gaps = [" " * (width - _width(cell)) for cell, width in zip(cells, widths, strict=True)]
        padded = zip(cells, gaps, is_text, strict=True)
        yield "  ".join(cell + gap if left else gap + cell for cell, gap, left in padded).rstrip()


def _width(text: str) -> int:
    return len(text) + sum(unicodedata.east_asian_width(each) in "WF" for each in text)


def _sums(rule_set: RuleSet, assessment: Assessment) -> Iterator[str]:
    for group in (own for own in assessment.simultaneous if own.is_worst):
        figures = group_figures(group, rule_set)
        in_set = f" ({group.antenna_set})" if group.antenna_set else ""
        yield f"{figures.bands}{in_set}: {figures.written_out}  {figures.verdict}"
    facts = [VERDICT_NAMES[assessment.verdict]]
    if assessment.highest_ratio is not None:
        facts.append(f"Highest ratio {display.ratio(assessment.highest_ratio)}")
        facts.append(f"Margin {display.margin(assessment.margin_db)} dB")
    if assessment.min_distance_cm is not None:
        facts.append(f"Minimum distance {display.distance_up(assessment.min_distance_cm)} cm")
    yield ". ".join(facts) + "."


def _findings(table: Table, result: Result) -> Iterator[str]:
    lines_by_message: dict[tuple[str, str], list[int]] = {}
    for finding in result.findings:
        numbers = lines_by_message.setdefault((finding.severity, finding.message), [])
        if finding.row:
            numbers.append(table.records[finding.row - 1].line_number)
    for (severity, message), numbers in lines_by_message.items():
        place = f", {lines_named(list(dict.fromkeys(numbers)))}" if numbers else ""
        yield f"{severity.capitalize()}{place}: {message}"
    if lines_by_message:
        yield ""
