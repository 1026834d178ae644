"""`{% load sources %}`: what an evaluation's source files leave open."""

from django import template

from reports.workflow.evidence.standing import blocking_questions

register = template.Library()
register.simple_tag(blocking_questions)
