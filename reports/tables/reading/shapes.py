"""What a cell or a line looks like, before anything is known of its columns."""

import re
from functools import lru_cache
from itertools import pairwise

from reports.tables.files.sheet import Line
from reports.tables.languages import in_english
from reports.tables.quantities import NUMBER, CellError, readings
from reports.tables.text import plain, says_nothing
from reports.tables.vocabulary import wording_of

_NUMBER = re.compile(
    r"[-+±<>=≤≥~(.,/ ]*[0-9]"
    r"(?:[-+±~/:.,'*%() 0-9]|e(?=[-+0-9])|to|[kmg]?hz|db[a-z/]*+|[mku]?w|[cm]?m|numeric"
    r"|linear|or)*+"
)
_PERHAPS_A_NOTE = re.compile(r"[*#※†].|//|[(\[]?[0-9]{1,2}[.)\]] [a-z]|[^:]{1,40}:(?![0-9])")
_NOTE = re.compile(
    r".*:$|备注|備[註考]|注"
    r"|(?:foot)?notes?\b|remarks?\b|comments?\b|legend\b|source\b|conclusion\b|page\b|date\b"
    r"|(?:\w+ed by|test(?:ed)? (?:date|engineer|site)|operator|engineer|temperature|humidity)\b"
)
_FOOTNOTE = re.compile(r"[*※†]|(?:foot)?notes?\b|remarks?\b|comments?\b|n\.?b\b")
STATED_UNIT = re.compile(r"\b(?:in|units?:?) (m?w|(?:milli)?watts?|dbw|dbd)\b(?!/)")
_NO_UNIT = re.compile(r"(?<=[0-9.]) ?(?:to|e(?=[-+0-9]))|\bmax\b|\((?! ?-?[0-9]).*[a-z].*\)")
_RUN_OF_NUMBERS = re.compile(r"(?:(?:^|[;,|\t ] ?)-?[0-9][-0-9.±]{0,20}(?=$|[;,|\t ])){3}")


@lru_cache(maxsize=65_536)
def is_number(text: str) -> bool:
    """With or without a unit, a range or a tolerance."""
    return len(text) < 100 and bool(_NUMBER.fullmatch(plain(text)))


@lru_cache(maxsize=65_536)
def is_bare(text: str) -> bool:
    """A number that does not give its own unit. The dB of a tolerance is none."""
    value = _NO_UNIT.sub("", plain(text))
    if re.match(rf"{NUMBER} ?\(?[±+]", value):
        value = re.sub(r"db\b|%", "", value)
    return bool(re.search("[0-9]", value)) and not re.search(r"[^\W\d_]|%", value)


def is_blank(text: str) -> bool:
    return not text or says_nothing(text)


def starts_with_digit(text: str) -> bool:
    return plain(text[:9]).lstrip("-+±<>=≤≥~ ")[:1].isdigit()


def unit_of(text: str) -> str:
    """The first that a figure is written with."""
    match = re.match(r"[^a-z%]*[0-9] ?([a-z%][^ (]*)", plain(text[:40]))
    return wording_of(match[1]).unit if match else ""


@lru_cache(maxsize=65_536)
def figure_of(text: str) -> float | None:
    """The signed number of a cell that holds one, with or without a unit."""
    match = re.fullmatch(rf"[<>=≤≥ ]*({NUMBER}) ?[a-z%]*\**", plain(text[:40]))
    try:
        return min(readings(match[1]), key=abs) if match else None
    except CellError:
        return None


def is_plain_number(text: str) -> bool:
    return bool(text) and not text.strip("0123456789.,")


def numbers_in(text: str) -> list[float]:
    """Without their signs, and each at its highest reading."""
    try:
        return [max(readings(part)) for part in re.findall(r"[0-9][0-9.,]*", plain(text)[:50])]
    except CellError:
        return []


def is_broken(text: str) -> bool:
    """A spreadsheet's error, or a formula that was never calculated."""
    return bool(re.match(r"#[A-Z/0]+[!?]?$|###|Err:|=", text))


def has_number(line: Line) -> bool:
    return any(map(is_number, line.cells))


def is_note(line: Line) -> bool:
    first = next(filter(None, line.cells))
    is_one, may_be = _as_a_note(first[:100])
    return line.prose or is_one or (may_be and not has_number(line))


@lru_cache(maxsize=8192)
def _as_a_note(first: str) -> tuple[bool, bool]:
    start = plain(first)
    return bool(_NOTE.match(start)), bool(_PERHAPS_A_NOTE.match(start)) and not is_broken(first)


def is_footnote(line: Line) -> bool:
    return bool(_FOOTNOTE.match(in_english(plain(next(filter(None, line.cells))[:20])).strip()))


def is_like_a_row(line: Line) -> bool:
    """Whether numbers follow one another as a frequency, a power and a gain do."""
    cells = list(line.own_cells().values())
    if is_note(line):
        return False
    if len(cells) == 1:
        return bool(_RUN_OF_NUMBERS.search(cells[0][:300]))
    figures = [is_number(text) and not re.search(r"[-/:.][0-9]+[-/:]", text) for text in cells]
    if any(all(figures[start : start + 3]) for start in range(len(figures) - 2)):
        return True
    return any(
        all(pair) and re.match("[0-9]{3}", text)
        for pair, text in zip(pairwise(figures), cells, strict=False)
    )


def line_text(line: Line) -> str:
    return " ".join(line.own_cells().values())
