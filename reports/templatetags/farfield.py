"""`{% load farfield %}`: verdict badges, and the calculation's own rounding as filters."""

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from reports import __version__, display
from reports.exposure.results import VERDICT_NAMES, Verdict
from reports.models import Evaluation, Lab
from reports.workflow.evaluations.verdicts import with_verdicts

register = template.Library()

register.filter(display.ratio)
register.filter(display.margin)
register.filter(display.distance_up)
register.filter(display.as_given)
register.filter(display.revision_name)
register.filter(with_verdicts)


@register.filter
def verdict_name(verdict: Verdict) -> str:
    return VERDICT_NAMES[verdict]


@register.filter
def verdict_badge(verdict: Verdict) -> SafeString:
    return format_html('<span class="verdict verdict-{}">{}</span>', verdict, verdict_name(verdict))


@register.filter
def state_badge(evaluation: Evaluation) -> SafeString:
    state, name = evaluation.state, evaluation.get_state_display()
    if evaluation.is_superseded:
        state, name = "superseded", "Superseded"
    return format_html('<span class="state state-{}">{}</span>', state, name)


@register.simple_tag
def lab_name() -> str:
    return Lab.objects.values_list("name", flat=True).first() or ""


@register.simple_tag
def software_version() -> str:
    return __version__
