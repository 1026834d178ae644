"""ISO/IEC 17025, 7.11: known answers, through this installation and its limit tables."""

from django.utils import timezone

from reports import __version__
from reports.workflow.limits.rule_sets import tables_in_force
from reports.workflow.validation.calculations import calculation_cases
from reports.workflow.validation.caps import cap_cases
from reports.workflow.validation.limits import table_cases
from reports.workflow.validation.outcomes import TableUsed, Validation
from reports.workflow.validation.own_tables import own_case
from reports.workflow.validation.stored import stored_case
from reports.workflow.validation.tables import as_shipped, is_as_shipped, remarks_on


def validate(by: str = "") -> Validation:
    in_force = tables_in_force()
    reference = as_shipped()
    shipped = [own for own in in_force if is_as_shipped(own, reference)]
    labs = [own for own in in_force if own not in shipped]
    return Validation(
        at=timezone.localtime(),
        by=by,
        software_version=__version__,
        shipped_tables=tuple(TableUsed(own.key, own.name, own.revision) for own in shipped),
        own_tables=tuple(TableUsed(own.key, own.name, own.revision) for own in labs),
        calculations=tuple(calculation_cases(reference)),
        tables=(
            *table_cases(reference),
            *cap_cases(reference),
            *map(own_case, labs),
            stored_case(),
        ),
        remarks=tuple(remark for own in in_force for remark in remarks_on(own, reference)),
    )
