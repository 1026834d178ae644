"""A heading such as "Result", or one in an unknown language, leaves its role to the cells."""

import re

from reports.tables.headings import UNSURE
from reports.tables.reading.grid import Block, Field
from reports.tables.reading.step3_bind.figures import distinct_rows
from reports.tables.roles import IGNORE
from reports.tables.text import plain

_PASS_OR_FAIL = re.compile("pass|fail|compl|exempt|yes|no|ok")
_YES_OR_NO = re.compile("y|n|yes|no|on|off|true|false|(?:en|dis)abled?|-*|n/a")
_A_BODY_PART = re.compile("head|body(?:[- ]worn)?|trunk|limbs?|extremity|wrist|ankle")
_CHAIN_NAMES = ("01", "12", "012", "123", "0123", "1234", "ab", "abc", "abcd", "hv")
_OF_LINKS = r"^(?:\w+ )?(?:antennas|chains|ports|paths|transmitters|outputs)(?: (?:used|in use))?$"
_OTHER_COUNTS = r"no|n?ss|mcs|rate|sample|dut|eut|unit|run|test|item|id|plot|ru|rb|gi|config\w*"
_MIMO = re.compile(r"mimo|[2-8] ?(?:x ?[2-8]|t)|(?<![ve])ht ?[24]0.{0,3}mcs ?(?:[89]|[12][0-9])")
_A_CHAIN = re.compile(
    r"(?:ant(?:enna)?|chain|port|path|tx|rf|j|out|core)[ .]?[0-9a-d](?: ?\+.*)?|total|sum|mimo"
    r"|(?:first|second|third|fourth|[1-4](?:st|nd|rd|th)) (?:ant(?:enna)?|chain|port)"
)


def tell_by_cells(block: Block) -> None:
    for each in block.having("radio")[: not block.having("antenna")]:
        is_numbered = each.says("^(?:tx|rf)$") and {*each.examples} <= {*"01234ABCD"}
        is_named = all(_A_CHAIN.fullmatch(plain(text)) for text in each.examples)
        if each.says("^tx$") and _counts_chains(each, block):
            each.role = "chain_count"
        elif len(each.examples) > 1 and (is_numbered or (is_named and _has_mimo_modes(block))):
            each.role = "antenna"
    for each in block.having("channel")[: not block.having("antenna")]:
        # Two channels at one frequency are the radio's own, as Chinese labs call its chains.
        is_few = all(re.fullmatch(r"\D{0,8}[0-4]", text) for text in each.examples)
        each.role = "antenna" if is_few and _parts_like_rows(each, block) else each.role
    _tell_unknown_columns(block)


def _tell_unknown_columns(block: Block) -> None:
    for each in block.having("", IGNORE, UNSURE, "threshold"):
        cells = [plain(text) for text in each.examples[:50]]
        if not cells:
            continue
        if each.says("results?|exclusion|exemption") and all(map(_PASS_OR_FAIL.match, cells)):
            each.role = "passes"
        elif each.says("^(?:results?|calc\\w*|value)$") and not each.unit and each.has_numbers:
            is_near = any(f.unit == "mm" for f in block.having("distance", "min_distance"))
            each.role = "exclusion" if is_near else each.role
        elif each.says("position|condition|part") and not block.having("body_part"):
            each.role = "body_part" if all(map(_A_BODY_PART.fullmatch, cells)) else each.role
        elif each.says("^tx (?:/ )?rx$") and not block.having("mimo", "chain_count"):
            is_count = all(re.fullmatch("[1-8] ?[/x] ?[1-8]", text) for text in cells)
            each.role = "chain_count" if is_count else each.role
        elif each.says(_OF_LINKS) and any(f.per_chain for f in block.fields):
            is_count = {*cells} <= {*"12345678"} and not block.having("chain_count")
            each.role = "chain_count" if is_count else each.role
        elif each.says("^(?:beamforming|(?:tx ?)?bf)$") and not block.having("mimo"):
            each.role = "beamforming" if all(map(_YES_OR_NO.fullmatch, cells)) else each.role
        elif not block.having("antenna") and (
            all(map(_A_CHAIN.fullmatch, cells))
            or _numbers_chains(each, block)
            or _numbers_connectors(each, cells)
        ):
            each.role = "antenna"


def _counts_chains(column: Field, block: Block) -> bool:
    is_count = {*column.examples} <= {*"12348"} and {*column.examples} - {"1"}
    return bool(is_count) and not (block.having("chain_count") or _parts_like_rows(column, block))


def _parts_like_rows(column: Field, block: Block) -> bool:
    """Whether rows of one mode and frequency differ in this column."""
    keys = block.having("frequency") or [f for f in block.having("channel") if f is not column]
    rows = [own for own in distinct_rows(block, column, *keys, *block.having("mode")) if own[0]]
    rows = [own for own in rows if keys and own[1]]
    return len({own[1:] for own in rows}) < len(rows)


def _numbers_chains(column: Field, block: Block) -> bool:
    """In MIMO modes, an unknown column of 1 and 2, or of H and V."""
    names = "".join(sorted(map(plain, column.examples)))
    is_known = column.role or column.says(_OTHER_COUNTS) or not column.heading
    return names in _CHAIN_NAMES and not is_known and _has_mimo_modes(block)


def _has_mimo_modes(block: Block) -> bool:
    modes = " ".join(text for each in block.having("mode") for text in each.examples[:50])
    return bool(_MIMO.search(plain(modes)))


def _numbers_connectors(column: Field, cells: list[str]) -> bool:
    """Such as CON1 and CON2 under "Connector", but not two kinds of connector."""
    stems = {match[1] if (match := re.fullmatch(r"(\D*)[0-9]", text)) else None for text in cells}
    is_numbered = len(cells) > 1 and len(stems) == 1 and None not in stems
    if column.says("^output$") and not column.has_numbers and 1 < len(cells) <= 4:
        return not re.search("hi|lo|m[aie]|full|reduc|on|off|ok|pass", " ".join(cells))
    return is_numbered and column.says(r"conn\w*|jack|socket|outputs?|feed|pa|front end|pol\w*")
