import re

import pytest

from reports.tables.rows import read_row
from reports.workflow.rows.presets import presets

# 47 CFR 15.247 and 15.407; by number, the uplink bands of 3GPP TS 36.101 and 38.101-1.
EDGES_MHZ = {
    "902-928 MHz": (902, 928),
    "2.4 GHz": (2400, 2483.5),
    "U-NII-1": (5150, 5250),
    "U-NII-2A": (5250, 5350),
    "U-NII-2C": (5470, 5725),
    "U-NII-3": (5725, 5850),
    "U-NII-5": (5925, 6425),
    "U-NII-6": (6425, 6525),
    "U-NII-7": (6525, 6875),
    "U-NII-8": (6875, 7125),
    "1": (1920, 1980),
    "2": (1850, 1910),
    "3": (1710, 1785),
    "4": (1710, 1755),
    "5": (824, 849),
    "7": (2500, 2570),
    "8": (880, 915),
    "12": (699, 716),
    "13": (777, 787),
    "14": (788, 798),
    "17": (704, 716),
    "20": (832, 862),
    "25": (1850, 1915),
    "26": (814, 849),
    "28": (703, 748),
    "30": (2305, 2315),
    "38": (2570, 2620),
    "40": (2300, 2400),
    "41": (2496, 2690),
    "48": (3550, 3700),
    "66": (1710, 1780),
    "71": (663, 698),
    "77": (3300, 4200),
    "78": (3300, 3800),
}


def frequencies_mhz(preset, line, mode):
    labels = {"radio": preset["radio"], "band": line["band"], "mode": mode}
    rows = [read_row(labels | {"channel": str(number)}) for number in line.get("channels", ())]
    return [row.frequency.low_mhz for row in rows] or line["frequencies_mhz"]


@pytest.mark.parametrize("preset", presets(), ids=lambda preset: preset["name"])
def test_every_channel_lies_in_its_band(preset):
    for line in preset["lines"]:
        low, high = EDGES_MHZ[re.sub("LTE B|NR n", "", line["band"])]
        for mode in line["modes"]:
            found = frequencies_mhz(preset, line, mode)
            assert [low, *found, high] == sorted([low, *found, high]), (line["band"], mode)
            if width := re.fullmatch(r"QPSK (\d+) MHz", mode):
                half = int(width[1]) / 2
                edges = (found[0] - half, found[-1] + half)
                assert edges == pytest.approx((low, high), abs=0.02), line["band"]
