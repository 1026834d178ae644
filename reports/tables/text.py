"""Brings the many ways of writing the same characters down to one."""

import re
import unicodedata
from functools import lru_cache

# Not plain NFKC, which would read the footnote mark in 20.5¹ as a digit.
_WIDE = (*range(0xFF01, 0xFF5F), *range(0x3380, 0x33E0), *range(0xFE50, 0xFE6C), *map(ord, "¼½¾⅛"))
_SIGNS = {
    **dict.fromkeys("‐‑‒–—―−﹣ー─➖", "-"),
    **dict.fromkeys("〜∼", "~"),
    **dict.fromkeys("µμ", "u"),
    **dict.fromkeys("⁄∕", "/"),
    **dict.fromkeys("∓士", "±"),
    "’": "'",
    "×": "x",
}
_PLAIN = str.maketrans(_SIGNS)
_PLAIN |= {
    code: unicodedata.normalize("NFKC", chr(code)).translate(_PLAIN)
    for code in _WIDE
    if code not in _PLAIN
}
_INVISIBLE = re.compile(
    "\x1b\\[[0-9;]{0,20}m|"  # a terminal's colour, from a bench program's log
    "[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff"
    "\ud800-\udfff]"
)
_NOTHING = re.compile(r"[-/\\_]*|:?-+:?|n[./]?a\.?|none|nil|not applicable|not used|unused|off")
_SHOWN_CHARACTERS = 60


def tidy(text: str) -> str:
    """The text on one line, without invisible characters, and with accents joined to letters."""
    text = text if text.isascii() else unicodedata.normalize("NFC", text)
    return " ".join((text if text.isprintable() else _INVISIBLE.sub("", text)).split())


def plain(text: str) -> str:
    """Tidied, in lower case, with typographic and full-width signs as their ASCII kin."""
    return (tidy(text) if text.isascii() else tidy(text).translate(_PLAIN)).lower()


@lru_cache(maxsize=4096)
def says_nothing(text: str) -> bool:
    """Blank, or a dash or n/a in a value's place."""
    return bool(_NOTHING.fullmatch(plain(text)))


def quoted(text: str) -> str:
    """For a message."""
    text = tidy(text)
    return f"“{text[:_SHOWN_CHARACTERS]}{'…' * (len(text) > _SHOWN_CHARACTERS)}”"
