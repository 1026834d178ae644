"""Which columns went into the sheet's own EIRP, ERP or power density."""

import math
import re
from itertools import islice

from reports.exposure.units import DIPOLE_GAIN_DB, to_db
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Field
from reports.tables.reading.step3_bind.figures import distinct_rows, top_dbm
from reports.tables.roles import DENSITY, TUNE_UP_ROLES
from reports.tables.rows import read_cell

_ROUNDING_DB = 0.03
_MOST_ROWS = 200


def is_left_out_of_results(block: Block, loss: Field, own_cm: float) -> bool:
    """Whether the results are those of the power and the gain alone, and the loss would show."""
    gains = block.having("directional_gain") or block.having("gain")
    gaps = _gaps(block, gains[0], loss, own_cm) if gains else []
    return any(
        all(abs(gap_db) <= slack_db for gap_db, slack_db, _ in own)
        and any(abs(size) > 2 * slack_db for _, slack_db, size in own)
        for own in gaps
    )


def _gaps(
    block: Block, gain: Field, loss: Field, own_cm: float
) -> list[list[tuple[float, float, float]]]:
    """For each result, by row: how far it is over power + gain, its rounding, and the loss."""
    powers = [each for each in block.having("power", *TUNE_UP_ROLES) if not each.restates][:4]
    distances, limits = block.having("distance")[:1], block.having("limit")[:1]
    results = block.having("stated_eirp", "stated_erp", "density", *["ratio"] * len(limits))
    gaps = []
    for result in results[:4] if powers else ():
        own = []
        columns = result, gain, loss, *powers, *distances, *limits
        for texts in islice(distinct_rows(block, *columns), _MOST_ROWS):
            row = dict(zip(columns, texts, strict=True))
            tops = [dbm for f in powers if (dbm := top_dbm(row[f], f.unit)) is not None]
            dbi = _value("gain", row[gain], gain)
            cm = _value("distance", row[distances[0]], distances[0]) if distances else own_cm
            if tops and dbi is not None and (eirp := _eirp(row, result, cm or own_cm)):
                own.append((eirp[0] - max(tops) - dbi, eirp[1], shapes.figure_of(row[loss]) or 0))
        gaps += [own] if own else []
    return gaps


def _value(key: str, text: str, column: Field) -> float | None:
    value = read_cell(key, f"{text} {column.unit}" if shapes.is_bare(text) else text)
    return value if isinstance(value, float) else None


def _eirp(row: dict[Field, str], result: Field, cm: float) -> tuple[float, float] | None:
    """In dBm, with its rounding in dB."""
    text = row[result]
    if not shapes.is_plain_number(text) or not (figure := shapes.figure_of(text)):
        return None
    half_digit = 0.5 / 10 ** len(re.sub("^[^.,]*[.,]?", "", text)[:20])
    rounding_db = half_digit if "dB" in result.unit else to_db(1 + half_digit / figure)
    if result.role in ("stated_eirp", "stated_erp"):
        dbm = top_dbm(text, result.unit)
        over_erp_db = DIPOLE_GAIN_DB * (result.role == "stated_erp")
        return None if dbm is None else (dbm + over_erp_db, rounding_db + _ROUNDING_DB)
    unit = result.unit
    if result.role == "ratio":
        limit = next(each for each in row if each.role == "limit")
        figure *= (shapes.figure_of(row[limit]) or 0) / (100 if unit == "%" else 1)
        unit = limit.unit
    if unit not in DENSITY.units or figure <= 0:
        return None
    return to_db(DENSITY.units[unit](figure) * 4 * math.pi * cm**2), rounding_db + _ROUNDING_DB
