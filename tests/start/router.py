"""A 4×4 dual-band router's workbook as a lab keeps it, and its result worked out apart."""

import math

from tests.tables.media_player import as_workbook

GAINS_DBI = {"2.4 GHz": (3.1, 3.0, 2.8, 3.2), "5 GHz": (4.1, 4.4, 4.0, 4.2)}
CHANNELS = {"2.4 GHz": {1: 2412, 6: 2437, 11: 2462}, "5 GHz": {36: 5180, 48: 5240, 149: 5745}}
MODES = {"2.4 GHz": ("802.11n HT20", "802.11ax HE20"), "5 GHz": ("802.11ac VHT20", "802.11ax HE20")}
TUNE_UP_TOP_DBM = 26


ANTS = [f"Ant {n}" for n in range(1, 5)]
ANTENNAS = [
    ["Antenna", "Type", "Gain 2400-2483.5 MHz (dBi)", "Gain 5150-5850 MHz (dBi)"],
    *([own, "Dipole", *gains] for own, *gains in zip(ANTS, *GAINS_DBI.values(), strict=True)),
]


def workbook(has_antennas=True):
    totals = "Total (dBm)", "Total tune-up (dBm)", "Result"
    powers = [
        ["Conducted output power, 4×4 router"],
        [],
        ["Mode", "Channel", "Freq. (MHz)", *(f"{own} (dBm)" for own in ANTS), *totals],
    ]
    for band, modes in MODES.items():
        for mode in modes:
            for channel, mhz in CHANNELS[band].items():
                powers.append([mode, channel, mhz, 19.1, 18.9, 19.0, 19.0, 25.02, "25±1", "Pass"])
    return as_workbook({"Power": powers} | ({"Antennas": ANTENNAS} if has_antennas else {}))


def ratios(distance_cm):
    """Of each band, against 1 mW/cm², with the chains correlated (KDB 662911)."""
    gains = (sum(10 ** (dbi / 20) for dbi in own) ** 2 / 4 for own in GAINS_DBI.values())
    return [10 ** (TUNE_UP_TOP_DBM / 10) * gain / (4 * math.pi * distance_cm**2) for gain in gains]
