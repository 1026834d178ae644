"""A sheet of results: the columns that every method starts from, then the method's own."""

from collections.abc import Iterator

from reports import display
from reports.documents.excel import formulas
from reports.documents.excel.inputs import label_columns, labels_of
from reports.documents.excel.limits import LimitsSheet
from reports.documents.excel.sheet import Column, Line, Sheet, Table, Value
from reports.documents.snapshot import Snapshot
from reports.exposure.inputs import Row
from reports.exposure.judging import Judged
from reports.exposure.methods.formulas import DASH, Cell, known
from reports.exposure.results import VERDICT_NAMES
from reports.exposure.units import from_db, margin_db


def write_results(
    sheet: Sheet,
    snapshot: Snapshot,
    rows: list[Row],
    judged: Judged,
    limits: LimitsSheet,
    names: dict[str, str],
) -> Table:
    """`names` are the cells of the earlier sheets."""
    method = judged.method
    *working, verdict = sorted(method.cells(limits), key=lambda cell: cell.key == "verdict")
    cells = [*start_cells(snapshot, method.rule_set.market, names), *working, _MARGIN]
    if method.has_headroom and not method.conditions.solve_gain:
        sheet.note("The report’s minimum distance and maximum gain hold for whole bands and sums.")
        cells += _headroom(names)
    cells.append(verdict)
    columns = label_columns(snapshot) + [
        Column(own.key, own.heading, own.style, own.formula, own.is_array, _width(own))
        for own in cells
    ]
    return sheet.row_table(columns, _lines(rows, judged, cells), {"reported": DASH} | names)


def distance_name(snapshot: Snapshot, market: str) -> str:
    """The name of the Summary's cell that holds this market's distance."""
    markets = [name for name, _ in snapshot.conditions.market_distances_cm]
    return f"Distance_{markets.index(market) + 1}_cm" if market in markets else "Distance_cm"


def start_cells(snapshot: Snapshot, market: str, names: dict[str, str]) -> Iterator[Cell]:
    yield Cell("from", "From (MHz)", "{low}", lambda s, _: s.emission.frequency.low_mhz, "plain")
    yield Cell("to", "To (MHz)", "{high}", lambda s, _: s.emission.frequency.high_mhz, "plain")
    distance = distance_name(snapshot, market)
    if "own_distance" in names:
        distance = f"IF(ISNUMBER({{own_distance}}),{{own_distance}},{distance})"
    yield Cell("d", "Distance (cm)", known("{low}", distance), lambda s, _: s.distance_cm, "plain")
    part = 'IF({own_part}="",Body_part,{own_part})' if "own_part" in names else "Body_part"
    is_limb = known("{low}", f'IF({part}="limb",1,0)')
    yield Cell("limb", "Limb (1) or not", is_limb, lambda s, _: int(s.body_part == "limb"), "plain")
    yield Cell(
        "p", "Time-averaged P (mW)", "{average_mw}", lambda s, _: s.emission.average_power_mw
    )
    yield Cell("radiates", "EIRP (mW)", "{eirp_mw}", lambda s, _: _linear(s.emission.eirp_dbm))


def _headroom(names: dict[str, str]) -> Iterator[Cell]:
    distance = known("{density},{limit}", "ROUNDUP({d}*SQRT({density}/{limit}),2)")
    heading = "Distance at which this row is 1 (cm)"
    yield Cell(
        "distance",
        heading,
        distance,
        lambda _, o: formulas.rounded_up(o.min_distance_cm),
        "decibels",
    )
    each = "{gain}+{margin}" + ("-{array}" if "array" in names else "")
    gain = known("{margin},{gain}", f"INT(ROUND(({each})*100,9))/100")
    heading = "Antenna gain at which this row is 1 (dBi)"
    yield Cell("max_gain", heading, gain, lambda _, o: _rounded_down(o.max_gain_dbi), "decibels")


def _lines(rows: list[Row], judged: Judged, cells: list[Cell]) -> Iterator[Line]:
    each = zip(rows, judged.sources, judged.outcomes, strict=True)
    for number, (row, source, outcome) in enumerate(each, 1):
        values: dict[str, Value] = {"verdict": VERDICT_NAMES[outcome.verdict]}
        if source:
            values = {cell.key: cell.value(source, outcome) for cell in cells}
        yield labels_of(number, row) | values


def _width(cell: Cell) -> float:
    return 17 if cell.style == "verdict" else 14 if len(cell.heading) > 30 else 10


def _linear(decibels: float | None) -> float | None:
    return None if decibels is None else from_db(decibels)


def _rounded_down(gain_dbi: float | None) -> float | None:
    return None if gain_dbi is None else float(display.gain_down(gain_dbi))


_MARGIN = Cell(
    "margin",
    "Margin (dB)",
    formulas.MARGIN.formula,
    lambda _, own: margin_db(own.ratio),
    "decibels",
)
