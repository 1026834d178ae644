"""Whether a note says, or may say, that the powers are those of one chain among several.

There is no end to the ways of saying so. So any note that counts chains, ports or antennas and
speaks of the figures is open, unless it settles that they are totals or that one chain transmits.
"""

import re
from collections.abc import Iterator

from reports.tables.reading.step5_join.note_figures import TUNE_UP, Statement
from reports.tables.vocabulary import PER_CHAIN

# The patterns are compiled when first used: most tables have no note.
_LINK = (
    r"(?:chain|port|antenna|ant|path|output|transmitter|transceiver|connector|branch|radiator"
    r"|amplifier|stream|pa|fem|front[- ]?end|element|polari[sz]ation|leg|feed|core|lane|tx)"
)
_LINK_ABROAD = (
    r"\w*(?:anten|ket+en?\b|zweig|zug\b|züge|pfad|anschl|ausg[aä]ng|endstufe|sender)\w*"
    r"|ram[aoi]s?|sorties?|salidas?|sa[ií]das?|uscit[ae]|caten[ae]|cadeias?|port(?:as?|e|ar|en)"
    r"|[eé]metteurs?|transmisor\w*|conector\w*|connecteurs?|tor(?:u|y|ów)?|zender\w*"
    r"|(?:тракт|антенн|порт|передатчик|выход)\w*|\w*[路线線口]\w*"
)
_A_LINK = rf"\b(?:{_LINK}(?:e?s|[0-9])?|j[0-9]|{_LINK_ABROAD})\b"
# These words count chains only where a link follows them.
_ONE_OR_EACH = (
    r"each|every|per|single|individual|one|other|second|je|jeweils|jede\w?|pro|eine[mnrs]|par"
    r"|chaque|seule?|por|cada|s[oó]l[oa]|só|[uú]nic[oa]|ogni|ciascun\w?|singol\w|elke?|varje|mỗi|her"
)
_COUNTING = (
    rf"\b(?:{_ONE_OR_EACH})[- ](?:(?!a[mt] |de[rmn] |l[ae] )\w+ ){{0,3}}{_A_LINK}"
    r"|\b(?:either|both|individually|separately|apiece|each\W*$|two|three|four|dual|twin|pair|aux"
    r"|auxiliary|(?:strong|high|larg)e(?:r|st) of|half|einzel\w*|beide\w?|zwei\w*|vier"
    r"|chacune?|deux|quatre|dos|amb[oa]s|duas|dois|due|entramb\w|twee|två|jedn\w+"
    r"|każd\w+|dw\w+|одн\w+|один|кажд\w+|дв[аеу]\w*)\b"
    r"|[每各单單两兩双雙片両]|一[根个個路条條]|其中|分[别別]|[12一二][本つ]"
    r"|하나|한 ?[개쪽]|두 |각|개별"
    rf"|\b{_LINK}[- ](?:wise|level|by)\b|(?<![0-9.])\b[2-8] ?x? (?:\w+ )?{_LINK}e?s\b"
    r"|\b(?:chain|port|ant(?:enna)?|path|j|tx|rf) ?[0-9a-d]\b(?![.,][0-9]| ?db)"
    r"|\b(?:chain|port|stream)s\b|\b[1-8] chain\b"
)
_OF_FIGURES = (
    r"\b(?:(?:power|value|level|result|figure|reading|target|number|signal)s?|tune|conducted|dbm|data|table"
    r"|measur\w+|shown|lists?|listed|stated|given|quoted|tabulated|reported|recorded|above"
    r"|output|this much|werte?|angaben?|valeurs?|valor\w*|wartoś\w+|waarden?|effekt|значени\w+"
    r"|suất|(?:not incl|excl)uding|alike|same|equivalent|identical|equal\w*)\b"
    r"|gleich|même|mism[oa]|igual|相同|同じ|동일|[值値]|数据|數據|값|기준|上[記表]|表中"
)
# These name a link or a count, and say nothing of the powers.
_BESIDE_THE_POINT = (
    r"(?:(?:each|per|single|both|two|one|all)[- ])?(?:ant\w* ?[0-9]? |element )(?:peak )?gains?"
    r"|(?:power )?gains? (?:of|for|per) (?:\w+ ){0,2}(?:ant\w*|chains?|elements?|ports?)"
    r"|(?:path|port|connector|feed) loss|(?:usb|lan|dc|ethernet|serial|power|data) ports?"
    r"|output (?=power|level)|tx (?=power)|power (?:meter|sensor|supply|density)|antenna types?"
    r"|(?:same|identical|equivalent) (?:type|model|kind|antenna)s?"
    r"|(?:each|every|per|one|both|two|other|single) (?:\w+ )?"
    r"(?:modes?|bands?|channels?|rates?|frequenc\w+|samples?|units?|slots?|carriers?|tones?"
    r"|minutes?|seconds?|hours?|days?|decimals?|labs?|runs?|sweeps?|models?|versions?"
    r"|radios?\b(?! (?:chain|path|port)))"
    r"|\b(?:as )?per (?:kdb|ansi|fcc|the|§|section|clause|part)|\bany other\b|each other"
    r"|fournie?s? par|déclarée?s? par|(?:declarad|proporcionad)[ao]s? por"
)
_TOTAL = r"(?:total\w*|sum(?:s|med|ming|mation)?|combin\w+|aggregat\w+|composite|added)"
_IS_TOTAL = rf"\b{_TOTAL}\b(?! (?:\w+ )?gain)|somme|suma|somma|суммар|合算|합산"
_LACKS_THE_TOTAL = (
    rf"\b(?:not|no|before|prior to|without|excl\w+|obtain|get|yet to|to be|must be|should be)"
    rf" (?:\w+ ){{0,3}}{_TOTAL}|\b(?:un|non-?){_TOTAL}|half (?:of )?the total"
    rf"|\bdouble th|\b(?:add|multiply|double)\b.* {_TOTAL}"
    rf"|{_TOTAL} (?:\w+ ){{0,5}}(?:twice|doubled?|higher|not|remains?|still|yet"
    r"|(?:two|three|four|[2-8]) times)\b"
)
_SUMMED = r"measured .*\band (?:then )?(?:summed|combined|added up|totall?ed)\b"
_ONE_TRANSMITS = (
    r"\b(?:has|have|uses?|with|is) (?:only |just )?(?:one|a single|1) (?:\w+ ){0,2}"
    rf"{_LINK}\b(?! (?:of|measured|terminated))|receive[- ]only|\brx[- ]only|only (?:for )?receiv"
    r"|at a time|(?:not|cannot|never) .*(?:simultaneous|at the same time)|\bshare"
    r"|(?<!delay )(?<!transmit )diversity|siso only|only (?:in )?siso"
    r"|single[- ](?:stream|antenna) client|[只仅僅](?:有|支持|使用)?[一单單]"
    r"|\bsingle[- ]\w+ (?:device|product|module|design|radio|eut)\b"
)
# An antenna, in a language of which we know none of the small words.
_UNKNOWN_LANGUAGE = (
    r"^(?!.*(?:\b(?:the|is|are|of|and|gain|der|die|das|und|mit|am|l[ae]|el|d[eui]|il)\b|dbi))"
    r"(?=\S+ \S+ \S).*\bant[eé]n(?!nas?\b|ov)"
)
# These need no word of power: they are seldom written unless it is one chain's.
_HINTS = (
    rf"\b(?:one|1) of (?:\w+ ){{0,3}}{_LINK}s|(?:only|worst(?:.case)?) (?:chain|port|path)\b"
    rf"|{_LINK} ?[0-9a-d] (?:only|is (?:identical|the same))|siso (?:value|power|result|figure)"
    rf"|(?:same|equal|identical) (?:power|level|output)|(?<![0-9] )(?<![0-9])x ?[2-8] {_LINK}s"
    rf"|^(?!.*gain).*\b(?:each|every|(?:for|to|of|from|on|at) (?:just |only )?(?:one|a single))"
    rf" (?:(?!mode|band|chann|freq|rate|the ant\w* port\b)\w+ ){{0,4}}{_LINK}s?\b(?! power| type)"
    rf"|(?:that|those) of {_LINK} ?[0-9a-d]\b|einen? von|eines sender|중 하나|うち ?[1一]|один"
    rf"|{_LINK}s .*(?:separately|individually|apiece|at this (?:level|power))"
    r"|(?<![0-9])(?<![0-9] )x ?[2-8] (?:for|in|with) mimo|\bdoubled?\b.* mimo"
    r"|multipl[yi]\w* .*(?:chains|ports|antennas)"
    r"|^(?!.*(?:gain|duty)).*\+ ?10 ?[*x]? ?log(?:10)? ?\(? ?(?:n|[2-8]\b)"
)
_OF_POWER = r"power|value|tune|target|level|result|figure|reading|measur|dbm"


def per_chain_in(clauses: list[str], whole: str) -> Iterator[Statement]:
    """Both are plain text in English, as far as its words are known."""
    found = [each for clause in clauses for each in _in_clause(clause, whole)]
    yield from found
    if not found and _is_open(whole):
        yield Statement("per chain", detail=_limited_to(whole))


def _limited_to(text: str) -> str:
    return "tune_up" if TUNE_UP.search(text) and "measur" not in text else ""


def _in_clause(clause: str, whole: str) -> Iterator[Statement]:
    match = PER_CHAIN.search(clause)
    is_plain = match and re.match("per|each|for|every", match[0]) and "gain" not in clause
    if (not is_plain and _is_single(whole)) or _is_of_radios(whole) or re.search(_SUMMED, clause):
        return
    if match and (is_plain or re.search(_OF_POWER, clause)):
        is_sure = not re.search(r"total|sum|combin|\badd|\bnot\b", whole)
        yield Statement("per chain", float(bool(is_plain)), is_sure, _limited_to(clause))
    elif re.search(_HINTS, clause):
        yield Statement("per chain", detail=_limited_to(clause))


def _is_single(said: str) -> bool:
    return bool(re.search(_ONE_TRANSMITS, said)) and not re.search(r"\bboth\b|mimo|beam", said)


def _is_of_radios(said: str) -> bool:
    """A "transmitter" whose exposure is evaluated, alone or in a sum, is a whole radio."""
    others = re.sub(r"\btransmitters?\b", "", said)
    is_of_exposure = others != said and re.search("evaluat|mpe|ratio|density|exposure", said)
    return bool(is_of_exposure) and not re.search(f"{_A_LINK}|mimo|conduct", others)


def _is_open(whole: str) -> bool:
    said = re.sub(_BESIDE_THE_POINT, lambda match: "power " * (match[0] == "output "), whole)
    if re.search(_LACKS_THE_TOTAL, said):
        return True
    if re.search(_IS_TOTAL, said) or _is_single(said) or _is_of_radios(said):
        return False
    if re.match(_UNKNOWN_LANGUAGE, said[:200]):
        return True
    return all(re.search(pattern, said) for pattern in (_A_LINK, _COUNTING, _OF_FIGURES))
