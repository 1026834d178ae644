"""What `evaluate` takes from an installation: its published limit tables and its letterhead.

Where no database has been set up it makes none, and uses the tables that come with Farfield.
"""

import os

from django.conf import settings
from django.db import DatabaseError, connection

from reports.documents.snapshot import Letterhead
from reports.exposure import RuleSet, shipped_rule_sets
from reports.models import Lab, LimitRevision
from reports.workflow.evaluations.snapshots import letterhead_of
from reports.workflow.limits.rule_sets import current_revisions, current_rule_sets
from reports.workflow.refusals import Refused


def rule_sets_named(keys: list[str]) -> list[RuleSet]:
    try:
        published = [own.table.key for own in current_revisions()] if _is_installed() else []
    except DatabaseError as error:
        raise Refused(f"The lab's limit tables cannot be read: {str(error).strip()}") from None
    shipped = {} if published else shipped_rule_sets()
    known = published or list(shipped)
    if unknown := [key for key in keys if key not in known]:
        raise Refused(f"There is no rule set “{unknown[0]}”. There are: {', '.join(known)}.")
    return current_rule_sets(keys) if published else [shipped[key] for key in dict.fromkeys(keys)]


def letterhead() -> Letterhead:
    lab = Lab.objects.first() if _is_installed() else None
    return letterhead_of(lab) if lab else Letterhead()


def _is_installed() -> bool:
    is_embedded = not os.environ.get("DATABASE_URL")
    if is_embedded and not os.access(settings.FARFIELD_HOME / "postgres" / "data", os.F_OK):
        return False
    return LimitRevision._meta.db_table in connection.introspection.table_names()
