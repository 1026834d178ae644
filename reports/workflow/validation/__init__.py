"""ISO/IEC 17025, 7.11: known answers, through this installation and its limit tables."""

from django.utils import timezone

from reports import __version__
from reports.workflow.limits.rule_sets import tables_in_force
from reports.workflow.validation.calculations import calculation_cases
from reports.workflow.validation.caps import cap_cases
from reports.workflow.validation.limits import table_cases
from reports.workflow.validation.outcomes import Validation
from reports.workflow.validation.stored import stored_case
from reports.workflow.validation.tables import as_shipped, is_covered, remarks_on


def validate(by: str = "") -> Validation:
    in_force = tables_in_force()
    reference = as_shipped()
    covered = tuple(own for own in in_force if is_covered(own, reference))
    return Validation(
        at=timezone.localtime(),
        by=by,
        software_version=__version__,
        covered=covered,
        not_covered=tuple(own for own in in_force if own not in covered),
        calculations=tuple(calculation_cases(reference)),
        tables=(*table_cases(reference), *cap_cases(reference), stored_case()),
        remarks=tuple(remark for own in in_force for remark in remarks_on(own, reference)),
    )
