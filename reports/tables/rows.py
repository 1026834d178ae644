"""From a power row as typed to the row that is assessed. Every way in comes through here."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from reports.display import decibels
from reports.exposure.antennas import Antenna
from reports.exposure.completeness import misfits
from reports.exposure.gains import ROUNDING_DB, kdb_gain_dbi, least_gain_dbi
from reports.exposure.inputs import Problem, Row, Span
from reports.tables import cells as parsers
from reports.tables.chains import Chains, chains_of
from reports.tables.channels import channel_frequency_mhz
from reports.tables.columns import CHAIN_POWER_KEYS, COLUMN_BY_KEY, COLUMNS, HEADINGS, LABEL_KEYS
from reports.tables.text import plain, quoted, says_nothing

_FIELDS = {column.key: column.field for column in COLUMNS if column.field}
_RADIATED_KEYS = frozenset(("eirp", "erp", "field_strength"))
_POWER_KEYS = _RADIATED_KEYS | {"power", "tune_up", *CHAIN_POWER_KEYS}
EVERY_SET = ("all", "all sets", "any", "both", "common", "*")


def read_row(
    cells: Mapping[str, str],
    antennas: Mapping[str, Antenna] | None = None,
    *,
    need_radio: bool = False,
    need_gain: bool = True,
) -> Row:
    """Never raises: a bad or missing cell is one of the row's problems.

    `antennas` are the device's, by name. Without them an antenna's name is only a label.
    """
    values: dict[str, Any] = {}  # a cell that cannot be read is here as None
    problems = []
    for key, text in cells.items():
        if text and key in COLUMN_BY_KEY and (value := read_cell(key, text)) is not None:
            if isinstance(value, Problem):
                problems.append(value)
                value = None
            values[key] = value
    radio, band, mode, channel, antenna, antenna_set = (values.get(k) or "" for k in LABEL_KEYS)
    if "frequency" not in values and (mhz := channel_frequency_mhz(channel, band, radio, mode)):
        values["frequency"] = Span(mhz, mhz)
    if integral := values.get("gain") == parsers.INTEGRAL:
        values["gain"] = None
    need_gain = need_gain and _RADIATED_KEYS.isdisjoint(values)
    chains = chains_of(values, antennas or {}, need_gain=need_gain)
    problems += _missing(values, need_radio) + chains.problems
    as_read: dict[str, Any] = {
        _FIELDS[key]: value for key, value in values.items() if key in _FIELDS and value is not None
    }
    row = Row(
        frequency=values.get("frequency"),
        antenna=antenna or chains.antenna,
        antenna_set=_antenna_set(antenna_set, chains),
        chain_powers_dbm=chains.powers_dbm,
        gains_dbi=chains.gains_dbi,
        directional_gain_dbi=values.get("directional_gain"),
        mimo=mimo.kind if (mimo := values.get("mimo")) else None,
        cable_loss_db=chains.cable_loss_db,
        integral=integral,
        problems=tuple(problems),
        cautions=tuple(chains.cautions),
        stated_chains=chains.stated_count,
        **as_read,
    )
    if row.directional_gain_dbi is not None and row.gains_dbi:
        row = _with_directional_gain_checked(row, chains.has_declared_gain)
    if not problems and (unfit := tuple(misfits(row))):
        return replace(row, problems=unfit)
    return row


def _with_directional_gain_checked(row: Row, has_declared_gain: bool) -> Row:
    """A typed directional gain does not follow its antennas, so it may have been left behind."""
    typed_dbi, by_formula = row.directional_gain_dbi or 0, kdb_gain_dbi(row)
    if typed_dbi >= by_formula - ROUNDING_DB:
        return row
    caution = (
        f"The directional gain is given as {decibels(typed_dbi)} dBi, but by KDB 662911 the "
        f"antennas give {decibels(by_formula)} dBi. "
    )
    if typed_dbi >= least_gain_dbi(row):
        if not has_declared_gain:
            return row
        caution += "The given one is assessed: check that it was measured, or state the MIMO kind."
    elif has_declared_gain:
        row = replace(row, directional_gain_dbi=None)
        caution += "The higher is assessed."
    else:
        caution += "The given one is assessed."
    return replace(row, cautions=(*row.cautions, caution))


@lru_cache(maxsize=65_536)
def read_cell(key: str, text: str) -> Any:
    """The cell's value, None if it says nothing, or a Problem."""
    if says_nothing(text):
        return None
    try:
        return COLUMN_BY_KEY[key].parse(text)
    except parsers.CellError as error:
        return Problem(key, f"{HEADINGS[key]}: {quoted(text)} {error}.")


def _missing(values: dict[str, Any], need_radio: bool) -> list[Problem]:
    missing = {}
    if need_radio and "radio" not in values:
        missing["radio"] = "name the radio that this row belongs to"
    if "frequency" not in values:
        missing["frequency"] = (
            f"the band, radio and mode do not say where channel {quoted(channel)} is"
            if (channel := values.get("channel"))
            else "give a frequency or a range"
        )
    if _POWER_KEYS.isdisjoint(values):
        missing["power"] = "give a measured power, a tune-up or a radiated power"
    if "field_strength" in values and "field_distance" not in values:
        missing["field_distance"] = "give the distance at which the field strength was measured"
    return [Problem(key, f"{HEADINGS[key]} is missing: {cure}.") for key, cure in missing.items()]


def _antenna_set(typed: str, chains: Chains) -> str:
    if not typed:
        return chains.antenna_set
    return "" if plain(typed) in EVERY_SET else typed
