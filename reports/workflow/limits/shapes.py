"""A table's tiers, columns and cells, as its method declares them."""

from typing import NamedTuple

from reports.documents.charts import limit_chart
from reports.exposure import caps
from reports.exposure.inputs import TIER_NAMES, Span, Tier
from reports.exposure.methods import METHODS, method_of
from reports.exposure.methods.wording import TableColumn, TableShape
from reports.exposure.rules import LimitRow, RuleSet
from reports.exposure.spans import touches
from reports.exposure.terms import Term
from reports.workflow.limits import cap_tables

TERMS = ("e_v_m", "h_a_m", "density", "minutes", "threshold_w")  # the fields of a line


class Heading(NamedTuple):
    key: str
    text: str
    takes_unit: bool = False  # the table's own, which an admin can change


def shape_of(kind: str) -> TableShape:
    return cap_tables.SHAPE if cap_tables.holds_caps(kind) else METHODS[kind].table


def kinds_of_table() -> dict[str, str]:
    """With their titles."""
    return {kind: own.title for kind, own in METHODS.items()} | {caps.KIND: cap_tables.TITLE}


def chart_of(rule_set: RuleSet, earlier: RuleSet | None) -> str | None:
    """Caps are a few separate bands, which no curve would help to check."""
    return None if cap_tables.holds_caps(rule_set.kind) else limit_chart(rule_set, earlier)


def tiers_of(kind: str) -> dict[Tier, str]:
    shape = shape_of(kind)
    return TIER_NAMES if shape.has_tiers else {"general": shape.caption}


def headings_of(kind: str) -> list[Heading]:
    columns = (Heading(own.key, heading(own), own.unit is None) for own in shape_of(kind).columns)
    return [Heading("frequency", "Frequency (MHz)"), *columns]


def symbol(column: TableColumn) -> str:
    """S, for “Power density, S”."""
    return column.heading.rpartition(", ")[2]


def heading(column: TableColumn) -> str:
    text = symbol(column)
    if column.unit:  # After a number, such as a distance, the unit is that number's.
        text += f" {column.unit}" if text[-1].isdigit() else f" ({column.unit})"
    return f"{text}, times R²" if column.times_r_squared else text


def level_unit(rule_set: RuleSet) -> str:
    """Of `Method.level`, with a space before it; blank for a plain number."""
    _, bracket, unit = shape_of(rule_set.kind).quantity.format(unit=rule_set.unit).rpartition("(")
    return f" {unit.rstrip(')')}" if bracket else ""


def terms_of(row: LimitRow) -> dict[str, Term]:
    return {field: term for field in TERMS if (term := getattr(row, field))}


def values_of(row: LimitRow, frequency_mhz: float) -> dict[str, float]:
    """By column, without the blank ones."""
    terms = {field: term.at(frequency_mhz) for field, term in terms_of(row).items()}
    return terms | dict(row.figures)


def ends_of(row: LimitRow) -> tuple[float, float]:
    return row.frequency.low_mhz, row.frequency.high_mhz


def lines_of(rule_set: RuleSet, tier: Tier) -> list[LimitRow]:
    return sorted((row for row in rule_set.rows if row.tier == tier), key=ends_of)


def lowest_level(rule_set: RuleSet, tier: Tier, frequency_mhz: float) -> float | None:
    at, method = Span(frequency_mhz, frequency_mhz), method_of(rule_set)
    rows = (row for row in lines_of(rule_set, tier) if touches(row.frequency, at))
    return min(filter(None, (method.level(row, frequency_mhz) for row in rows)), default=None)


def in_tier(rule_set: RuleSet, tier: Tier, words: str) -> str:
    """A sentence, which names the tier if the table has several."""
    has_tiers = shape_of(rule_set.kind).has_tiers
    return f"{tier.title()}: {words}" if has_tiers else words[0].upper() + words[1:]
