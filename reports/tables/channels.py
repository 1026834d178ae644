"""The frequency of a channel number, where the row's band, radio and mode leave no doubt."""

import re
from functools import lru_cache

from reports.tables.text import plain

# 3GPP TS 36.101 table 5.7.3-1, uplink: band -> first EARFCN, last EARFCN, lowest frequency in MHz.
_LTE_UPLINK = {
    1: (18000, 18599, 1920),
    2: (18600, 19199, 1850),
    3: (19200, 19949, 1710),
    4: (19950, 20399, 1710),
    5: (20400, 20649, 824),
    7: (20750, 21449, 2500),
    8: (21450, 21799, 880),
    12: (23010, 23179, 699),
    13: (23180, 23279, 777),
    14: (23280, 23379, 788),
    17: (23730, 23849, 704),
    18: (23850, 23999, 815),
    19: (24000, 24149, 830),
    20: (24150, 24449, 832),
    25: (26040, 26689, 1850),
    26: (26690, 27039, 814),
    28: (27210, 27659, 703),
    30: (27660, 27759, 2305),
    34: (36200, 36349, 2010),
    38: (37750, 38249, 2570),
    39: (38250, 38649, 1880),
    40: (38650, 39649, 2300),
    41: (39650, 41589, 2496),
    42: (41590, 43589, 3400),
    43: (43590, 45589, 3600),
    48: (55240, 56739, 3550),
    66: (131972, 132671, 1710),
    71: (133122, 133471, 663),
}
# 3GPP TS 25.101 table 5.0A, uplink: first and last UARFCN, and the offset in MHz from a fifth of it.
_WCDMA_UPLINK = (
    (9612, 9888, 0),
    (9262, 9538, 0),
    (1312, 1513, 1450),
    (4132, 4233, 0),
    (2712, 2863, 340),
)
_NUMBER = re.compile(r"(?:ch(?:annel)?\.? ?|#)?([0-9]{1,7})")
_BLE = re.compile(r"\b(?:ble|btle|le)(?![a-z])|low energy")
_BLUETOOTH = re.compile(r"bluetooth|\b(?:bt|br|edr)(?![a-z])")
_802_15_4 = re.compile(r"802\.15\.4|zigbee|\bthread\b")
_LTE = re.compile(r"\blte|e-?utra|nb-?iot|\bcat[- .]?m")
_NR = re.compile(r"\b(?:5g ?)?nr(?![a-z])|\bfr[12]\b")
_GSM = re.compile(r"gsm|gprs|\bedge\b|\b[pd]cs ?1[89]00")
_WCDMA = re.compile(r"w-?cdma|umts|hs[du]?pa|\brmc\b")
_WIFI = re.compile(
    r"wi-?fi|wlan|802\.11|\b11(?:[abgn]|a[cx]|be)(?![a-z])|u-?nii|\b(?:v?ht|he|eht) ?[0-9]"
)
_TECHNOLOGIES = (
    ("WLAN", _WIFI),
    ("BLE", _BLE),
    ("Bluetooth", _BLUETOOTH),
    ("802.15.4", _802_15_4),
    ("LTE", _LTE),
    ("NR", _NR),
    ("WCDMA", _WCDMA),
    ("GSM", _GSM),
)
_WIFI_BANDS = {
    2: re.compile(r"\b2[.,]4|(?<=[a-z])2[.,]4|11[bg]\b"),
    5: re.compile(r"(?<![0-9.])5(?:\.[0-9])? ?g|u-?nii[- ]?[1-4]|11ac?\b|\bvht"),
    6: re.compile(r"(?<![0-9.])6 ?g|\b6e\b|u-?nii[- ]?[5-8]"),
}


@lru_cache(maxsize=4096)
def channel_frequency_mhz(channel: str, *labels: str) -> float | None:
    """`labels` are the row's band, radio and mode, in any order."""
    match = _NUMBER.fullmatch(plain(channel))
    if not match:
        return None
    number, said = int(match[1]), plain(" | ".join(labels))
    candidates: set[float] = set()
    if _BLE.search(said):
        candidates |= {2402 + 2 * number} if number <= 39 else set()
    elif _BLUETOOTH.search(said):
        candidates |= {2402 + number} if number <= 78 else set()
    if _802_15_4.search(said):
        candidates |= _802_15_4_mhz(number)
    if _WIFI.search(said):
        candidates |= _wifi_mhz(number, said)
    if _LTE.search(said):
        candidates |= _lte_mhz(number)
    if _NR.search(said):
        candidates |= _nr_mhz(number)
    if _GSM.search(said):
        candidates |= _gsm_mhz(number, said)
    if _WCDMA.search(said):
        candidates |= {
            round(number / 5 + mhz, 1) for a, b, mhz in _WCDMA_UPLINK if a <= number <= b
        }
    return float(candidates.pop()) if len(candidates) == 1 else None


@lru_cache(maxsize=4096)
def technology_of(*labels: str) -> str:
    said = plain(" | ".join(labels))
    return next((name for name, pattern in _TECHNOLOGIES if pattern.search(said)), "")


def _802_15_4_mhz(number: int) -> set[float]:
    if 11 <= number <= 26:
        return {2405 + 5 * (number - 11)}
    return {906 + 2 * (number - 1)} if 1 <= number <= 10 else set()


def _wifi_mhz(number: int, said: str) -> set[float]:
    if re.search(r"11a[dhy]\b|halow", said):
        return set()
    by_band = {}
    if 1 <= number <= 14:
        by_band[2] = 2484 if number == 14 else 2407 + 5 * number
    if (32 <= number <= 144 and number % 2 == 0) or (149 <= number <= 177 and number % 2):
        by_band[5] = 5000 + 5 * number
    if number == 2 or (number <= 233 and number % 2):
        by_band[6] = 5935 if number == 2 else 5950 + 5 * number
    named = [band for band, pattern in _WIFI_BANDS.items() if pattern.search(said)]
    bands = named or ([2, 5] if re.search(r"11n\b|\bht ?[24]0", said) else [2, 5, 6])
    return {by_band[band] for band in bands if band in by_band}


def _gsm_mhz(number: int, said: str) -> set[float]:
    """3GPP TS 45.005 table 2-2, uplink. DCS 1800 and PCS 1900 share their numbers."""
    plans = [(0, 124, 890.0), (128, 251, 824.2), (975, 1023, 880.2)]
    plans += [(512, 885, 1710.2)] * (not re.search("1900|pcs", said))
    plans += [(512, 810, 1850.2)] * (not re.search("1800|dcs", said))
    return {round(mhz + (number - a) / 5, 1) for a, b, mhz in plans if a <= number <= b}


def _lte_mhz(number: int) -> set[float]:
    return {
        round(low_mhz + (number - first) / 10, 1)
        for first, last, low_mhz in _LTE_UPLINK.values()
        if first <= number <= last
    }


def _nr_mhz(number: int) -> set[float]:
    """3GPP TS 38.104 table 5.4.2.1-1. No band lies under 410 MHz."""
    if 82_000 <= number < 600_000:
        return {number * 5 / 1000}
    if 600_000 <= number < 2_016_667:
        return {(3_000_000 + (number - 600_000) * 15) / 1000}
    if 2_016_667 <= number <= 3_279_165:
        return {(24_250_080 + (number - 2_016_667) * 60) / 1000}
    return set()
