"""What the device and the evaluation settle: which antennas rows feed, and at what distance."""

import math

from reports.exposure.antennas import Antenna
from reports.exposure.inputs import Span
from reports.exposure.names import same_name
from reports.tables.chains import antennas_named
from reports.tables.columns import CHAIN_POWER_KEYS
from reports.tables.reading.draft import Draft, cells_of
from reports.tables.reading.grid import Block
from reports.tables.reading.report import Report
from reports.tables.reading.step5_join.matching import subject_of
from reports.tables.text import quoted

_Feed = tuple[
    str, str, tuple[str, ...]
]  # a cell's key, what the sheet calls it, and the candidates


def give_antennas(block: Block, drafts: list[Draft], report: Report) -> None:
    fill, antennas = report.request.choices.fill, report.request.antennas
    for draft in drafts if fill else ():
        draft.cells |= {
            key: text
            for key, text in fill.items()
            if text and key not in draft.cells and (key != "gain" or draft.lacks_gain)
        }
    feeds: dict[Draft, list[_Feed]] = {}
    covering: dict[Span | None, tuple[str, ...]] = {}
    for draft in (draft for draft in drafts if antennas and draft.lacks_gain):
        named = draft.cells.get("antenna", "")
        if antennas_named(named, antennas) or (len(antennas) == 1 and not named):
            continue
        span = draft.span or subject_of(draft, is_side=False).span
        if span not in covering:
            covering[span] = _covering(list(antennas.values()), span)
        if covering[span]:
            feeds[draft] = [(key, name, covering[span]) for key, name in _feeds(draft)]
    rows: dict[_Feed, list[Draft]] = {}
    for draft, own in feeds.items():
        for feed in own:
            rows.setdefault(feed, []).append(draft)
    chosen = {feed: _choose(block, feed, own_rows, report) for feed, own_rows in rows.items()}
    for draft, own in feeds.items():
        draft.cells["antenna"] = " + ".join(chosen[feed] for feed in own)


def _covering(antennas: list[Antenna], span: Span | None) -> tuple[str, ...]:
    """The strongest first."""
    gains = {
        a.name: gain - a.cable_loss_db
        for a in antennas
        if span and (gain := a.gain_dbi(span)) is not None
    }
    return tuple(sorted(gains, key=lambda name: -gains[name]))


def _feeds(draft: Draft) -> list[tuple[str, str]]:
    if named := draft.cells.get("antenna"):
        return [("antenna", name.strip()) for name in named.split(" + ")]
    chains = [key for key in CHAIN_POWER_KEYS if key in draft.cells and key in draft.sources]
    return [(key, draft.sources[key].heading) for key in chains] or [("power", "")]


def _choose(block: Block, feed: _Feed, drafts: list[Draft], report: Report) -> str:
    key, name, candidates = feed
    bare = name.partition("(")[0].partition("[")[0]
    if alike := [each for each in candidates if same_name(each, name) or same_name(each, bare)]:
        return alike[0]
    if len(candidates) == 1 and key != "antenna":
        return candidates[0]
    subject = f"{quoted(name)} has" if name else "These rows have"
    question = f"{subject} no gain. Which of the device's antennas is it?"
    cells = block.column_cells(*block.having(key))[:1] + cells_of(block, drafts, key, "frequency")
    readings = {each: each for each in candidates}
    return report.ask(question, cells, readings, candidates[0], of_evaluation=True)


def question_distances(block: Block, drafts: list[Draft], report: Report) -> None:
    own_cm = report.request.distance_cm
    found = {
        d: cm for d in drafts if "distance" in d.cells and (cm := d.number("distance")) is not None
    }
    differing = {d: cm for d, cm in found.items() if not math.isclose(cm, own_cm, rel_tol=1e-3)}
    if not differing or not report.request.ask_distances:
        return
    shown = ", ".join(f"{cm:g}" for cm in sorted(set(differing.values()))[:6])
    question = f"The sheet gives a distance of {shown} cm, and the evaluation {own_cm:g} cm."
    readings = {
        "sheet": "Each row keeps the sheet's distance",
        "evaluation": f"Assess them at {own_cm:g} cm",
    }
    cells = [
        *dict.fromkeys(c for d in differing for c in d.stated_distance),
        *cells_of(block, differing, "distance"),
    ]
    if report.ask(question, cells, readings, "sheet", of_evaluation=True) == "evaluation":
        for draft in found:
            del draft.cells["distance"]
