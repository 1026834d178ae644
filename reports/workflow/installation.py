"""Whether there is an installation, and what `evaluate` takes from one: tables and letterhead.

Looking makes no database. Without one, `evaluate` uses the tables that come with Farfield.
"""

import os

from django.conf import settings
from django.core.management import CommandError
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor

from reports.documents.snapshot import Letterhead
from reports.exposure import RuleSet, shipped_rule_sets
from reports.models import Lab, LimitRevision, User
from reports.workflow.evaluations.snapshots import letterhead_of
from reports.workflow.limits.corrections import as_corrected
from reports.workflow.limits.rule_sets import current_revisions, current_rule_sets
from reports.workflow.refusals import Refused


def require_installation(refusal: str, *, migrated: bool = True) -> None:
    """Ends a command that would otherwise succeed on nothing. Status 1 may mean something else."""
    if not (_is_installed() and User.objects.exists()):
        variable = "FARFIELD_HOME" if _is_embedded() else "DATABASE_URL"
        raise CommandError(
            f"{refusal}: no Farfield installation has been set up in {_place()}. "
            f"Check {variable}, and that you run this as the user who runs the site.",
            returncode=2,
        )
    executor = MigrationExecutor(connection)
    if migrated and executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise CommandError(
            f"An earlier Farfield last used {_place()}. Run “farfield migrate” first.", returncode=2
        )


def rule_sets_named(keys: list[str]) -> list[RuleSet]:
    try:
        published = [own.table.key for own in current_revisions()] if _is_installed() else []
    except DatabaseError as error:
        raise Refused(f"The lab's limit tables cannot be read: {str(error).strip()}") from None
    shipped = {} if published else shipped_rule_sets()
    known = published or list(shipped)
    if unknown := [key for key in keys if key not in known]:
        raise Refused(f"There is no rule set “{unknown[0]}”. There are: {', '.join(known)}.")
    if published:
        return list(map(as_corrected, current_rule_sets(keys)))
    return [shipped[key] for key in dict.fromkeys(keys)]


def letterhead() -> Letterhead:
    lab = Lab.objects.first() if _is_installed() else None
    return letterhead_of(lab) if lab else Letterhead()


def _is_installed() -> bool:
    if _is_embedded() and not os.access(settings.FARFIELD_HOME / "postgres" / "data", os.F_OK):
        return False
    return LimitRevision._meta.db_table in connection.introspection.table_names()


def _is_embedded() -> bool:
    return not os.environ.get("DATABASE_URL")


def _place() -> str:
    if _is_embedded():
        return str(settings.FARFIELD_HOME)
    database = connection.settings_dict
    server = ":".join(str(database[part]) for part in ("HOST", "PORT") if database[part])
    return f"the database “{database['NAME']}” on {server or 'this computer'}"
