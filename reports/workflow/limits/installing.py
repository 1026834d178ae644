"""What an installation takes from the shipped tables: those that it lacks, and corrections."""

from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from reports.exposure.rules import RuleSet
from reports.exposure.shipped import shipped_caps, shipped_rule_sets
from reports.models import LimitTable
from reports.workflow.actors import acting_as
from reports.workflow.limits.corrections import CORRECTIONS
from reports.workflow.limits.drafts import offer_corrections
from reports.workflow.limits.rule_sets import COMPANIONS, add_revision


def add_shipped_tables() -> None:
    """Runs after each migration. A key that exists is the lab's own, and is left alone."""
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes("reports")):
        return  # migrated only part of the way, so the models may not fit the tables
    with acting_as(None, "installation"):
        for rule_set in (shipped_rule_sets() | shipped_caps()).values():
            _installed(rule_set)
        for table in LimitTable.objects.filter(key__in={k for c in CORRECTIONS for k in c.keys}):
            offer_corrections(table)


def _installed(shipped: RuleSet) -> LimitTable:
    if table := LimitTable.objects.filter(key=shipped.key).first():
        return table
    companions = {role: _installed(own) for role in COMPANIONS if (own := getattr(shipped, role))}
    table = LimitTable.objects.create(key=shipped.key, kind=shipped.kind, **companions)
    add_revision(table, shipped, reason="Shipped with Farfield.")
    return table
