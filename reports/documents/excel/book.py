"""The file, its sheets' names and what heads and foots each printed page."""

import re
from io import BytesIO

from xlsxwriter import Workbook

from reports.display import revision_name
from reports.documents.appearance import palette_of
from reports.documents.excel.sheet import Sheet
from reports.documents.excel.styles import Styles
from reports.documents.snapshot import Snapshot

_PAPER_CODES = {"A4": 9, "Letter": 1}
_RESERVED_NAMES = ("history", "sums", "limits")  # Excel's own, and those of later sheets
_SMALL = '&8&"Arial,Regular"'
_UNSCALED = {"scale_with_doc": False}
_CONTROLLED_COPY = "The PDF is the controlled copy. This workbook is for checking only."


class Book:
    def __init__(self, output: BytesIO, snapshot: Snapshot) -> None:
        self._workbook = Workbook(output, {"constant_memory": True})
        self._styles = Styles(self._workbook, palette_of(snapshot.lab))
        self._snapshot = snapshot
        report = snapshot.report
        self._report = f"{report.number or 'Unnumbered report'} {revision_name(report.revision)}"
        self._draft = "DRAFT. " if snapshot.is_draft else ""
        title, author = _printable(self._draft + self._report), _printable(snapshot.lab.name)
        self._workbook.set_properties({"title": title, "author": author})

    def add_sheet(self, name: str, title: str = "") -> Sheet:
        """Without a title, the name is a rule set's, as an admin typed it."""
        worksheet = self._workbook.add_worksheet(self._free_name(name, is_typed=not title))
        worksheet.hide_gridlines(2)
        worksheet.set_paper(_PAPER_CODES[self._snapshot.options.paper])
        worksheet.fit_to_pages(1, 0)
        worksheet.set_margins(0.5, 0.5, 0.75, 0.75)
        lab, report = _in_margin(self._snapshot.lab.name), _in_margin(self._draft + self._report)
        worksheet.set_header(f"&L{_SMALL}{lab}&R{_SMALL}{report}", _UNSCALED)
        worksheet.set_footer(f"&L{_SMALL}{_CONTROLLED_COPY}&R{_SMALL}&A, page &P of &N", _UNSCALED)
        sheet = Sheet(worksheet, self._styles, self._workbook.define_name)
        sheet.note(title or name, "title")
        sheet.note(f"{self._draft}{self._report}. {_CONTROLLED_COPY}", "notice")
        return sheet

    def close(self) -> None:
        self._workbook.close()

    def _free_name(self, wanted: str, is_typed: bool) -> str:
        """Formulas quote a sheet's name, so a typed one keeps only letters, digits and stops."""
        stem = " ".join(re.sub(r"[^\w.-]|_", " ", wanted).split())[:26].strip() or "Rule set"
        taken = {sheet.name.lower() for sheet in self._workbook.worksheets()}
        taken.update(_RESERVED_NAMES if is_typed else ())
        name, number = stem, 1
        while name.lower() in taken:
            number += 1
            name = f"{stem} {number}"
        return name


def _printable(text: str) -> str:
    """Outside cells, XlsxWriter passes on characters that XML forbids."""
    return "".join(filter(str.isprintable, " ".join(text.split())))


def _in_margin(text: str) -> str:
    """There, & starts a code, and all of a header has 255 characters."""
    return re.sub("(&&)|&$", r"\1", _printable(text).replace("&", "&&")[:100])
