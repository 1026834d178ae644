"""What a run of text means by its type, which plain text would lose."""

import re

_RAISED = str.maketrans("0123456789()-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾⁻⁻")
# The Symbol font's signs, which Word stores at U+F000 and above.
_SYMBOLS = {0xF000 + code: chr(code) for code in range(0x20, 0x40)} | {
    0xF000 + code: sign
    for code, sign in {
        0x44: "Δ",
        0x57: "Ω",
        0x6C: "λ",
        0x6D: "µ",
        0x70: "π",
        0x7E: "~",
        0xA3: "≤",
        0xB0: "°",
        0xB1: "±",
        0xB3: "≥",
        0xB4: "×",
        0xB7: "•",
        0xD6: "√",
        0xE5: "Σ",
    }.items()
}


def raised(text: str) -> str:
    """A superscript, so that footnote 1 on a loss of 2 is no loss of 21. A tolerance stays."""
    return text if re.search("[+±]", text) else text.translate(_RAISED)


def from_symbol_font(text: str) -> str:
    return text if text.isascii() else text.translate(_SYMBOLS)


def without_margin_codes(text: str) -> str:
    """A workbook's page header or footer, less its fonts, places and fields."""
    return " ".join(re.sub(r'&(?:"[^"]*"|K[0-9A-F+-]{6}|[0-9]+|.)', " ", text).split())
