"""Pieces of formulas that several sheets use. An unknown figure is a dash, never a zero."""

from collections.abc import Sequence

from reports import display
from reports.documents.excel.sheet import Column
from reports.exposure.results import VERDICT_NAMES, Verdict

DASH = f'"{display.UNKNOWN}"'
SAYS: dict[Verdict, str] = {verdict: f'"{name}"' for verdict, name in VERDICT_NAMES.items()}
# As in units.ratio_of: a value typed at its limit is still at it after a trip through decibels.
OVER_ONE = ">1+1E-12"


def known(cells: str, formula: str) -> str:
    """`formula` if each of the comma-separated cells is a number."""
    count = cells.count(",") + 1
    test = f"ISNUMBER({cells})" if count == 1 else f"COUNT({cells})={count}"
    return f"IF({test},{formula},{DASH})"


def highest(cells: str) -> str:
    return f"IF(COUNT({cells})>0,MAX({cells}),{DASH})"


def pass_and_fail(is_exemption: bool) -> tuple[str, str]:
    if is_exemption:
        return SAYS["exempt"], SAYS["not-exempt"]
    return SAYS["complies"], SAYS["exceeds"]


def verdict_column(is_exemption: bool) -> Column:
    passed, failed = pass_and_fail(is_exemption)
    judged = f"IF({{ratio}}{OVER_ONE},{failed},{passed})"
    formula = f"IF(ISNUMBER({{ratio}}),{judged},{SAYS['undetermined']})"
    return Column("verdict", "Verdict", "verdict", formula, width=17)


def worst_verdict(ranges: Sequence[str], count: int) -> str:
    """Of `count` verdicts. One that is missing, or an error value, counts as undetermined."""
    if not count:
        return SAYS["undetermined"]

    def found(*verdicts: Verdict) -> str:
        return "+".join(f"COUNTIF({own},{SAYS[one]})" for own in ranges for one in verdicts)

    return (
        f"IF({found('exceeds')}>0,{SAYS['exceeds']},"
        f"IF({found('not-exempt', 'complies', 'exempt')}<{count},{SAYS['undetermined']},"
        f"IF({found('not-exempt')}>0,{SAYS['not-exempt']},"
        f"IF({found('complies')}>0,{SAYS['complies']},{SAYS['exempt']}))))"
    )


def rounded_up(distance_cm: float | None) -> float | None:
    return None if distance_cm is None else float(display.distance_up(distance_cm))


MARGIN = Column("margin", "Margin (dB)", "decibels", known("{ratio}", "-10*LOG10({ratio})"))
