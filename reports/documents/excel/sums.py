"""The Sums sheet: reports/exposure/judging.py as formulas."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import hypot

from reports.documents.excel import formulas
from reports.documents.excel.sheet import Column, Formula, Line, Sheet, Table, Value
from reports.exposure.groups import Group, Member
from reports.exposure.judging import Judged
from reports.exposure.methods.formulas import DASH, OVER_ONE, SAYS
from reports.exposure.results import VERDICT_NAMES

_ANY_SET = "Any"
_LABELS = (
    Column("group", "Sum", "plain", width=6),
    Column("set", "Antenna set", "text", width=20),
    Column("radio", "Radio", "text", width=34),
)


def write_sums(
    sheet: Sheet, judged: Judged, groups: Sequence[Group], inputs: Table, rows: Table
) -> Table:
    """Each radio's worst ratio in each group, then the groups' sums, which are returned."""
    method = judged.method
    sheet.section(method.rule_set.name, sum(len(own.members) + 1 for own in groups) + 6)
    each = [[_member_line(judged, own) for own in group.members] for group in groups]
    has_bands = any(member.is_band for group in groups for member in group.members)
    labels: list[Line] = [{"group": n, "set": own.antenna_set} for n, own in enumerate(groups, 1)]
    lines = ({**label, **line} for label, own in zip(labels, each, strict=True) for line in own)
    shares = sheet.table([*_LABELS, *_member_columns(judged, inputs, rows, has_bands)], lines)
    sheet.line += 1
    sums: list[Line] = []
    for label, group, own in zip(labels, groups, each, strict=True):
        shares = replace(shares, count=len(own))
        sums.append({**label, **_sum_line(judged, group, shares, own)})
        shares = replace(shares, first=shares.first + shares.count)
    return sheet.table([*_LABELS, *_sum_columns(judged)], sums)


def _member_columns(
    judged: Judged, inputs: Table, rows: Table, has_bands: bool
) -> Iterator[Column]:
    # EXACT, since COUNTIF and its kin would read * and ? in a name as wildcards.
    sets = inputs.column("set")
    in_set = f'(({sets}="")+EXACT({sets},{{set}})+({{counted}}="{_ANY_SET}")>0)'
    own = f"EXACT({inputs.column('radio')},{{radio}})*{in_set}"
    if has_bands:
        yield Column("listed", "Rows of the band", "text", width=16)
        is_listed = f'ISNUMBER(FIND(" "&{inputs.column("row")}&" "," "&{{listed}}&" "))'
        own = f"({own}+{is_listed})"

    def worst(key: str, value: str = "") -> str:
        all_known = f"SUM({own}*ISNUMBER({rows.column(key)}))=MAX(1,SUM({own}))"
        return f"IF({all_known},MAX(IF({own},{value or rows.column(key)})),{DASH})"

    yield Column("counted", "Rows of which set", "text")
    ratio = worst("share" if "share" in rows.letters else "ratio")
    yield Column("ratio", "Worst ratio", "ratio", ratio, is_array=True)
    if judged.method.exempt_total_mw:
        yield Column("power", "Highest P (mW)", "figure", worst("p"), is_array=True)
    if judged.method.has_headroom:
        alone = worst("ratio", f"{rows.column('d')}*SQRT({rows.column('ratio')})")
        yield Column("alone", "Distance alone (cm)", "figure", alone, is_array=True)


def _member_line(judged: Judged, member: Member) -> dict[str, Value]:
    return {
        "radio": member.name,
        "listed": " ".join(str(index + 1) for index in member.indexes) if member.is_band else "",
        "counted": _ANY_SET if member.antenna_set is None else "This",
        "ratio": judged.share(member).ratio,
        "power": judged.highest_power_mw(member),
        "alone": judged.min_distance_cm(member),
    }


def _sum_columns(judged: Judged) -> Iterator[Column]:
    if total_mw := judged.method.exempt_total_mw:
        yield Column("sum", "Sum of ratios", "ratio")
        yield Column("power", "Sum of P (mW)", "figure")
        sum_fails = f"OR(ISTEXT({{sum}}),N({{sum}}){OVER_ONE})"
        by_power = f"AND(ISNUMBER({{power}}),N({{power}})<{total_mw:g}-1E-12,{sum_fails})"
        yield Column("ratio", "Ratio that counts", "ratio", f"IF({by_power},{{power}},{{sum}})")
    else:
        yield Column("ratio", "Sum of ratios", "ratio")
    yield formulas.MARGIN
    if judged.method.has_headroom:
        yield Column("distance", "Minimum distance (cm)", "decibels")
    yield Column("verdict", "Verdict", "verdict", width=17)


def _sum_line(judged: Judged, group: Group, shares: Table, members: Sequence[Line]) -> Line:
    def total(key: str, formula: str = "SUM(@)") -> str:
        cells = shares.column(key)
        return f"IF(COUNT({cells})={shares.count},{formula.replace('@', cells)},{DASH})"

    def known(key: str) -> list[float]:
        values = [own[key] for own in members]
        return [own for own in values if isinstance(own, float)] if None not in values else []

    summed = judged.sum(group)
    passed, failed = map(SAYS.__getitem__, judged.method.sum_verdicts(summed.shares))
    # The known ratios alone may already be too much.
    partly = f"IF(SUM({shares.column('ratio')}){OVER_ONE},{failed},{SAYS['undetermined']})"
    verdict = f"IF(ISNUMBER({{ratio}}),IF({{ratio}}{OVER_ONE},{failed},{passed}),{partly})"
    line: dict[str, Value | Formula] = {
        "radio": " + ".join(group.names),
        "ratio": Formula(total("ratio"), summed.sum_of_ratios),
        "margin": summed.margin_db,
        "verdict": Formula(verdict, VERDICT_NAMES[summed.verdict]),
    }
    if "alone" in shares.letters:
        distance_cm = formulas.rounded_up(hypot(*known("alone")) or None)
        line["distance"] = Formula(total("alone", "ROUNDUP(SQRT(SUMSQ(@)),2)"), distance_cm)
    if "power" in shares.letters:
        line["sum"], line["ratio"] = line["ratio"], summed.total_power_mw or summed.sum_of_ratios
        line["power"] = Formula(total("power"), sum(known("power")) or None)
    return line
