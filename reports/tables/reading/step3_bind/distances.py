"""Tells the separation from a calculated minimum distance and from a measuring distance."""

import math
from collections.abc import Iterator

from reports.exposure.units import from_db
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Field
from reports.tables.reading.report import LEAVE_OUT, LEFT_OUT, Report
from reports.tables.reading.step3_bind.figures import distinct_rows, sizes, top_dbm
from reports.tables.roles import CONDUCTED_ROLES, GAIN_ROLES, IGNORE, ROLES
from reports.tables.rows import read_cell
from reports.tables.text import quoted

_CALCULATED = r"safe\w*|calc\w*|required|complian\w*|mpe|limit|boundary"
_SEPARATION = "separation|evaluation"
_LIMITS_MW_CM2 = 0.18, 5.5  # those of both tiers lie between these
_TEST_SITES_CM = (100, 300, 1000, 3000)


def settle_distances(block: Block, report: Report) -> None:
    for each in block.having("min_distance"):
        if not (each.chosen or block.having("distance")):
            _of_minimum(each, block, report)
    for each in block.having("distance"):
        if not each.unit and any(map(shapes.is_bare, each.examples)):
            _find_unit(each, block, report)
        if not each.chosen and not each.question and not each.says(_SEPARATION):
            _of_test_site(each, block, report)


def _cm(text: str, unit: str) -> float | None:
    value = read_cell("distance", f"{text} {unit}" if shapes.is_bare(text) else text)
    return value if isinstance(value, float) else None


def _of_minimum(column: Field, block: Block, report: Report) -> None:
    """Filings head the separation "Min. distance" too. That one is round, and no result."""
    found = [cm for text in column.examples if (cm := _cm(text, column.unit))]
    is_round = all(math.isclose(cm * 2, round(cm * 2)) for cm in found)
    if not found or not (is_round or column.unit == "mm"):
        return
    own_cm = report.request.distance_cm
    if set(found) == {own_cm}:
        column.role = "distance"
    if column.role == "distance" or column.says(_CALCULATED) or _has_density_at(own_cm, block):
        return
    if column.unit == "mm" and is_round:
        column.role = "distance"
        return
    is_calculated = _is_calculated(column, block)
    if not is_calculated or (len(set(found)) == 1 and not block.having("density")):
        readings = {
            "separation": ("The distance at which to assess", "distance", column.unit),
            "result": ("The sheet's own result", "min_distance", column.unit),
        }
        is_nearer = not is_calculated and min(found) < report.request.distance_cm
        doubt = "could be the separation distance or a calculated result"
        report.ask_column(block, column, doubt, readings, "separation" if is_nearer else "result")


def _is_calculated(column: Field, block: Block) -> bool:
    """Whether, in each row, it is about where the power density falls to a limit."""
    return all(
        _LIMITS_MW_CM2[0] <= mw / (4 * math.pi * cm**2) <= _LIMITS_MW_CM2[1]
        for text, mw in _with_eirp_mw(column, block)
        if (cm := _cm(text, column.unit))
    )


def _has_density_at(cm: float, block: Block) -> bool:
    """Whether the sheet's own densities show that it was assessed at this distance."""
    return any(
        math.isclose((shapes.figure_of(text) or 0) / scale, mw / (4 * math.pi * cm**2), rel_tol=0.1)
        for column in block.having("density")
        for scale in [10 if column.unit == "W/m²" else 1]
        for text, mw in _with_eirp_mw(column, block)
    )


def _with_eirp_mw(column: Field, block: Block) -> Iterator[tuple[str, float]]:
    powers, gains = block.having(*CONDUCTED_ROLES), block.having(*GAIN_ROLES)[:1]
    for own, *texts in distinct_rows(block, column, *powers, *gains):
        tops = [top_dbm(text, each.unit) for text, each in zip(texts, powers, strict=False)]
        if (dbm := max((top for top in tops if top is not None), default=None)) is not None:
            gain_dbi = (shapes.figure_of(texts[-1]) or 0) if gains else 0
            yield own, from_db(dbm + min(gain_dbi, 99))


def _find_unit(column: Field, block: Block, report: Report) -> None:
    bare, units = [text for text in column.examples if shapes.is_bare(text)], ("cm", "mm", "m")
    for unit in units:
        if all(math.isclose(_cm(text, unit) or 0, report.request.distance_cm) for text in bare):
            column.unit = unit
            return
    readings = {unit: (unit, "distance", unit) for unit in units}
    doubt = f"has no unit of distance, so {quoted(bare[0])} could be cm, mm or m"
    report.ask_column(block, column, doubt, readings | LEFT_OUT, "")


def _of_test_site(column: Field, block: Block, report: Report) -> None:
    """Assessed at the 3 m of a test site, nearly anything would pass."""
    found = {_cm(text, column.unit) for text in column.examples} - {
        None,
        report.request.distance_cm,
    }
    is_radiated = not block.having(*CONDUCTED_ROLES) or column.says("test")
    if found and is_radiated and found <= set(_TEST_SITES_CM) and sizes(column):
        readings = {
            LEAVE_OUT: ("Where the power was measured", IGNORE, ""),
            "separation": (ROLES["distance"].name + " to the body", "distance", column.unit),
        }
        doubt = "could be where the power was measured, or the separation distance"
        report.ask_column(block, column, doubt, readings, LEAVE_OUT)
