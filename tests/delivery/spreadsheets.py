"""Reads workbooks, changes their inputs and has LibreOffice calculate them afresh."""

import re
import zipfile
from io import BytesIO

from python_calamine import CalamineWorkbook

from tests.libreoffice import converted


def sheets_of(workbook):
    book = CalamineWorkbook.from_filelike(BytesIO(workbook))
    return {
        name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        for name in book.sheet_names
    }


def table(lines, first_heading="Row", occurrence=0):
    """The lines under a row of headings, each by heading."""
    start = [n for n, line in enumerate(lines) if line[0] == first_heading][occurrence]
    found = []
    for line in lines[start + 1 :]:
        if line[0] == "":
            break
        found.append(dict(zip(lines[start], line, strict=True)))
    return found


def with_input(workbook, heading, value, row=None):
    """Types `value` into a power row's input, or with no row into one of the conditions."""
    sheets = sheets_of(workbook)
    if row is None:
        part, cell = "sheet1", f"B{[line[0] for line in sheets['Summary']].index(heading) + 1}"
    else:
        part, cell = "sheet2", f"{chr(65 + sheets['Inputs'][4].index(heading))}{5 + row}"
    typed = f'<c r="{cell}"><v>{value}</v></c>'
    if value is None or isinstance(value, str):
        typed = f'<c r="{cell}" t="inlineStr"><is><t>{value}</t></is></c>' if value else ""

    def change(name, xml):
        if name.endswith(f"/{part}.xml"):
            xml, count = re.subn(rf'<c r="{cell}"[^>]*?(/>|>.*?</c>)', typed, xml)
            assert count == 1
        return xml

    return _rewritten(workbook, change)


def recalculated(workbooks, folder):
    """Each workbook's sheets. Stored results are wiped first, so none can pass for calculated."""
    wiped = {
        f"{number}.xlsx": _rewritten(book, lambda _, xml: re.sub("</f><v>.*?</v>", "</f>", xml))
        for number, book in enumerate(workbooks.values())
    }
    return dict(zip(workbooks, map(sheets_of, converted(wiped, "xlsx", folder)), strict=True))


def _rewritten(workbook, change):
    output = BytesIO()
    with zipfile.ZipFile(BytesIO(workbook)) as source, zipfile.ZipFile(output, "w") as target:
        for name in source.namelist():
            target.writestr(name, change(name, source.read(name).decode()))
    return output.getvalue()
