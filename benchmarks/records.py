"""Made-up devices, of any size."""

import csv
import io
import itertools
import random
from collections.abc import Sequence

from reports.models import Device, Evaluation, User
from reports.tables.columns import HEADINGS
from reports.workflow.actors import acting_as
from reports.workflow.evaluations.drafts import save_evaluation
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.review.guards import warnings_of
from reports.workflow.review.issuing import issue
from reports.workflow.review.steps import submit
from reports.workflow.rows.storing import add_rows

_WIFI = ("802.11n HT20", "802.11n HT40", "802.11ax HE20", "802.11ax HE40")
_RADIOS = {
    "Bluetooth": (("GFSK", "8-DPSK", "LE 1M", "LE 2M"), range(2402, 2481)),
    "WLAN 2.4 GHz": (("802.11b", "802.11g", *_WIFI), range(2412, 2463, 5)),
    "WLAN 5 GHz": (("802.11a", "802.11ac VHT80", *_WIFI), range(5180, 5321, 20)),
}
_NUMBERS = itertools.count(1)


def power_rows(count: int) -> list[dict[str, str]]:
    """Three radios and sixteen modes. Few rows are alike, so that no cache flatters the time."""
    chance = random.Random(count)
    rows = []
    for radio in itertools.islice(itertools.cycle(_RADIOS), count):
        modes, frequencies = _RADIOS[radio]
        target = chance.randint(8, 18)
        rows.append(
            {
                "radio": radio,
                "mode": chance.choice(modes),
                "frequency": str(chance.choice(frequencies)),
                "power": f"{target + chance.uniform(-1.5, 1.5):.2f}",
                "tune_up": f"{target}±2",
                "gain": f"{chance.uniform(1, 5):.2f}",
            }
        )
    return rows


def power_lines(count: int) -> list[list[str]]:
    rows = power_rows(count)
    return [[HEADINGS[key] for key in rows[0]], *([*row.values()] for row in rows)]


def power_csv(count: int) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(power_lines(count))
    return text.getvalue().encode()


def new_evaluation(
    preparer: User, rows: int, *, every_row_printed: bool = False, rules: Sequence[str] = ("fcc",)
) -> Evaluation:
    number = next(_NUMBERS)
    with acting_as(preparer, "form"):
        evaluation = Evaluation(
            device=Device.objects.create(
                applicant="Example Networks Ltd",
                applicant_address="1 Example Road",
                product="Access point",
                model_names=f"AP-{number}",
                fcc_id=f"EXAMPLE-AP{number}",
            ),
            number=f"BENCH-{number}",
            prepared_by=preparer,
            received_on="2026-01-05",
            tested_on="2026-01-06",
            together=[list(_RADIOS)] if rows else [],
            options={"power_table": every_row_printed},
        )
        save_evaluation(evaluation, rules=list(rules))
        add_rows(evaluation, power_rows(rows))
    return Evaluation.objects.get(pk=evaluation.pk)


def issued_evaluation(preparer: User, reviewer: User, rows: int) -> Evaluation:
    evaluation = new_evaluation(preparer, rows)
    with acting_as(preparer, "form"):
        submit(evaluation, preparer)
    seen = snapshot_of(Evaluation.objects.get(pk=evaluation.pk))
    with acting_as(reviewer, "form"):
        issue(
            evaluation,
            reviewer,
            seen.digest(),
            [kind.code for kind in warnings_of(evaluation, seen)],
        )
    return Evaluation.objects.get(pk=evaluation.pk)
