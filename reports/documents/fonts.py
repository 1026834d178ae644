"""The typefaces that ship with Farfield, and how wide text is in them.

Arimo has Arial's widths, so one measurement serves the PDF and the Word file. The large Chinese,
Japanese and Korean font is opened only for text that needs it.
"""

from functools import cache, lru_cache
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from fontTools.ttLib import TTFont


class Face(NamedTuple):
    family: str
    variant: str = "Regular"

    @property
    def path(self) -> Path:
        if self == CJK:
            return Path(str(files("noto_cjk_sans_jp_regular") / "NotoSansCJKjp-Regular.otf"))
        return Path(__file__).with_name("typefaces") / f"{self.family}-{self.variant}.ttf"


class Glyph(NamedTuple):
    number: int
    width_em: float


REGULAR, BOLD, ITALIC = (Face("Arimo", variant) for variant in ("Regular", "Bold", "Italic"))
MATHS, MATHS_ITALIC = Face("Tinos"), Face("Tinos", "Italic")
CJK = Face("Noto Sans CJK JP")
LATIN_FACES = (REGULAR, BOLD, ITALIC, MATHS, MATHS_ITALIC)


@cache
def glyphs(face: Face) -> dict[str, Glyph]:
    with TTFont(face.path, lazy=True) as font:
        units, metrics = font["head"].unitsPerEm, font["hmtx"]
        return {
            chr(code): Glyph(font.getGlyphID(name), metrics[name][0] / units)
            for code, name in font.getBestCmap().items()
        }


@lru_cache(maxsize=8192)
def width_em(text: str, face: Face) -> float:
    own = glyphs(face)
    return sum((own.get(character) or glyphs(CJK)[character]).width_em for character in text)


def needs_cjk(text: str) -> bool:
    return not text.isascii() and not glyphs(REGULAR).keys() >= set(text) - {"\n"}


def missing_character(text: str) -> str | None:
    """The first character of cleaned text that no font has."""
    if not needs_cjk(text):
        return None
    missing = (c for c in text if c != "\n" and c not in glyphs(REGULAR) and c not in glyphs(CJK))
    return next(missing, None)
