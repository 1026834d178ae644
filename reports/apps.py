from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate


class ReportsConfig(AppConfig):
    name = "reports"
    default_auto_field = "django.db.models.BigAutoField"

    def ready(self) -> None:
        pre_migrate.connect(_require_owner, sender=self)
        post_migrate.connect(_protect, sender=self)
        post_migrate.connect(_add_shipped_tables, sender=self)


def _require_owner(plan: list[Any], **_: Any) -> None:
    from reports.workflow.history.protection import require_owner

    if plan:
        require_owner()


def _protect(**_: Any) -> None:
    from reports.workflow.history.protection import protect

    protect()


def _add_shipped_tables(**_: Any) -> None:
    from reports.workflow.limits.installing import add_shipped_tables

    add_shipped_tables()
