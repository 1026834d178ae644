"""Several antennas that transmit at once: each chain's power and gain, in a column of its own."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from reports.display import UNKNOWN, decibels
from reports.documents.blocks import Block
from reports.documents.sections.assessed import Assessed
from reports.documents.sections.row_tables import Field, row_table
from reports.documents.text import listed
from reports.exposure import gains
from reports.exposure.inputs import Row
from reports.figures.results import RowFigures

_MIMO_NAMES = {"correlated": "Correlated", "uncorrelated": "Uncorrelated", "cdd": "CDD"}
_MOST_SIDE_BY_SIDE = 4  # further chains go on a second line

_Values = Callable[[Row], Sequence[float]]


def has_combined_gain(row: Row) -> bool:
    """Whether its directional gain is worked out from its antennas' gains."""
    return row.chain_count > 1 and bool(row.gains_dbi) and row.directional_gain_dbi is None


def chain_powers(rows: Sequence[Row]) -> list[Field]:
    return _by_chain("Chain power (dBm)", rows, lambda row: row.chain_powers_dbm)


def chain_gains_table(part: Assessed) -> Iterator[Block]:
    """A line for each way in which a band's antennas are combined."""
    ways: dict[object, list[RowFigures]] = {}
    for shown in part.figures(part.results):
        if has_combined_gain(row := shown.row):
            band = row.antenna_set, row.radio, shown.result.band
            way = tuple(gains.chain_gains_dbi(row)), _signals(row), shown.gain_dbi
            ways.setdefault((band, way), []).append(shown)
    lines = [
        replace(own[0], result=replace(own[0].result, mode=listed(one.row.mode for one in own)))
        for own in ways.values()
    ]
    if lines:
        columns = [
            *_by_chain("Chain gain (dBi)", [own.row for own in lines], gains.chain_gains_dbi),
            Field("Signals", "", lambda shown: _signals(shown.row)),
            Field("Directional gain", "dBi", lambda shown: shown.gain_dbi),
        ]
        yield row_table("Gain of each chain", lines, columns)


def _by_chain(heading: str, rows: Sequence[Row], values: _Values) -> list[Field]:
    count = max((len(values(row)) for row in rows), default=0)
    every = (range(count)[first::_MOST_SIDE_BY_SIDE] for first in range(_MOST_SIDE_BY_SIDE))
    return [
        Field(heading, "", partial(_cell, values, own[0]), under=listed(str(n + 1) for n in own))
        for own in every
        if own
    ]


def _cell(values: _Values, first: int, shown: RowFigures) -> str:
    return "\n".join(map(decibels, values(shown.row)[first::_MOST_SIDE_BY_SIDE])) or UNKNOWN


def _signals(row: Row) -> str:
    return _MIMO_NAMES[gains.mimo_applied(row)] + (f", NSS {row.nss}" if row.nss > 1 else "")
