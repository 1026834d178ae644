"""What a filing must still say where the lab or the device is not the usual one."""

from dataclasses import replace
from io import BytesIO
from itertools import combinations
from zipfile import ZipFile

import pytest

from reports.documents.excel import render_workbook
from reports.documents.word import render_word
from reports.exposure.inputs import Conditions
from tests.delivery.reading import word_text
from tests.documents.snapshots import DEVICE, LAB, RULES, row, snapshot


def words(*rows, **choices):
    return word_text(render_word(snapshot(*rows, **choices)), body_only=True)


def test_renamed_markets_keep_their_labels_and_their_french():
    rules = replace(RULES["fcc"], market="USA"), replace(RULES["ised"], market="ISED")
    device = replace(DEVICE, ised_number="00000-AP200")
    text = words([row(dbi=None)], rules, Conditions(solve_gain=True), device=device)
    wanted = (
        "Contains FCC ID: ZZZ-AP200",
        "Contains IC: 00000-AP200",
        "installez et utilisez cet équipement",
        "N’utilisez que des antennes",
    )
    assert [own for own in wanted if own not in text] == []


def test_an_exemption_that_hands_a_row_to_the_far_field_formula_warns_of_the_near_field():
    # λ/2π is 351.87 cm at 13.56 MHz.
    assert "20 cm is within λ/2π (351.87 cm)" in words([row(13.56)], ["fcc-sar-exclusion"])


@pytest.mark.parametrize("attach_data", [True, False])
def test_a_report_refers_to_its_attachment_only_if_it_has_one(attach_data):
    bands = {"B2": 1880, "B4": 1732, "B5": 836, "B12": 707, "B13": 782}
    rows = [row(mhz, radio="LTE", band=band) for band, mhz in bands.items()]
    pairs = Conditions(together=tuple(combinations((f"LTE:{band}" for band in bands), 2)))
    text = words(rows, conditions=pairs, layout="report", lab=replace(LAB, attach_data=attach_data))
    assert "10 combinations of bands" in text
    assert ("attached data" in text) == attach_data


def test_the_workbook_shows_a_tiny_figure_with_a_power_of_ten():
    # 10⁻⁵ mW over 5,026.5 cm² is 1.989 × 10⁻⁹ mW/cm², too long for its column in decimals.
    book = ZipFile(BytesIO(render_workbook(snapshot([row(dbm=-50, dbi=0)]))))
    assert b'formatCode="0.000E+00"' in book.read("xl/styles.xml")
