"""A stored snapshot calculated again from its cells, and where the result differs."""

import json
import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any

from reports.documents.snapshot import Snapshot, read_snapshot
from reports.exposure import RuleSet
from reports.exposure.corrections import CALCULATION
from reports.exposure.results import Assessment, RowResult
from reports.workflow.evaluations.snapshots import reassessed

_NOISE = 1e-9  # far above what one computer's arithmetic differs from another's, far below print
_DECIBELS = ("_db", "_dbm", "_dbi")  # these pass through zero, where no relative test works
_ITEMS = {"worst": "worst case", "bands": "band", "simultaneous": "sum of", "shares": "share of"}

Place = tuple[str, ...]
Difference = tuple[Place, str, Any, Any]  # where, the key, as issued, and now


def recalculated_differences(text: str, rule_sets: Sequence[RuleSet] = ()) -> Iterator[str]:
    """Under its own rule sets, unless others are given. Verdicts and errors come first.

    Figures, verdicts and errors count. Wording, warnings and added results do not.
    """
    snapshot = read_snapshot(text)
    # As JSON, so that a key which a later version adds is not compared with its default.
    stored = json.loads(text)["result"]
    again = json.loads(_recalculated(snapshot, rule_sets or snapshot.rule_sets).to_json())["result"]
    errors = [_errors(own.pop("findings")) for own in (stored, again)]
    names = {own.key: own.name for own in snapshot.rule_sets}
    is_earlier = snapshot.calculation < CALCULATION
    found = [
        (place, key, was, now)
        for place, key, was, now in _compare((), "result", stored, again, names)
        if not (is_earlier and was is None)  # a figure that it did not give yet
    ]
    yield from (_sentence(*own) for own in found if own[:2] == ((), "verdict"))
    yield from (f"it now has an error: {errors[1][code]}" for code in _only(errors[1], errors[0]))
    yield from (f"it no longer has an error: {errors[0][code]}" for code in _only(*errors))
    found.sort(key=lambda own: (len(own[0]), own[1] != "verdict"))
    yield from (_sentence(*own) for own in found if own[:2] != ((), "verdict"))


def _recalculated(snapshot: Snapshot, rule_sets: Sequence[RuleSet]) -> Snapshot:
    result = reassessed(replace(snapshot, rule_sets=tuple(rule_sets))).result
    if snapshot.calculation == 1:
        result = replace(result, assessments=tuple(map(_each_alone, result.assessments)))
    return replace(snapshot, result=result)


def _each_alone(assessment: Assessment) -> Assessment:
    """Calculation 1 gave a mode's or a band's headroom for it alone, and printed it as that.

    It now allows for other modes and for sums too, which does not make the earlier figure wrong.
    """

    def alone(
        worst: Sequence[RowResult], scope: Callable[[RowResult], object]
    ) -> tuple[RowResult, ...]:
        gains_dbi = defaultdict(list)
        for row in assessment.rows:
            if row.max_gain_dbi is not None:
                gains_dbi[scope(row)].append(row.max_gain_dbi)
        rows = (assessment.rows[own.row - 1] for own in worst)
        return tuple(replace(r, max_gain_dbi=min(gains_dbi[scope(r)], default=None)) for r in rows)

    band = "antenna_set", "radio", "band"
    return replace(
        assessment,
        worst=alone(assessment.worst, attrgetter(*band, "mode")),
        bands=alone(assessment.bands, attrgetter(*band)),
    )


def _errors(findings: list[dict[str, Any]]) -> dict[str, str]:
    """The first message of each code."""
    return {own["code"]: own["message"] for own in reversed(findings) if own["severity"] == "error"}


def _only(these: dict[str, str], others: dict[str, str]) -> list[str]:
    return sorted(these.keys() - others.keys())


def _compare(
    place: Place, key: str, stored: Any, again: Any, names: dict[str, str]
) -> Iterator[Difference]:
    if stored == again:
        return
    if isinstance(stored, dict) and isinstance(again, dict):
        place += _named(key, stored, names)
        for inner in ["verdict"] if _is_tie(stored, again) else stored:
            if inner != "reason":
                yield from _compare(place, inner, stored.get(inner), again.get(inner), names)
    elif isinstance(stored, list) and isinstance(again, list):
        if len(stored) != len(again):
            yield place, f"the count of {key}", len(stored), len(again)
        else:
            for was, now in zip(stored, again, strict=True):
                yield from _compare(place, key, was, now, names)
    elif not _is_noise(key, stored, again):
        yield place, key, stored, again


def _named(key: str, item: dict[str, Any], names: dict[str, str]) -> Place:
    """An item of a result's list, as the report calls it."""
    if key == "assessments":
        return (names.get(item["rules"], item["rules"]),)
    if key == "rows":
        return (f"row {item['row']}",)
    labels = [item.get(own) for own in ("market", "antenna_set", "radio", "band", "mode")]
    words = [_ITEMS.get(key), " + ".join(item.get("radios", ())), *labels]
    return (name,) if (name := " ".join(filter(None, words))) else ()


def _sentence(place: Place, key: str, was: Any, now: Any) -> str:
    shown = next(
        (pair for digits in (5, 12) if len({*(pair := _shown(digits, was, now))}) > 1), (was, now)
    )
    return f"{', '.join((*place, key))} was issued as {shown[0]} and is now {shown[1]}."


def _shown(digits: int, *values: Any) -> list[str]:
    return [
        f"{own:.{digits}g}" if isinstance(own, float) else "none" if own is None else str(own)
        for own in values
    ]


def _is_tie(stored: dict[str, Any], again: dict[str, Any]) -> bool:
    """Of two rows with the same ratio, noise decides which one is called the worst."""
    is_other_row = stored.get("row") != again.get("row")
    return is_other_row and _is_noise("ratio", stored.get("ratio"), again.get("ratio"))


def _is_noise(key: str, stored: Any, again: Any) -> bool:
    if not (isinstance(stored, int | float) and isinstance(again, int | float)):
        return False
    near_zero = _NOISE if key.endswith(_DECIBELS) else 0
    return math.isclose(stored, again, rel_tol=_NOISE, abs_tol=near_zero)
