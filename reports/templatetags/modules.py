from django import template
from django.db.models import Q, QuerySet

from reports.models import ContainedModule, Evaluation, State
from reports.workflow.hosts.finding import hosts_of

register = template.Library()
_IS_REPLACED = Q(source__replaced_by__state=State.ISSUED)


@register.filter
def revised_modules(host: Evaluation) -> QuerySet[ContainedModule]:
    return host.modules.filter(_IS_REPLACED | ~Q(later_snapshot="")).only(
        "name", "report", "evaluation"
    )


@register.filter
def hosts_behind(module: Evaluation) -> int:
    is_revision = module.state == State.ISSUED and module.replaces_id
    return hosts_of(module).filter(_IS_REPLACED).count() if is_revision else 0
