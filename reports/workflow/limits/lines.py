"""A limit table's lines as an admin types them, and what they mean."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from reports.display import as_given
from reports.exposure.caps import CapError
from reports.exposure.inputs import Span, Tier
from reports.exposure.methods.wording import TableColumn
from reports.exposure.rules import LimitRow, RuleSet
from reports.exposure.terms import Term, TermError, parse_term
from reports.tables.cells import CellError, parse_frequency
from reports.tables.quantities import NUMBER, readings
from reports.tables.text import quoted, says_nothing
from reports.workflow.limits.cap_tables import TextColumn
from reports.workflow.limits.checks import HIGHEST, LOWEST, faults_in_rows, gaps_and_overlaps
from reports.workflow.limits.shapes import level_unit, shape_of, terms_of

MAX_LINES = 200
_R_SQUARED = re.compile(r"(?<=[0-9.f²)]) ?[×*·]? ?r(?:\^2|²)(?![0-9.])", re.IGNORECASE)
_THOUSANDS = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9,])")
_UP_TO = re.compile(r"^(?:≤|<=|⩽) ?")  # as a table of points heads its first line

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
    line |= {name: as_given(figure) for name, figure in row.figures} | dict(row.texts)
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
            kept,
            key=lambda own: (
                own["tier"],
                _read_frequency(_UP_TO.sub("", own["frequency"])).low_mhz,
            ),
        )
    except CellError:
        return kept


def _read_line(line: TypedLine, table: RuleSet, errors: dict[str, str]) -> LimitRow | None:
    shape = shape_of(table.kind)
    terms: dict[str, Any] = {}
    figures, texts = [], []
    for column in shape.columns:
        text = line.get(column.key, "")
        try:
            if isinstance(column, TextColumn):
                texts += [(column.key, column.read(text))] if text else []
            elif says_nothing(text):
                continue
            elif column.is_term:
                terms[column.key] = _read_term(text, column)
            else:
                figures.append((column.key, _read_figure(text, level_unit(table))))
        except (TermError, CapError) as error:
            errors[column.key] = str(error)
        except CellError as error:
            errors[column.key] = f"{quoted(text)} {error}."
    typed = line["frequency"]
    try:
        frequency = _read_frequency(_UP_TO.sub("", typed) if shape.has_points else typed)
    except CellError as error:
        wanted = "Give the frequency." if shape.has_points else "Give the frequency range."
        errors["frequency"] = f"{quoted(typed)} {error}." if typed else wanted
        return None
    tier: Tier = "occupational" if line["tier"] == "occupational" else "general"
    is_plane_wave = (density := line.get("density", "")) != density.strip("*")
    return LimitRow(
        tier,
        frequency,
        plane_wave=is_plane_wave,
        figures=tuple(figures),
        texts=tuple(texts),
        **terms,
    )


def _read_frequency(text: str) -> Span:
    """Farfield prints 1,500 MHz. In GHz such a comma is as likely a decimal one, so it stays."""
    if "g" not in text.lower():
        text = _THOUSANDS.sub(lambda found: found[0].replace(",", ""), text)
    return parse_frequency(text)


def _read_term(text: str, column: TableColumn) -> Term:
    if column.key == "density":
        text = text.strip("*")
    if column.times_r_squared:
        text = _R_SQUARED.sub(" ", text)  # The calculation multiplies by R² itself.
    return parse_term(text)


def _read_figure(text: str, unit: str) -> float:
    number = text.removesuffix(unit.strip()).strip().lower()
    if not re.fullmatch(NUMBER, number):
        raise CellError(f"is not a plain number{f' of{unit}' if unit else ''}")
    [figure, *others] = readings(number)
    if others:
        raise CellError("has a comma that could mark decimals or thousands")
    if not LOWEST <= figure <= HIGHEST:
        raise CellError("must be above zero" if figure <= 0 else "cannot be a limit")
    return figure
