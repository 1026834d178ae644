"""How figures, names and lines are set."""

from dataclasses import replace

import pytest

from reports.documents.lines import Type
from reports.documents.pdf import render_pdf
from reports.documents.sections.row_tables import band_beside
from reports.documents.text import maths, unbroken
from reports.documents.word import render_word
from reports.exposure.inputs import Conditions, Row, Span, TuneUp
from tests.delivery.reading import pdf_text, word_text
from tests.documents.snapshots import row, snapshot


def every_wrapping(text, narrowest_em):
    for width_em in range(narrowest_em, 30):
        yield ["".join(run.text for run in line) for line in Type(1).wrap(text, width_em)]


def test_a_tiny_figure_is_a_power_of_ten_and_a_measured_field_goes_with_its_row():
    remote = Row(Span(433.92, 433.92), "Remote", field_dbuv_m=57.3, field_distance_m=3)
    text = pdf_text(render_pdf(snapshot([remote], arithmetic=True)))
    # (733 µV/m × 3 m / 0.2 m)² / 3770 = 3.205e-8 mW/cm², against 0.2893
    assert "3.206 × 10⁻⁸" in text
    assert "20 × √(1.108 × 10⁻⁷)" in text
    assert "e-" not in text.replace("time-", "").replace("tune-", "").replace("Plane-", "")
    assert text.count("433.92 57.30 at 3 m") == 2


def test_no_line_ends_inside_a_quantity_or_after_log():
    text = maths("66.65 dBµV/m + 20 log r − 104.77 = 1.062 × 10⁻⁷ mW, at 20 cm")
    for lines in every_wrapping(text, 8):
        for whole in ("20 log r", "1.062 × 10⁻⁷", "20 cm"):
            assert any(whole in line for line in lines)
    assert unbroken("It is E + 20 log r − 104.77 here").split(" ") == [
        "It",
        "is",
        "E + 20 log r − 104.77".replace(" ", "\N{NO-BREAK SPACE}"),
        "here",
    ]


def test_chinese_lines_neither_start_with_a_closing_mark_nor_end_with_an_opening_one():
    text = "地址：新竹市（科學園區）研新三路，電話：一二三。「備註」、完"
    for lines in every_wrapping(text, 5):
        assert "".join(lines) == text
        assert not any(line[0] in "：），。」、" or line[-1] in "（「" for line in lines)


@pytest.mark.parametrize(
    ("radio", "band", "shown"),
    [
        ("WLAN 2.4 GHz", "2.4GHz", ""),
        ("WLAN2.4G", "2.4 GHz", ""),
        ("5GHz Wi-Fi", "5 GHz", ""),
        ("WLAN 2.5 GHz", "5 GHz", "5 GHz"),
        ("LTE B25", "B2", "B2"),
        ("WLAN 2.4/5 GHz", "5 GHz", "5 GHz"),
    ],
)
def test_a_band_is_named_once(radio, band, shown):
    assert band_beside(radio, band) == shown


def test_each_chain_has_a_column_and_powers_have_the_same_digits():
    chains = {"chain_powers_dbm": (22.1, 22.2, 22.3, 22.4), "gains_dbi": (3, 3.1, 3.2, 3.3)}
    router = replace(row(dbm=None, mode="HE40", mimo="cdd", tune_up=TuneUp(29)), **chains)
    text = pdf_text(render_pdf(snapshot([router], power_table=True)))
    assert "22.10 22.20 22.30 22.40 28.27 29.00 29.00 3.30" in text
    assert "3.00 3.10 3.20 3.30 CDD 3.30" in text


@pytest.mark.parametrize(
    ("tier", "cited", "other"),
    [("general", "1999/519", "2013/35"), ("occupational", "2013/35", "1999/519")],
)
def test_only_the_source_of_the_tier_is_cited(tier, cited, other):
    whole = snapshot([row()], ["eu"], Conditions(tier=tier), layout="report", arithmetic=True)
    text = word_text(render_word(whole), body_only=True)
    assert cited in text.partition("user manual")[2].partition("To stay within")[2]
    assert text.count(other) == 1  # over the other tier's table
