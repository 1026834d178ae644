"""`{% load upkeep %}`: the standing of the backups and of the seal, for admins."""

from django import template

from reports.workflow.upkeep import backup_standing, warnings_about_the_seal

register = template.Library()

register.simple_tag(backup_standing)
register.simple_tag(warnings_about_the_seal)
