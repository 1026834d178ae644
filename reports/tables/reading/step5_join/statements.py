"""What a title, a note or a remark states. A figure in dB that it does not explain is stated too."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from reports.exposure.inputs import Span
from reports.exposure.units import DIPOLE_GAIN_DB, to_db
from reports.tables.bands import band_span
from reports.tables.languages import in_english
from reports.tables.reading.grid import Cell
from reports.tables.reading.markers import BAND
from reports.tables.reading.step5_join.chain_words import chain_words
from reports.tables.rows import read_cell
from reports.tables.text import plain
from reports.tables.vocabulary import PER_CHAIN

Kind = Literal["tolerance", "gain", "power", "distance", "decibels", "per chain", "chains"]

_N = r"(?<![0-9.,])[0-9]{1,4}(?:[.,][0-9]{1,3})?(?![0-9])"
_MAY_STATE = re.compile(r"[^\x00-\x7f]|[0-9]|chain|port|ant|path|mimo|bf|beam|siso|kette|voie|cad")
_UNIT_FIRST = re.compile(
    rf"[(\[] ?(db[mid]?|[cm]?m|m?w|%) ?[)\]][ :=]*([-+±]? ?{_N}(?: ?± ?{_N})?)"
)
_CLAUSE = re.compile(r"[;。]|(?<=[a-z]{3})\. |(?<![0-9]), (?=[a-z]{4})")
_OTHER_SUBJECT = re.compile(
    r"\b(?:uncertainty|temp\w*|humidity|voltage|ambient|ppm|evm|psd|bandwidth|o?bw|isolation|vswr"
    r"|sensitivity|noise|margin|return loss|flatness|mpr|spurious|accuracy|back-?off|reduc\w+)\b|°|℃"
)
_A_RULE = re.compile(
    r"\b(?:limits?|threshold|exceeds?|(?:less|more|greater|lower) than|if|when|below)\b|[<≤]"
)
_TUNE_UP = re.compile(r"tune[- ]?up|tuneup|target|nominal|rated|declared")
_TOLERANCE = re.compile(
    r"toleran|\btol\b|tune[- ]?up|variation|var(?:y|ies)|deviation|production|spread"
)
_TARGET = re.compile(
    rf"(-?{_N}) ?(dbm|m?w)? ?\(?(?:±|\+(?=[0-9. ]+(?:db)? ?/)) ?({_N})(?! ?(?:v|[kmg]?hz|%|[cm]m))"
)
_PLUS = re.compile(
    rf"(±|\+)? ?({_N}) ?(db(?![a-z])|%|dbm(?<=±.{{4}}))?(?! ?(?:[kmg]?hz|[a-z]{{1,3}}\b(?<!db)(?<!for)(?<!is)(?<!in)(?<!on)(?<!to)(?<!and)))"
)
_GAIN = re.compile(rf"(-?{_N}) ?(db[id]|db(?![a-z]))")
_POWER = re.compile(rf"(-?{_N}) ?(dbm|m?w)(?![a-z/])")
_DISTANCE = re.compile(rf"({_N}) ?([cm]?m|inch(?:es)?|厘米|毫米)(?![a-z0-9²/])")
_CHAIN = re.compile(r"\b(?:ant(?:enna)?|chain|port) ?\.?#? ?([0-9])(?![0-9.,]| ?(?:db|g))")


@dataclass(frozen=True, slots=True)
class Statement:
    kind: Kind
    text: str  # the whole note
    value: float = 0.0  # in dB, dBi, dBm or cm
    is_sure: bool = False  # its words leave no doubt of what it is
    detail: str = ""  # of a gain, the row's key; of "per chain", the key that it is limited to
    span: Span | None = None  # the band that it is for
    cells: tuple[Cell, ...] = ()
    is_inherited: bool = False  # it stands with another table


@lru_cache(maxsize=8192)
def statements_in(text: str) -> tuple[Statement, ...]:
    if not _MAY_STATE.search(said := plain(text[:1000])):
        return ()
    said = re.sub(r"\+ ?/? ?-|plus or minus|plus/minus", "±", plain(in_english(said)))
    said = _UNIT_FIRST.sub(r" \2 \1 ", said)
    found = [replace(each, text=text) for each in _of_chains(text, said)]
    for clause in _CLAUSE.split(said):
        if not _OTHER_SUBJECT.search(clause) or _TUNE_UP.search(clause):
            found += [replace(each, text=text) for each in _of_figures(clause, said)]
    return tuple(found)


def _of_chains(text: str, said: str) -> Iterator[Statement]:
    if chain_words(text):
        yield Statement("chains", "")
    for clause in _CLAUSE.split(said):
        match = PER_CHAIN.search(clause)
        of_power = re.search(
            r"power|value|tune|target|level|result|figure|reading|measur|dbm", clause
        )
        is_plain = match and re.match("per|each|for|every", match[0]) and "gain" not in clause
        if match and (of_power or is_plain):
            only = "tune_up" if _TUNE_UP.search(clause) and "measur" not in clause else ""
            is_sure = not re.search(r"total|sum|combin|\badd|\bnot\b", said)
            yield Statement("per chain", "", float(bool(is_plain)), is_sure, only)


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _of_figures(clause: str, whole: str) -> Iterator[Statement]:
    is_rule = bool(_A_RULE.search(re.sub(r"(?:tune-? ?up|upper|tolerance) limit", "", clause)))
    if not is_rule:
        yield from _with_bands(clause, list(_gains(clause)))
        yield from _with_bands(clause, list(_powers(clause, whole)))
        yield from _distances(clause)
    clause = (
        _TARGET.sub(" ", BAND.sub(" ", clause))
        if not _TOLERANCE.search(clause) or "target" in clause
        else clause
    )
    if "gain" not in clause or _TOLERANCE.search(clause) or not re.search(r"\bant", clause):
        yield from _decibels(clause, is_rule)


def _with_bands(clause: str, found: list[Statement]) -> list[Statement]:
    """As many bands as figures go together in their order."""
    spans = [band_span(match[0], clause) for match in BAND.finditer(clause)]
    if len(spans) == 1:
        spans *= len(found)
    if len(spans) != len(found):
        return found
    return [replace(each, span=span) for each, span in zip(found, spans, strict=True)]


def _gains(clause: str) -> Iterator[Statement]:
    is_antenna = re.search(r"\bant\w* (?:peak )?gain|^\W*(?:max\w* |peak )?gain", clause)
    figures = [
        m for m in _GAIN.finditer(clause) if m[2] != "db" or (is_antenna and "±" not in clause)
    ]
    chains = [int(number) for number in _CHAIN.findall(clause)]
    is_directional = re.search(r"directional|\bdg\b|composite|total|mimo gain", clause)
    for at, match in enumerate(figures):
        key = "directional_gain" if is_directional and "omni" not in clause else "gain"
        key = f"chain {chains[at]}" if len(chains) == len(figures) and key == "gain" else key
        yield Statement(
            "gain", "", _number(match[1]) + DIPOLE_GAIN_DB * (match[2] == "dbd"), True, key
        )


def _powers(clause: str, whole: str) -> Iterator[Statement]:
    if re.search(r"e\.?i?\.?r\.?p|density|supply|consum|input|\brx", clause):
        return
    is_sure = bool(_TUNE_UP.search(clause))
    clause = re.sub(r"802\.11\w*|(?:ht|he|mcs|ch|band) ?[0-9]+", " ", BAND.sub(" ", clause))
    for match in _TARGET.finditer(clause):
        target = read_cell("power", f"{match[1]} {match[2] or 'dbm'}")
        if isinstance(target, float) and target < 60 and _number(match[3]) <= 6:
            yield Statement("power", "", target + _number(match[3]), is_sure, "top")
    for match in _POWER.finditer(re.sub(rf"± ?{_N}", " ", _TARGET.sub(" ", clause))):
        if isinstance(dbm := read_cell("power", match[0]), float):
            yield Statement(
                "power", "", dbm, is_sure, "top" if re.search("max|limit", whole) else ""
            )


def _distances(clause: str) -> Iterator[Statement]:
    if re.search(
        r"cable|length|height|size|dimension|safe|calculated|complian|boundary|field", clause
    ):
        return
    is_separation = re.search(
        r"separat|evaluat|assess|predict|body|user|person|exposure|mpe", clause
    )
    is_named = is_separation or re.search(r"distance|(?:\bat|@|\b[rd] ?=) ?[0-9]", clause)
    for match in _DISTANCE.finditer(clause):
        unit = {"厘米": "cm", "毫米": "mm"}.get(match[2], "in" if match[2][0] == "i" else match[2])
        cm = read_cell("distance", f"{match[1]} {unit}")
        is_foreign = not clause.isascii() and unit != "m"
        if isinstance(cm, float) and (is_named or is_foreign) and (cm < 100 or is_separation):
            yield Statement("distance", "", cm, bool(is_named) and len(clause) < 120)


def _decibels(clause: str, is_rule: bool) -> Iterator[Statement]:
    is_named = bool(_TOLERANCE.search(clause))
    is_counted = re.search(r"includ|incl\b|already|accounted|corrected|compensat", clause)
    is_counted = None if re.search(r"\bnot\b|exclud|\bbe\b|without", clause) else is_counted
    start = match.end() if (match := _TOLERANCE.search(clause)) else 0
    for match in _PLUS.finditer(clause) if not is_counted else ():
        sign, size, unit = match[1], _number(match[2]), match[3]
        is_next = is_named and re.fullmatch(
            r"\w*(?: (?:of|is))?[ :=]*", clause[start : match.start()]
        )
        is_next = is_next and start <= match.start() and "toleran" in clause
        if (
            not size
            or clause[: match.start(2)].rstrip().endswith("-")
            or re.search("freq|duty", clause[: match.start()][-25:])
        ):
            continue
        if unit == "%":
            if is_named or (sign == "±" and "power" in clause):
                yield Statement(
                    "tolerance", "", to_db(1 + size / 100), is_named and "power" in clause
                )
        elif size <= 10 and (sign == "±" or is_next or (is_named and (unit or sign))):
            yield Statement("tolerance", "", size, is_named or "power" in clause)
        elif unit and not is_rule and not re.search(r"loss|cable", clause):
            yield Statement(
                "decibels", "", size, bool(sign or re.search(r"\badd|higher|increas", clause))
            )
