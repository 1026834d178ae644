"""A "Max. gain" beside a "Gain" is the antenna's peak, or the most that the sheet would allow."""

import math

from reports.exposure import shipped_rule_sets
from reports.exposure.inputs import Span
from reports.exposure.units import to_db
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Field
from reports.tables.reading.report import Report
from reports.tables.reading.step3_bind.figures import distinct_rows, top_dbm
from reports.tables.roles import CONDUCTED_ROLES
from reports.tables.rows import read_cell

_SLACK_DB = 0.15
_MOST_PEAK_OVER_TYPICAL_DB = 3


def settle_highest_gain(column: Field, block: Block, report: Report) -> None:
    others = [each for each in block.having("gain") if not each.says(r"max\w*")]
    if column.role != "gain" or not column.says(r"max\w*") or not others:
        return
    gain, cm = others[0], report.request.distance_cm
    if _uses_up_the_margin(column, gain, block) or _reaches_the_limit(column, gain, block, cm):
        column.role = "max_gain"
        report.note(block.line_number, f"{column.name} is the sheet's result, and is checked.")
        return
    pairs = ([*map(shapes.figure_of, row)] for row in distinct_rows(block, column, gain))
    gaps_db = [high - low for high, low in pairs if high is not None and low is not None]
    is_lesser = gain.says(r"typ\w*|av\w+|mean|min\w*|nominal") or gain.unit != column.unit
    if not is_lesser and max(gaps_db, default=0) > _MOST_PEAK_OVER_TYPICAL_DB:
        readings = {
            "peak": ("The antenna's highest gain", "gain", column.unit),
            "allowed": ("The most that the sheet would allow", "max_gain", column.unit),
        }
        doubt = f"is far above {gain.name}, and may be a result and not the antenna's gain"
        report.ask_column(block, column, doubt, readings, "peak")


def _uses_up_the_margin(column: Field, gain: Field, block: Block) -> bool:
    for result in block.having("margin", "ratio", "density"):
        limits = block.having("limit")[: result.role == "density"]
        rows = distinct_rows(block, column, gain, result, *limits)
        figures = [[shapes.figure_of(text) or 0 for text in row] for row in rows]
        fits = [
            abs(highest - own - _margin_db(result, *rest)) < _SLACK_DB
            for highest, own, *rest in figures
            if rest[0]
        ]
        if 2 * sum(fits) > len(fits):
            return True
    return False


def _margin_db(column: Field, value: float, limit: float = 0) -> float:
    share = value / (limit or {"%": 100, "W/m²": 10}.get(column.unit, 1))
    return value if column.role == "margin" else -to_db(max(share, 1e-30))


def _reaches_the_limit(column: Field, gain: Field, block: Block, cm: float) -> bool:
    """Whether every row, well above its other gain, would be just under the FCC's limit."""
    frequencies, powers = block.having("frequency")[:1], block.having(*CONDUCTED_ROLES)
    fits, rules = [], shipped_rule_sets()["fcc"]
    for own, other, frequency, *rest in (
        distinct_rows(block, column, gain, *frequencies, *powers) if frequencies else ()
    ):
        tops = [top_dbm(text, each.unit) for text, each in zip(rest, powers, strict=True)]
        top = max((dbm for dbm in tops if dbm is not None), default=None)
        high, low, span = *map(shapes.figure_of, (own, other)), read_cell("frequency", frequency)
        if top is None or high is None or low is None or not isinstance(span, Span):
            continue
        limit = rules.limit_mw_cm2("general", span)
        room_db = to_db(limit.value * 4 * math.pi * cm**2) - top - high if limit else math.inf
        fits.append(high - low > _MOST_PEAK_OVER_TYPICAL_DB and -0.01 <= room_db < _SLACK_DB)
    return bool(fits) and all(fits)
