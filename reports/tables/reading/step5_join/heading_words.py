"""What a heading says beyond its column's role, which is read as a note is."""

import re
from collections.abc import Iterator
from dataclasses import replace

from reports.tables.languages import KNOWN_WORDS
from reports.tables.reading.grid import Block, Field
from reports.tables.reading.step5_join.statements import Statement, statements_in
from reports.tables.roles import CONDUCTED_ROLES, GAIN_ROLES, IGNORE
from reports.tables.text import plain

# What labs say of a power without meaning one chain's.
_PLAIN_WORDS = re.compile(
    r"[0-9]{2,}|[^\w]|[a-z]|p(?:out|tx|cond|max|avg|k|ep)?|txp|tu|tol|cond\w*|meas\w*|max\w*|typ\w*"
    r"|av\w*|rms|mean|peak|level|results?|value|actual|final|worst|case|highest|declar\w+|rated"
    r"|nom\w*|manufactur\w+|production|range|transmit\w*|incl\w*|with|plus|and|of|the|at|in|to|for"
    r"|an?|de|du|up|time|based|source|duty|factor|corr\w*|calc\w*|test\w*|eut|dut|input|terminal"
    r"|into|ch|middle|lowest|top|bottom|fundamental|wlan|wi|fi|cdd|bf|tx?bf|spec|limits?"
    r"|allow\w+|permi\w+|ful+|sum\w*|mimo|combined|aggregate\w*|composite|all|overall"
    r"|reported|used|evaluat\w+|assessed|applied|adjusted"
)
_OF_ONE = (
    r"ea|any|either|individual|1 ?t|(?:not|before) (?:sum|comb)\w+"
    r"|(?:per|each|single|one) (?!mode|band|ch(?:annel)?\b|rate|kdb|ansi)\w+"
)
_OF_A_RESULT = r"results?|verdict|ratio|margin|mpe|exposure"


def in_headings(block: Block) -> Iterator[Statement]:
    for column in block.fields if not block.is_exported else ():
        wording, found = column.meaning.wording, []
        is_result = column.role in ("density", "threshold", "exclusion")
        is_result |= column.role in (IGNORE, "ratio", "passes") and column.says(_OF_A_RESULT)
        if is_result and wording.distance:
            found = [*statements_in(f"Evaluated at {wording.distance}")]
        elif column.role in CONDUCTED_ROLES | GAIN_ROLES and not wording.tolerance:
            found = _of_figures(column)
            found += [Statement("unclear", text=column.heading)] * _is_unclear(column, block)
        cells = tuple(block.column_cells(column)[:1]) if found else ()
        yield from (replace(each, cells=cells) for each in found)


def _of_figures(column: Field) -> list[Statement]:
    """Such as "Power, to which 2 dB is added" and "Power without tolerance"."""
    if not re.search(r"(?<![\w.])[0-9.,]+ ?db\b|toleran", plain(column.heading)):
        return []
    found = statements_in(column.heading)
    return [s for s in found if s.kind == "decibels" or (s.kind == "tolerance" and not s.value)]


def _is_unclear(column: Field, block: Block) -> bool:
    """Whether it may say "per chain". Beside a count of chains, any unknown word may."""
    if column.role not in ("power", "tune_up", "tune_up_top") or column.per_chain:
        return False
    words = column.meaning.wording.words.split() if block.having("chain_count") else ()
    is_known = all(word in KNOWN_WORDS or _PLAIN_WORDS.fullmatch(word) for word in words)
    return column.says(_OF_ONE) or not is_known
