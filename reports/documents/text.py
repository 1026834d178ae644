"""Text with styles. A plain string is never parsed, so what a user typed stays text."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Literal, NamedTuple

Style = Literal["", "bold", "italic", "sup", "sub", "muted", "pass", "fail", "doubt"]
BOLD_STYLES = ("bold", "pass", "fail", "doubt")

_SYMBOL = re.compile(
    r"([_^])\{([^}]*)\}|(?<![^\W\d_])(?<!step )(?<![VW]/)([A-Za-z])(?![^\W\d_]|/m)"
)
# Spaces within a quantity or a function, where no line may end.
UNBREAKABLE = re.compile(
    r"(?<=[0-9]) (?=(?:[cm]?m|dB[im]?|dBµV|mW|W|[MG]Hz|CFR|log)\b|× 10[⁻⁰¹²³⁴-⁹])"
    r"|(?<=\blog) |(?<=×) (?=10[⁻⁰¹²³⁴-⁹])"
)
_AROUND_OPERATOR = re.compile(
    r" (?=[=+−×≤] )|(?<= [=+−×≤]) |(?<![a-z]{3}) (?=/ )|(?<= /) (?![a-z]{3})"
)
_VARIATION_SELECTOR = re.compile("[\ufe00-\ufe0f\U000e0100-\U000e01ef]")


class Run(NamedTuple):
    text: str
    style: Style = ""


Text = str | tuple[Run, ...]


def runs(text: Text) -> list[Run]:
    """What gets printed: every renderer reads text through this."""
    if isinstance(text, str):
        return [Run(clean(text))]
    return [Run(clean(run.text), run.style) for run in text]


def plain(text: Text) -> str:
    return "".join(run.text for run in runs(text))


def bold(text: str) -> tuple[Run, ...]:
    return (Run(text, "bold"),)


def joined(*parts: Text) -> tuple[Run, ...]:
    return tuple(run for part in parts for run in runs(part))


def listed(parts: Iterable[str], separator: str = ", ") -> str:
    """Each part once, without the blank ones."""
    return separator.join(dict.fromkeys(part for part in parts if part))


def maths(source: str) -> tuple[Run, ...]:
    """Our own formulas only: a lone letter is italic, and ^{…} and _{…} are raised and lowered."""
    pieces, start = [], 0
    for match in _SYMBOL.finditer(source):
        pieces.append(Run(source[start : match.start()]))
        if match[3]:
            pieces.append(Run(match[3], "italic"))
        else:
            pieces.append(Run(match[2], "sup" if match[1] == "^" else "sub"))
        start = match.end()
    return tuple(run for run in (*pieces, Run(source[start:])) if run.text)


def unbroken(text: str) -> str:
    """Cleaned prose, in which a line cannot end inside a quantity or a formula."""
    nbsp = "\N{NO-BREAK SPACE}"
    return UNBREAKABLE.sub(nbsp, _AROUND_OPERATOR.sub(nbsp, text))


def clean(text: str) -> str:
    """Composes accents and drops what has no shape, which XML may refuse. Keeps line ends."""
    if text.isascii() and text.isprintable():
        return text
    text = _VARIATION_SELECTOR.sub("", unicodedata.normalize("NFC", text))
    return text if text.isprintable() else "".join(map(_visible, text.replace("\r\n", "\n")))


def _visible(character: str) -> str:
    if character.isspace():
        return "\n" if character == "\n" else " "
    return "" if unicodedata.category(character) in ("Cc", "Cf") else character
