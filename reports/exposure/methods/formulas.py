"""What a method's live formulas are made of. An unknown figure is a dash, never a zero.

In a formula, {key} is a cell of the same row: an earlier column, or one of these.

    low, high             the frequency range in MHz
    d, limb               the distance in cm, and 1 for a limb
    average_mw, eirp_mw   time-averaged conducted power and EIRP
    reported              the reported SAR

`Tier` and `Reflection` name the conditions.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Literal, NamedTuple, Protocol

from reports.display import UNKNOWN
from reports.exposure.results import VERDICT_NAMES, Verdict
from reports.exposure.rules import MOBILE_DISTANCE_CM, RuleSet

if TYPE_CHECKING:
    from reports.exposure.methods.protocol import Outcome, Source

DASH = f'"{UNKNOWN}"'
SAYS: dict[Verdict, str] = {verdict: f'"{name}"' for verdict, name in VERDICT_NAMES.items()}
# As in units.ratio_of: a value typed at its limit is still at it after a trip through decibels.
OVER_ONE = ">1+1E-12"
IS_FAR = f"{{d}}>={MOBILE_DISTANCE_CM:g}"
Value = Callable[["Source", "Outcome"], float | str | None]
TermName = Literal["density", "e_v_m", "h_a_m", "threshold_w"]


class Cell(NamedTuple):
    """A column of a sheet. `value` is what its formula gives, for viewers that do not calculate."""

    key: str
    heading: str
    formula: str
    value: Value
    style: Literal["plain", "decibels", "figure", "ratio", "verdict"] = "figure"
    is_array: bool = False


class Tables(Protocol):
    """Writes a rule set's table into the workbook."""

    def lowest(self, rule_set: RuleSet, term: TermName, heading: str) -> str:
        """The array formula for the term's lowest value over a row's range."""

    def figures(self, rule_set: RuleSet) -> str:
        """A name, whose endings _tier, _from, _to and _reach are columns, and _all the figures."""


def known(cells: str, formula: str) -> str:
    """`formula` if each of the comma-separated cells is a number."""
    count = cells.count(",") + 1
    test = f"ISNUMBER({cells})" if count == 1 else f"COUNT({cells})={count}"
    return f"IF({test},{formula},{DASH})"


def highest(cells: str) -> str:
    return f"IF(COUNT({cells})>0,MAX({cells}),{DASH})"


def lowest(cells: str, otherwise: str = DASH) -> str:
    return f"IF(COUNT({cells})>0,MIN({cells}),{otherwise})"


def ratio_cell(formula: str) -> Cell:
    return Cell("ratio", "Ratio", formula, lambda _, outcome: outcome.ratio, "ratio")


def verdict_cell(is_evaluated: str) -> Cell:
    """`is_evaluated` tests whether the ratio is to a limit, and not to a threshold."""

    def judged(passed: Verdict, failed: Verdict) -> str:
        return f"IF({{ratio}}{OVER_ONE},{SAYS[failed]},{SAYS[passed]})"

    by_limit, by_threshold = judged("complies", "exceeds"), judged("exempt", "not-exempt")
    either = {"TRUE": by_limit, "FALSE": by_threshold}.get(
        is_evaluated, f"IF({is_evaluated},{by_limit},{by_threshold})"
    )
    formula = f"IF(ISNUMBER({{ratio}}),{either},{SAYS['undetermined']})"
    return Cell("verdict", "Verdict", formula, lambda _, own: VERDICT_NAMES[own.verdict], "verdict")
