"""Takes a heading apart: its words in English, its unit, its chain and any distance in it."""

import re
from dataclasses import dataclass

from reports.tables.languages import in_english
from reports.tables.text import plain

_SQUARED = r" ?\^? ?[2²]"
_UNITS = {
    "other": r"(?:dbm|m?w) ?/ ?[0-9]* ?[km]?hz|w/kg|mw/g|a/m|ppm|[km]bps|dbuv(?! ?/? ?m)|dbc|°c|℃"
    r"|vdc|(?<=\()[mu]s(?=\))"
    r"|db ?(?:/|per) ?[0-9]* ?(?:m|ft|met[er]+|foot)",
    "mW/cm²": rf"mw ?/? ?cm(?:{_SQUARED}|-2)?",
    "µW/cm²": rf"uw ?/? ?cm(?:{_SQUARED})?",
    "W/m²": rf"w ?[/ ] ?m(?:{_SQUARED}|-2)?",
    "dBµV/m": r"db ?\(?uv ?/? ?m",
    "mV/m": "mv/m",
    "µV/m": "uv/m",
    "V/m": "v/m",
    "dBm": r"db ?\(?mw?",
    "dBW": "dbw",
    "dBi": "dbic?",
    "dBd": "dbd",
    "dB": "db|log$",
    "mW": "mw|milli ?watts?",
    "µW": "uw",
    "kW": "kw",
    "W": "w(?! ?/(?! ?dbm))|watts?",
    "GHz": "ghz",
    "MHz": "mhz",
    "kHz": "khz",
    "Hz": "hz",
    "numeric": "numeric(?:al)?|linear|lin|num(?! ?(?:of|tx))|(?:unit|dimension)less"
    r"|(?<=gain \()(?:ratio|times|x)(?=\))",
    "fraction": "fraction|0 ?- ?1",
    "%": "%|percent|pct",
    "cm": "cm",
    "mm": "mm",
    "m": "m|met(?:ers|res)",
    "ft": "ft|feet",
    "in": r"inch(?:es)?|(?<=\()in(?=\))",
}
# A unit after a number is part of a name, as in "2.4 GHz power" or "20 dB bandwidth".
_UNIT = re.compile(
    r"(?<![a-z])(?:" + "|".join(f"({pattern})" for pattern in _UNITS.values()) + r")(?![a-z])"
)
_MEASURE = re.compile(
    r"(?<![a-z0-9.])(?<!ant )(?<!antenna )(?<!chain )(?<!port )(?<!gain )"
    r"([0-9]+(?:[.,][0-9]+)?) ?([gmk]hz|[km]bps|[cm]?m(?:eters?|etres?)?|%|db(?= ?b))(?![a-z/])"
)
_GLUED = re.compile(r"(?<=[a-zA-Z]{2})(?=dB|mW|[kMG]Hz|(?!B[midu]|Watt)[A-Z][a-z]{2})")
_CHAIN = re.compile(
    r"\b(?:ant(?:enna)?|chain|port|path|core|stream|tx|rf|wf|j|gain|power|g|p)"
    r"[ .]{0,2}(?:no\b\.?|[#(\[-])? ?([0-9]{1,2})\b(?!\.[0-9])"
    r"|\b(?:(?:ant(?:enna)?|chain|port|path|core|gain|tx) ?[.-]? |(?:ant|chain)-?)([a-h])\b"
    r"|\b(main|primary|aux|auxiliary|secondary|diversity)\b"
)
_ORDINAL = re.compile(r"\b([1-8])(?:st|nd|rd|th) (ant(?:enna)?|chain|port)\b")
_PLACES = ("first", "second", "third", "fourth")
_SPELT_ORDINAL = re.compile(rf"\b({'|'.join(_PLACES)}) (ant(?:enna)?|chain|port)\b")
_ROMAN = re.compile(r"\b(ant(?:enna)?|chain|port)\.? (i{1,3}|iv)\b")
_SCALED = re.compile(r"[x*] ?10|10 ?\^|\( ?(?:0[.,]0*1|10+|1/[0-9]+) ?(?:[mu]?w|db[mi]?) ?[)/]")
_SEVERAL_CHAINS = re.compile(r"\b(?:[a-z]*[0-9]|[a-h]|main) ?[+&] ?[a-z0-9]")
_TOLERANCE = re.compile(
    r"(?:(?:\btol\w*[ .:=]*)?(?:±|\+/?-|\+(?=[0-9., ]+(?:db)? ?(?:/ ?-|(?<=db))))"
    r"|\btolerance[ :=]*(?=[0-9.,]+ ?db\b)) ?([0-9]+(?:[.,][0-9]+)?)"
    r"(?: ?db\b)?(?: ?/ ?-[0-9.,]+(?: ?db\b)?)?(?! ?%|[0-9.,])"
)
PER_CHAIN = re.compile(
    r"(?:\b(?:per|(?:(?:for|of|on|at) )?(?:each|every|single|individual|one))[- ]|(?<=[a-z)]) ?/ ?)"
    r"(?:(?:tx|rf|transmit|antenna|ant) )?(?:chain|port|path|antenna|ant|branch|core|stream|tx)\b"
    r"(?! ?[0-9]| [a-h]\b| (?:type|model|set|config|option))"
    r"|\b(?:per|each)[- ](?:pol\w*|pa|amplifier|transmitter|output|element|connector)\b"
    r"|\beach(?= ?(?:$|[()\[]))"
)
_FOREIGN_LETTER = re.compile("[à-öø-ɏЀ-\u1fff\u3040-\ud7af]")
_FOOTNOTE = re.compile(r"</?su[pb]>|<br ?/?>|\(note ?[0-9]*\)|\bnote ?[0-9]|\[[0-9]\]|[*†‡¹³]")


@dataclass(frozen=True, slots=True)
class Wording:
    words: str
    unit: str = ""
    chain: int | None = None  # as the heading numbers it
    distance: str = ""  # the "3 m" of "at 3 m"
    tolerance: str = ""  # the "2" of "Target ±2 dB"
    is_scaled: bool = False  # as "Power (x10 mW)" is
    per_chain: bool = False
    is_foreign: bool = False
    units: tuple[str, ...] = ()  # all that it offers, as "dBm/mW" does


def wording_of(heading: str) -> Wording:
    text = _FOOTNOTE.sub("", plain(_GLUED.sub(" ", heading[:300])).replace("_", " "))
    english = in_english(text)
    is_foreign = english != text or bool(_FOREIGN_LETTER.search(text))
    text, per_chain = PER_CHAIN.subn(" ", english)
    text = re.sub(r"\be\.? ?(i)?\.? ?r\.? ?p\b\.?", r"e\1rp", text)
    text = re.sub(r"\b(d|[kmg]) (b[mid]?|hz|w)\b", r"\1\2", text)
    text = re.sub(r"\btu(?:ne?d?|rn)[- ]*up", "tuneup", text)
    text = _ORDINAL.sub(r"\2 \1", text)
    text = _SPELT_ORDINAL.sub(lambda m: f"{m[2]} {_PLACES.index(m[1]) + 1}", text)
    text = _ROMAN.sub(lambda m: f"{m[1]} {('i', 'ii', 'iii', 'iv').index(m[2]) + 1}", text)
    is_scaled = bool(_SCALED.search(text))
    tolerance = match[1] if (match := _TOLERANCE.search(text)) else ""
    text = _TOLERANCE.sub(" ", text)
    distances = [f"{n} {u[:2].rstrip('e')}" for n, u in _MEASURE.findall(text)]
    text = _MEASURE.sub(" ", text)
    units = [list(_UNITS)[(match.lastindex or 1) - 1] for match in _UNIT.finditer(text)]
    text = _SEVERAL_CHAINS.sub(" total ", _UNIT.sub(" ", text))
    chain = None
    if (match := _CHAIN.search(text)) and not re.search(r"\b(?:total|sum|combined)\b", text):
        chain = _chain_number(match)
    text = re.sub(r"(?<=[a-z])(?=[0-9])", " ", text.replace("+/-", "±"))
    words = " ".join(re.findall(r"[^\W_]+|[±+/]|-(?!\w)", text))
    distance = next((each for each in distances if each.endswith("m")), "")
    marks = is_scaled, bool(per_chain), is_foreign
    return Wording(words, _one_unit(units), chain, distance, tolerance, *marks, tuple(units))


def _one_unit(units: list[str]) -> str:
    """None where a heading offers several, as "dBm/mW" does."""
    distinct = set(units)
    if len(distinct) > 1:
        distinct -= {"dB", "m"} if distinct & {"dBi", "dBd"} else {"dB", "numeric", "m"}
    return distinct.pop() if len(distinct) == 1 else ""


def _chain_number(match: re.Match[str]) -> int:
    if match[1]:
        return int(match[1])
    if match[2]:
        return ord(match[2]) - ord("a") + 1
    return 1 if match[3] in ("main", "primary") else 2
