"""Which columns went into the sheet's own EIRP, ERP or power density."""

import math
import re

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
    block: Block, gain: Field, other: Field, own_cm: float
) -> list[list[tuple[float, float, float]]]:
    """For each result, by row: how far it is over power + gain, its rounding, and `other`."""
    powers = [each for each in block.having("power", *TUNE_UP_ROLES) if not each.restates][:4]
    distances = block.having("distance")[:1]
    gaps = []
    for result in block.having("stated_eirp", "stated_erp", "density")[:4] if powers else ():
        own = []
        rows = distinct_rows(block, result, gain, other, *powers, *distances)
        for _, (text, gain_text, size, *rest) in zip(range(_MOST_ROWS), rows, strict=False):
            tops = [top_dbm(cell, each.unit) for cell, each in zip(rest, powers, strict=False)]
            top = max((dbm for dbm in tops if dbm is not None), default=None)
            dbi = _value("gain", gain_text, gain)
            cm = _value("distance", rest[-1], distances[0]) if distances else own_cm
            if top is not None and dbi is not None and (eirp := _eirp(text, result, cm or own_cm)):
                own.append((eirp[0] - top - dbi, eirp[1], shapes.figure_of(size) or 0))
        gaps += [own] if own else []
    return gaps


def _value(key: str, text: str, column: Field) -> float | None:
    value = read_cell(key, f"{text} {column.unit}" if shapes.is_bare(text) else text)
    return value if isinstance(value, float) else None


def _eirp(text: str, result: Field, cm: float) -> tuple[float, float] | None:
    """In dBm, with its rounding in dB."""
    if not shapes.is_plain_number(text) or not (figure := shapes.figure_of(text)):
        return None
    half_digit = 0.5 / 10 ** len(re.sub("^[^.,]*[.,]?", "", text)[:20])
    slack_db = _ROUNDING_DB + (
        half_digit if "dB" in result.unit else to_db(1 + half_digit / figure)
    )
    if result.role == "density":
        to_standard = DENSITY.units.get(result.unit)
        return to_standard and (to_db(to_standard(figure) * 4 * math.pi * cm**2), slack_db)
    dbm = top_dbm(text, result.unit)
    return None if dbm is None else (dbm + DIPOLE_GAIN_DB * (result.role == "stated_erp"), slack_db)
