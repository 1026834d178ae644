"""A busy lab: technicians save as the grid does, while reviewers download draft PDFs."""

import itertools
import random
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial

import requests
from django.urls import reverse

from benchmarks.figures import Figure, p95, timed, within
from benchmarks.records import new_evaluation
from benchmarks.site import Site, Visitor, new_person
from reports.models import PowerRow, Role

TECHNICIANS, REVIEWERS = 20, 2
ROWS_EACH = 100
DURATION_S = 60
TYPING_PAUSE_S = (0.5, 1.5)
READING_PAUSE_S = (1.0, 3.0)


@dataclass
class Tally:
    times: dict[str, list[float]] = field(default_factory=dict)
    errors: list[str] = field(default_factory=list)
    acknowledged: dict[str, tuple[int, dict[str, str]]] = field(default_factory=dict)

    def attempt(self, name: str, request: Callable[[], object]) -> None:
        try:
            taken_s = timed(request)
            self.times.setdefault(name, []).append(taken_s)
        except (requests.RequestException, KeyError) as error:
            self.errors.append(repr(error))


def run(site: Site) -> Iterator[Figure]:
    people = [new_person(Role.TECHNICIAN, f"technician{n}") for n in range(TECHNICIANS)]
    keys = [new_evaluation(person, ROWS_EACH).pk for person in people]
    technicians = [site.visitor(person) for person in people]
    reviewers = [site.visitor(site.reviewer) for _ in range(REVIEWERS)]
    tally, end = Tally(), time.monotonic() + DURATION_S
    with ThreadPoolExecutor(TECHNICIANS + REVIEWERS) as pool:
        pairs = zip(technicians, keys, strict=True)
        work = [pool.submit(_type, visitor, pk, tally, end) for visitor, pk in pairs]
        work += [pool.submit(_review, own, keys, n, tally, end) for n, own in enumerate(reviewers)]
        for done in work:
            done.result()
    rows = PowerRow.objects.filter(evaluation__in=keys).values_list("key", "version", "cells")
    stored = {str(key): (version, cells) for key, version, cells in rows}
    lost = sum(stored[key] != saved for key, saved in tally.acknowledged.items())
    yield Figure(
        f"{TECHNICIANS} technicians and {REVIEWERS} reviewers for {DURATION_S} s",
        " ".join([f"{len(tally.errors)} errors, {lost} saves lost", *tally.errors[:1]]),
        "none",
        not tally.errors and not lost,
    )
    every = [taken_s for times in tally.times.values() for taken_s in times]
    for name, times in (("requests of all kinds", every), *sorted(tally.times.items())):
        yield within(f"Meanwhile, p95 of {len(times):,} {name}", p95(times), 0.5)


def _type(visitor: Visitor, pk: int, tally: Tally, end: float) -> None:
    chance, table = random.Random(pk), visitor.get("read-rows", pk).json()

    def save() -> None:
        row = chance.choice(table["rows"])
        cells = row["cells"] | {"gain": f"{chance.uniform(1, 5):.3f}"}
        change = {"key": row["key"], "version": row["version"], "cells": cells}
        path = reverse("save-rows", args=[pk])
        answer = visitor.send("POST", path, json={"changes": [change]}).json()
        row.update(answer["saved"][row["key"]])
        table["rowsVersion"] = answer["rowsVersion"]
        tally.acknowledged[row["key"]] = row["version"], cells

    def refresh() -> None:
        held = f"{table['basis']}/{table['rowsVersion']}"
        if "summary" not in visitor.get("read-rows", pk, rules=table["rules"], rows=held).json():
            raise KeyError("summary")

    time.sleep(chance.uniform(*TYPING_PAUSE_S))  # People do not all start in one instant.
    while time.monotonic() < end:
        tally.attempt("saves", save)
        time.sleep(chance.uniform(*TYPING_PAUSE_S))
        tally.attempt("refreshes of the verdict", refresh)


def _review(visitor: Visitor, keys: list[int], seed: int, tally: Tally, end: float) -> None:
    chance, turns = random.Random(seed), itertools.count(seed, REVIEWERS)
    while time.monotonic() < end:
        time.sleep(chance.uniform(*READING_PAUSE_S))
        pk = keys[next(turns) % len(keys)]  # its technician has saved since its last turn
        tally.attempt("draft PDFs", partial(visitor.get, "document-pdf", pk))
