"""The documents of the methods for a product that is worn or held."""

import re
from dataclasses import replace

import pytest

from reports.documents.attachment import public_json
from reports.documents.markets import for_market, market_numbers
from reports.documents.pdf import render_pdf
from reports.documents.word import render_word
from reports.exposure.antennas import Antenna, Gain
from reports.exposure.inputs import Conditions, Row, Span, TuneUp
from tests.delivery.reading import pdf_pages, word_text
from tests.documents.snapshots import ISSUED, row, snapshot

BLUETOOTH = [
    row((2402, 2480), 3, 1, radio="Bluetooth", mode=mode, tune_up=TuneUp(3, 1, 1))
    for mode in ("GFSK", "π/4-DQPSK", "8DPSK", "LE 1M", "LE 2M")
]
NFC = Row(Span(13.56, 13.56), "NFC", field_dbuv_m=66.65, field_distance_m=3, integral=True)
MIXED = [
    row(2480, 4, 1, radio="BLE", distance_cm=0.2, body_part="limb"),
    row(915, 14, 0, radio="LoRa", distance_cm=6),
    NFC,
    row(1880, 24, 2, radio="LTE", distance_cm=20),
]
ALL_AT_ONCE = Conditions(distance_cm=0.5, together=(("BLE", "LoRa", "NFC", "LTE"),))


def words(*rows, **choices):
    return word_text(render_word(snapshot(*rows, **choices)), body_only=True)


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_one_bluetooth_radio_under_v06_takes_two_pages(paper):
    chip = Antenna("Chip", (Gain(Span(2400, 2483.5), 1),))
    near = Conditions(distance_cm=0.5)
    whole = snapshot(BLUETOOTH, ["fcc-sar-exclusion"], near, antennas=(chip,), paper=paper)
    pages = pdf_pages(render_pdf(whole))
    assert len(pages) == 2
    # 2.512 mW / 5 mm × √2.48 is 0.7911; with 3 mW, as the rule rounds it, 0.9.
    assert "GFSK 2402-2480 4.00 2.512 0.7911 0.9 3.0" in " ".join(pages)


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        ("fcc-sar-exclusion", ["SAR Test Exclusion", "KDB 447498 D01 v06", "× √f ≤ N"]),
        ("ised-sar-exemption", ["SAR Evaluation Exemption", "Table 11", "2,450 3 7 16 32 56"]),
        ("eu-low-power", ["Low-Power Exclusion", "EN 62479", "10–300,000 20 40"]),
    ],
)
def test_each_method_has_its_own_words_and_none_of_mpe(rules, said):
    text = words(BLUETOOTH, [rules], Conditions(distance_cm=0.1), arithmetic=True, power_table=True)
    assert [own for own in said if own not in text] == []
    assert not re.search("MPE|Permissible|far.field|density|/cm²|W/m²|aximum gain|1.1310", text)
    assert ("0.5 cm (5 mm) stands in for 0.1 cm" in text) == (rules != "eu-low-power")


def test_v06_says_nothing_of_a_gain_that_it_does_not_use():
    text = words(BLUETOOTH, ["fcc-sar-exclusion"], Conditions(distance_cm=0.5), arithmetic=True)
    assert not re.search("EIRP|dBi|and antenna gain", text)
    assert "the rounded value decides" in text


def test_near_and_far_radios_get_a_table_for_each_kind_of_route():
    pdf = render_pdf(snapshot(MIXED, ["fcc-sar-exclusion"], ALL_AT_ONCE, power_table=True))
    text = " ".join(pdf_pages(pdf))
    for scope in ("Step a, at 0.2 cm", "Step b and Step c, at 0.5 to 6 cm", "MPE, at 20 cm"):
        assert f"Worst case of each mode and band: {scope}" in text
    assert "0.2 cm (BLE); 0.5 cm (NFC); 6 cm (LoRa); 20 cm (LTE)" in text
    assert "this device is assessed at 20 cm" not in text
    assert (
        "at least 0.2 cm between the antennas of BLE and a hand, wrist, foot or ankle, at least "
        "0.5 cm between the antennas of NFC and any person, at least 6 cm between the antennas of "
        "LoRa and any person, and at least 20 cm between the antennas of LTE and any person."
    ) in text
    assert text.count("66.65") == 3  # its power, its result and its share of the sum


@pytest.mark.parametrize("rules", ["fcc-sar-exclusion", "ised-sar-exemption", "eu-low-power"])
@pytest.mark.parametrize("field_dbuv_m", [66.65, 20])
def test_a_sum_adds_up_as_printed(rules, field_dbuv_m):
    rows = [*MIXED[:2], replace(NFC, field_dbuv_m=field_dbuv_m), MIXED[3]]
    text = words(rows, [rules], ALL_AT_ONCE)
    terms, total = re.search(r"Sum of ratios: (.*?) = (\S+)", text).groups()
    terms = terms.replace(" × 10", "e").translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789"))
    pairs = [term.split(" / ") for term in terms.split(" + ")]
    assert len(pairs) == 4
    added = sum(float(value) / float(limit) for value, limit in pairs)
    assert f"{added:.{len(total) - 2}f}" == total


def test_a_markets_document_has_none_of_the_others_procedures_or_remarks():
    own_words = {
        "United States": "FCC [A-HJ-Z]|KDB|CFR|United States|SAR-77|step-a",
        "Canada": "ISED S|RSS|Canada|sar-table",
        "European Union": "EN 62479|Europe|1999/519|low-power",
    }
    rows = [*MIXED, row(2437, 16, 0, radio="WLAN", reported_sar_w_kg=0.19)]
    report = replace(ISSUED, market_numbers=market_numbers("N", own_words, {}), sar_report="SAR-77")
    rules = ["fcc-sar-exclusion", "ised-sar-exemption", "eu-low-power"]
    whole = snapshot(rows, rules, ALL_AT_ONCE, report=report, arithmetic=True, layout="report")
    for market in own_words:
        part = for_market(whole, market)
        for said in word_text(render_word(part)), public_json(part).decode():
            assert [name for name, own in own_words.items() if re.search(own, said)] == [market]
