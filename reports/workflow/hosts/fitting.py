"""A module's rows as its host has them: the module's power, and the host's antennas and place."""

from collections.abc import Iterable, Mapping

from reports.display import as_given
from reports.exposure.antennas import Antenna
from reports.exposure.gains import ROUNDING_DB, kdb_gain_dbi
from reports.exposure.power import band_of
from reports.tables.columns import CHAIN_GAIN_KEYS, CHAIN_POWER_KEYS
from reports.tables.rows import read_row
from reports.workflow.hosts.extracting import Line
from reports.workflow.refusals import Refused

Cells = dict[str, str]
_RADIATED_KEYS = ("eirp", "erp", "field_strength", "field_distance")
_GAIN_KEYS = ("antenna", "gain", *CHAIN_GAIN_KEYS, "directional_gain")
PLACE_KEYS = ("distance", "body_part")
HOST_KEYS = (*_GAIN_KEYS, "antenna_set", "cable_loss", *PLACE_KEYS)  # the cells that it decides


def brought(lines: Iterable[Line], name: str, keeps_antennas: bool) -> list[Cells]:
    """Rows that differed only in the module's antennas become one."""
    rows = (_brought(line, name, keeps_antennas) for line in lines)
    return list({frozenset(cells.items()): cells for cells in rows}.values())


def with_antenna(cells: Cells, antennas: Iterable[Antenna]) -> Cells:
    """A row that has none names the strongest of the host's that covers it."""
    frequency = read_row(cells).frequency if lacks_antenna(cells) else None
    gains = {own: own.gain_dbi(frequency) for own in antennas} if frequency else {}
    net = {own.name: dbi - own.cable_loss_db for own, dbi in gains.items() if dbi is not None}
    return cells | {"antenna": max(net, key=net.__getitem__)} if net else cells


def lacks_antenna(cells: Mapping[str, str]) -> bool:
    return cells.keys().isdisjoint((*_GAIN_KEYS, *_RADIATED_KEYS))


def _brought(line: Line, name: str, keeps_antennas: bool) -> Cells:
    """A SAR that was measured in another product says nothing of this one."""
    row, dropped = line.row, (*HOST_KEYS, "reported_sar")
    cells = {key: text for key, text in line.cells.items() if key not in dropped}
    cells["radio"] = row.radio
    if "frequency" not in cells:  # it came from the channel and the radio's name, which changes
        cells["frequency"] = str(row.frequency)
    if row.chain_count > max(len(row.chain_powers_dbm), 1):
        cells["mimo"] = f"{row.chain_count}Tx {row.mimo or 'correlated'}"
    if keeps_antennas or line.emission.power_dbm is None:
        return cells | _own_antennas(line, name)
    by_chains_dbi = kdb_gain_dbi(row) if row.gains_dbi else None
    if row.directional_gain_dbi is not None and (
        row.chain_count == 1
        if by_chains_dbi is None
        else row.directional_gain_dbi > by_chains_dbi + ROUNDING_DB
    ):
        raise Refused(
            f"Row {line.number} of that report ({row.radio}, {band_of(row)}) has a directional "
            "gain that its chains do not explain, so it cannot be worked out for other antennas. "
            "Add the module with its own antennas, then type the host’s directional gain."
        )
    if not cells.keys().isdisjoint(_RADIATED_KEYS):  # which may have raised the conducted power
        cells = {key: text for key, text in cells.items() if key not in _RADIATED_KEYS}
        cells["tune_up"] = _figure(line.emission.power_dbm)
    return cells


def _own_antennas(line: Line, name: str) -> Cells:
    """As figures, and under the module's name, lest they pass for the host's antennas or sets."""
    row = line.row
    keys = [g for g, p in zip(CHAIN_GAIN_KEYS, CHAIN_POWER_KEYS, strict=True) if p in line.cells]
    keys = ["gain"] if len({*row.gains_dbi}) == 1 else keys or list(CHAIN_GAIN_KEYS)
    figures = dict(zip(keys, row.gains_dbi, strict=False))
    others = {"directional_gain": row.directional_gain_dbi, "cable_loss": row.cable_loss_db or None}
    cells = {key: _figure(own) for key, own in (figures | others).items() if own is not None}
    if row.integral:
        cells["gain"] = line.cells["gain"]
    if line.emission.eirp_dbm is None:  # its gain was solved, so the host has to supply one
        return {}
    labels = {"antenna": row.antenna, "antenna_set": row.antenna_set}
    return cells | {key: f"{name} {text}" for key, text in labels.items() if text}


def _figure(decibels: float) -> str:
    return as_given(round(decibels, 4))
