import pytest

from reports.exposure.bands import bands, cellular_band, cellular_bands

NAMES = {
    "LTE B2": ["B2", "b02", "LTE Band 2", "LTE-B2", "LTEB2", "Band 2", "2A", "FDD 2", "LTE 2"],
    "LTE B41": ["41C", "TDD Band 41 (HPUE)", "E-UTRA band41", "ＬＴＥ　Ｂ４１", "LTE_B41 20 MHz"],
    "LTE B12": ["Cat-M1 B12", "NB-IoT Band 12", "Cat 4 B12", "4G B12", "LTE B12 (699-716 MHz)"],
    "NR n71": ["n71", "N71", "n71A", "NR Band n71", "5G NR n71", "5GNR 71", "NR B71", "5G n71"],
    "NR n77": ["n77(2A)", "FR1 n77", "n77 (Part 27O)", "SA n77"],
    "WCDMA B5": ["WCDMA V", "WCDMA Band V", "Band V", "UMTS 850", "WCDMA B5", "W-CDMA FDD V"],
    "GSM 850": ["GSM850", "GSM 850", "GPRS-850", "GSM 850 2 slots", "GSM 850 MHz", "EDGE 850"],
    "GSM 1900": ["PCS1900", "GSM 1900 (4 Tx slots)"],
}


@pytest.mark.parametrize("key", NAMES)
def test_a_band_is_known_by_the_names_that_people_give_it(key):
    assert {name: getattr(cellular_band(name), "key", None) for name in NAMES[key]} == (
        dict.fromkeys(NAMES[key], key)
    )


@pytest.mark.parametrize(
    ("labels", "keys"),
    [
        (("B2", "WCDMA"), ["WCDMA B2"]),
        (("71", "5G NR"), ["NR n71"]),
        (("n71", "LTE"), ["NR n71"]),
        (("850", "WWAN", "GPRS"), ["GSM 850"]),
        (("B2", "LTE/WCDMA", "RMC"), ["WCDMA B2"]),
        (("LTE B2", "WLAN + LTE"), ["LTE B2"]),
        (("LTE B12/17",), ["LTE B12", "LTE B17"]),
        (("DC_2A_n71A",), ["LTE B2", "NR n71"]),
        (("Band 4", "WLAN"), []),
        (("Band II", "Radio", "802.11a"), []),
        (("B2/B999",), []),
    ],
)
def test_the_radio_and_mode_say_whose_band_it_is(labels, keys):
    assert [band.key for band in cellular_bands(*labels)] == keys


def test_other_text_names_no_band():
    texts = ["", "2", "5G", "6E", "2.4G", "2.4 GHz", "U-NII-2A", "802.11n20", "Ant B", "LTE 5 MHz"]
    assert [text for text in texts if cellular_bands(text)] == []
    assert cellular_band("B12/B17") is None


def test_every_cellular_key_names_its_own_band():
    cellular = [band for band in bands().values() if band.technology != "WLAN"]
    assert [cellular_band(band.key) for band in cellular] == cellular


@pytest.mark.parametrize(
    ("key", "channel", "mhz"),
    [
        ("GSM 850", 190, 836.6),
        ("GSM 900", 62, 902.4),
        ("GSM 900", 1086, None),
        ("GSM 1900", 661, 1880),
        ("WCDMA B4", 1413, 1732.6),
        ("LTE B66", 132322, 1745),
        ("LTE B2", 19200, None),
        ("NR n41", 518598, 2592.99),
        ("NR n77", 656000, 3840),
    ],
)
def test_channels_as_test_reports_print_them(key, channel, mhz):
    assert bands()[key].channel_mhz(channel) == mhz
