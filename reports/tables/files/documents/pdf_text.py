"""From a PDF's characters to lines of text."""

import re
from dataclasses import dataclass
from itertools import groupby, pairwise

from reports.tables.files.documents.pdf_marks import Glyph
from reports.tables.files.typography import raised

# As shares of the height of the type.
_SPACE, _WIDE_GAP, _LIFT, _SAME_LINE = 0.14, 0.8, 0.17, 0.5
_PADDING_PT = 6


@dataclass(slots=True)
class TextLine:
    text: str  # a wide gap is a tab
    left: float
    right: float
    middle: float
    size: float
    first_width: float  # of its first character


def lines_of(glyphs: list[Glyph]) -> list[TextLine]:
    """Of upright text."""
    rows: list[list[Glyph]] = []
    for glyph in sorted((each for each in glyphs if not each.turn), key=lambda each: each.middle):
        first = rows[-1][0] if rows else None
        if first and glyph.middle - first.middle <= _SAME_LINE * max(glyph.size, first.size):
            rows[-1].append(glyph)
        else:
            rows.append([glyph])
    return [_line(row) for row in rows if not all(each.text.isspace() for each in row)]


def turned_text(glyphs: list[Glyph]) -> str:
    """Text that runs up or down a cell, or across the page, in the order in which it was drawn."""
    turned = [each for each in glyphs if each.turn]
    text = "".join(each.text for each in turned[:1])
    for before, each in pairwise(turned):
        is_new_line = each.turn % 180 == 90 and each.left + each.right < 2 * before.left
        is_new_line |= each.turn % 180 == 90 and each.left + each.right > 2 * before.right
        text += " " * is_new_line + each.text
    return text.strip()


def _line(row: list[Glyph]) -> TextLine:
    row.sort(key=lambda each: each.left + each.right)
    inked = [each for each in row if not each.text.isspace()]
    main = max(inked, key=lambda each: (round(each.size), each.baseline))
    size, lifted = main.size, main.baseline - _LIFT * main.size
    pieces: list[tuple[bool, str]] = []
    end, spaced = inked[0].left, False
    for each in row:
        if each.text.isspace():
            spaced = True
            continue
        gap = (each.left - end) / (size or 1)
        before = "\t" if gap > _WIDE_GAP else " " if spaced or gap > _SPACE else ""
        pieces.append((each.baseline < lifted, before + each.text))
        end, spaced = max(end, each.right), False
    text = ""
    for is_raised, run in groupby(pieces, key=lambda piece: piece[0]):
        text += (raised if is_raised else str)("".join(piece for _, piece in run))
    first = inked[0]
    return TextLine(text.strip(), first.left, end, main.middle, size, first.right - first.left)


def cell_text(glyphs: list[Glyph], width: float) -> str:
    lines = lines_of(glyphs)
    text = lines[0].text if lines else ""
    for above, line in pairwise(lines):
        is_full = above.right - above.left + line.first_width > width - 2 * _PADDING_PT
        text += ("" if is_full and _is_cut_word(above.text, line.text) else "\n") + line.text
    return f"{text}\n{turned_text(glyphs)}".strip()


def _is_cut_word(start: str, rest: str) -> bool:
    """Whether a narrow column broke a word or a number, as in “Frequen cy” and “0.025 0”."""
    if " " in start:
        return False
    if start.count("(") > start.count(")") and re.match(r"[^ (]{0,3}\)", rest):
        return True
    if re.fullmatch(r"-?[0-9]*[.,][0-9]*", start):
        return bool(re.fullmatch("[0-9]{1,3}", rest)) and len(rest) < len(start) - 1
    is_a_word = re.match(r"(?:dB|[mk]?W|cm|mm|of|in|at|to|or|up|no|per|and|max|min|avg)\b", rest)
    return (
        bool(re.search("[A-Za-z]{4}$", start) and re.match(r"[a-z]{1,3}\b", rest)) and not is_a_word
    )
