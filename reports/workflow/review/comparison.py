"""What a revision changes, in its inputs and in its results."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from zlib import crc32

from reports import display
from reports.documents.snapshot import Snapshot
from reports.exposure.results import VERDICT_NAMES, RowResult
from reports.exposure.rules import RuleSet
from reports.figures.allowed_gains import gain_figures
from reports.tables.columns import COLUMN_BY_KEY, LABEL_KEYS
from reports.workflow.history.values import differences, labelled, row_name

# Rows pair up by what they hold, since an import replaces them all. Closest likeness first.
_LIKENESSES = (
    tuple(COLUMN_BY_KEY),
    (*LABEL_KEYS, "frequency"),
    tuple(key for key in COLUMN_BY_KEY if key not in LABEL_KEYS),
    ("radio", "mode", "frequency"),
    ("radio", "mode"),
)
Facts = dict[str, dict[str, str]]  # by subject, then by label
Pair = tuple[int | None, int | None]  # a row's index before and after


@dataclass(frozen=True, slots=True)
class Change:
    subject: str
    label: str
    before: str
    after: str


@dataclass(frozen=True, slots=True)
class Comparison:
    inputs: list[Change]
    results: list[Change]


def compare(old: Snapshot, new: Snapshot) -> Comparison:
    pairs = _paired_rows(old, new)
    return Comparison(
        inputs=[*_changes(_inputs(old), _inputs(new)), *_row_inputs(old, new, pairs)],
        results=[*_changes(_results(old), _results(new)), *_row_results(old, new, pairs)],
    )


def _changes(old: Facts, new: Facts) -> Iterator[Change]:
    for subject in old | new:
        for difference in differences(old.get(subject, {}), new.get(subject, {})):
            yield Change(subject, *difference)


def _inputs(snapshot: Snapshot) -> Facts:
    report, lab = snapshot.report, asdict(snapshot.lab)
    logo = lab.pop("logo_png_base64")
    settings = asdict(snapshot.conditions) | {
        "market_distances_cm": dict(snapshot.conditions.market_distances_cm),
        "use": snapshot.use,
        "together": (),
        "sar_report": report.sar_report,
        "received_on": report.received_on,
        "tested_on": report.tested_on,
        "options": asdict(snapshot.options),
        "test_site": report.test_site,
        "power_source": report.power_source,
        "market_numbers": dict(report.market_numbers),
        "notes": list(map(asdict, snapshot.notes)),
    }
    facts = {
        "Device": labelled(asdict(snapshot.device)),
        "Settings": labelled(settings),
        "Groups": {" + ".join(own): "transmit together" for own in snapshot.conditions.together},
        "Rule sets": {own.name: _revision(own) for own in snapshot.rule_sets},
        "Letterhead": labelled(lab) | {"logo": f"image {crc32(logo.encode()):08x}" if logo else ""},
    }
    for number, own in enumerate(snapshot.photographs, 1):
        image = f"{crc32(own.image_base64.encode()):08x}"
        facts[f"Photograph {number}"] = {"caption": own.caption, "image": image}
    for module in snapshot.modules:
        cited = {
            "report": module.report,
            "FCC ID": module.fcc_id,
            "ISED number": module.ised_number,
        }
        facts[f"Module “{module.name}”"] = cited | {"restrictions": module.restrictions}
    for antenna in snapshot.antennas:
        plain = {name: own for name, own in asdict(antenna).items() if name != "gains"}
        facts[f"Antenna “{antenna.name}”"] = labelled(plain) | {
            f"gain at {gain.frequency} MHz (dBi)": display.as_given(gain.gain_dbi)
            for gain in antenna.gains
        }
    return facts


def _revision(rule_set: RuleSet) -> str:
    others = filter(None, (rule_set.far_exemption, rule_set.fallback, rule_set.caps))
    rest = "".join(f", with revision {other.revision} of {other.name}" for other in others)
    return f"revision {rule_set.revision}{rest}"


def _results(snapshot: Snapshot) -> Facts:
    facts = {"Overall": {"verdict": VERDICT_NAMES[snapshot.result.verdict]}}
    facts["Farfield"] = {"edition of the calculation": str(snapshot.calculation)}
    for rule_set, own in zip(snapshot.rule_sets, snapshot.result.assessments, strict=True):
        facts[rule_set.name] = {
            "verdict": VERDICT_NAMES[own.verdict],
            "highest ratio": display.ratio(own.highest_ratio),
            "minimum distance (cm)": display.distance_up(own.min_distance_cm),
            "user manual’s distance (cm)": display.as_given(own.manual_distance_cm),
        }
        for gain in map(gain_figures, own.allowed_gains):
            facts[rule_set.name][f"allowed gain (dBi), {gain.band}"] = gain.allowed_gain_dbi
        for group in own.simultaneous:
            label = ", ".join(filter(None, (" + ".join(group.radios), group.antenna_set)))
            facts[rule_set.name][f"sum of ratios, {label}"] = display.ratio(group.sum_of_ratios)
    return facts


def _paired_rows(old: Snapshot, new: Snapshot) -> list[Pair]:
    """The new rows in order, each with its former self if it has one; then the deleted rows."""
    formers: dict[int, int] = {}
    unpaired = set(range(len(old.cells)))
    for keys in _LIKENESSES:
        alike: dict[tuple[str | None, ...], deque[int]] = defaultdict(deque)
        for index in sorted(unpaired):
            alike[tuple(map(old.cells[index].get, keys))].append(index)
        for index, cells in enumerate(new.cells):
            if index not in formers and (found := alike.get(tuple(map(cells.get, keys)))):
                formers[index] = found.popleft()
                unpaired.remove(formers[index])
    pairs: list[Pair] = [(formers.get(index), index) for index in range(len(new.cells))]
    return pairs + [(index, None) for index in sorted(unpaired)]


def _row_inputs(old: Snapshot, new: Snapshot, pairs: list[Pair]) -> Iterator[Change]:
    for before, after in pairs:
        was = {} if before is None else labelled({"cells": old.cells[before]})
        now = {} if after is None else labelled({"cells": new.cells[after]})
        if before is not None and after is not None:
            yield from (Change(_row(new, after), *own) for own in differences(was, now))
        elif after is not None:
            yield Change(_row(new, after), "added", "", _listed(now))
        elif before is not None:
            yield Change(f"Former row {before + 1}", "deleted", _listed(was), "")


def _row_results(old: Snapshot, new: Snapshot, pairs: list[Pair]) -> Iterator[Change]:
    earlier = {own.rules: own.rows for own in old.result.assessments}
    for rule_set, own in zip(new.rule_sets, new.result.assessments, strict=True):
        for before, after in pairs if own.rules in earlier else ():
            if before is not None and after is not None:
                was, now = _outcome(earlier[own.rules][before]), _outcome(own.rows[after])
                if was != now:
                    yield Change(_row(new, after), f"ratio, {rule_set.name}", was, now)


def _outcome(row: RowResult) -> str:
    return f"{display.ratio(row.ratio)} ({VERDICT_NAMES[row.verdict].lower()})"


def _row(snapshot: Snapshot, index: int) -> str:
    return f"Row {index + 1}: {row_name(snapshot.cells[index])}"


def _listed(values: Mapping[str, str]) -> str:
    return "; ".join(f"{label} {text}" for label, text in values.items())
