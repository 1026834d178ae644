"""A table of caps in the editor: its columns, how they are read, and what is odd in it."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from reports.documents.characters import check_printable
from reports.documents.errors import DocumentError
from reports.exposure.caps import KIND, CapError, cap_of, read_cap, unknown_parts
from reports.exposure.methods.wording import TableColumn, TableShape
from reports.exposure.rules import LimitRow, RuleSet
from reports.exposure.spans import overlaps

TITLE = "Table of ERP and EIRP caps"
_STANDINGS = ("read", "quoted", "unread")
_SPELLINGS = {
    r"\be\.?i\.?r\.?p\b\.?": "EIRP",
    r"\be\.?r\.?p\b\.?": "ERP",
    r"(?<=[0-9]) ?watts?\b": " W",
    r" ?/ ?(?=[0-9.]+ ?mhz)": " per ",
}
_USUAL_DBM = (15, 45)  # EIRP, for user equipment
_LAXER_DB = 0.005
_MOST_CHARACTERS = 100


@dataclass(frozen=True, slots=True)
class TextColumn(TableColumn):
    read: Callable[[str], str] = str  # to the words that are stored; raises CapError


def _read_cap(typed: str) -> str:
    for pattern, spelling in _SPELLINGS.items():
        typed = re.sub(pattern, spelling, typed, flags=re.IGNORECASE)
    read_cap(_read_words(typed))
    return typed


def _read_words(typed: str) -> str:
    if len(typed) > _MOST_CHARACTERS:
        raise CapError(f"A cell has at most {_MOST_CHARACTERS} characters.")
    try:
        check_printable("This", typed)
    except DocumentError as error:
        raise CapError(str(error)) from None
    return typed


def _read_standing(typed: str) -> str:
    if typed.lower() not in _STANDINGS:
        raise CapError(f"“{typed}” is no standing. Give read, quoted or unread.")
    return typed.lower()


SHAPE = TableShape(
    caption="Caps on user equipment",
    quantity="EIRP (dBm)",
    legend="A range takes the strictest cap that it overlaps. Where there is no line, no cap is "
    "known; “none” says that the law sets none. A cap is “read” in the legal text, “quoted” by "
    "another source, or “unread”. A gain that an unread cap decides gets a warning, until the "
    "revision is confirmed.",
    columns=(
        TextColumn("cap", "Cap", read=_read_cap),
        TextColumn("clause", "Clause", read=_read_words),
        TextColumn("standing", "Standing", read=_read_standing),
    ),
)
RULES = (
    (
        "A cap holds for the burst power at the top of the tune-up, less the cable loss, plus the "
        "antenna’s gain. No duty factor lowers it."
    ),
    "An ERP is 2.15 dB below its EIRP.",
    "A cap that is per so many MHz is applied to the whole signal, which is strict.",
)


def holds_caps(kind: str) -> bool:
    return kind == KIND


def effect_on_cap(was: LimitRow, now: LimitRow) -> str:
    before, after = (own.eirp_dbm if (own := cap_of(line)) else math.inf for line in (was, now))
    if math.isclose(before, after, abs_tol=_LAXER_DB):
        return "Same cap"
    effect = "Laxer" if after > before else "Stricter"
    return f"{effect} by {abs(after - before):.2f} dB" if math.isfinite(after - before) else effect


def cap_questions(table: RuleSet, earlier: RuleSet | None) -> Iterator[str]:
    settled = set(map(cap_of, earlier.rows if earlier else ()))
    for cap in filter(None, map(cap_of, table.rows)):
        if not _USUAL_DBM[0] <= cap.eirp_dbm <= _USUAL_DBM[1] and cap not in settled:
            yield (
                f"For {cap.frequency} MHz, {cap.wording} is {cap.eirp_dbm:.2f} dBm EIRP, which is "
                "unusual for user equipment. Check the figure and its unit."
            )
    if earlier:
        yield from _lifted(replace(table, caps=table), earlier)


def _lifted(now: RuleSet, earlier: RuleSet) -> Iterator[str]:
    for was in filter(None, map(cap_of, earlier.rows)):
        ends = was.frequency.low_mhz, was.frequency.high_mhz
        had = f"where revision {earlier.revision} has {was.wording}."
        yield from (f"There is no line for {gap} MHz, {had}" for gap in unknown_parts(now, *ends))
        for line in now.rows:
            span = line.frequency
            if overlaps(span, was.frequency):
                cap = cap_of(line)
                if not cap or cap.eirp_dbm > was.eirp_dbm + _LAXER_DB:
                    yield f"For {span} MHz the cap is {line.text('cap')}, {had}"
