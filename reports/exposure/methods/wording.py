"""What a method describes itself with. Pages, documents and the editor set these out."""

from dataclasses import dataclass
from typing import Literal, NamedTuple


class Column(NamedTuple):
    """`figure` names one of a row's printed figures, in reports/figures/results.py."""

    figure: str
    heading: str
    unit: str = ""
    is_key: bool = False  # a table with little room keeps only these


class Step(NamedTuple):
    """In `arithmetic`, {name} stands for one of the row's printed figures."""

    label: str
    arithmetic: str
    clause: str = ""


class Words(NamedTuple):
    """In maths, a lone letter is italic, and ^{…} and _{…} are raised and lowered."""

    text: str
    style: Literal["body", "lead", "note"] = "lead"
    is_maths: bool = False


class Listing(NamedTuple):
    """A small table. After the first two columns, its cells are maths."""

    caption: str
    headings: tuple[str, ...]
    lines: tuple[tuple[str, ...], ...]


class Equations(NamedTuple):
    """Side by side. Each is made of maths, with a pair for a fraction."""

    each: tuple[tuple[str | tuple[str, str], ...], ...]


class OwnTable(NamedTuple):
    """Where the rule set's table goes, with a note under it."""

    note: str = ""


class Companion(NamedTuple):
    """Where the requirement of another rule set goes, which judges the rows of this route."""

    field: Literal["fallback", "far_exemption"]
    route: str


Passage = Words | Listing | Equations | OwnTable | Companion


@dataclass(frozen=True, slots=True)
class TableColumn:
    key: str  # a field of `LimitRow` that holds a term, or the name of one of its figures
    heading: str
    unit: str | None = ""  # None: the rule set's own
    is_term: bool = False
    times_r_squared: bool = False


@dataclass(frozen=True, slots=True)
class TableShape:
    caption: str
    quantity: str  # what `Method.level` gives; {unit} is the rule set's
    legend: str
    columns: tuple[TableColumn, ...]
    needs_any: tuple[str, ...] = ()  # a line needs one of these; with none named, every column
    has_tiers: bool = False
    has_points: bool = False  # a line is one frequency, and the method goes between them
    details: tuple[str, ...] = ()  # the further fields of `RuleSet` that the method reads


POWER = Column("power_dbm", "Power", "dBm")
POWER_MW = Column("power_mw", "Power", "mW")
GAIN = Column("gain_dbi", "Gain", "dBi")
EIRP = Column("eirp_dbm", "EIRP", "dBm")
ROUTE = Column("route", "Route", is_key=True)
COMPARED = Column("compared_mw", "Compared", "mW", is_key=True)
THRESHOLD = Column("threshold_mw", "Threshold", "mW", is_key=True)
