"""Rows of one chain whose mode or antenna cell tells of several."""

import re
from collections.abc import Sequence
from functools import cache

from reports.exposure import Antenna, Row
from reports.exposure.antennas import named_in
from reports.exposure.inputs import MAX_CHAINS
from reports.exposure.power import radiated_dbm
from reports.models import Evaluation
from reports.tables.reading.step5_join.chain_words import ChainWords, chain_words
from reports.tables.reading.step5_join.chains import ONE_GAIN
from reports.workflow.evidence.transcripts import Cells, Transcript, unpack

_JOINED = re.compile("[+&＋]")
_LISTED = re.compile(r"[,;/、]|\band\b", re.IGNORECASE)


def uncounted_chains(
    evaluation: Evaluation, cells: Sequence[Cells], rows: Sequence[Row], antennas: Sequence[Antenna]
) -> dict[int, int]:
    """Their number, by the row's index. An import that asked about it has its own open point."""
    told = cache(lambda mode, antenna: _count(chain_words(mode) | _of_antenna(antenna, antennas)))
    counts = {
        index: count
        for index, (typed, row) in enumerate(zip(cells, rows, strict=True))
        if (count := told(row.mode, row.antenna)) > 1 and _has_one_gain(typed, row)
    }
    asked = _asked_about(evaluation) if counts else set()
    return {index: own for index, own in counts.items() if _labels(cells[index]) not in asked}


def _has_one_gain(cells: Cells, row: Row) -> bool:
    is_settled = "mimo" in cells or "directional_gain" in cells or radiated_dbm(row) is not None
    return row.chain_count == 1 and not (is_settled or row.problems)


def _count(said: ChainWords) -> int:
    """Only correlated chains add gain. MIMO with no number has at least two."""
    return (said.count or 2) if said.is_several and said.kind in (None, "correlated") else 1


def _of_antenna(text: str, antennas: Sequence[Antenna]) -> ChainWords:
    if not text or named_in(text, antennas):
        return ChainWords()
    count = len(named_in(_LISTED.sub("+", text), antennas)) or len(_JOINED.split(text))
    if text.casefold() in ("all", "both"):
        count = len(antennas)
    return ChainWords(min(count, MAX_CHAINS), None, True) if count > 1 else chain_words(text)


def _asked_about(evaluation: Evaluation) -> set[tuple[str, str]]:
    packed = evaluation.sources.values_list("transcript", flat=True)
    return {
        _labels(entry.cells)
        for transcript in (unpack(Transcript, own) for own in packed)
        if any(own.point.question.endswith(ONE_GAIN) for own in transcript.questions)
        for entry in transcript.entries
    }


def _labels(cells: Cells) -> tuple[str, str]:
    return cells.get("mode", ""), cells.get("antenna", "")
