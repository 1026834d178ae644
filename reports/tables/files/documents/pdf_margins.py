"""Takes the running headers and footers out of a PDF's pages, and joins lines into paragraphs."""

import re
from collections import defaultdict

from reports.tables.files.documents.content import (
    CAPTION,
    Grid,
    Item,
    Paragraph,
    is_figure,
    one_line,
)
from reports.tables.files.documents.pdf_page import Page, Placed
from reports.tables.files.sheet import Note

_PAGE_NUMBER = re.compile(
    r"\b(?:page|seite)\W{0,3}[A-Z]?[0-9]+|^\W*[0-9]+(?: ?(?:/|of) ?[0-9]+)?\W*$", re.IGNORECASE
)
_SAME_PLACE_PT = 3
_LINE_SPACING = 1.5
_FULL_LINE = 0.85


def without_margins(pages: list[Page]) -> tuple[list[Item], list[Note]]:
    places: dict[str, list[tuple[int, float]]] = defaultdict(list)
    for page in pages:
        for each in page.placed:
            for key in _keys(each, page.number):
                places[key].append((page.number, each.top))
    items: list[Item] = []
    margins: dict[str, str] = {}
    for page in pages:
        body = []
        for each in page.placed:
            if _is_running(each, page.number, places):
                text = _text(each.item)
                margins.setdefault(
                    re.sub(r"(?<![0-9.±])[0-9]+\b(?![.,]| ?dB| ?[cm]m)", "", text), text
                )
            else:
                body.append(each)
        margins[page.stamp] = page.stamp
        items += _paragraphs(body)
        for each in sorted(body, key=lambda each: isinstance(each.item, Paragraph))[:1]:
            commented = each.item.boxes[0] if isinstance(each.item, Grid) else each.item
            commented.comments += page.comments
    return items, [Note("margin", text) for text in margins.values() if text]


def _text(item: Item) -> str:
    return one_line(" ".join(x.text for x in item.boxes) if isinstance(item, Grid) else item.text)


def _keys(placed: Placed, page: int) -> list[str]:
    """Its text, as it is and with each whole number in turn taken for the page's."""
    item = placed.item
    if not placed.in_margin or CAPTION.match(text := _text(item)) or len(text) > 600:
        return []
    if isinstance(item, Grid) and sum(is_figure(box.text) for box in item.boxes) > 2:
        return []
    return [text] + [
        f"{text[: match.start()]}<{int(match[0]) - page}>{text[match.end() :]}"
        for match in re.finditer(r"(?<![0-9.])[0-9]{1,4}(?![0-9.])", text)
    ]


def _is_running(placed: Placed, page: int, places: dict[str, list[tuple[int, float]]]) -> bool:
    keys = _keys(placed, page)
    return bool(keys and _PAGE_NUMBER.search(keys[0])) or any(
        other != page and abs(top - placed.top) <= _SAME_PLACE_PT
        for key in keys
        for other, top in places[key]
    )


def _paragraphs(body: list[Placed]) -> list[Item]:
    """A line goes on the one above if that is full, or stops in mid-sentence."""
    widest = max((each.line.right for each in body if each.line), default=0)
    items: list[Item] = []
    above = None
    for each in body:
        item, line = each.item, each.line
        if (
            line
            and above
            and isinstance(last := items[-1], Paragraph)
            and line.middle - above.middle < _LINE_SPACING * line.size
            and abs(line.size - above.size) < 0.5
            and "\t" not in line.text + above.text[6:]
            and len(above.text) > 50
            and not above.text.endswith((".", ":"))
            and not CAPTION.match(line.text)
            and (above.right > _FULL_LINE * widest or line.text[0].islower())
        ):
            last.text += f" {line.text}"
        else:
            items.append(item)
        above = line
    return items
