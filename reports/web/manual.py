"""The pages under docs/ as HTML, with their links and pictures pointed at this installation."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

from django.conf import settings
from django.urls import reverse
from django.utils.safestring import SafeString
from markdown_it import MarkdownIt
from markdown_it.token import Token

PICTURE_TYPES = {".png": "image/png", ".jpg": "image/jpeg", ".svg": "image/svg+xml"}
# A page that no part names goes under the last.
_PARTS = {
    "Entering": "walk-throughs technician antennas power-rows importing files checking modules",
    "Reviewing and issuing": "results reviewing documents workbook",
    "How it is calculated": "method near-body allowed-gain bands",
    "Running the lab": "admin limit-tables letterhead sign-in validation history iso-17025",
    "Running the server": "operations lab-server backups security performance",
    "More": "",
}
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")


@dataclass(frozen=True, slots=True)
class Page:
    name: str
    title: str
    summary: str
    html: SafeString
    sections: dict[str, str]  # the headings by their anchors, as GitHub spells those

    @property
    def url(self) -> str:
        return reverse("manual-page", args=[self.name])


@cache
def pages() -> dict[str, Page]:
    paths = {path.stem: path for path in sorted(_folder().glob("*.md"))}
    return {name: _page(name, path.read_text("utf-8")) for name, path in paths.items()}


def contents() -> dict[str, list[Page]]:
    left = dict(pages())
    parts = {
        title: [left.pop(name) for name in names.split() if name in left]
        for title, names in _PARTS.items()
    }
    parts["More"] += left.values()
    return parts


def pictures() -> dict[str, Path]:
    return {path.name: path for path in _folder().glob("images/*") if path.suffix in PICTURE_TYPES}


def _folder() -> Path:
    return Path(settings.BASE_DIR) / "docs"


def _page(name: str, text: str) -> Page:
    tokens = _MARKDOWN.parse(text)
    sections = dict(_anchored(tokens))
    for token in tokens:
        # The content security policy allows no style attribute.
        if style := token.attrs.pop("style", None):
            token.attrSet("class", "text-end" if "right" in str(style) else "")
        _point_here(token.children or [])
    html = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
    # What scrolls sideways must be within reach of the keyboard.
    html = html.replace("<pre>", '<pre tabindex="0">').replace("</table>", "</table></div>")
    html = html.replace(
        "<table>", '<div class="table-responsive" tabindex="0"><table class="table">'
    )
    opening = _text_of(tokens[4]) if tokens[3:] and tokens[3].type == "paragraph_open" else ""
    summary = re.split(r"(?<=[.:]) ", opening)[0].rstrip(":")
    return Page(name, next(iter(sections.values()), name), summary, SafeString(html), sections)


def _anchored(tokens: list[Token]) -> Iterator[tuple[str, str]]:
    seen: Counter[str] = Counter()
    for index, token in enumerate(tokens):
        if token.type == "heading_open":
            heading = _text_of(tokens[index + 1])
            plain = re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            anchor = f"{plain}-{seen[plain]}" if seen[plain] else plain
            seen[plain] += 1
            token.attrSet("id", anchor)
            yield anchor, heading


def _text_of(inline: Token) -> str:
    return "".join(" " if own.type == "softbreak" else own.content for own in inline.children or ())


def _point_here(inline: list[Token]) -> None:
    """A link to a file that an installation lacks, such as the README, is left as its text."""
    is_dropped = False
    for token in inline:
        if token.type == "image":
            picture = Path(str(token.attrs["src"])).name
            token.attrSet("src", reverse("manual-picture", args=[picture]))
        elif token.type == "link_open":
            address = _address(str(token.attrs["href"]))
            token.attrSet("href", address)
            token.hidden = is_dropped = not address
        elif token.type == "link_close":
            token.hidden = is_dropped


def _address(href: str) -> str:
    link = urlsplit(href)
    if link.scheme or not link.path:
        return href
    if not re.fullmatch(r"[\w-]+\.md", link.path):
        return ""
    return reverse("manual-page", args=[link.path[:-3]], fragment=link.fragment or None)
