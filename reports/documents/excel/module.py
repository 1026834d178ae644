"""A sheet of allowed gains: reports/exposure/solving.py as formulas."""

import math
from collections.abc import Iterator

from xlsxwriter.utility import xl_col_to_name

from reports import display
from reports.documents.excel.inputs import label_columns, labels_of
from reports.documents.excel.limits import LimitsSheet
from reports.documents.excel.results import start_cells
from reports.documents.excel.sheet import ROW_TABLE_HEADING, Column, Formula, Line, Sheet, Value
from reports.documents.excel.styles import Style
from reports.documents.snapshot import Snapshot
from reports.exposure.inputs import Row
from reports.exposure.judging import Judged
from reports.exposure.methods.formulas import DASH, Cell, known
from reports.exposure.power import Emission
from reports.exposure.solving import Room, Solved, with_gain
from reports.exposure.units import from_db

_FIRST = ROW_TABLE_HEADING + 2
_DB: Style = "decibels"


def at_0_dbi(rows: list[Row], emissions: list[Emission | None]) -> list[Row]:
    pairs = zip(rows, emissions, strict=True)
    return [with_gain(row, 0.0) if own and own.eirp_dbm is None else row for row, own in pairs]


def write_gains(
    sheet: Sheet,
    snapshot: Snapshot,
    rows: list[Row],
    base: Judged,
    solved: Solved,
    limits: LimitsSheet,
    names: dict[str, str],
) -> dict[str, str]:
    """`base` has 0 dBi where the gain is solved. Returns the cells that the results start from."""
    sheet.note("A row whose gain is solved has 0 dBi on the Inputs sheet; its gain is added here.")
    sheet.note("Its share is from the group that leaves it least. The Sums sheet checks them all.")
    cells = [*start_cells(snapshot, base.method.rule_set.market, names)]
    if base.method.has_headroom:
        cells += (o for o in base.method.cells(limits) if o.key in ("density", "limit", "ratio"))
    else:
        cells.append(Cell("ratio", "Ratio", DASH, lambda *_: None))
    columns = label_columns(snapshot)
    columns += (Column(o.key, o.heading, o.style, o.formula, o.is_array) for o in cells)
    columns += _own_columns(len(columns), len(rows))
    ratio = xl_col_to_name([own.key for own in columns].index("ratio"))
    table = sheet.row_table(columns, _lines(rows, base, solved, cells, ratio), names)
    cell_of = table.references()
    return {"eirp_mw": cell_of["fitted_mw"], "gain": cell_of["fitted_gain"]}


def _own_columns(first: int, count: int) -> list[Column]:
    def whole(offset: int) -> str:
        letter = xl_col_to_name(first + offset)
        return f"${letter}${_FIRST}:${letter}${_FIRST + count - 1}"

    by_cap = known("{cap},{eirp}", "{cap}-{eirp}+10*LOG10({duty}/100)")
    together = known("{part},{ratio}", f"IF({{part}}>0,10*LOG10({{part}}/{{ratio}}),{DASH})")
    is_solved = "AND(COUNT({number},{alone})=2,OR(ISBLANK({part}),N({part})>0))"
    allowed = f"IF({is_solved},MIN({{by_cap}},{{alone}},{{together}}),{DASH})"
    own = f"({whole(0)}={{number}})"
    all_known = f"SUM({own}*ISNUMBER({whole(6)}))=SUM({own}*1)"
    lowest = known("{allowed}", f"IF({all_known},MIN(IF({own},{whole(6)})),{DASH})")
    # A row that is to be solved and is not has no EIRP, and so no verdict.
    added = f"IF(ISBLANK({{number}}),@,IF(ISNUMBER({{lowest}}),$,{DASH}))"

    def fitted(key: str, raised: str) -> str:
        return known(key, added.replace("@", key).replace("$", raised))

    return [
        Column("number", "Band to solve", "plain"),
        Column("cap", "Cap (dBm EIRP)", "input"),
        Column("by_cap", "Gain by the cap (dBi)", _DB, by_cap),
        Column(
            "alone", "By exposure alone (dBi)", _DB, known("{number},{ratio}", "-10*LOG10({ratio})")
        ),
        Column("part", "Its share of a sum", "ratio"),
        Column("together", "With co-location (dBi)", _DB, together),
        Column("allowed", "Lowest of them (dBi)", _DB, allowed),
        Column("lowest", "Lowest in the band (dBi)", _DB, lowest, is_array=True),
        Column(
            "shown", "Allowed gain (dBi)", _DB, known("{lowest}", "INT(ROUND({lowest}*100,9))/100")
        ),
        Column("fitted_gain", "Gain assessed (dBi)", _DB, fitted("{gain}", "{gain}+{lowest}")),
        Column(
            "fitted_mw",
            "EIRP with it (mW)",
            "figure",
            fitted("{eirp_mw}", "{eirp_mw}*10^({lowest}/10)"),
        ),
    ]


def _lines(
    rows: list[Row], base: Judged, solved: Solved, cells: list[Cell], ratio: str
) -> Iterator[Line]:
    numbers = {room.index: n for n, band in enumerate(solved.bands, 1) for room in band}
    for index, (source, outcome) in enumerate(zip(base.sources, base.outcomes, strict=True)):
        line: dict[str, Value | Formula] = {**labels_of(index + 1, rows[index])}
        if source:
            line |= {own.key: own.value(source, outcome) for own in cells}
        if (emission := solved.emissions[index]) and emission.eirp_dbm is not None:
            line |= {"fitted_gain": emission.gain_dbi, "fitted_mw": from_db(emission.eirp_dbm)}
        elif emission:
            line["number"] = "none"
        if room := solved.rooms.get(index):
            line |= _figures(room) | {"number": numbers[index]}
            line["part"] = _share(room, base, solved, ratio)
        yield line


def _figures(room: Room) -> dict[str, Value]:
    return {
        "cap": room.cap.eirp_dbm if room.cap else None,
        "by_cap": room.cap_dbi,
        "alone": room.alone_dbi,
        "together": room.together_dbi,
        "allowed": room.bound[0] if room.share > 0 else None,
        "lowest": room.band_dbi,
        "shown": None if room.band_dbi is None else float(display.gain_down(room.band_dbi)),
    }


def _share(room: Room, base: Judged, solved: Solved, ratio: str) -> Value | Formula:
    """A plain number where a radio has rows of both kinds, so that the shares are unequal."""
    if room.group is None:
        return None
    members = room.group.members
    given = [base.share(own) for own in members if solved.rooms.keys().isdisjoint(own.indexes)]
    count = len(members) - len(given)
    if not math.isclose((1 - sum(own.ratio or 0 for own in given)) / count, room.share):
        return room.share
    taken = "".join(f"-N(${ratio}${_FIRST + own.row - 1})" for own in given if own.row)
    return Formula(f"(1{taken})/{count}", room.share)
