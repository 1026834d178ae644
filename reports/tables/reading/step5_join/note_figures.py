"""The figures in one clause of a note. One in dB that it does not explain is stated too."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from reports.exposure.inputs import MIN_DISTANCE_CM, Span
from reports.exposure.units import DIPOLE_GAIN_DB, to_db
from reports.tables.bands import band_span
from reports.tables.reading.grid import Cell
from reports.tables.reading.markers import BAND
from reports.tables.rows import read_cell

Kind = Literal[
    "tolerance", "gain", "power", "eirp", "distance", "decibels", "per chain", "chains", "unclear"
]

IN_MW = "mW"  # the detail of a tolerance that is not in dB
FIGURE = _N = r"(?<![0-9.,])[0-9]{1,4}(?:[.,][0-9]{1,3})?(?![0-9])"
TUNE_UP = re.compile(r"tune[- ]?up|tuneup|target|nominal|rated|declared")
_IN_DECIBELS_TOO = re.compile(
    r"\b(?:uncertainty|evm|psd|bandwidth|[oe]?bw|isolation|vswr|sensitivity|noise"
    r"|margin|return loss"
    r"|flatness|mpr|spurious|back-?off|reduc\w+)\b|(?:meter|sensor|measur\w+|instrument) accuracy"
)
_IS_OURS = re.compile(
    r"toleran|tune|target|product|\b(?:measured|tested|taken) (?:at|with)\b.*(?:back-?off|reduc)"
)
_LACKS_TOLERANCE = re.compile(
    r"toleran\w* (?:\w+ ){0,2}(?:not (?:\w+ )?(?:includ|add|appli|count)|excluded"
    r"|(?:to|must) be add)"
    r"|(?:without|exclud\w+|excl\.?|not includ\w+|before) (?:[\w-]+ ){0,2}toleran"
)
_IN_OTHER_UNITS = re.compile(r"\b(?:temp\w*|humidity|voltage|ambient|ppm|supply)\b|°|℃")
_A_RULE = re.compile(r"\b(?:limits?|thresholds?|if|when|unless|fcc|ised|kdb|part 15)\b")
_LAYS_DOWN = re.compile(r"\b(?:shall|must|thresholds?|required?|exempt\w*|exclu\w+|reduc\w+|sar)\b")
_OF_THE_MAKER = re.compile(r"production|manufacture\b|factory|firmware")
_A_BOUND = re.compile(r"\b(?:exceeds?|(?:less|more|greater|lower) than|below|within)\b|[<≤]")
_TOLERANCE = re.compile(
    r"toleran|\btol\b|tune[- ]?up|variation|var(?:y|ies)|deviation|production|spread|accuracy"
)
_TARGET = re.compile(
    rf"(-?{_N}) ?(dbm|m?w)? ?\(?(?:±|\+(?=[0-9. ]+(?:db)? ?/)) ?({_N})(?! ?(?:v|[kmg]?hz|%|[cm]m))"
)
_MULTIPLE = re.compile(
    rf"({_N}) ?(?:times|x|(%) of) (?:the |its )?(?:rated|nominal|target|declared|listed|stated)"
    r"(?! (?:supply|volt|input|batt))"
)
_ARE_OVER_A_DIPOLE = re.compile(
    r"\b(?:powers?|values|levels?) (?:is|are) (?:given |stated )?(?:as |in )?e\.?r\.?p\b"
    r"|\bgains? (?:(?:is|are|given|stated) )*in dbd\b"
)
_IN_WATTS = re.compile(rf"(?<![0-9w] )(?<![0-9w])± ?({_N}) ?(m)?w\b")
_NO_OTHER_UNIT = r"(?! ?(?:[kmg]?hz|°|℃|(?!(?:db|for|is|in|on|to|and|at)\b)[a-z]{1,3}\b))"
_PLUS = re.compile(rf"(±|\+)? ?({_N})(?: ?(dbm?(?![a-z])|%)|{_NO_OTHER_UNIT})")
_GAIN = re.compile(rf"(-?{_N}) ?\(?(db[id]|db(?![a-z])|numeric|linear)|gain[ :=]+(-?{_N}) ?$")
_NUMERIC_GAIN = re.compile(rf"(?:numeric\w*|linear) (?:antenna )?gain[a-z :=]*({_N})(?! ?db)")
_POWER = re.compile(rf"(-?{_N}) ?(dbm|m?w)(?![a-z/])")
_DISTANCE = re.compile(
    rf"({_N}) ?([cm]?m|inch(?:es)?|in(?! [a-z])|ft|f[eo]+t|厘米|毫米|公分)(?![a-z0-9²/])"
)
_CHAIN = re.compile(r"\b(?:ant(?:enna)?|chain|port) ?\.?#? ?([0-9])(?![0-9.,]| ?(?:db|g))")
_OF_A_SIZE = re.compile(
    r"cable|coax|pigtail|length|long|height|size|dimension|diameter|thick|wide"
    r"|calculated(?! (?:at|for) )|boundary|field|[0-9] ?x ?[0-9]|between (?:the )?antennas"
)
_OF_OUTPUT = re.compile(r"output power(?! (?:spectral )?density)[^0-9]*[0-9.,]+ ?dbm(?! ?/)")
_NOT_RF = re.compile(
    r"density|supply|consum|input|\b(?:rx|[ad]c|poe|adapter|battery)\b|[0-9] ?(?:v|vdc|ma)\b"
)
_LOWER = re.compile(r"(?<!upper and )(?<!/)\blower(?: limit)?[ :=]*$")
_STANDARD = re.compile(r"11(?:a[cx]|be|[abgn])(?![a-z/])")
_WORN_CM = 0.5  # Every rule takes 5 mm for anything less.
_WORN = re.compile(
    r"\b(?:worn (?:on|at|in)|(?:body|wrist|head)[- ]worn|against the body"
    r"|(?:next|close|held) to the (?:ear|head|body))\b"
)
_SEPARATION = re.compile(
    r"separat|evaluat|assess|predict|body|user|person|operator|bystander|exposure|mpe"
    r"|\b(?:people|humans?|head|face|ear|skin|torso|wrist|hands?|patients?|körper|corps|cuerpo)\b"
    r"|usu[aá]rio|utilisateur|nutzer|人[体體]|인체"
)
_FROM_A_PERSON = re.compile(
    r"^(?!.*(?:calculated|boundary)).*[0-9] ?[cm]m (?:to|from|of) (?:\w+ )?(?:user|body|person)"
)
_A_DISTANCE = re.compile(r"distance|clearance|spacing|away|\bgap\b|\b[rd] ?=")


@dataclass(frozen=True, slots=True)
class Statement:
    kind: Kind
    value: float = 0.0  # in dB, dBi, dBm or cm
    is_sure: bool = False  # its words leave no doubt of what it is
    detail: str = ""  # of a gain, the row's key; of "per chain", its only key; else the clause
    text: str = ""  # the whole note
    span: Span | None = None  # the band that it is for
    modes: frozenset[str] = frozenset()  # the Wi-Fi standards that it is for
    is_bound: bool = False  # it gives only the most that the figure is
    cells: tuple[Cell, ...] = ()
    is_inherited: bool = False  # it stands with another table


def figures_in(clause: str, whole: str) -> Iterator[Statement]:
    """Both are plain text in English."""
    if _LACKS_TOLERANCE.search(clause) and not re.search("±|[0-9] ?(?:db\\b|%)", whole):
        yield Statement("tolerance")
    is_makers = _OF_THE_MAKER.search(clause)
    is_ours = is_makers or _IS_OURS.search(clause)
    if _is_of_something_else(clause) and not is_ours:
        return
    unlimited = re.sub(r"(?:tune-? ?up|upper|tolerance) limit", "", clause)
    is_rule = bool(_A_RULE.search(unlimited)) and not is_makers
    has_bound = bool(_A_BOUND.search(clause))
    is_bound = has_bound and (len(clause) < 80 or bool(_OF_THE_MAKER.search(whole)))
    if not is_rule and (is_bound or not has_bound):
        yield from _with_bands(clause, [replace(s, is_bound=is_bound) for s in _gains(clause)])
        yield from _with_bands(clause, list(_powers(clause, whole, is_bound)))
        yield from _distances(clause, is_bound)
    elif not (has_bound or _LAYS_DOWN.search(clause)):  # It names a rule or a case, and is ours.
        gains = _with_bands(clause, list(_gains(clause))) if "limit" not in clause else []
        yield from (replace(s, is_sure=False) for s in (*gains, *_distances(clause, False)))
    yield from _multiples(clause)
    if _ARE_OVER_A_DIPOLE.search(clause) and not re.search(r"2[.,]1[45]|1[.,]64", whole):
        yield Statement("decibels", DIPOLE_GAIN_DB)
    if _TOLERANCE.search(clause) and (match := _IN_WATTS.search(clause)):
        yield Statement("tolerance", _number(match[1]) * (1 if match[2] else 1000), detail=IN_MW)
    rest = BAND.sub(" ", clause)
    rest = _TARGET.sub(" ", rest) if not _TOLERANCE.search(rest) or "target" in rest else rest
    if "gain" not in rest or _TOLERANCE.search(rest) or not re.search(r"\bant", rest):
        yield from _with_bands(clause, list(_decibels(rest, is_rule)))


def _is_of_something_else(clause: str) -> bool:
    """As "EVM: -30 dB" and "6 dB bandwidth" are, and "±2 dB for every bandwidth" is not."""
    match = _IN_DECIBELS_TOO.search(clause)
    return bool(match) and not re.match(r"\W*±[0-9., ]+db (?:for|in|on|at|across|over) ", clause)


def standards_in(text: str) -> frozenset[str]:
    """None for a list such as 802.11b/g/n."""
    return frozenset(_STANDARD.findall(text) if not re.search("11[a-z]+ ?/", text) else ())


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _with_bands(clause: str, found: list[Statement]) -> list[Statement]:
    """As many bands as figures go together in their order."""
    spans = [band_span(match[0], clause) for match in BAND.finditer(clause)]
    if len(spans) == len(found) or (len(spans) == 1 and len({s.value for s in found}) == 1):
        return [replace(each, span=spans[at % len(spans)]) for at, each in enumerate(found)]
    if len(spans) == 1 and all(each.kind == "gain" for each in found):
        return [replace(each, span=spans[0]) for each in found]
    return found


def _multiples(clause: str) -> Iterator[Statement]:
    """Such as "1.5 times the rated power" or "120% of nominal"."""
    for match in _MULTIPLE.finditer(clause):
        if 1 < (factor := _number(match[1]) / (100 if match[2] else 1)) <= 10:
            yield Statement("tolerance", to_db(factor))


def _gains(clause: str) -> Iterator[Statement]:
    clause = _NUMERIC_GAIN.sub(r"antenna gain \1 numeric", clause)
    is_antenna = re.search(r"\bant\w* (?:peak )?gain|^\W*(?:max\w* |peak )?gain", clause)
    figures = [m for m in _GAIN.finditer(clause) if m[2] in ("dbi", "dbd")]
    figures = figures or list(_GAIN.finditer(clause) if is_antenna and "±" not in clause else ())
    chains = [int(number) for number in _CHAIN.findall(clause)]
    is_directional = re.search(r"directional|\bdg\b|composite|total|mimo gain", clause)
    is_array = re.search(r"(?:array|beamforming|bf) gain", clause) and len(figures) == 1
    for at, match in enumerate(figures):
        size = _number(match[1] or match[3])
        if match[2] in ("numeric", "linear"):
            size = to_db(max(size, 0.001))
        if is_array and not is_directional and size > 0:
            yield Statement("decibels", size)
            continue
        key = "directional_gain" if is_directional and "omni" not in clause else "gain"
        key = f"chain {chains[at]}" if len(chains) == len(figures) and key == "gain" else key
        yield Statement("gain", size + DIPOLE_GAIN_DB * (match[2] == "dbd"), bool(match[2]), key)


def _powers(clause: str, whole: str, is_bound: bool) -> Iterator[Statement]:
    if _NOT_RF.search(clause) and not _OF_OUTPUT.search(clause):
        return
    if radiated := re.search(r"\be\.?(i\.?)?r\.?p\b", clause):
        for match in _POWER.finditer(clause if not is_bound else ""):
            is_its = match.end() >= radiated.start() - 2  # "EIRP: 4 W" or "4 W (EIRP)"
            if is_its and isinstance(dbm := read_cell("power", match[0]), float):
                yield Statement("eirp", dbm + DIPOLE_GAIN_DB * (not radiated[1]))
        return
    is_sure = bool(TUNE_UP.search(clause) or TUNE_UP.search(whole.partition(":")[0][:30]))
    clause = re.sub(r"802\.11\w*|\b(?:v?ht|he|mcs|ch|band) ?[0-9]+", " ", BAND.sub(" ", clause))
    for match in _TARGET.finditer(clause):
        target = read_cell("power", f"{match[1]} {match[2] or 'dbm'}")
        is_power = match[2] or not _IN_OTHER_UNITS.search(clause)
        if is_power and isinstance(target, float) and target < 60 and _number(match[3]) <= 6:
            yield Statement("power", target + _number(match[3]), is_sure, "top")
    is_top = is_bound or re.search("max|limit", whole)
    for match in _POWER.finditer(re.sub(rf"± ?{_N}", " ", _TARGET.sub(" ", clause))):
        if isinstance(dbm := read_cell("power", match[0]), float):
            yield Statement("power", dbm, is_sure, "top" if is_top else "")


def _distances(clause: str, is_bound: bool) -> Iterator[Statement]:
    is_of_a_size = bool(_OF_A_SIZE.search(clause))
    if is_of_a_size and not _FROM_A_PERSON.search(clause):
        return
    if (
        _WORN.search(clause)
        and len(clause) < 60
        and not re.search(r"\bno[tr]?\b|never|[0-9] ?[cm]m", clause)
    ):
        yield Statement("distance", _WORN_CM)
    is_separation = bool(_SEPARATION.search(clause))
    is_named = is_separation or _A_DISTANCE.search(clause)
    is_open = re.search(r"safe|complian|measur|radiated", clause) or len(clause) > 120
    is_open = is_open or is_of_a_size
    is_bare = len(clause) < 30 and not re.search(r"\bant|pcb|whip|jack", clause)
    may_be = is_bare or not clause.isascii() or re.search(r"(?:\bat|\bfor|@) ?[0-9]", clause)
    for match in _DISTANCE.finditer(clause):
        unit = {"厘": "cm", "公": "cm", "毫": "mm", "i": "in", "f": "ft"}.get(match[2][0], match[2])
        cm = read_cell("distance", f"{match[1]} {unit}") if _number(match[1]) else MIN_DISTANCE_CM
        is_likely = is_named or (may_be and unit in ("cm", "mm"))
        if isinstance(cm, float) and is_likely and (cm < 100 or is_separation):
            yield Statement("distance", cm, bool(is_named) and not (is_open or is_bound))


def _decibels(clause: str, is_rule: bool) -> Iterator[Statement]:
    named = _TOLERANCE.search(clause)
    is_denied = re.search(r"\bnot\b|exclud|\bbe\b|without|\badd\b", clause)
    is_counted = re.search(r"includ|incl\b|already|accounted|corrected|compensat", clause)
    is_denied = is_denied or re.search(r"toleran\w*,? \(?incl(?:uding|\.)", clause)
    if is_counted and not is_denied and not (named and re.search("cable|loss|duty", clause)):
        return
    needs_unit = _IN_OTHER_UNITS.search(clause)
    is_bench = re.search(r"loss|cable|attenuat|offset", clause) and not is_denied
    for match in _PLUS.finditer(clause):
        sign, size, unit = match[1], _number(match[2]), match[3]
        before = clause[: match.start(2)].rstrip()
        if not size or before.endswith("-") or "duty" in before[-25:] or _LOWER.search(before):
            continue
        if sign == "+" and re.match(" ?[/,~] ?- ?[0-9]", clause[match.end() :]):
            sign = "±"
        is_next = (
            re.search(r"(?:toleran\w*|\btol\.?)(?: (?:of|is))?[ :=]*$", before)
            or re.search(r"(?:=|\bis ).*(?:target|nominal)(?: power)? ?\+$", before)
            or (named and size <= 3 and before.endswith((":", "=")) and match.end() == len(clause))
        )
        if unit in (None, "%") and (needs_unit or "freq" in before[-25:]):
            continue
        if unit == "dbm" and not (sign == "±" or (is_next and size <= 3)):
            continue
        if unit == "%":
            if named or (sign == "±" and "power" in clause):
                is_sure = bool(named) and "power" in clause
                yield Statement("tolerance", to_db(1 + size / 100), is_sure)
        elif size <= 10 and (sign == "±" or is_next or (named and (unit or sign))):
            is_alone = unit and not re.search(r"[^\W\d]", clause.replace("db", ""))
            yield Statement("tolerance", size, bool(named or is_alone) or "power" in clause)
        elif unit and not (is_bench or (is_rule and not re.search(r"\badd", clause))):
            is_added = sign or re.search(r"\badd|higher|increas|exceed", clause)
            yield Statement("decibels", size, bool(is_added))
