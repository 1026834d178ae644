"""From a file's bytes to sheets of text. The kind of file is told by its content, not its name."""

import io
import re
import struct
import zipfile
import zlib
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

from reports.tables.bounds import MAX_BYTES, MAX_UNPACKED_BYTES, TOO_LARGE, TableError
from reports.tables.files.decoding import decode
from reports.tables.files.delimited import read_delimited
from reports.tables.files.documents.pdf import read_pdf
from reports.tables.files.documents.word import read_docx
from reports.tables.files.ods import read_ods
from reports.tables.files.sheet import Progress, Sheet
from reports.tables.files.xls import read_xls
from reports.tables.files.xlsx import read_xlsx

_SAVE_AS = "Save the table as CSV, XLSX, XLS, ODS or DOCX, or paste it."
_NOT_TABLES = {
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed archive",
    b"{\\rtf": "in Rich Text Format",
}
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    ExpatError,
    ParseError,
    ArithmeticError,
    EOFError,
    LookupError,
    OSError,
    RuntimeError,
    ValueError,
)


def read_sheets(data: bytes, progress: Progress | None = None) -> list[Sheet]:
    """Raises TableError and nothing else."""
    if len(data) > MAX_BYTES:
        raise TableError(TOO_LARGE)
    if data.startswith(b"PK\x03\x04"):
        return _read_archive(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return read_xls(data)
    if _is_pdf(data):
        return read_pdf(data, progress)
    for start, what in _NOT_TABLES.items():
        if data.startswith(start):
            raise TableError(f"The file is {what}, not a table. {_SAVE_AS}")
    text, guessed_encoding = decode(data)
    if text.lstrip()[:9].lower().startswith(("<?xml", "<html", "<!doctype", "<table")):
        raise TableError(f"The file is a web page or XML, not a table. {_SAVE_AS}")
    sheet = read_delimited(text)
    sheet.guessed_encoding = guessed_encoding
    return [sheet]


def _is_pdf(data: bytes) -> bool:
    return data.startswith(b"%PDF") or bool(re.search(rb"(?:^|[\r\n\xbf])%PDF-[12]", data[:1024]))


def _read_archive(data: bytes) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise TableError(
                    f"The file unpacks to more than {MAX_UNPACKED_BYTES // 2**20} MB. "
                    "Save the power table alone, or as CSV."
                )
            names = archive.namelist()
            if "xl/workbook.xml" in names:
                return read_xlsx(archive)
            for name in names:
                if re.fullmatch(r"word/document[0-9]?\.xml", name):
                    return read_docx(archive, name)
            is_text = "mimetype" in names and b"opendocument.text" in archive.read("mimetype")
            if "content.xml" in names and not is_text:
                return read_ods(archive)
    except TableError:
        raise
    except _DAMAGE as error:
        raise TableError(f"The file is damaged or has a password. {_SAVE_AS}") from error
    raise TableError(f"The file is an archive, not a workbook or a Word file. {_SAVE_AS}")
