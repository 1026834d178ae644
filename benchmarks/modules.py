"""A cellular module whose gains are solved."""

import itertools
from collections.abc import Iterator

from benchmarks.figures import Figure, median_s, within
from benchmarks.records import new_evaluation
from benchmarks.site import Site
from reports.exposure.bands import bands_of
from reports.workflow.actors import acting_as
from reports.workflow.evaluations.drafts import save_evaluation
from reports.workflow.rows.storing import add_rows

_WLAN = {"radio": "WLAN", "frequency": "2412-2462", "tune_up": "25", "gain": "5"}


def run(site: Site) -> Iterator[Figure]:
    rows = module_rows()
    names = [f"{row['radio']}:{row['band']}" for row in rows]
    pairs = itertools.islice(itertools.product(names[:20], names[20:]), 0, 400, 2)
    evaluation = new_evaluation(site.technician, 0)
    evaluation.solve_gain, evaluation.together = True, [[*pair, "WLAN"] for pair in pairs]
    with acting_as(site.technician, "form"):
        save_evaluation(evaluation, evaluation.version, ["solve_gain", "together"], ["fcc", "ised"])
        add_rows(evaluation, [*rows, _WLAN])
    visitor = site.visitor(site.technician)
    if "Highest antenna gain of each band" not in visitor.get("results", evaluation.pk).text:
        raise RuntimeError("The module's gains were not solved.")
    work = f"Results of a module: {len(rows)} bands, {len(evaluation.together)} combinations"
    taken_s = median_s(lambda: visitor.get("results", evaluation.pk), runs=9)
    yield within(f"{work}, two markets", taken_s, 0.3)


def module_rows() -> list[dict[str, str]]:
    return [
        {
            "radio": radio,
            "band": band.key.split()[1],
            "frequency": str(band.span),
            "tune_up": "23±2",
        }
        for radio in ("LTE", "NR")
        for band in bands_of(radio)[:20]
    ]
