"""A character that no font has is refused by name, before it can print as a box."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import fields

from reports.documents import fonts
from reports.documents.blocks import (
    Chart,
    Document,
    Heading,
    Paragraph,
    Picture,
    Signatures,
    Table,
    WideRow,
    flattened,
)
from reports.documents.errors import DocumentError
from reports.documents.snapshot import Snapshot
from reports.documents.text import Text, clean, plain

_FIELD_NAMES = {"fcc_id": "FCC ID", "ised_number": "ISED number", "kind": "type"} | {
    own: own.upper() for own in ("hvin", "pmn", "fvin")
}


def check_printable(field: str, text: str) -> None:
    """Raises DocumentError, naming `field`, if the text cannot be printed."""
    if character := fonts.missing_character(clean(text)):
        name = unicodedata.name(character, "unnamed").lower()
        raise DocumentError(
            f"{field} has a character that no font in Farfield can print: "
            f"U+{ord(character):04X} ({name}). Remove it, or spell it in other letters."
        )


def check_document(document: Document, snapshot: Snapshot | None = None) -> None:
    """Only what is printed counts. With the snapshot, the error names the field at fault."""
    for text in texts_of(document):
        if character := fonts.missing_character(text):
            for field, value in _typed(snapshot) if snapshot else ():
                if character in clean(value):
                    check_printable(field, character)
            check_printable(f"The text {text[:60]!a}", character)


def texts_of(document: Document) -> Iterator[str]:
    frame = (document.lab.name, *document.header, *document.footer, document.page_prefix)
    yield from map(plain, (*frame, document.version))
    for block in flattened(document.blocks):
        if isinstance(block, Heading):
            yield plain(block.label)
        elif isinstance(block, Paragraph):
            yield plain(block.text)
        elif isinstance(block, Chart):
            yield plain(block.caption + re.sub("<[^>]*>", "", block.svg))
        elif isinstance(block, Picture):
            yield plain(block.caption)
        elif isinstance(block, Signatures):
            yield from (plain(name) for _, name, _ in block.people)
        elif isinstance(block, Table):
            yield from map(plain, dict.fromkeys(_table_texts(block)))


def _table_texts(table: Table) -> Iterator[Text]:
    yield table.caption
    yield from (column.heading + column.unit for column in table.columns)
    for row in table.rows:
        yield from (row.text,) if isinstance(row, WideRow) else row


def _typed(snapshot: Snapshot) -> Iterator[tuple[str, str]]:
    yield from _strings("The lab's {}", [snapshot.lab])
    yield from _strings("The device's {}", [snapshot.device])
    yield from _strings("The report's {}", [snapshot.report, snapshot.options])
    yield from _strings("An earlier revision's {}", snapshot.report.earlier)
    yield from _strings("The {} of note #", snapshot.notes)
    yield from _strings("The {} of photograph #", snapshot.photographs)
    yield from _strings("The {} of antenna #", snapshot.antennas)
    yield from _strings("The {} of row #", snapshot.rows)
    for number, cells in enumerate(snapshot.cells, 1):
        yield from ((f"The “{key}” cell of row {number}", value) for key, value in cells.items())
    yield from _strings("The {} of rule set #", snapshot.rule_sets)
    for group in snapshot.conditions.together:
        yield from (("A radio of a simultaneous group", radio) for radio in group)


def _strings(pattern: str, records: Iterable[object]) -> Iterator[tuple[str, str]]:
    for number, record in enumerate(records, 1):
        for field in fields(record):  # type: ignore[arg-type]
            if isinstance(value := getattr(record, field.name), str):
                name = _FIELD_NAMES.get(field.name, field.name.replace("_", " "))
                yield pattern.replace("#", str(number)).format(name), value
