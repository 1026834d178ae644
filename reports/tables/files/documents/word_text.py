"""The text of a Word paragraph.

python-docx leaves out tracked insertions, content controls and the Symbol font's ±, and runs a
footnote's mark into the figure before it. Each could lower a power, so the runs are read here.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from reports.tables.files.markup import Element
from reports.tables.files.typography import from_symbol_font, raised

_LEFT_OUT = ("del", "moveFrom", "Fallback", "sdtPr")
_SIGNS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_OFF = ("", "0", "false", "off")


@dataclass(slots=True)
class Found:
    text: str = ""
    asides: list[str] = field(default_factory=list)  # footnotes, comments, hidden and struck text
    text_boxes: list[Element] = field(default_factory=list)


@lru_cache(maxsize=512)
def _local(name: str) -> str:
    return name.rpartition("}")[2]


def tag_of(element: Element) -> str:
    return _local(element.tag)


def children(parent: Element, *tags: str) -> Iterator[Element]:
    """Through whatever wraps them, such as a link, an insertion or a content control."""
    for child in parent:
        tag = _local(child.tag)
        if tag in tags:
            yield child
        elif tag not in _LEFT_OUT and not tag.endswith("Pr"):
            yield from children(child, *tags)


def setting(element: Element, *path: str, attribute: str = "val") -> str:
    """Blank if it is absent, and "on" if it is there without a value."""
    for tag in path:
        for child in element:
            if _local(child.tag) == tag:
                element = child
                break
        else:
            return ""
    return next((value for key, value in element.items() if _local(key) == attribute), "on")


def text_of(paragraph: Element, remarks: Mapping[tuple[str, str], str]) -> Found:
    found, shown, struck, hidden = Found(), "", "", ""
    for run in children(paragraph, "r"):
        text = _run_text(run, remarks, found)
        looks = {tag_of(each): setting(each) for each in run[0]} if _has_looks(run) else {}
        if looks.get("vertAlign") == "superscript":
            text = raised(text)
        if looks.get("vanish", "") not in _OFF:
            hidden += text
        elif looks.get("strike", looks.get("dstrike", "")) not in _OFF:
            struck += text
        else:
            shown += text
    if not shown.strip():
        shown, struck = struck, ""
    found.text = "\n".join(filter(None, map(str.strip, from_symbol_font(shown).split("\n"))))
    found.asides += [f"Struck out: {struck}"] * bool(struck.strip())
    found.asides += [f"Hidden text: {hidden}"] * bool(hidden.strip())
    return found


def _has_looks(run: Element) -> bool:
    return len(run) > 0 and tag_of(run[0]) == "rPr"


def _run_text(run: Element, remarks: Mapping[tuple[str, str], str], found: Found) -> str:
    text = ""
    for piece in run:
        tag = _local(piece.tag)
        if tag == "t":
            text += piece.text or ""
        elif tag in _SIGNS:
            text += _SIGNS[tag]
        elif tag == "sym":
            text += chr(0xF000 | int(setting(piece, attribute="char"), 16) & 0xFF)
        elif tag.endswith("Reference"):
            key = tag.removesuffix("Reference"), setting(piece, attribute="id")
            found.asides += filter(None, [remarks.get(key)])
        elif tag != "rPr":
            found.text_boxes += children(piece, "txbxContent")
    return text
