"""What a mode, an antenna cell or a caption says of the chains that transmit."""

import re
from dataclasses import dataclass
from functools import lru_cache

from reports.exposure.inputs import Mimo
from reports.tables.channels import technology_of
from reports.tables.languages import in_english
from reports.tables.text import plain

_SPELT = {
    2: "two both dual twin zwei beide deux dos ambas due два 两 兩 双 雙 二 두",
    3: "three triple drei trois tres 三",
    4: "four quad vier quatre cuatro 四",
    8: "eight",
}
_WORDS = {word: count for count, words in _SPELT.items() for word in words.split()}
_LINK = (
    "(?:chain|antenna|ant|port|path|pa|amplifier|branche|radiator|element|sendern?"
    "|dipole|monopole|pifa|patche|whip|stream)"
)
_COUNT = re.compile(
    r"(?<![0-9.])([1-8]) ?(?:[x*] ?[1-8](?![0-9.]| ?[cm]?m\b)|t ?[1-8][rs]|t\b"
    r"|tx(?![a-z]| ?-?slot)|发|發)"
    r"|(?:\bn ?(?:tx|ant)|number of (?:tx |transmit )?(?:chains|antennas|ports|paths)|\bchains)"
    r" *[:=]? *([1-8])\b"
    r"|(?<=[a-z)]) ?(?<![rt])x ?([2-8])\b(?<![a-z]x[2-8])"
    rf"|(?<![a-z0-9.])([2-8]|{'|'.join(_WORDS)})[- ]?(?:[个個根条本つ개支][の의]?|x)? *"
    r"(?:(?:tx|rf|transmit\w*|identical|active) )?"
    rf"(?:{_LINK}s?\b(?! (?:type|model|option|kind))|[路发發]|by[- ](?:two|three|four|[2-8])\b)"
)
_ONE = r"(?:(?:ant\w*|chain|port|path|core|tx|rf|wf|ch|j) ?)?[0-9a-d]"
_LISTED = re.compile(
    rf"(?<![a-z0-9./])(?<![0-9],){_ONE}(?: ?[+&] ?{_ONE}\b(?![.,/][0-9]| ?= ?[0-9]))+"
    r"|main ?[+&] ?aux"
)
_SINGLE = re.compile(
    r"siso|diversity|(?:only|either) one|alternativ|no mimo|one for .*(?:one|other) for"
    r"|(?:not|never) .*(?:simultaneous|concurrent|at the same time)"
)
_SEVERAL = re.compile(
    r"mimo|(?<![a-z])[2-8] ?ss\b|nss ?=? ?[2-8]|^simultaneous\w*(?: t\w+)?$"
    rf"|^(?=.*\b{_LINK}s?\b).*(?:simultaneous|concurrent|in parallel|at (?:the same time|once))"
    rf"|\b(?:second|2nd|(?<!any )other) {_LINK}s? (?:\w+ )?(?:radiat|transmit|emit|deliver|carri)"
)
_STREAMS = re.compile(
    r"(?<![a-z])[2-8] ?ss\b|nss ?=? ?[2-8]|(?:11n|(?<![ve])ht).*mcs ?(?:[89]|[1-3][0-9])"
)
_KINDS: tuple[tuple[Mimo, re.Pattern[str]], ...] = (
    (
        "correlated",
        re.compile(
            r"beam[- ]?form|steer|phased|(?<![a-z])(?:tx ?|[ei])?bfm?(?![a-z])"
            r"|(?<![a-z-])correlated|gain.*\+ ?10 ?log"
            r"|(?<![a-z-])(?<!not )coherent|array gain (?:is |was )?(?:not incl|excl)"
        ),
    ),
    ("cdd", re.compile(r"(?<![a-z])cdd|cyclic delay")),
    ("uncorrelated", re.compile(r"correlated|(?<![a-z])(?:stbc|sdm)(?![a-z])|spatial multiplex")),
)
_SCHEME = r"(?:beam[- ]?form\w*|(?:tx ?)?bf|mimo|cdd)"
_SCHEMES = rf"{_SCHEME}(?:(?: n?or | and | ?/ ?){_SCHEME})*"
_DENIED = re.compile(
    rf"\b(?:non?|not|without|w/o|neither)[- ]?(?:(?:support|use|employ)\w* )?(?!mimo$){_SCHEMES}"
    rf"|{_SCHEMES}[ :]*(?:is |are )?(?:off|disabled|not|no|unsupported)\b"
)


@dataclass(frozen=True, slots=True)
class ChainWords:
    count: int = 0  # 0 where it does not say
    kind: Mimo | None = None
    is_several: bool = False

    def __bool__(self) -> bool:
        return bool(self.count or self.is_several)

    def __or__(self, other: "ChainWords") -> "ChainWords":
        """The other's words count only where these are silent."""
        if self.count == 1:
            return self
        count = self.count or (other.count if other.count > 1 or not self.is_several else 0)
        return ChainWords(count, self.kind or other.kind, self.is_several or other.is_several)


@lru_cache(maxsize=8192)
def chain_words(text: str) -> ChainWords:
    if not text or technology_of(text) == "GSM":  # Its "2 Tx" are time slots.
        return ChainWords()
    said = _DENIED.sub("", plain(text[:500] if text.isascii() else in_english(plain(text[:500]))))
    said = plain(in_english(said)) if len(said) > 20 else said
    found = [next(filter(None, match.groups())) for match in _COUNT.finditer(said)]
    counts = [int(number) if number.isdigit() else _WORDS[number] for number in found]
    counts += [len(re.split("[+&]", match[0])) for match in _LISTED.finditer(said)]
    kind = next((kind for kind, pattern in _KINDS if pattern.search(said)), None)
    is_together = kind in ("correlated", "cdd") or re.search("(?<!no )mimo", said)
    is_together = is_together or re.search("^(?!.*diversity).*[2-8] ?(?:x ?[2-8]|t[2-8]r)", said)
    if _SINGLE.search(said) and not is_together:
        return ChainWords(1)
    kind = kind or ("uncorrelated" if _STREAMS.search(said) else None)
    count = min(max(counts, default=0), 8)
    is_several = count > 1 or (not count and bool(kind or _SEVERAL.search(said)))
    return ChainWords(count, kind, is_several)
