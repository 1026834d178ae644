"""What a title, a note or a remark states, clause by clause."""

import re
from dataclasses import replace
from functools import lru_cache

from reports.tables.bands import band_span
from reports.tables.languages import in_english
from reports.tables.reading.markers import BAND
from reports.tables.reading.step5_join.chain_words import chain_words
from reports.tables.reading.step5_join.note_figures import FIGURE, figures_in, standards_in
from reports.tables.reading.step5_join.note_figures import Kind as Kind
from reports.tables.reading.step5_join.note_figures import Statement as Statement
from reports.tables.reading.step5_join.one_chain import per_chain_in
from reports.tables.text import plain

_UNIT_FIRST = re.compile(
    rf"[(\[] ?(db[mid]?|[cm]?m|m?w|%|numeric) ?[)\]][ :=]*([-+±]? ?{FIGURE}(?: ?± ?{FIGURE})?)"
)
_UNKNOWN_LETTER = re.compile("[à-öø-ɏЀ-\u1fff\u3040-\ud7af]")
_UP_TO_TEN = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_NUMBERS = {word: str(size) for size, word in enumerate(_UP_TO_TEN, 1)}
_NUMBERS |= {"fifteen": "15", "twenty": "20", "half a": "0.5", "a couple of": "2"}
_SPELT = re.compile(rf"(?<![\w-])({'|'.join(_NUMBERS)}) (?=(?:db|[cm]m|inch(?:es)?)\b)")
_SIGNS = {
    "±": r"\+ ?/? ?-|plus or minus|plus/minus|give or take",
    "+": r"\bplus (?=[0-9])",
    "-": r"\bminus (?=[0-9])",
    "db": "decibels?|分[贝貝]|デシベル|데시벨|(?<![а-я])дб(?![а-я])",
    "%": "per ?cent",
    "cm": r"[cz]ent[ií]m[eè]t\w+|センチ(?:メ-トル)?|센티(?:미터)?|(?<![а-я])см\b",
    "mm": r"mil+[ií]m[eè]t\w+|ミリ(?:メ-トル)?|(?<![а-я])мм\b",
    " not": "n't",
}
_LIKEWISE = re.compile(r"\b(?:also|too|same|likewise|as well|so (?:does|is))\b")
_CLAUSE = re.compile(
    r"[;。]|(?<=[a-z]{3})(?<!tol)(?<![nx]cl)(?<!max)(?<!min)(?<!ant)\. "
    r"|(?<![0-9]), (?!including)(?=[a-z]{4})"
)


@lru_cache(maxsize=8192)
def statements_in(text: str) -> tuple[Statement, ...]:
    said = plain(in_english(plain(text[:1000])))
    for sign, words in _SIGNS.items():
        said = re.sub(words, sign, said)
    said = _UNIT_FIRST.sub(r" \2 \1 ", _SPELT.sub(lambda match: f"{_NUMBERS[match[1]]} ", said))
    clauses = _CLAUSE.split(said)
    found = _chains(clauses, said) if chain_words(text) else []
    if _is_not_understood(said) or _leaves_chains_open(said):
        found.append(Statement("unclear"))
    found += per_chain_in(clauses, said)
    for clause in clauses:
        own, modes = figures_in(clause, said), standards_in(clause)
        found += [replace(each, modes=modes) if each.kind == "power" else each for each in own]
    return tuple(replace(each, text=text) for each in found)


def _chains(clauses: list[str], whole: str) -> list[Statement]:
    """Where each clause names its own band, each is about that band alone."""
    bands = [BAND.findall(clause) for clause in clauses]
    if len(clauses) < 2 or any(len(own) != 1 for own in bands) or _LIKEWISE.search(whole):
        return [Statement("chains", modes=standards_in(whole))]
    return [
        Statement("chains", detail=clause, span=band_span(own[0], clause))
        for clause, own in zip(clauses, bands, strict=True)
    ]


def names_beamforming(statement: Statement) -> bool:
    """With its number of chains, so that it is about the product and quotes no rule."""
    said = chain_words(statement.text if statement.kind == "chains" else "")
    return said.kind == "correlated" and said.count > 1


def _is_not_understood(said: str) -> bool:
    """Our Chinese, Japanese and Korean words tell at least what a note is about."""
    unknown = _UNKNOWN_LETTER.findall(said)
    if len(unknown) < 3 or re.search("gain|limit|temperature|kdb|total", said):
        return False
    return max(unknown) < "\u3040" or bool(re.search("antenna|chain|路", said))


def _leaves_chains_open(said: str) -> bool:
    """Whether it speaks of chains, and neither of their gain nor of a total that is given."""
    has_total = re.search(r"total|sum|combin|aggregat|added|composite", said)
    is_total = has_total and not re.search(r"\b(?:not|add|obtain|get|before)\b", said)
    has_chains = re.search(r"chain|\bn[ _]?tx\b|stream|\bpaths?\b(?! loss)|transmitters", said)
    return bool(has_chains) and not is_total and "gain" not in said
