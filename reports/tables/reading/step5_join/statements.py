"""What a title, a note or a remark states, clause by clause."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from reports.tables.languages import in_english
from reports.tables.reading.step5_join.chain_words import chain_words
from reports.tables.reading.step5_join.note_figures import FIGURE, TUNE_UP, figures_in, standards_in
from reports.tables.reading.step5_join.note_figures import Kind as Kind
from reports.tables.reading.step5_join.note_figures import Statement as Statement
from reports.tables.text import plain
from reports.tables.vocabulary import PER_CHAIN

_MAY_STATE = re.compile(
    r"[^\x00-\x7f]|[0-9]|chain|port|ant|path|mimo|bf|beam|siso|kette|voie|cad|db|\bper\b|each|\bje "
)
_UNIT_FIRST = re.compile(
    rf"[(\[] ?(db[mid]?|[cm]?m|m?w|%|numeric) ?[)\]][ :=]*([-+±]? ?{FIGURE}(?: ?± ?{FIGURE})?)"
)
_NUMBERS = ("one", "two", "three", "four", "five", "six")
_SPELT = re.compile(rf"\b({'|'.join(_NUMBERS)}) (?=db\b|decibel)")
_CLAUSE = re.compile(
    r"[;。]|(?<=[a-z]{3})(?<!tol)(?<!max)(?<!min)(?<!ant)\. |(?<![0-9]), (?=[a-z]{4})"
)
_OF_POWER = re.compile(r"power|value|tune|target|level|result|figure|reading|measur|dbm")
_LINK = r"(?:chain|port|antenna|ant|path|output|transmitter)"
# These do not say that a power is one chain's, but are seldom written unless it is.
_HINTS_AT_ONE_CHAIN = re.compile(
    rf"\b(?:one|1) of (?:\w+ ){{0,3}}{_LINK}s|(?:only|worst(?:.case)?) {_LINK}\b(?! gain)"
    rf"|{_LINK} ?[0-9a-d] (?:only|is (?:identical|the same))|siso (?:values?|powers?|results?)"
    rf"|(?:same|equal|identical) power|(?<![0-9] )(?<![0-9])x ?[2-8] {_LINK}s"
    r"|not (?:\w+ )?(?:summed|combined)|multipl\w+ .*(?:chains|ports|antennas)"
    r"|^(?!.*(?:gain|duty)).*\+ ?10 ?[*x]? ?log(?:10)? ?\(? ?(?:n|[2-8]\b)"
)


@lru_cache(maxsize=8192)
def statements_in(text: str) -> tuple[Statement, ...]:
    if not _MAY_STATE.search(said := plain(text[:1000])):
        return ()
    said = re.sub(r"\+ ?/? ?-|plus or minus|plus/minus", "±", plain(in_english(said)))
    said = _SPELT.sub(lambda match: f"{_NUMBERS.index(match[1]) + 1} ", said)
    said = _UNIT_FIRST.sub(r" \2 \1 ", re.sub("decibels?", "db", said).replace("n't", " not"))
    found = [Statement("chains", modes=standards_in(said))] if chain_words(text) else []
    for clause in _CLAUSE.split(said):
        own, modes = (*_per_chain(clause, said), *figures_in(clause, said)), standards_in(clause)
        found += [replace(each, modes=modes) if each.kind == "power" else each for each in own]
    return tuple(replace(each, text=text) for each in found)


def _per_chain(clause: str, whole: str) -> Iterator[Statement]:
    only = "tune_up" if TUNE_UP.search(clause) and "measur" not in clause else ""
    match = PER_CHAIN.search(clause)
    is_plain = match and re.match("per|each|for|every", match[0]) and "gain" not in clause
    if match and (is_plain or _OF_POWER.search(clause)):
        is_sure = not re.search(r"total|sum|combin|\badd|\bnot\b", whole)
        yield Statement("per chain", float(bool(is_plain)), is_sure, only)
    elif _HINTS_AT_ONE_CHAIN.search(clause):
        yield Statement("per chain", detail=only)
