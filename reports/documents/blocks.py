"""The one structure that the PDF and the Word file are both made from."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Literal

from reports.documents.images import Bitmap
from reports.documents.languages import Languages
from reports.documents.snapshot import Letterhead
from reports.documents.text import Text


@dataclass(frozen=True, slots=True)
class Heading:
    text: str
    level: int = 1  # 0 is the document's title
    number: str = ""

    @property
    def label(self) -> str:
        return f"{self.number} {self.text}".strip()


@dataclass(frozen=True, slots=True)
class Paragraph:
    """A `lead` stays with what follows it, and a `note` with what it follows."""

    text: Text
    style: Literal["body", "lead", "note", "small", "quote", "subtitle", "end"] = "body"
    is_labs: bool = False  # in the lab's language, not the applicant's


@dataclass(frozen=True, slots=True)
class Column:
    """Neighbours with the same heading share it, each over its own unit."""

    heading: str = ""
    unit: str = ""
    is_words: bool = False  # set left, and wrapped before any figure is


@dataclass(frozen=True, slots=True)
class WideRow:
    """Spans a table: a subheading over the rows that follow, or a remark on those before."""

    text: Text
    is_subheading: bool = True


TableRow = tuple[Text, ...] | WideRow


@dataclass(frozen=True, slots=True)
class Table:
    """`facts` and `cover` pair labels with values; a `legend` has no rules."""

    columns: tuple[Column, ...]
    rows: tuple[TableRow, ...]
    caption: str = ""
    style: Literal["grid", "facts", "cover", "legend"] = "grid"
    number: str = ""
    is_labs: bool = False


@dataclass(frozen=True, slots=True)
class Fraction:
    top: Text
    bottom: Text
    is_top_under_root: bool = False


Equation = tuple[Text | Fraction, ...]


@dataclass(frozen=True, slots=True)
class Formula:
    """Equations side by side on one line."""

    equations: tuple[Equation, ...]


@dataclass(frozen=True, slots=True)
class Chart:
    svg: str
    caption: str
    number: str = ""


@dataclass(frozen=True, slots=True)
class Picture:
    image: Bitmap
    caption: str
    number: str = ""


@dataclass(frozen=True, slots=True)
class Signatures:
    """Each person's role, name and, if they have one, signature."""

    people: tuple[tuple[str, str, Bitmap | None], ...]


@dataclass(frozen=True, slots=True)
class Contents:
    """Lists the numbered headings."""


@dataclass(frozen=True, slots=True)
class Together:
    """Blocks that stay on one page if they fit. A cover has its page to itself."""

    blocks: tuple["Block", ...]
    is_cover: bool = False


Block = Heading | Paragraph | Table | Formula | Chart | Picture | Signatures | Contents | Together


@dataclass(frozen=True, slots=True, kw_only=True)
class Document:
    title: str
    lab: Letterhead
    blocks: tuple[Block, ...]
    header: tuple[str, ...] = ()  # lines at the top right, opposite the lab's name
    footer: tuple[str, ...] = ()  # lines at the bottom left
    version: str = ""  # under the page number
    page_prefix: str = ""
    first_page: int = 1
    paper: Literal["A4", "Letter"] = "A4"
    is_draft: bool = False
    subject: str = ""
    software: str = "Farfield"
    dated: date | None = None
    applicants_language: str = ""

    @property
    def languages(self) -> Languages:
        return Languages(self.lab.language, self.applicants_language)

    @property
    def masthead(self) -> str:
        return self.lab.name or "RF exposure evaluation"


def facts(
    pairs: Iterable[tuple[str, Text]],
    style: Literal["facts", "cover"] = "facts",
    is_labs: bool = False,
) -> Table:
    """A table of the facts that are known."""
    known = tuple(pair for pair in pairs if pair[1])
    return Table(
        (Column(is_words=True), Column(is_words=True)), known, style=style, is_labs=is_labs
    )


def flattened(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Together):
            yield from flattened(block.blocks)
        else:
            yield block


def numbered_headings(document: Document) -> list[Heading]:
    blocks = flattened(document.blocks)
    return [block for block in blocks if isinstance(block, Heading) and block.number]
