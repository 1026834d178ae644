"""What the lab adds to one report: notes and photographs."""

import re
from collections.abc import Iterator

from reports.documents.appearance import PHOTOGRAPH_BOX_PT
from reports.documents.blocks import Block, Heading, Paragraph, Picture
from reports.documents.images import bitmap
from reports.documents.snapshot import Place, Snapshot
from reports.documents.text import bold, joined


def notes_after(place: Place, snapshot: Snapshot) -> Iterator[Block]:
    for note in snapshot.notes:
        if note.place == place:
            is_for_some = note.market and not snapshot.report.market
            first, *rest = re.split(r"\n\s*\n", note.text.strip())
            label = f"Note for {note.market}. " if is_for_some else "Note. "
            yield Paragraph(joined(bold(label), first), is_labs=True)
            yield from (Paragraph(text, is_labs=True) for text in rest)


def photographs_section(snapshot: Snapshot) -> Iterator[Block]:
    if snapshot.photographs:
        yield Heading("Photographs and drawings")
    for number, own in enumerate(snapshot.photographs, 1):
        image = bitmap(own.image_base64, PHOTOGRAPH_BOX_PT, f"Photograph {number}")
        yield Picture(image, own.caption)
