"""The channel, frequency or band that a heading names, where those run across the top."""

import re
from dataclasses import dataclass
from functools import lru_cache

from reports.tables.text import tidy

_MHZ = r"[0-9]{3,5}(?:[.,][0-9]{1,3})?"
BAND = re.compile(
    rf"(?<![\w.]){_MHZ} ?(?:MHz)? ?[-~–] ?{_MHZ}(?: ?MHz)?"
    r"|(?<![0-9.,])(?:2[.,]4|5[.,][1-8]|5|6) ?G(?:Hz)?(?![a-z])(?: band)?|U-?NII[- ]?[1-8][AC]?"
    r"|(?:LTE|NR|WCDMA|UMTS) ?(?:Band ?|B|n)(?:[0-9]{1,2}|[IV]+)\b|(?:WCDMA|UMTS) [IV]+\b"
    r"|(?:GSM|PCS|DCS) ?[0-9]{3,4}\b",
    re.IGNORECASE,
)
_PAIR = re.compile(
    rf"^(?:CH\.? ?)?([0-9]{{1,6}}) ?[/(\s] ?\(?({_MHZ})(?: ?MHz)?\)?( ?\(dBm\))?$", re.IGNORECASE
)
_CHANNEL = re.compile(
    r"(?<![a-z])(?:CH|Channel|[EU]?ARFCN|Kanal|Canal|信道|通道|채널)\.? ?#?([0-9]{1,6})\b"
    r"(?!(?:[.,][0-9]{1,3})? ?[MG]Hz)"
    r"|^([0-9]{1,6}) ?(?:ch\b|信道)",
    re.IGNORECASE,
)
_FREQUENCY = re.compile(
    rf"(?<![0-9.,])(?:{_MHZ} ?\(?MHz|[0-9][.,][0-9]{{2,4}} ?GHz)"
    rf"|(?<![\w.,]){_MHZ}(?![\w.,]| ?[mk]?W)",
    re.IGNORECASE,
)
_MODE = re.compile(
    r"(?:802\.)?11(?:[abgn]|a[cx]|be)(?![a-z])(?:[- ]?(?:V?HT|HE|EHT)?[0-9]{2,3})?"
    r"|\b(?:[GBQ][FP]SK|[0-9]+-?QAM|8-?DPSK|BLE)\b",
    re.IGNORECASE,
)
_BANDWIDTH = re.compile(
    r"(?:(?:V?HT|HE|EHT) ?(?=[0-9]+$)|(?:BW ?)?(?=[0-9.,]+ ?M))"
    r"(1[.,]4|3|5|1[05]|20|40|80|160)(?: ?MHz)?",
    re.IGNORECASE,
)
POSITION = re.compile(
    r"\b(?:low|mid|middle|high|bottom|top)(?:est)?\b(?: ?ch(?:annel)?\b\.?)?(?: ?/ ?freq\w*\.?)?"
    r"|\b(?:ch(?:annel)?|freq(?:uency)?)\b\.? ?/?|[(\[][MG]Hz[)\]]|[低中高](?:信道)?|^f\b|=",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class Marker:
    band: str = ""
    channel: str = ""
    frequency: str = ""
    mode: str = ""
    bandwidth: str = ""

    def __bool__(self) -> bool:
        return bool(self.band or self.channel or self.frequency or self.mode or self.bandwidth)

    def __or__(self, other: "Marker") -> "Marker":
        """The other's parts, where it has them."""
        return Marker(
            other.band or self.band,
            other.channel or self.channel,
            other.frequency or self.frequency,
            other.mode or self.mode,
            other.bandwidth or self.bandwidth,
        )


@lru_cache(maxsize=4096)
def marker_of(heading: str) -> tuple[Marker, str]:
    """And what is left of the heading."""
    text = tidy(heading[:200])
    if pair := _PAIR.match(text):
        return Marker(channel=pair[1], frequency=pair[2]), (pair[3] or "").strip()
    if re.fullmatch("[0-9]{6,7}", text):  # an NR-ARFCN, or the EARFCN of a high band
        return Marker(channel=text), ""
    found = []
    for pattern in (_MODE, BAND, _CHANNEL, _FREQUENCY):
        match = pattern.search(text)
        found.append(match[match.lastindex or 0].replace("(", "") if match else "")
        text = pattern.sub(" ", text, count=1)
    mode, band, channel, frequency = found
    rest = tidy(re.sub(r"\(\s*\)|(?:^| )(?:at|[@/)])(?= |$)", " ", text)) if any(found) else text
    return Marker(band, channel, frequency, mode), rest


def bandwidth_of(heading: str) -> str:
    """In MHz, of a heading that is nothing but a channel's width."""
    return match[1] if (match := _BANDWIDTH.fullmatch(heading.strip())) else ""
