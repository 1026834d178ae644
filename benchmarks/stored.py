"""Everyday pages, with years of records in the database."""

import random
from collections.abc import Callable, Iterator

from django.db import connection, models

from benchmarks.figures import Figure, median_s, p95, timed, within
from benchmarks.records import issued_evaluation
from benchmarks.site import Site
from reports.models import (
    Device,
    Evaluation,
    IssuedReport,
    KnownVerdict,
    PinnedRules,
    PowerRow,
    State,
)
from reports.workflow.actors import acting_as
from reports.workflow.evaluations.verdicts import remember_verdict

EVALUATIONS = 10_000
ROWS_EACH = 100
REQUESTS = 200
_BATCH = 50
_PRODUCTS = ("Access point", "Door sensor", "Gateway", "Speaker", "Camera", "Thermostat", "Modem")


def run(site: Site) -> Iterator[Figure]:
    drafts, issued = _fill(issued_evaluation(site.technician, site.reviewer, ROWS_EACH))
    get, chance = site.visitor(site.reviewer).get, random.Random(1)
    words = [*_PRODUCTS, *(f"MPE-{n}" for n in range(1, 9999, 700)), "maker 7 camera", "none such"]
    pages: dict[str, Callable[[], object]] = {
        "List, any page": lambda: get("evaluations", page=chance.randint(1, EVALUATIONS // 25)),
        "Search": lambda: get("evaluations", q=chance.choice(words)),
        "Results page, draft": lambda: get("results", chance.choice(drafts)),
        "Results page, issued": lambda: get("results", chance.choice(issued)),
        "Issued download": lambda: get("document-pdf", chance.choice(issued)),
    }
    for name, request in pages.items():
        times = [timed(request) for _ in range(REQUESTS)]
        target_s = 0.06 if name in ("List, any page", "Search") else 0.15
        yield within(f"{name}, p95 with 1,000,000 rows stored", p95(times), target_s)

    def list_unknown() -> None:
        KnownVerdict.objects.all().delete()
        get("evaluations")

    yield within("List, when none of its 25 verdicts is known", median_s(list_unknown), 0.15)


def _fill(model: Evaluation) -> tuple[list[int], list[int]]:
    """Copies of `model`, each with its own device and history. Every other one is issued."""
    devices = Device.objects.bulk_create(
        Device(
            applicant=f"Maker {n % 300} Ltd",
            product=_PRODUCTS[n % len(_PRODUCTS)],
            model_names=f"M-{n}",
            fcc_id=f"EXAMPLE-M{n}",
        )
        for n in range(EVALUATIONS)
    )
    copies = Evaluation.objects.bulk_create(
        Evaluation(
            device=device, number=f"MPE-{n}", prepared_by=model.prepared_by, together=model.together
        )
        for n, device in enumerate(devices, 1)
    )
    keys = [copy.pk for copy in copies]
    drafts, issued = keys[::2], keys[1::2]
    _analyse()  # or the triggers would keep the plans that they made for a near-empty table
    _copy(PinnedRules, model, keys)
    _copy(PowerRow, model, keys)
    _copy(IssuedReport, model, issued)
    Evaluation.objects.filter(pk__in=issued).update(state=State.ISSUED)
    for copy in Evaluation.objects.select_related("device", "known_verdict").filter(pk__in=keys):
        remember_verdict(copy, "complies")  # as a visit to its results page does
    _analyse()
    return drafts, issued


def _analyse() -> None:
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")


def _copy(table: type[models.Model], source: Evaluation, targets: list[int]) -> None:
    name = table._meta.db_table
    own = [field.column for field in table._meta.fields]
    columns = ", ".join(f'"{column}"' for column in own if column not in ("id", "evaluation_id"))
    statement = (
        f"INSERT INTO {name} (evaluation_id, {columns}) SELECT target, {columns}"
        f" FROM unnest(%s) AS target, {name} WHERE evaluation_id = %s ORDER BY target, id"
    )
    for start in range(0, len(targets), _BATCH):
        with acting_as(source.prepared_by, "import"), connection.cursor() as cursor:
            cursor.execute(statement, [targets[start : start + _BATCH], source.pk])
