import itertools
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reports.forms.antennas.grid import AntennaGrid
from reports.forms.antennas.pasting import paste
from reports.tables.antennas.clipboard import pasted_lines
from reports.tables.antennas.layout import has_headings
from reports.tables.antennas.reading import read_antenna_table
from reports.tables.bounds import TableError

ISM, UNII_1 = "2400-2483.5", "5150-5250"
TWO = {"Ant 1": {ISM: "3.1", UNII_1: "4.2"}, "Ant 2": {ISM: "2.5", UNII_1: "5.0"}}


def read(text, html=""):
    """A bar stands for a tab, and a slash between spaces for a new line."""
    lines = pasted_lines(text.replace("|", "\t").replace(" / ", "\r\n"), html)
    assert has_headings(lines)
    return read_antenna_table(lines)


def gains(table):
    return {own.facts.get("name"): own.gains for own in table.antennas}


@pytest.mark.parametrize(
    "text",
    [
        "Antenna|2400-2483.5|5150-5250 / Ant 1|3.1|4.2 / Ant 2|2.5|5.0",
        "|2.4G|U-NII-1 / Ant 1|3.1|4.2 / Ant 2|2.5|5.0",
        "Frequency (GHz)|2.4-2.4835|5.15-5.25 / Ant 1|3.1|4.2 / Ant 2|2.5|5.0",
        (
            "Ant.|Port|Connector|Gain (dBi)| / |||WLAN 2.4GHz|5GHz Band 1 / "
            "1|2|I-PEX|3.1|4.2 / 2|1|I-PEX|2.5|5.0"
        ),
        (
            "|Peak gain (dBi)| / Antenna|2400~2483.5 MHz|UNII-1 (5150-5250) / "
            "Ant 1|3.1|4.2 / Ant 2|2.5|5.0"
        ),
        (
            "No.|Efficiency (%)||Gain (dBi)| / |2.4G|5G|2.4G|UNII-1 / "
            "1|55|60|3.1|4.2 / 2|50|52|2.5|5.0"
        ),
        (
            "Antenna|Frequency (MHz)|Gain (dBi) / Ant 1|2400-2483.5|3.1 / "
            "|5150-5250|4.2 / Ant 2|2400-2483.5|2.5 / |5150-5250|5.0"
        ),
        "Band|Antenna|Gain / 2.4 GHz|Ant 1|3.1 / |Ant 2|2.5 / U-NII-1|Ant 1|4.2 / |Ant 2|5.0",
        (
            "Ant,From (MHz),To (MHz),Peak Gain,Return loss (dB) / "
            "1,2400,2483.5,3.1,10 / 1,5150,5250,4.2,10 / 2,2400,2483.5,2.5,9 / 2,5150,5250,5.0,9"
        ),
        "Frequency (MHz)|Ant 1|Ant 2 / 2400-2483.5|3.1|2.5 / 5150-5250|4.2|5.0",
        "Frequency|1|2 / 2.4-2.4835|3.1|2.5 / 5.15-5.25|4.2|5.0",
        "Band|Antenna gain (dBi)| / |Ant 1|Ant 2 / 2.4 GHz|3.1|2.5 / UNII-1|4.2|5.0",
        "Antenna|Ant 1|Ant 2 / Type|PIFA|Dipole / 2400-2483.5|3.1|2.5 / 5150-5250|4.2|5.0",
        (
            "天线|频率 (MHz)|增益 (dBi) / Ant 1|2400～2483.5|3.1 / Ant 1|5150～5250|4.2 / "
            "Ant 2|2400～2483.5|2.5 / Ant 2|5150～5250|5.0"
        ),
    ],
)
def test_every_layout_gives_the_same_antennas(text):
    table = read(text)
    assert (gains(table), table.doubts) == (TWO, [])


def test_merged_cells_and_footnote_marks_come_from_the_html():
    html = """<table>
      <tr><td rowspan=2>Ant.<td rowspan=2>Type<td colspan=2><p>Gain</p><p>(dBi)</p>
      <tr><td>2.4 GHz<td>U-NII-1
      <tr><td>1<td rowspan=2>PIFA<td>3.1<sup>1</sup><td>4.2
      <tr><td>2<td colspan=2>2.5</table>"""
    table = read("", html)
    assert gains(table) == {
        "Ant 1": {ISM: "3.1*", UNII_1: "4.2"},
        "Ant 2": {ISM: "2.5", UNII_1: "2.5"},
    }
    assert [own.facts["kind"] for own in table.antennas] == ["PIFA", "PIFA"]


@pytest.mark.parametrize(
    ("text", "gain", "loss", "doubt"),
    [
        ("Antenna|2.4 GHz (dBd) / A|3", "3 dBd", None, None),
        ("Antenna|Gain (dBd)| / |5 GHz|2.4 GHz / A||3", "3 dBd", None, None),
        ("Frequency|Antenna|Gain|Unit / 2.4 GHz|A|3|dBd", "3 dBd", None, None),
        ("Antenna|2.4 GHz / A|3 / Gains in dBd", "3 dBd", None, "Not read"),
        ("Antenna|Band|Gain (dB ref. dipole) / Sector array|2.4 GHz|3", "3 dBd", None, None),
        ("Antenna|2.4 GHz| / |Gain|Loss / A|0.5|1", "0.5", "1", "taken as the cable loss"),
        ("Antenna|2.4 GHz|Cable loss (dB/100 m) / A|3|22", "3", None, "is left out"),
        ("Antenna|2.4 GHz|Configuration / A|3|MIMO", "3", None, "taken as the antenna set"),
        ("Antenna|Band|Gain (numeric) / A|2.4 GHz|0.5", "0.5 numeric", None, None),
        ("Antenna|Band|Gain H|Gain V / A|2.4 GHz|9|10", "10", None, "The higher"),
        ("Antenna|Band|Average gain|Peak gain / A|2.4 GHz|-2|3", "3", None, "Average gain"),
        ("Antenna|2.4 GHz / A|3 / Directional gain|6", "3", None, "Directional gain"),
        ("Antenna|Band|Gain|Booster (dB) / A|2.4 GHz|3|10", "3", None, "Booster"),
        ("Antenna|Band|Gain|Cable loss / A|2.4 GHz|3|2 / A|5 GHz|n/a|1", "3", "1", "The lowest"),
        ("Antenna|Band|Net gain|Cable loss / A|2.4 GHz|3|2", "3", "0", "include the cable"),
        ("Antenna|Band|Gain with cable loss|Cable loss / A|2.4 GHz|3|2", "3", "0", "include the"),
        ("Antenna|Band|Gain|Cable loss|Net gain / A|2.4 GHz|5|2|3", "5", "2", "The higher"),
        ("Antenna|Loss|2.4G / A|2|3 / Note: gain includes cable loss", "3", "0", "include the"),
        ("Antenna|Cable loss (dB)||Gain / |2.4G|5G|2.4G / A|1|2|3", "3", "1", "The lowest"),
    ],
)
def test_no_gain_is_read_lower_than_the_table_says(text, gain, loss, doubt):
    table = read(text)
    (antenna,) = table.antennas
    assert (antenna.gains, antenna.facts.get("cable_loss_db")) == ({ISM: gain}, loss)
    assert doubt in " ".join(table.doubts) if doubt else not table.doubts


def test_one_name_in_two_sets_is_two_antennas():
    table = read("Set|Ant|2.4 GHz / Internal|1|3 / |2|4 / External|1|9")
    assert [(*own.facts.values(), own.gains[ISM]) for own in table.antennas] == [
        ("Ant 1 (Internal)", "Internal", "3"),
        ("Ant 2", "Internal", "4"),
        ("Ant 1 (External)", "External", "9"),
    ]
    assert table.doubts == ["An antenna with a blank set is put in the set above it."]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Ant|Type|2.4G|5G / 1|PIFA|3|4 / 2|5|6", "Line 3 has 3 cells"),
        ("Antenna|Frequency|Average gain / A|2400|3", "No column holds a peak gain"),
        ("Antenna|2.4 GHz (dBi) / A|3 / All gains are in dBd", "both dBd and dBi"),
        ("Antenna|2.4G|5G / A|3|4 / Antenna|5G|2.4G / B|5|6", "second table"),
        ("Antenna|2.4 GHz|5 GHz", "no lines"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(text, cause):
    with pytest.raises(TableError, match=cause):
        read(text)


def test_a_cellular_band_is_its_uplink_and_a_bare_band_number_is_left_to_be_asked():
    table = read("Antenna|LTE Band 2|n71|Band 3 / Main|1|2|3")
    assert gains(table) == {"Main": {"1850-1910": "1", "663-698": "2", "Band 3": "3"}}


_CELLS = st.sampled_from(
    [
        "",
        "Ant 1",
        "1",
        "3.5",
        "2.4G",
        "5150-5850",
        "Gain",
        "dBd",
        "Frequency",
        "From",
        "To",
        "Set",
        "Cable loss",
        "Type",
        "Net gain",
        "Average",
        "n/a",
        "<sup>1</sup>",
        "&#1;<br>&#1;",
        '"',
    ]
)


@given(st.integers(1, 5).flatmap(lambda n: st.lists(st.lists(_CELLS, min_size=n, max_size=n))))
def test_any_paste_is_read_or_refused(lines):
    html = "".join(f"<tr><td>{'<td>'.join(line)}" for line in lines)
    text = "\n".join(map("\t".join, lines))
    for markup, at in itertools.product(("", f"<table>{html}"), (None, (0, 0), (-1, 5))):
        grid = AntennaGrid()
        grid.leave_room()
        with suppress(TableError):
            paste(grid, text, markup, at)
        assert {len(line.texts) for line in grid.lines} == {len(grid.keys)}
