"""A line that begins with its heading, as in a transposed table or a form of labels and values."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from reports.tables.channels import technology_of
from reports.tables.columns import LABEL_KEYS
from reports.tables.files.sheet import Line
from reports.tables.headings import Meaning, is_numeric, meaning_of
from reports.tables.reading import shapes
from reports.tables.reading.grid import moved
from reports.tables.text import tidy

_LABEL_AND_VALUE = re.compile(r"([^:：=]{1,120})[:：=] ?([^:：=]{1,60})")
_A_NUMBERED_RADIO = re.compile(r"(?:transmitter|radio|module) ?#?[0-9]", re.IGNORECASE)
_SYMBOL = re.compile(r"[^\W\d]{1,4} ?=?")


@dataclass(frozen=True, slots=True)
class Headed:
    """A line that begins with its heading."""

    line: Line
    index: int
    heading: str
    meaning: Meaning
    values: dict[int, str]

    @property
    def role(self) -> str:
        return self.meaning.role


def as_labels_and_values(line: Line) -> Iterator[Line]:
    """Without its serial number or symbol, and as a line for each label if it has several."""
    cells = line.own_cells()
    texts, places = list(cells.values()), list(cells)
    is_numbered = 2 < len(texts) < 5 and re.fullmatch("[0-9]{1,2}[.)]?|[A-Za-z]{1,4}", texts[0])
    if is_numbered and _is_label(texts[1]) and shapes.is_number(texts[2]):
        yield moved(line, [t if i > places[0] else "" for i, t in enumerate(line.cells)], {})
    elif (
        len(texts) in (4, 6)
        and all(map(shapes.is_number, texts[1::2]))
        and all(map(_is_label, texts[::2]))
    ):
        for label, value in zip(places[::2], places[1::2], strict=True):
            origins = {places[0]: (line, label), places[0] + 1: (line, value)}
            yield moved(line, [""] * places[0] + [cells[label], cells[value]], origins)
    else:
        yield line


def _is_label(text: str) -> bool:
    return not re.search("[0-9]", text) and is_numeric(meaning_of(text).role) and len(text) > 4


def headed_line(line: Line) -> Headed | None:
    values = {index: text for index, text in enumerate(line.cells) if text}
    index = min(values)
    heading = values.pop(index)
    values = {i: text for i, text in values.items() if text != heading or i not in line.spanned}
    values = {i: text for i, text in values.items() if text not in ("=", ":", "：")}
    if not values and (match := _LABEL_AND_VALUE.fullmatch(heading)):
        heading, values = match[1], {index: match[2].strip()}
    values = {i: _without_brackets(text) for i, text in values.items()}
    units = [i for i, text in values.items() if is_unit(text)]
    if len(values) == 4 and units == list(values)[1::2]:  # one figure in two units
        values, units = {min(values): "{} {} ({} {})".format(*values.values())}, []
    heading = tidy(heading).rstrip(":：= ") + "".join(f" ({values.pop(i)})" for i in units[:1])
    if len(values) > 1 and _SYMBOL.fullmatch(values[min(values)]):
        symbol = values.pop(first := min(values))
        if not (
            is_numeric(meaning_of(heading).role) and all(map(shapes.is_number, values.values()))
        ):
            values = {first: symbol} | values
    words = [t for t in values.values() if not (shapes.is_number(t) or re.search("[0-9] ?dBi", t))]
    if not values or line.prose or shapes.is_number(heading) or shapes.is_footnote(line):
        return None
    if words and _A_NUMBERED_RADIO.fullmatch(heading):
        heading = "Radio"  # so that the next one is the same heading again, and begins a table
    meaning = meaning_of(heading)
    if any(is_numeric(meaning_of(text).role) and not _is_a_value(text) for text in words):
        return (
            None if meaning.role != "antenna" or len(words) < len(values) else _named(line, index)
        )
    if not is_numeric(meaning.role) and meaning.role not in LABEL_KEYS and technology_of(heading):
        return None
    if not meaning.wording.unit and (unit := shapes.unit_of(next(iter(values.values())))):
        with_unit = meaning_of(f"{heading} ({unit})")
        meaning = with_unit if with_unit.role != meaning.role else meaning
    return Headed(line, index, heading, meaning, values)


def _is_a_value(text: str) -> bool:
    """As "3 dBi peak" is, and "2.4 GHz gain (dBi)" is not."""
    return shapes.starts_with_digit(text) and not re.search(r"[a-z] ?[(\[]dB[im][)\]]$", text)


def _without_brackets(text: str) -> str:
    """A form may write its unit as in "20.1 (dBm)"."""
    match = re.fullmatch(r"([-0-9.,]+) ?[(\[]([^()]+)[)\]]", text)
    return f"{match[1]} {match[2]}" if match and is_unit(match[2]) else text


def _named(line: Line, index: int) -> Headed | None:
    """ "Ant 1" and "Ant 2" after "Antenna" are names, where no cell is a fuller heading."""
    values = {i: text for i, text in line.own_cells().items() if i > index}
    if all(
        re.fullmatch(r"\w+\.? ?\w?", t) and meaning_of(t).wording.chain for t in values.values()
    ):
        return Headed(line, index, line.cells[index], meaning_of(line.cells[index]), values)
    return None


def is_unit(text: str) -> bool:
    if len(text) > 12 or shapes.starts_with_digit(text):
        return False
    wording = meaning_of(text).wording
    return bool(wording.unit) and wording.words in ("", "2", "²")
