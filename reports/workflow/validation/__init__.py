"""ISO/IEC 17025, 7.11: known answers, through this installation and its current limit tables."""

from django.utils import timezone

from reports import __version__
from reports.workflow.limits.rule_sets import current_revisions, current_rule_sets
from reports.workflow.validation.calculations import calculation_cases
from reports.workflow.validation.limits import covered_keys, table_cases
from reports.workflow.validation.outcomes import Validation


def validate(by: str = "") -> Validation:
    keys = [revision.table.key for revision in current_revisions()]
    rule_sets = {rule_set.key: rule_set for rule_set in current_rule_sets(keys)}
    return Validation(
        at=timezone.localtime(),
        by=by,
        software_version=__version__,
        covered=tuple(own for key, own in rule_sets.items() if key in covered_keys()),
        not_covered=tuple(own for key, own in rule_sets.items() if key not in covered_keys()),
        calculations=tuple(calculation_cases(rule_sets)),
        tables=tuple(table_cases(rule_sets)),
    )
