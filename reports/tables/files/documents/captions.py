"""Shares out the paragraphs between two tables: the notes of one and the caption of the next."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from reports.tables.files.documents.content import CAPTION, Grid, Item, Paragraph, is_figure

_NOTE = re.compile(r"(?i)(?:foot)?notes?\b|remarks?\b|n\.?b\b|anm|hinweis|[*†‡※¹²³⁽注备備]|비고")
_LISTED = re.compile(r"\(?[0-9a-z][.)] |[-•]")
_SECTION = re.compile(r"[0-9A-Z]{1,2}(?:\.[0-9]{1,2})*\.?\s+[^\W\d][^.]{2,80}")
_LOOKS_AHEAD = re.compile(r"[:：]$|\b(?:below|follow(?:s|ing))\b", re.IGNORECASE)
_CONTENTS = re.compile(r"(?:\t|\.{4} ?)[0-9]{1,3}$")
_MOST_ABOVE, _MOST_BELOW = 4, 10


@dataclass(slots=True)
class Captioned:
    grid: Grid
    title: str = ""
    above: list[Paragraph] = field(default_factory=list)
    below: list[Paragraph] = field(default_factory=list)
    further: list[Paragraph] = field(default_factory=list)  # too far off to be surely its own


def captioned(items: list[Item]) -> list[Captioned]:
    tables = [Captioned(item) for item in items if isinstance(item, Grid)]
    gaps: list[list[Paragraph]] = [[]]
    for item in items:
        if isinstance(item, Grid):
            gaps.append([])
        else:
            gaps[-1].append(item)
    follow = sum(bool(gap and CAPTION.match(gap[0].text)) for gap in gaps[1:])
    precede = sum(bool(gap and CAPTION.match(gap[-1].text)) for gap in gaps[:-1])
    for before, gap, after in zip([None, *tables], gaps, [*tables, None], strict=True):
        rest = [each for each in gap if not (_is_unruled_row(each) or _CONTENTS.search(each.text))]
        if before and follow > precede and rest and CAPTION.match(rest[0].text):
            before.title = rest[0].text
            before.above.append(rest.pop(0))
        if before:
            before.below = rest[: min(_count_notes(rest, after is None), _MOST_BELOW)]
            rest = rest[len(before.below) :]
        if after:
            after.above = _caption(rest)
            after.title = _title(after.above)
        near = {
            id(each) for table in (before, after) if table for each in table.above + table.below
        }
        if owner := after or before:
            owner.further += [each for each in gap if id(each) not in near]
    return tables


def unruled_rows(items: list[Item]) -> list[Paragraph]:
    """Lines that look like rows of a table which has no rules."""
    return [item for item in items if isinstance(item, Paragraph) and _is_unruled_row(item)]


def _is_unruled_row(paragraph: Paragraph) -> bool:
    figures = [is_figure(text) for text in paragraph.text.split("\t") if text.strip()]
    return sum(figures) > 2 or any(all(pair) for pair in pairwise(figures))


def _count_notes(gap: list[Paragraph], is_last: bool) -> int:
    """How many paragraphs belong to the table above them."""
    in_notes = False
    for index, each in enumerate(gap):
        is_listed = in_notes and bool(_LISTED.match(each.text))
        is_note = is_listed or bool(_NOTE.match(each.text))
        in_notes = in_notes or is_note
        if not is_note and _opens_section(each):
            return index
        leads_on = _LOOKS_AHEAD.search(each.text) or (
            index == len(gap) - 1 and not each.text.endswith((".", "。"))
        )
        if not (is_note or is_last) and leads_on:
            return index
    return len(gap)


def _opens_section(paragraph: Paragraph) -> bool:
    text = paragraph.text
    is_numbered = _SECTION.fullmatch(text) and not re.match(r"[A-Z] |.*[0-9] ?dB", text)
    return paragraph.is_heading or bool(CAPTION.match(text) or is_numbered)


def _caption(gap: list[Paragraph]) -> list[Paragraph]:
    """The last few paragraphs of the table's own section, under the heading of that."""
    openings = [index for index, each in enumerate(gap) if _opens_section(each)]
    sections = [index for index in openings if not CAPTION.match(gap[index].text)]
    start = sections[-1] if sections else 0
    while start - 1 in sections:
        start -= 1
    own = gap[start:]
    return own[: bool(sections and len(own) > _MOST_ABOVE)] + own[-_MOST_ABOVE:]


def _title(above: list[Paragraph]) -> str:
    captions = [each for each in above if CAPTION.match(each.text)]
    headings = [each for each in above if _opens_section(each)]
    short = [each for each in above[-1:] if len(each.text) < 60 and not each.text.endswith(".")]
    return next((each[-1].text for each in (captions, short, headings, above) if each), "")
