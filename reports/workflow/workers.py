"""Which workers are alive, and what becomes of a dead one's job.

A worker keeps a connection open under its own name. Postgres drops it when the process dies,
however it dies, so no clock has to guess whether a long job is still being worked on.
"""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import timedelta
from typing import Any
from uuid import uuid4

from django.db import DEFAULT_DB_ALIAS, connection, connections, transaction
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.signals import connection_created
from django.utils import timezone
from django_tasks import TaskResultStatus
from django_tasks_db.models import DBTaskResult

from reports.models import Job
from reports.models.jobs import UNFINISHED
from reports.workflow.jobs import enqueue

MAX_ATTEMPTS = 3
KEPT_FOR = timedelta(days=1)
_PREFIX = "farfield-worker-"
_GIVEN_UP = (
    f"The worker stopped during each of {MAX_ATTEMPTS} attempts. The server may be short of "
    "memory or of disk space. Try again, or print fewer rows."
)


@contextmanager
def present_as_worker() -> Iterator[str]:
    """Gives the name under which this process counts as alive."""
    name = _PREFIX + uuid4().hex
    if connection.connection:
        _allow_idling(connection)
    connection_created.connect(_allow_idling)
    try:
        with closing(connections.create_connection(DEFAULT_DB_ALIAS)) as presence:
            with presence.cursor() as cursor:
                cursor.execute("SELECT set_config('application_name', %s, false)", [name])
            yield name
    finally:
        connection_created.disconnect(_allow_idling)


def _allow_idling(connection: BaseDatabaseWrapper, **_: Any) -> None:
    """A worker's connections are silent while it renders, which a server may be set to punish."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT set_config(name, '0', false) FROM pg_settings WHERE name = ANY(%s)",
            [
                [
                    "idle_session_timeout",
                    "idle_in_transaction_session_timeout",
                    "transaction_timeout",
                ]
            ],
        )


def living_workers() -> set[str]:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT application_name FROM pg_stat_activity"
            " WHERE datname = current_database() AND starts_with(application_name, %s)",
            [_PREFIX],
        )
        return {name for (name,) in cursor.fetchall()}


def has_work() -> bool:
    return DBTaskResult.objects.ready().exists()


def retry_abandoned_jobs() -> None:
    unfinished = Job.objects.filter(state__in=UNFINISHED)
    for pk in unfinished.values_list("pk", flat=True):
        with transaction.atomic():
            job = unfinished.select_for_update(skip_locked=True).filter(pk=pk).first()
            if job is None or _is_in_hand(job):
                continue
            if job.attempts < MAX_ATTEMPTS:
                enqueue(job)
            else:
                job.state, job.message = Job.State.FAILED, _GIVEN_UP
                job.save(update_fields=["state", "message"])


def delete_old_jobs() -> None:
    cutoff = timezone.now() - KEPT_FOR
    Job.objects.filter(created_at__lt=cutoff).exclude(state=Job.State.RUNNING).delete()
    DBTaskResult.objects.filter(enqueued_at__lt=cutoff - KEPT_FOR).delete()


def _is_in_hand(job: Job) -> bool:
    attempt = DBTaskResult.objects.filter(pk=job.task_id).first() if job.task_id else None
    if attempt and attempt.status == TaskResultStatus.RUNNING:
        return attempt.worker_ids[-1] in living_workers()
    return attempt is not None and attempt.status == TaskResultStatus.READY
