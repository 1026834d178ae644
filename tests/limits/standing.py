"""What is in force, and what it keeps from being issued."""

from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.limits.guards import limit_obstacles
from reports.workflow.limits.rule_sets import current_rule_sets
from tests.fixtures_review import fresh


def current(key):
    return current_rule_sets([key])[0]


def obstacles(evaluation):
    return " ".join(limit_obstacles(snapshot_of(fresh(evaluation))))
