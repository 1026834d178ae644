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
    "|output|transmi|worn|body|branch|connector|stream|both|two|zwei|sender"
)
_UNIT_FIRST = re.compile(
    rf"[(\[] ?(db[mid]?|[cm]?m|m?w|%|numeric) ?[)\]][ :=]*([-+±]? ?{FIGURE}(?: ?± ?{FIGURE})?)"
)
_UNKNOWN_LETTER = re.compile("[à-öø-ɏЀ-\u1fff\u3040-\ud7af]")
_NUMBERS = ("one", "two", "three", "four", "five", "six")
_SPELT = re.compile(rf"\b({'|'.join(_NUMBERS)}) (?=db\b|decibel)")
_CLAUSE = re.compile(
    r"[;。]|(?<=[a-z]{3})(?<!tol)(?<!max)(?<!min)(?<!ant)\. |(?<![0-9]), (?=[a-z]{4})"
)
_OF_POWER = re.compile(r"power|value|tune|target|level|result|figure|reading|measur|dbm")
_LINK = r"(?:chain|port|antenna|ant|path|output|transmitter|connector|branch|radiator|amplifier)"
_OF_FIGURES = re.compile(
    r"\b(?:(?:power|value|level|result|figure|reading|target)s?|measured|shown|lists?|listed"
    r"|stated|given|higher|highest)\b"
)
_OF_A_LINK = re.compile(rf"\b(?:{_LINK}|pa|amplifier|sender)[sn]?(?:\b|[0-9])(?! power| type)")
_OF_SEVERAL = re.compile(
    rf"\b(?:two|three|four|both|second|zwei|deux)(?: (?:\w+ ){{0,2}}(?:{_LINK}|pa)s?\b|\W*$)"
    r"|\b(?:individually|separately|[2-8] in use)\b"
    rf"|(?<![0-9.x])[2-8] (?:\w+ )?{_LINK}s\b|{_LINK} ?[2b]\b.* (?:similar|same|identical|equal)"
)
# These do not say that a power is one chain's, but are seldom written unless it is.
_HINTS_AT_ONE_CHAIN = re.compile(
    rf"\b(?:one|1) of (?:\w+ ){{0,3}}{_LINK}s|(?:only|worst(?:.case)?) {_LINK}\b(?! gain)"
    rf"|{_LINK} ?[0-9a-d] (?:only|is (?:identical|the same))|siso (?:values?|powers?|results?)"
    rf"|(?:same|equal|identical) (?:power|level|output)|(?<![0-9] )(?<![0-9])x ?[2-8] {_LINK}s"
    rf"|^(?!.*gain).*\b(?:each|every|(?:for|to|of|from|on|at) (?:just |only )?(?:one|a single))"
    rf" (?:(?!mode|band|chann|freq|rate|the ant\w* port\b)\w+ ){{0,4}}{_LINK}s?\b(?! power| type)"
    rf"|(?:that|those) of {_LINK} ?[0-9a-d]\b|einen? von|eines sender|중 하나|うち ?[1一]|один"
    rf"|{_LINK}s .*(?:separately|individually|apiece|at this (?:level|power))"
    r"|(?<![0-9])(?<![0-9] )x ?[2-8] (?:for|in|with) mimo|\bdoubled?\b.* mimo"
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
    if _is_not_understood(said) or _leaves_chains_open(said):
        found.append(Statement("unclear"))
    for clause in _CLAUSE.split(said):
        own, modes = (*_per_chain(clause, said), *figures_in(clause, said)), standards_in(clause)
        found += [replace(each, modes=modes) if each.kind == "power" else each for each in own]
    return tuple(replace(each, text=text) for each in found)


def names_beamforming(statement: Statement) -> bool:
    """With its number of chains, so that it is about the product and quotes no rule."""
    said = chain_words(statement.text if statement.kind == "chains" else "")
    return said.kind == "correlated" and said.count > 1


def _per_chain(clause: str, whole: str) -> Iterator[Statement]:
    only = "tune_up" if TUNE_UP.search(clause) and "measur" not in clause else ""
    match = PER_CHAIN.search(clause)
    is_plain = match and re.match("per|each|for|every", match[0]) and "gain" not in clause
    if match and (is_plain or _OF_POWER.search(clause)):
        is_sure = not re.search(r"total|sum|combin|\badd|\bnot\b", whole)
        yield Statement("per chain", float(bool(is_plain)), is_sure, only)
    elif _HINTS_AT_ONE_CHAIN.search(clause) or _is_of_power_and_chains(whole):
        yield Statement("per chain", detail=only)


def _is_of_power_and_chains(whole: str) -> bool:
    """A note on the figures of several chains that does not call them the total."""
    if PER_CHAIN.search(whole) and _OF_POWER.search(whole.partition(";")[0]):
        return False  # It says so outright.
    if re.search(r"total|sum|combin|aggregat|added|gain|receiv|\brx\b|\bno[tr]?\b", whole):
        return False
    return all(pattern.search(whole) for pattern in (_OF_FIGURES, _OF_A_LINK, _OF_SEVERAL))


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
