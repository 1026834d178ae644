import re

import pytest

from reports.tables.rows import read_row
from reports.workflow.rows.presets import presets

# 47 CFR 15.247 and 15.407.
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
}
PRESETS = {preset["name"]: preset for preset in presets()}


def frequencies_mhz(preset, line, mode):
    labels = {"radio": preset["radio"], "band": line["band"], "mode": mode}
    rows = [read_row(labels | {"channel": str(number)}) for number in line.get("channels", ())]
    return [row.frequency.low_mhz for row in rows] or line["frequencies_mhz"]


def test_every_channel_lies_in_its_band():
    for preset in presets():
        for line in preset["lines"]:
            stated = re.search(r"\((.+)-(.+)\)", line.get("label", ""))
            low, high = map(float, stated.groups()) if stated else EDGES_MHZ[line["band"]]
            for mode in line["modes"]:
                found = frequencies_mhz(preset, line, mode)
                assert [low, *found, high] == sorted([low, *found, high]), (line["band"], mode)
                if width := re.fullmatch(r"QPSK (\d+) MHz", mode):
                    half = int(width[1]) / 2
                    edges = (found[0] - half, found[-1] + half)
                    assert edges == pytest.approx((low, high), abs=0.03), line["band"]


@pytest.mark.parametrize(
    ("name", "band", "channels"),
    [
        ("GSM uplink, Canada", "GSM 1900", [[512, 661, 810]] * 4),
        ("GSM uplink, European Union", "GSM 900", [[975, 37, 124]] * 4),
        ("WCDMA uplink, United States", "WCDMA B2", [[9262, 9400, 9538]]),
        ("LTE uplink, United States", "LTE B71", [[133147, 133297, 133447]]),
        ("LTE uplink, United States", "LTE B8", [[21640]]),  # 899 MHz, 3 MHz wide
        ("LTE uplink, Canada", "LTE B26", [[26815, 26915, 27015]]),
        ("LTE uplink, Canada", "LTE B1", []),
        # 3455.01 to 3544.98 MHz, and 3705 to 3975 MHz.
        (
            "NR uplink, United States",
            "NR n77",
            [[630334, 633332, 636332], [647000, 656000, 665000]],
        ),
        ("NR uplink, whole bands", "NR n41", [[500202, 518598, 537000]]),
        ("Wi-Fi 2.4 GHz, European Union", "2.4 GHz", [[1, 7, 13], [3, 7, 11]]),
        ("Wi-Fi 6 GHz, European Union", "U-NII-7", []),
    ],
)
def test_each_market_gets_its_own_range(name, band, channels):
    assert [line["channels"] for line in PRESETS[name]["lines"] if line["band"] == band] == channels


@pytest.mark.parametrize("gigahertz", ["2.4", "5", "6"])
def test_every_wifi_width_has_802_11be(gigahertz):
    assert all("802.11be" in own["modes"][-1] for own in PRESETS[f"Wi-Fi {gigahertz} GHz"]["lines"])
