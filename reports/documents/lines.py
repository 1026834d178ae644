"""Measures styled text and breaks it into lines."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise

from reports.documents import fonts
from reports.documents.text import BOLD_STYLES, UNBREAKABLE, Run, Style, Text, runs

SCRIPT_SCALE = 0.72
# A line may end after a space, a dash, a slash or an ideograph, but Chinese and Japanese let no
# line end with an opening mark, or start with a closing one or a small kana.
_OPENING = "（［｛〈《「『【〔〖"
_CLOSING = (
    "、。，．：；？！）］｝〉》」』】〕〗・ー々％”’ぁぃぅぇぉっゃゅょァィゥェォッャュョ,.:;!?)\\]"
)
_WIDE = "\u3000-\u9fff\uff00-\uff60"
_BREAK = re.compile(
    rf"(?<=[ /–-])(?! )(?![、。，：；）])|(?<=[{_WIDE}])(?<![{_OPENING}])(?![ {_CLOSING}])"
    rf"|(?=[{_OPENING}])(?<![{_OPENING}])|(?=\n)|(?<=\n)"
)
_SLACK_PT = 0.01

Line = list[Run]


@dataclass(frozen=True, slots=True)
class Type:
    """How a piece of text is set, where its runs do not say otherwise."""

    size_pt: float
    is_bold: bool = False
    is_maths: bool = False

    @property
    def leading_pt(self) -> float:
        return self.size_pt * 1.25

    def face(self, style: Style) -> fonts.Face:
        if self.is_maths:
            return fonts.MATHS_ITALIC if style == "italic" else fonts.MATHS
        if style == "italic":
            return fonts.ITALIC
        return fonts.BOLD if self.is_bold or style in BOLD_STYLES else fonts.REGULAR

    def size_of(self, style: Style) -> float:
        return self.size_pt * SCRIPT_SCALE if style in ("sup", "sub") else self.size_pt

    def run_width(self, run: Run) -> float:
        return fonts.width_em(run.text, self.face(run.style)) * self.size_of(run.style)

    def line_width(self, line: Line) -> float:
        return sum(map(self.run_width, line))

    def width(self, text: Text) -> float:
        """Of its longest line, if it is never wrapped."""
        if isinstance(text, str) and text.isascii() and text.isprintable():
            return self.run_width(Run(text))
        return max(map(self.line_width, self.wrap(text, float("inf"))))

    def wrap(self, text: Text, width_pt: float) -> list[Line]:
        whole, width_pt = runs(text), width_pt + _SLACK_PT
        if all("\n" not in run.text for run in whole) and self.line_width(whole) <= width_pt:
            return [whole]
        lines: list[Line] = [[]]
        used_pt = 0.0
        for word in self._words(whole, width_pt):
            ends_line = word[0].text == "\n"
            if ends_line or (used_pt and used_pt + self.line_width(_stripped(word)) > width_pt):
                lines.append([])
                used_pt = 0.0
            if not ends_line:
                for run in word:
                    _append(lines[-1], run)
                used_pt += self.line_width(word)
        return list(map(_stripped, lines))

    def _words(self, whole: Line, width_pt: float) -> Iterator[Line]:
        """What is longer than a line breaks at any space, and failing that at any letter."""
        text = "".join(run.text for run in whole)
        starts = list(accumulate((len(run.text) for run in whole), initial=0))

        def between(start: int, end: int) -> Line:
            return [
                Run(text[max(start, first) : min(end, last)], run.style)
                for run, (first, last) in zip(whole, pairwise(starts), strict=True)
                if max(start, first) < min(end, last)
            ]

        def split(start: int, end: int, choices: list[set[int]]) -> Iterator[Line]:
            inner = (index for index in range(start + 1, end) if index in choices[0])
            for piece in pairwise((start, *inner, end)):
                word = between(*piece)
                if not word or word[0].text == "\n" or len(choices) == 1:
                    yield from filter(None, [word])
                elif self.line_width(_stripped(word)) <= width_pt:
                    yield word
                else:
                    yield from split(*piece, choices[1:])

        breaks = {found.start() for found in _BREAK.finditer(text)}
        best = breaks - {found.end() for found in UNBREAKABLE.finditer(text)}
        best |= {index for found in re.finditer("\n", text) for index in found.span()}
        return split(0, len(text), [best, breaks, set(range(len(text)))])


def _stripped(line: Line) -> Line:
    return [*line[:-1], *(Run(text.rstrip(), style) for text, style in line[-1:])]


def _append(line: Line, word: Run) -> None:
    if line and line[-1].style == word.style:
        line[-1] = Run(line[-1].text + word.text, word.style)
    else:
        line.append(word)
