"""Reads XLSX.

Spreadsheet libraries give an error cell or an uncalculated formula as a blank, and 25% as 0.25.
Either would turn into a lower exposure, so the few parts that matter are read here.
"""

import posixpath
from collections.abc import Iterator
from zipfile import ZipFile

from reports.tables import bounds
from reports.tables.files import markup
from reports.tables.files.markup import local
from reports.tables.files.number_formats import BUILT_IN_FORMATS, NumberFormat, number_format
from reports.tables.files.sheet import Note, Sheet
from reports.tables.files.xlsx_cells import CellReader, column_index


def read_xlsx(archive: ZipFile) -> list[Sheet]:
    links = _links(archive, "xl/workbook.xml")
    path_by_kind = dict(links.values())
    parts = []
    for tag, entry in markup.elements(archive.read("xl/workbook.xml")):
        if tag == "sheet":
            hidden = entry.get("state", "visible") != "visible"
            sheet = Sheet(entry["name"], hidden=hidden, origin="workbook")
            _, path = links.pop({local(key): text for key, text in entry.items()}["id"])
            data = archive.read(path)
            if markup.has_too_many_lines(data, b"</row>", b"</v>", b"</is>"):
                raise sheet.refusal(bounds.TOO_MANY_ROWS)
            parts.append((sheet, path, data))
            if sum(len(data) for *_, data in parts) > bounds.MAX_UNPACKED_BYTES:
                raise sheet.refusal(bounds.TOO_MANY_CELLS)
    shared = CellReader(Sheet(), [], {})
    if "sharedStrings" in path_by_kind:
        shared.read(archive.read(path_by_kind["sharedStrings"]))
    formats = _formats(archive.read(path_by_kind["styles"])) if "styles" in path_by_kind else {}
    unread = set(archive.namelist())
    for sheet, path, data in parts:
        CellReader(sheet, shared.strings, formats).read(data)
        for kind, linked in _links(archive, path).values():
            if kind in ("comments", "drawing") and linked in unread:
                unread.remove(linked)
                read = _comments if kind == "comments" else _text_boxes
                sheet.notes += read(markup.tree(archive.read(linked)))
    return [sheet for sheet, *_ in parts]


def _links(archive: ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and path of each part that this one refers to, by its id."""
    folder, name = posixpath.split(part)
    try:
        listing = archive.read(f"{folder}/_rels/{name}.rels")
    except KeyError:
        return {}
    return {
        link["Id"]: (
            posixpath.basename(link["Type"]),
            posixpath.normpath(posixpath.join(f"/{folder}", link["Target"])).lstrip("/"),
        )
        for tag, link in markup.elements(listing)
        if tag == "Relationship"
    }


def _formats(styles: bytes) -> dict[str, NumberFormat]:
    """By a cell's style number."""
    codes, used, section = dict(BUILT_IN_FORMATS), [], ""
    for tag, entry in markup.elements(styles):
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[int(entry["numFmtId"])] = entry["formatCode"]
        elif (section, tag) == ("cellXfs", "xf"):
            used.append(int(entry.get("numFmtId", 0)))
    return {str(style): number_format(codes.get(code, "")) for style, code in enumerate(used)}


def _comments(root: markup.Element) -> Iterator[Note]:
    """Excel repeats each threaded comment here, for its older versions."""
    for comment in root.iterfind(".//{*}comment"):
        text = "".join(piece.text or "" for piece in comment.iterfind(".//{*}t"))
        if text.startswith("[Threaded comment]"):
            text = text.partition("Comment:")[2] or text
        place = comment.get("ref", "A1").partition(":")[0]
        letters = place.rstrip("0123456789")
        if text.strip():
            line = int(place.removeprefix(letters))
            yield Note("comment", " ".join(text.split()), line, column_index(letters))


def _text_boxes(root: markup.Element) -> Iterator[Note]:
    for anchor in root:
        row, column = (anchor.findtext(f".//{{*}}from/{{*}}{tag}") for tag in ("row", "col"))
        for body in anchor.iterfind(".//{*}txBody"):
            paragraphs = ("".join(each.itertext()) for each in body.iterfind("{*}p"))
            if text := " ".join(" ".join(paragraphs).split()):
                place = (int(row) + 1, int(column)) if row and column else (None, None)
                yield Note("text box", text, *place)
