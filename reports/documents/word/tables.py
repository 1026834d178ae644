"""Real Word tables, with the PDF's column widths and heads that repeat."""

from collections.abc import Iterator, Sequence

from reports.documents.appearance import SHADE, TABLE_LOOKS, Palette
from reports.documents.blocks import Table, TableRow, WideRow
from reports.documents.fitting import Fit, fit_table
from reports.documents.text import Run, Text, bold, runs
from reports.documents.word.wordml import KEEP_NEXT, aligned, paragraph, text_runs, twips

_NEVER_SPLIT_ROWS = 18
_LEAST_PART_ROWS = 3
_MIDDLE = '<w:vAlign w:val="center"/>'
_STYLE_PT = 8  # of the Table Text style


def word_table(table: Table, width_pt: float, palette: Palette, keep_next: bool) -> str:
    fit, look, count = fit_table(table, width_pt), TABLE_LOOKS[table.style], len(table.rows)
    rows = [*_head(table, fit, palette)]
    for index, row in enumerate(table.rows):
        left = count - index - 1
        at_an_end = index < _LEAST_PART_ROWS - 1 or left < _LEAST_PART_ROWS
        keep = keep_next if not left else at_an_end or count <= _NEVER_SPLIT_ROWS
        rows.append(_row(table, fit, row, keep))
    # Word sets lines closer than the PDF does.
    padding = look.pad_x_pt - 0.3, look.pad_y_pt + 0.2
    style = "TableNormal" if table.style == "legend" else "ReportTable"
    return grid(fit.widths_pt, "".join(rows), style, padding)


def grid(
    widths_pt: Sequence[float],
    rows: str,
    style: str = "TableNormal",
    padding_pt: tuple[float, float] = (0, 0),
) -> str:
    across, down = map(twips, padding_pt)
    sides = ("top", down), ("left", across), ("bottom", down), ("right", across)
    margins = "".join(f'<w:{side} w:w="{size}" w:type="dxa"/>' for side, size in sides)
    columns = "".join(f'<w:gridCol w:w="{twips(width)}"/>' for width in widths_pt)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{style}"/>'
        f'<w:tblW w:w="{twips(sum(widths_pt))}" w:type="dxa"/>{aligned("center")}'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>'
        f"<w:tblGrid>{columns}</w:tblGrid>{rows}</w:tbl>"
    )


def grid_row(cells: str, is_head: bool = False) -> str:
    return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * is_head}</w:trPr>{cells}</w:tr>"


def grid_cell(paragraphs: str, width_pt: float, properties: str = "") -> str:
    size = f'<w:tcW w:w="{twips(width_pt)}" w:type="dxa"/>'
    return f"<w:tc><w:tcPr>{size}{properties}{_MIDDLE}</w:tcPr>{paragraphs}</w:tc>"


def _head(table: Table, fit: Fit, palette: Palette) -> Iterator[str]:
    """One row, in which each cell has its name and unit, as a program or a merge can read it."""
    if not any(column.heading for column in table.columns):
        return
    cells = []
    for column, width_pt in zip(table.columns, fit.widths_pt, strict=True):
        text = (*bold(column.heading), Run(column.unit and f"\n{column.unit}"))
        content = _text(text, fit, column.is_words, keep=True)
        cells.append(grid_cell(content, width_pt, _shade(palette.tint)))
    yield grid_row("".join(cells), is_head=True)


def _row(table: Table, fit: Fit, row: TableRow, keep: bool) -> str:
    if isinstance(row, WideRow):
        properties = f'<w:gridSpan w:val="{len(table.columns)}"/>'
        text = row.text
        if row.is_subheading:
            properties += _shade(SHADE)
            text = tuple(Run(run.text, "bold") for run in runs(text))
        content = _text(text, fit, is_words=True, keep=keep or row.is_subheading)
        return grid_row(grid_cell(content, sum(fit.widths_pt), properties))
    cells = []
    for index, (text, column) in enumerate(zip(row, table.columns, strict=True)):
        shade = _shade(SHADE) if index == 0 and table.style in ("facts", "cover") else ""
        content = _text(text, fit, column.is_words, keep)
        cells.append(grid_cell(content, fit.widths_pt[index], shade))
    return grid_row("".join(cells))


def _text(text: Text, fit: Fit, is_words: bool, keep: bool) -> str:
    content = text_runs(text, None if fit.size_pt == _STYLE_PT else fit.size_pt)
    return paragraph(content, "TableText", KEEP_NEXT * keep + aligned("center") * (not is_words))


def _shade(colour: str) -> str:
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{colour[1:]}"/>'
