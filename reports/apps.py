from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate


class ReportsConfig(AppConfig):
    name = "reports"
    default_auto_field = "django.db.models.BigAutoField"

    def ready(self) -> None:
        post_migrate.connect(_add_shipped_tables, sender=self)


def _add_shipped_tables(**_: Any) -> None:
    from reports.workflow.limits.installing import add_shipped_tables

    add_shipped_tables()
