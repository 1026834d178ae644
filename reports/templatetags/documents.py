"""`{% load documents %}`: which of an evaluation's files there are, and who may have them."""

from django import template

from reports.workflow.documents import market_documents, may_download

register = template.Library()

register.filter(may_download)
register.filter(market_documents)
