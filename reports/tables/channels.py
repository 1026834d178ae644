"""The frequency of a channel number, where the row's band, radio and mode leave no doubt."""

import re
from functools import lru_cache

from reports.exposure.bands import bands_of
from reports.tables.text import plain

_NUMBER = re.compile(r"(?:ch(?:annel)?\.? ?|#)?([0-9]{1,7})")
_BLE = re.compile(r"\b(?:ble|btle|le)(?![a-z])|low energy")
_BLUETOOTH = re.compile(r"bluetooth|\b(?:bt|br|edr)(?![a-z])")
_802_15_4 = re.compile(r"802\.15\.4|zigbee|\bthread\b|^[| ]*o-?qpsk[| ]*$")
_LTE = re.compile(r"\blte|e-?utra|nb-?iot|\bcat[- .]?m")
_NR = re.compile(r"\b(?:5g ?)?nr(?![a-z])|\bfr[12]\b|\b(?:5g|n?sa)[- ]?n[0-9]")
_GSM = re.compile(r"gsm|gprs|\bedge\b|\b[pd]cs ?1[89]00")
_WCDMA = re.compile(r"w-?cdma|umts|hs[du]?pa|\brmc\b")
_CDMA = re.compile(r"(?<![a-z-])cdma|ev-?do|1xrtt|\bbc ?[01]")
_WIFI = re.compile(
    r"wi-?fi|wlan|802\.11|\b11(?:[abgn]|a[cx]|be)(?![a-z])|u-?nii|\b(?:v?ht|he|eht) ?[0-9]"
)
CELLULAR = ("LTE", "NR", "WCDMA", "GSM", "CDMA")
_TECHNOLOGIES = (
    ("WLAN", _WIFI),
    ("BLE", _BLE),
    ("Bluetooth", _BLUETOOTH),
    ("802.15.4", _802_15_4),
    ("LTE", _LTE),
    ("NR", _NR),
    ("WCDMA", _WCDMA),
    ("GSM", _GSM),
    ("CDMA", _CDMA),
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
        candidates |= _uplink_mhz("LTE", number)
    if _NR.search(said):
        candidates |= _nr_mhz(number)
    if _GSM.search(said):
        candidates |= _gsm_mhz(number, said)
    if _CDMA.search(said):
        candidates |= _cdma_mhz(number, said)
    if _WCDMA.search(said):
        candidates |= _uplink_mhz("WCDMA", number)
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
    """DCS 1800 and PCS 1900 share their numbers."""
    names = {"GSM 1800": "1900|pcs", "GSM 1900": "1800|dcs"}
    return _uplink_mhz("GSM", number, *(key for key, own in names.items() if re.search(own, said)))


def _cdma_mhz(number: int, said: str) -> set[float]:
    """3GPP2 C.S0057, band classes 0 and 1, reverse link."""
    if re.search(r"bc ?1\b|pcs|1900", said):
        return {round(1850 + number / 20, 2)} if number < 1200 else set()
    if re.search(r"bc ?0\b|cellular|850", said) and (1 <= number <= 799 or 991 <= number <= 1023):
        return {round(825 + 0.03 * (number - 1023 * (number > 799)), 2)}
    return set()


def _uplink_mhz(technology: str, number: int, *but_not: str) -> set[float]:
    own = (band for band in bands_of(technology) if band.key not in but_not)
    return set(filter(None, (band.channel_mhz(number) for band in own)))


def _nr_mhz(number: int) -> set[float]:
    """3GPP TS 38.104 table 5.4.2.1-1. No band lies under 410 MHz."""
    if 82_000 <= number < 600_000:
        return {number * 5 / 1000}
    if 600_000 <= number < 2_016_667:
        return {(3_000_000 + (number - 600_000) * 15) / 1000}
    if 2_016_667 <= number <= 3_279_165:
        return {(24_250_080 + (number - 2_016_667) * 60) / 1000}
    return set()
