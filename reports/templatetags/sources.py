"""`{% load sources %}`: what an evaluation's source files leave open."""

from django import template

from reports.models import Evaluation, State
from reports.workflow.evidence.settings import Setting
from reports.workflow.evidence.standing import standings
from reports.workflow.evidence.transcripts import Question

register = template.Library()


@register.simple_tag
def blocking_questions(evaluation: Evaluation) -> list[Question]:
    if evaluation.state == State.ISSUED or not evaluation.sources.exists():
        return []
    found = standings(evaluation, Setting.of(evaluation))
    return [own for _, standing in found for own in standing.transcript.questions if own.blocks]
