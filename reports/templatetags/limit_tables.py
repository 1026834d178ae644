"""`{% load limit_tables %}`: limits set as the regulation prints them, and revisions compared."""

from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from reports.display import as_given
from reports.exposure.methods.wording import TableShape
from reports.exposure.rules import LimitRow, RuleSet
from reports.models import LimitRevision, LimitTable
from reports.workflow.limits.cap_tables import holds_caps
from reports.workflow.limits.changes import changed_details, changed_lines
from reports.workflow.limits.confirming import rules_in_words
from reports.workflow.limits.corrections import reasons_to_correct_stored
from reports.workflow.limits.pins import moves_open_to, pinned_revisions
from reports.workflow.limits.rule_sets import (
    COMPANIONS,
    revisions_in_force,
)
from reports.workflow.limits.shapes import (
    Heading,
    ends_of,
    headings_of,
    lines_of,
    shape_of,
    terms_of,
    tiers_of,
)
from reports.workflow.validation.runs import why_due

_MOST_BESIDE_PLOT = 5

register = template.Library()

register.simple_tag(why_due, name="why_validation_is_due")
register.filter(changed_details)
register.filter(changed_lines)
register.filter(moves_open_to)
register.filter(rules_in_words)
register.filter(pinned_revisions)
register.filter("reasons_to_correct", reasons_to_correct_stored)


@register.simple_tag
def tables_to_correct() -> list[LimitRevision]:
    return list(filter(reasons_to_correct_stored, revisions_in_force()))


@register.filter
def companions(table: LimitTable) -> list[LimitRevision]:
    tables = [getattr(table, f"{role}_id") for role in COMPANIONS]
    return list(revisions_in_force().filter(table__in=tables))


@register.filter
def shape(rule_set: RuleSet) -> TableShape:
    return shape_of(rule_set.kind)


@register.filter
def headings(rule_set: RuleSet) -> list[Heading]:
    return headings_of(rule_set.kind)


@register.filter
def is_wide(rule_set: RuleSet) -> bool:
    """With too many columns to stand beside its plot."""
    return len(shape(rule_set).columns) > _MOST_BESIDE_PLOT


@register.filter
def is_of_caps(rule_set: RuleSet) -> bool:
    return holds_caps(rule_set.kind)


@register.filter
def rows_by_tier(rule_set: RuleSet) -> list[tuple[str, list[LimitRow]]]:
    return [(name, lines_of(rule_set, tier)) for tier, name in tiers_of(rule_set.kind).items()]


@register.filter
def limit_cell(row: LimitRow, field: str) -> SafeString | str:
    if field == "frequency":
        return "–".join(f"{mhz:,.10g}" for mhz in dict.fromkeys(ends_of(row)))
    if not (term := terms_of(row).get(field)):
        return row.text(field) or as_given(dict(row.figures).get(field))
    pieces = [
        format_html("<sup>{}</sup>", text) if raised else text for text, raised in term.runs()
    ]
    mark = "*" if field == "density" and row.plane_wave else ""
    return format_html_join("", "{}", ((piece,) for piece in (*pieces, mark)))
