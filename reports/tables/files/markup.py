"""Streams the XML inside a workbook or a Word file."""

from collections.abc import Callable
from functools import lru_cache
from xml.etree import ElementTree
from xml.etree.ElementTree import Element as Element
from xml.parsers import expat

from reports.tables.bounds import MAX_LINES

Attributes = dict[str, str]


def parse(
    data: bytes,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = text
    parser.Parse(data, True)


def elements(data: bytes) -> list[tuple[str, Attributes]]:
    found: list[tuple[str, Attributes]] = []
    parse(data, lambda name, attributes: found.append((local(name), attributes)))
    return found


def tree(data: bytes) -> Element:
    """For a small part. A long one is streamed, in memory that does not grow with it."""
    return ElementTree.fromstring(data, ElementTree.XMLParser(target=_Builder()))


class _Builder(ElementTree.TreeBuilder):
    def doctype(self, *_: object) -> None:
        _refuse_doctype()


@lru_cache(maxsize=256)
def local(name: str) -> str:
    return name.rpartition(":")[2]


def has_too_many_lines(data: bytes, row_end: bytes, *signs_of_content: bytes) -> bool:
    """A quick count, so that a long sheet is refused before it is parsed."""
    if data.count(row_end) <= MAX_LINES:
        return False
    rows = data.split(row_end, 5 * MAX_LINES)
    return sum(any(sign in row for sign in signs_of_content) for row in rows) > MAX_LINES


def _refuse_doctype(*_: object) -> None:
    raise ValueError("No such file has a DOCTYPE, whose entities could expand without end.")
