"""The Limits sheet: each table's a and b, and the formula that finds a row's strictest limit."""

from collections.abc import Iterator

from xlsxwriter.utility import xl_col_to_name

from reports.documents.excel.sheet import Column, Formula, Line, Sheet, Table, Value
from reports.exposure.methods import method_of
from reports.exposure.methods.formulas import DASH, TermName, known
from reports.exposure.rules import LimitRow, RuleSet
from reports.exposure.terms import Term
from reports.exposure.units import IMPEDANCE_OHM, W_M2_PER_MW_CM2

_COLUMNS = (
    Column("tier", "Tier", "text", width=13),
    Column("from", "From (MHz)", "input"),
    Column("to", "To (MHz)", "input"),
    Column("given", "Given as", "text", width=28),
    Column("given_a", "a, as given", "input", width=13),
    Column("given_b", "b, as given", "input", width=13),
    Column("a", "a", "plain", width=13),
    Column("b", "b", "plain", width=13),
    Column("reach", "No gap up to (MHz)", "plain", width=13),
)
_SYMBOLS = {"density": "S", "e_v_m": "E", "h_a_m": "H", "threshold_w": "Threshold"}


class LimitsSheet:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._tables = 0
        sheet.note("Every limit is a × f^b, with f in MHz. A range is judged at its lowest limit.")
        sheet.note("Where a table gives no S, the lower of E²/377 and 377 H² stands in for it.")

    def lowest(self, rule_set: RuleSet, quantity: TermName, heading: str) -> str:
        """Writes a table, and returns the array formula for its lowest value over a row's range."""
        first_number = self._sheet.line + 4  # after a blank line, the title and the headings
        lines = _lines(rule_set, quantity, first_number)
        if not lines:
            return DASH
        self._sheet.section(f"{rule_set.name}: {heading}", len(lines) + 2)
        table = self._sheet.table(_COLUMNS, lines)
        name = self._name(table, "a", "b")
        tier = "(@_tier=Tier)*" if method_of(rule_set).table.has_tiers else ""
        touching = tier + "(@_from<={high})*(@_to>={low})"
        # a·f^b is lowest at the low end of a line's part of the range if it rises, else the high.
        end = "IF(@_b>=0,IF(@_from>{low},@_from,{low}),IF(@_to<{high},@_to,{high}))"
        whole = quantity in ("density", "threshold_w")
        covering = tier + "(@_from<={low})*(@_reach>={high})" if whole else touching
        lowest = f"IF(SUM({covering})>0,MIN(IF({touching},@_a*{end}^@_b)),{DASH})"
        return known("{low}", lowest).replace("@", name)

    def figures(self, rule_set: RuleSet) -> str:
        """Writes a table of plain figures, and returns its name."""
        shape = method_of(rule_set).table
        rows = _in_order(rule_set)
        first_number = self._sheet.line + 4
        figures = [
            Column(f"figure_{n}", f"{own.heading} ({own.unit})".removesuffix(" ()"), "input")
            for n, own in enumerate(shape.columns)
        ]
        columns = [*_COLUMNS[:3], *figures, _COLUMNS[-1]]
        lines = [
            place | {c.key: row.figure(o.key) for c, o in zip(figures, shape.columns, strict=True)}
            for row, place in zip(
                rows, _places(rule_set, rows, first_number, len(columns)), strict=True
            )
        ]
        self._sheet.section(f"{rule_set.name}: {shape.caption}", len(lines) + 2)
        table = self._sheet.table(columns, lines)
        name, last = self._name(table), table.column(figures[-1].key).rpartition(":")[2]
        self._sheet.define_name(f"{name}_all", f"={table.cell(figures[0].key, 0)}:{last}")
        return name

    def _name(self, table: Table, *keys: str) -> str:
        self._tables += 1
        name = f"Table_{self._tables}"
        for key in ("tier", "from", "to", "reach", *keys):
            self._sheet.define_name(f"{name}_{key}", f"={table.column(key)}")
        return name


def _in_order(rule_set: RuleSet) -> list[LimitRow]:
    return sorted(rule_set.rows, key=lambda row: (row.tier, row.frequency.low_mhz))


def _lines(rule_set: RuleSet, quantity: TermName, first_number: int) -> list[Line]:
    terms = [
        (row, *term) for row in _in_order(rule_set) for term in _terms(rule_set, row, quantity)
    ]
    places = _places(rule_set, [row for row, *_ in terms], first_number, len(_COLUMNS))
    return [
        {
            **place,
            "given": f"{_SYMBOLS[given]} = {term.text}",
            "given_a": term.a,
            "given_b": term.b,
            "a": a,
            "b": b,
        }
        for place, (_, given, term, a, b) in zip(places, terms, strict=True)
    ]


def _places(
    rule_set: RuleSet, rows: list[LimitRow], first_number: int, width: int
) -> list[dict[str, Value | Formula]]:
    """Each line's tier and range, and in the last column how far the table has no gap from it."""
    has_tiers, letter = method_of(rule_set).table.has_tiers, xl_col_to_name(width - 1)
    places: list[dict[str, Value | Formula]] = []
    following: LimitRow | None = None
    reach_mhz = 0.0
    for number, row in reversed(list(enumerate(rows, first_number))):
        span, reach, joins = row.frequency, "{to}", False
        if following and following.tier == row.tier:
            reach = f"IF(B{number + 1}<={{to}},MAX({{to}},{letter}{number + 1}),{{to}})"
            joins = following.frequency.low_mhz <= span.high_mhz
        following, reach_mhz = row, max(span.high_mhz, reach_mhz if joins else 0)
        tier = row.tier if has_tiers else "both"
        places.append(
            {
                "tier": tier,
                "from": span.low_mhz,
                "to": span.high_mhz,
                "reach": Formula(reach, reach_mhz),
            }
        )
    return places[::-1]


def _terms(
    rule_set: RuleSet, row: LimitRow, quantity: TermName
) -> Iterator[tuple[str, Term, Formula, Formula]]:
    """What the line gives, and the a and b that follow for `quantity`."""
    if term := getattr(row, quantity):
        yield quantity, term, Formula("{given_a}", term.a), Formula("{given_b}", term.b)
    elif quantity == "density":
        per_w_m2 = rule_set.units_per_mw_cm2 / W_M2_PER_MW_CM2
        unit = "" if per_w_m2 == 1 else f"/{W_M2_PER_MW_CM2:g}"
        for given, sign, factor in (
            ("e_v_m", "/", 1 / IMPEDANCE_OHM),
            ("h_a_m", "*", IMPEDANCE_OHM),
        ):
            if term := getattr(row, given):
                a = f"{{given_a}}^2{sign}{IMPEDANCE_OHM:g}{unit}", term.a**2 * factor * per_w_m2
                yield given, term, Formula(*a), Formula("2*{given_b}", 2 * term.b)
