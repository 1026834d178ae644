"""A limit table's lines as an admin types them, and what they mean."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from reports.exposure.inputs import Tier
from reports.exposure.rules import LimitRow, RuleSet
from reports.exposure.terms import Term, TermError, parse_term
from reports.tables.cells import CellError, parse_frequency
from reports.tables.text import quoted, says_nothing
from reports.workflow.limits.checks import TERMS, faults_in_rows, gaps_and_overlaps, terms_of

MAX_LINES = 200
_R_SQUARED = re.compile(r"(?<=[0-9.f²)]) ?[×*·]? ?r(?:\^2|²)(?![0-9.])", re.IGNORECASE)

TypedLine = dict[str, str]  # "tier", "frequency", and the text of each limit


@dataclass(frozen=True, slots=True)
class Reading:
    rule_set: RuleSet  # with the lines that can be used
    errors: list[dict[str, str]]  # for each typed line, by field

    @property
    def is_sound(self) -> bool:
        return bool(self.rule_set.rows) and not any(self.errors)


def typed_line(row: LimitRow) -> TypedLine:
    """Regulations mark a plane-wave equivalent with an asterisk, so the admin does too."""
    line = {field: term.text for field, term in terms_of(row).items()}
    if row.plane_wave and row.density:
        line["density"] += "*"
    return {"tier": row.tier, "frequency": str(row.frequency), **line}


def is_blank(line: TypedLine) -> bool:
    return not any(text for field, text in line.items() if field != "tier")


def read_lines(lines: Sequence[TypedLine], described: RuleSet) -> Reading:
    """`described` is the table but for its rows."""
    errors: list[dict[str, str]] = [{} for _ in lines]
    rows = {
        index: row
        for index, line in enumerate(lines)
        if not is_blank(line) and (row := _read_line(line, described, errors[index]))
    }
    indexes, whole = list(rows), replace(described, rows=tuple(rows.values()))
    unreadable = {index for index, own in enumerate(errors) if own}
    for fault in faults_in_rows(whole):
        if indexes[fault.row] not in unreadable:
            errors[indexes[fault.row]][fault.field] = fault.message
    usable = tuple(row for index, row in rows.items() if not errors[index])
    # A line with no range would show as a gap that is not there.
    if not any("frequency" in own for own in errors):
        for fault in gaps_and_overlaps(whole):
            errors[indexes[fault.row]][fault.field] = fault.message
    return Reading(replace(described, rows=usable), errors)


def in_order(lines: Sequence[TypedLine]) -> list[TypedLine]:
    """By tier and frequency, without the blank ones. As typed while a range cannot be read."""
    kept = [line for line in lines if not is_blank(line)]
    try:
        return sorted(
            kept, key=lambda own: (own["tier"], parse_frequency(own["frequency"]).low_mhz)
        )
    except CellError:
        return kept


def _read_line(line: TypedLine, table: RuleSet, errors: dict[str, str]) -> LimitRow | None:
    terms: dict[str, Any] = {}
    for field in TERMS:
        try:
            terms[field] = _read_term(line.get(field, ""), field, table)
        except TermError as error:
            errors[field] = str(error)
    typed = line["frequency"]
    try:
        frequency = parse_frequency(typed)
    except CellError as error:
        errors["frequency"] = f"{quoted(typed)} {error}." if typed else "Give the frequency range."
        return None
    tier: Tier = "occupational" if line["tier"] == "occupational" else "general"
    density = line.get("density", "")
    return LimitRow(tier, frequency, plane_wave=density != density.strip("*"), **terms)


def _read_term(text: str, field: str, table: RuleSet) -> Term | None:
    if says_nothing(text):
        return None
    if field == "density":
        text = text.strip("*")
    if table.kind == "fcc-exemption":
        text = _R_SQUARED.sub(" ", text)  # The calculation multiplies by R² itself.
    return parse_term(text)
