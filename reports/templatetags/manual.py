"""`{% load manual %}`: the address of a page's part of the manual."""

from django import template

from reports.web.help import help_url

register = template.Library()

register.simple_tag(help_url)
