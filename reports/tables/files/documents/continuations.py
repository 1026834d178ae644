"""Joins the parts of a table that runs over pages, whether or not they repeat its headings."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass

from reports.tables.files.documents.content import (
    CAPTION,
    SAME_EDGE_PT,
    Box,
    Grid,
    Item,
    Paragraph,
    is_figure,
    one_line,
)

_CONTINUED = re.compile(
    r"\bcont(?:inued|inuation|'?d|\.)|fortsetzung|\bsuite\b|[续續続]|계속", re.IGNORECASE
)
_MAX_HEADING_ROWS = 8
Rows = list[list[Box]]


@dataclass(slots=True)
class _Open:
    """The last table, which the next may continue."""

    grid: Grid
    rows: Rows
    edges: list[float]
    last_part: list[Box]


def joined(items: Iterable[Item]) -> list[Item]:
    result: list[Item] = []
    between: list[Paragraph] = []
    table = None
    for item in items:
        if isinstance(item, Paragraph):
            between.append(item)
            continue
        if not (table and _join(table, between, item)):
            result += [*between, item]
            table = _Open(item, item.rows(), item.edges(), item.boxes.copy())
        between = []
    return [*result, *between]


def _join(table: _Open, between: list[Paragraph], part: Grid) -> bool:
    page, last_page = part.boxes[0].page, table.last_part[-1].page
    rows, edges = part.rows(), part.edges()
    repeated = _repeated(table.rows, rows)
    said = [each for each in between if not _CONTINUED.search(each.text[:200])]
    # Past other words, only a part with no headings of its own is a continuation.
    is_new = repeated or not page or len(edges) < 4 or any(CAPTION.match(x.text) for x in said)
    if (
        (page and page != last_page + 1)
        or (said and is_new)
        or (_has_headings(rows[repeated:], len(edges) - 1) and _has_figures(table.rows))
        or not _align(table, part, edges)
    ):
        return False
    if _repeats_figures(table.rows, rows, repeated):
        repeated = 0
    rows = rows[repeated:]
    if page and not said and rows:
        _mend_cut(table, rows)
    for each in between:
        if not each.in_margin or CAPTION.match(each.text) or re.search("dB|[cm]m", each.text):
            top = len(table.rows)
            table.rows.append([Box(top, top, 0, 0, each.text, each.page, each.comments, True)])
            table.grid.boxes += table.rows[-1]
        else:
            table.last_part[-1].comments.append(each.text)
    _append(table, rows, len(table.rows) - repeated)
    return True


def _append(table: _Open, rows: Rows, offset: int) -> None:
    boxes = [box for row in rows for box in row]
    for box in boxes:
        box.top, box.bottom = box.top + offset, box.bottom + offset
    table.rows += rows
    table.grid.boxes += boxes
    table.last_part = boxes or table.last_part


def _texts(row: list[Box]) -> list[str]:
    return [one_line(box.text) for box in row if box.text]


def _has_figures(rows: Rows) -> bool:
    return any(is_figure(box.text) for row in rows for box in row)


def _repeated(first: Rows, rows: Rows) -> int:
    """How many rows of headings the part repeats. A caption under them is none."""
    count = 0
    for index, (above, row) in enumerate(zip(first[:_MAX_HEADING_ROWS], rows, strict=False)):
        if _texts(above) != _texts(row) or _has_figures([row]):
            break
        if len(_texts(row)) > 1:
            count = index + 1
    return count


def _repeats_figures(first: Rows, rows: Rows, repeated: int) -> bool:
    """Headings that go on in figures, as channels do, are left in place."""
    return any(box.bottom >= repeated for row in rows[:repeated] for box in row) or any(
        len(_texts(row)) > 1 and _texts(row) == _texts(above)
        for above, row in zip(first[repeated : repeated + 1], rows[repeated:], strict=False)
    )


def _has_headings(rows: Rows, columns: int) -> bool:
    for row in rows:
        if _has_figures([row]):
            break
        words = [text for text in _texts(row) if re.search(r"[^\W\d]{2}", text)]
        if len(words) >= 2 and len(_texts(row)) > columns / 2:
            return True
    return False


def _align(table: _Open, part: Grid, edges: list[float]) -> bool:
    """Moves the part's columns onto the table's, if they are the same ones."""
    if len(edges) == len(table.edges):
        for box in part.boxes:
            box.left, box.right = (
                table.edges[bisect_right(edges, edge) - 1] for edge in (box.left, box.right)
            )
        return True
    fewer, more = sorted((edges, table.edges), key=len)
    if abs(fewer[-1] - more[-1]) > SAME_EDGE_PT or not all(
        any(abs(edge - other) <= SAME_EDGE_PT / 2 for other in more) for edge in fewer
    ):
        return False
    table.edges = more
    return True


def _mend_cut(table: _Open, rows: Rows) -> None:
    """A row or a merged cell that the page break cut in two is one again."""
    last = len(table.rows) - 1
    lowest = [box for box in table.grid.boxes if box.bottom == last]
    pairs = [(above, box) for box in rows[0] for above in lowest if _same_column(above, box)]
    is_cut_row = len(pairs) == len(rows[0]) and _is_rest_of_row(pairs, table.rows)
    merged = [box for box in table.last_part if box.bottom > box.top and box.top > 0]
    merged += [box for row in rows for box in row if box.bottom > box.top]
    cut = [
        (above, box)
        for above, box in pairs
        if not (above.text and box.text) and any(_same_column(box, each) for each in merged)
    ]
    extents = {(above.top, box.bottom) for above, box in cut}
    for above, box in pairs:
        # Beside a cut cell, one that was too full for its first rows runs on with the rest.
        runs_on = (
            (above.top, box.bottom) in extents
            and above.text.count("\n") >= above.bottom - above.top
            and (box.text.startswith(("±", "+")) or not is_figure(box.text))
        )
        if is_cut_row or runs_on or (above, box) in cut:
            above.text = f"{above.text}\n{box.text}".strip()
            above.bottom += box.bottom - box.top + 1
            above.comments += box.comments
            rows[0].remove(box)


def _same_column(one: Box, other: Box) -> bool:
    return max(abs(one.left - other.left), abs(one.right - other.right)) <= SAME_EDGE_PT


def _is_rest_of_row(pairs: list[tuple[Box, Box]], rows: Rows) -> bool:
    filled = [(above, box) for above, box in pairs if box.text]
    shape = [bool(box.text) for _, box in pairs]
    return (
        len(filled) <= len(pairs) / 2
        and all(above.text and not is_figure(box.text) for above, box in filled)
        and not any([bool(box.text) for box in row] == shape for row in rows)
    )
