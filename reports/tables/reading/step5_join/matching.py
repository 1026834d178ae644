"""Which lines of a side table are about a row: by mode, band, channel and antenna."""

import re
from dataclasses import dataclass
from functools import lru_cache

from reports.exposure.inputs import Span
from reports.tables.bands import band_span
from reports.tables.channels import channel_frequency_mhz, technology_of
from reports.tables.reading import shapes
from reports.tables.reading.draft import Draft
from reports.tables.reading.grid import Block
from reports.tables.reading.markers import BAND
from reports.tables.roles import IGNORE
from reports.tables.text import plain
from reports.tables.vocabulary import wording_of

_WORD = re.compile(r"11(?:a[cx]|be|[abgn])(?![a-z])|[^\W\d_]+|[0-9]+(?:\.[0-9]+)?")
_FILLER = set("ieee ht vht he eht mhz m bw band b mode all modes any".split())  # noqa: SIM905
_SAME = dict.fromkeys(("wifi", "wi", "fi"), "wlan") | {
    "bluetooth": "bt",
    "le": "ble",
    "umts": "wcdma",
}
_OF_A_TECHNOLOGY = {"wlan", "bt", "lte", "gsm", "wcdma"}
_BLUETOOTH_MODE = re.compile(r"gfsk|dqpsk|8-?dpsk|dh[135]")
_STANDARD = re.compile(
    r"(?:802\.)?11[a-z/]{1,9}(?:[- (]*(?:v?ht|he)?[0-9]{2,3}\b)?|[\w/-]*[fp]sk|\bble\b"
)
CHAIN_IN_TEXT = re.compile(
    r"[-_,( ]*(?<![a-z+&])(?<![+&] )"
    r"(?:(?:ant(?:enna)?|chain|port|path)[ .]?[0-9a-d]|(?<![0-9])(?:tx|rf|core)[0-3])\b\)?"
    r"(?! ?[+&]|[.,][0-9]| ?(?:db|gain))",
    re.IGNORECASE,
)
_WIDTH_IN_MODE = re.compile(r"(?<![0-9.])(?:20|40|80|160)(?![0-9.]| ?-?qam)")
_PLACES = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "主天线": 1, "副天线": 2, "主天線": 1, "副天線": 2}
_NEAR = 1.12  # A gain measured in mid-band serves the band.


@dataclass(frozen=True, slots=True)
class Subject:
    """What a row, or a line of a side table, is about."""

    names: tuple[frozenset[str], ...]  # alternatives, as in 802.11b/g/n
    span: Span | None
    channel: str
    antenna: str
    technology: str


def subject_of(draft: Draft, *, is_side: bool) -> Subject:
    band, radio, mode, caption = draft.labels
    channel, span = draft.cells.get("channel", ""), draft.span
    technology = technology_of(band, radio, mode).replace("BLE", "Bluetooth")
    if not span and (mhz := channel_frequency_mhz(channel, *draft.labels)):
        span = Span(mhz, mhz)
    if span and 2400 <= span.low_mhz <= 2480 and _BLUETOOTH_MODE.search(plain(mode)):
        technology = technology or "Bluetooth"
    if is_side and band and (named := band_span(band, radio, caption)):
        span, band = span or named, ""
    if is_side:  # Its caption counts only for the band and the standard that it names.
        if not (span or band) and len(titled := BAND.findall(caption)) == 1:
            span = band_span(titled[0]) if not band_span(radio, mode) else None
        has_own = mode or radio or "gain" in draft.cells
        caption = "" if has_own else " ".join(_STANDARD.findall(plain(caption)))
    names = _names(band, radio, mode, caption)
    return Subject(names, span, channel, draft.cells.get("antenna", ""), technology)


def bandwidths_of(block: Block, drafts: list[Draft]) -> dict[Draft, frozenset[float]]:
    """In MHz, from a column of them or else from the mode. A blank cell names none."""
    columns = [
        each.index
        for each in block.having(IGNORE)
        if each.says("^(?:(?:ch|channel) )?(?:bw|bandwidth|width)$") and each.unit in ("", "MHz")
        if "db" not in plain(each.heading) and "%" not in each.heading
    ]
    return {
        draft: _widths(draft.line.cell(columns[0]) if columns else "", draft.cells.get("mode", ""))
        for draft in drafts
    }


@lru_cache(maxsize=4096)
def _widths(cell: str, mode: str) -> frozenset[float]:
    if re.search("[-~<>≤≥]|to|all", plain(cell)):
        return frozenset()  # A range may hold any.
    in_mode = " ".join(_WIDTH_IN_MODE.findall(plain(mode)))
    return frozenset(shapes.numbers_in(cell or in_mode))


@lru_cache(maxsize=4096)
def _names(*labels: str) -> tuple[frozenset[str], ...]:
    text = plain(" ".join(BAND.sub(_cellular_only, label) for label in labels)).replace("802.", "")
    text = re.sub(r"(?<![a-z0-9])(a[cx]|be|n)(?=(?:20|40|80|160)\b)", r"11\1 ", text)
    while (
        listed := re.sub(r"(11[a-z]{1,2}) ?[/,] ?(a[cx]|be|[abgn])(?![a-z])", r"\1/11\2", text)
    ) != text:
        text = listed
    words = frozenset(_SAME.get(word, word) for word in _WORD.findall(text)) - _FILLER
    standards = {word for word in words if re.fullmatch("11[a-z]+", word)}
    if standards:
        return tuple(words - standards - {"wlan"} | {one} for one in standards)
    parts = re.split(r"[,;]| ?/ ?(?![0-9])", text)
    return tuple(_names(part)[0] for part in parts) if 1 < len(parts) < 10 else (words,)


def _cellular_only(match: re.Match[str]) -> str:
    """Other bands are matched by their frequencies."""
    return match[0] if re.match("lte|nr|wcdma|umts|gsm|pcs|dcs", match[0].lower()) else " "


@lru_cache(maxsize=4096)
def chain_named(antenna: str) -> int | None:
    """The number of "Ant 1", "Chain A" or "0". None for any other name, or several."""
    text = re.sub(r"^(?:#|no\.?|wf|wi-?fi|dac|out|ch|通道) ?(?=[0-8]$)", "", plain(antenna))
    if text in _PLACES:
        return _PLACES[text]
    if re.fullmatch("[0-8]|[a-h]", text):
        return int(text) if text.isdigit() else ord(text) - ord("a") + 1
    return wording_of(antenna).chain if text else None


def is_a_chain(antenna: str) -> bool:
    """As "Chain 0" is. "Ant 1" may name a whole array, and a bare 2 the number of chains."""
    return chain_named(antenna) is not None and bool(re.search("chain|port|path", plain(antenna)))


def names_one_chain(caption: str) -> bool:
    return len(CHAIN_IN_TEXT.findall(caption)) == 1 and "total" not in caption.lower()


def fit(side: Subject, row: Subject) -> tuple[int, int] | None:
    """How closely the side table's line names the row; None if it is about something else."""
    if side.antenna and row.antenna and not _is_same_antenna(side.antenna, row.antenna):
        return None
    is_kin = side.technology == row.technology != ""
    if side.technology and row.technology and not is_kin and _is_only_wifi(side):
        return None
    shared = [
        len(one & other)
        for one in side.names
        for other in row.names
        if one <= other
        or other <= one
        or (is_kin and one <= _OF_A_TECHNOLOGY)
        or (one & other) - {"wlan", "20", "40", "80"} == one - {"wlan"}
    ]
    if not shared:
        return None
    if not (side.span and row.span):
        return max(shared), 0 if _is_other_channel(side.channel, row.channel) else 1
    low, high = side.span.low_mhz, side.span.high_mhz
    if low <= row.span.high_mhz and row.span.low_mhz <= high:
        return max(shared), 1
    is_near = low == high and row.span.low_mhz / _NEAR <= low <= row.span.high_mhz * _NEAR
    return (max(shared), 0) if is_near else None


def _is_other_channel(side: str, row: str) -> bool:
    if row.isdecimal() and re.fullmatch(r"[0-9]{1,7}(?: ?[-~,/] ?[0-9]{1,7}){0,40}", plain(side)):
        runs = re.findall(r"([0-9]+)(?: ?[-~] ?([0-9]+))?", plain(side))
        return not any(int(low) <= float(row[:20]) <= int(high or low) for low, high in runs)
    places = {plain(name)[:3] for name in (side, row)}
    return len(places) == 2 and places <= {"low", "mid", "hig"}


def _is_only_wifi(side: Subject) -> bool:
    return all(names == {"wlan"} for names in side.names)


def _is_same_antenna(side: str, row: str) -> bool:
    """A row may name several, or name them in a way that cannot be told: then all count."""
    if "".join(plain(side).split()) in "".join(plain(row).split()):
        return True
    one, other = chain_named(side), chain_named(row)
    return (
        one == other
        if one is not None and other is not None
        else "+" in row or (other is None and one is not None)
    )
