"""Columns, by their many names. A doubtful one must never lower the exposure in silence."""

import pytest

from reports.exposure.power import emission_of
from reports.tables.reading import Choices, read_table

# 20 dBm into 5 dBi is an EIRP of 25 dBm.
PLAIN = {"Frequency (MHz)": "2412", "Measured power (dBm)": "20", "Gain (dBi)": "5"}
FREQUENCY, POWER, GAIN = PLAIN


def as_text(columns, without=()):
    columns = {key: text for key, text in PLAIN.items() if key not in without} | columns
    return ("\t".join(columns) + "\n" + "\t".join(columns.values())).encode()


def read(columns, without=()):
    return read_table(as_text(columns, without))


def eirp_dbm(table):
    assert table.faults == []
    (row,) = table.rows
    return pytest.approx(emission_of(row).eirp_dbm, abs=0.006)


@pytest.mark.parametrize(
    ("replaced", "heading", "cell"),
    [
        (FREQUENCY, "Channel / Frequency (MHz)", "6/2437"),
        (FREQUENCY, "Frequency (MHz) / Channel", "1880/18900"),
        (FREQUENCY, "Channel (MHz)", "6 (2437)"),
        (FREQUENCY, "Centre (GHz)", "2.412"),
        (FREQUENCY, "Freq (Hz)", "2.412E+09"),
        (FREQUENCY, "Band (MHz)", "2 400 ~ 2 483.5"),
        (POWER, "Pt (dBm)", "20"),
        (POWER, "Cond. (dBm)", "+20.0"),
        (POWER, "TXP (mW)", "100"),
        (POWER, "PEP (W)", "0.1"),
        (POWER, "Carrier (Watts)", "0.1"),
        (POWER, "DL power (dBm)", "20"),
        (POWER, "Power", "20 dBm (100 mW)"),
        (POWER, "Power¹ (dBm)", "20*"),
        (POWER, "Output power with duty factor (dBm)", "20"),
        (POWER, "Target power W/tolerance [dBm]", "19.0 ± 1.0"),
        (POWER, "Tune–up Pwr. (dBm)", "18 - 20"),
        (GAIN, "Gt (dBi)", "5 (Note 1)"),
        (GAIN, "Antenna (dBd)", "2.85"),
        (GAIN, "Gain (ratio)", "3.162"),
        (GAIN, "Antenna gain (unitless)", "3.162"),
        (GAIN, "Antenna gain, log", "5"),
    ],
)
def test_another_name_gives_the_same_result(replaced, heading, cell):
    table = read({heading: cell}, without=[replaced])
    assert eirp_dbm(table) == 25
    assert 1800 < table.rows[0].frequency.low_mhz < 2500


@pytest.mark.parametrize(
    "names",
    [
        ("Ant I", "Ant II"),
        ("AntA", "AntB"),
        ("ANT_A", "ANT_B"),
        ("TX A", "TX B"),
        ("Ant(1)", "Ant(2)"),
        ("Ant No.1", "Ant No.2"),
        ("1st chain power", "2nd chain power"),
        ("Stream 1", "Stream 2"),
        ("Power WF1", "Power WF2"),
    ],
)
def test_chains_add(names):
    columns = {f"{name} (dBm)": "20" for name in names} | {"DG (dBi)": "5"}
    assert eirp_dbm(read(columns, without=[POWER, GAIN])) == 28.01


@pytest.mark.parametrize("names", [("H", "V"), ("C0", "C1"), ("left", "right")])
def test_powers_that_may_be_chains_are_asked_about(names):
    (fault,) = read({f"Power {name} (dBm)": "20" for name in names}, without=[POWER]).faults
    assert "if they are chains" in fault.message


@pytest.mark.parametrize(
    ("columns", "expected_dbm"),
    [
        ({"TU (dBm)": "22"}, 27),
        ({"Tune-up power setting (dBm)": "22"}, 27),
        ({"Max tune-up power for SAR (dBm)": "22"}, 27),
        ({"Variation (dB)": "±2"}, 27),
        ({"Tune-up EIRP (dBm)": "27"}, 27),
        ({"Maximum power (W)": "1"}, 35),
        ({"Total power (mW)": "200"}, 28.01),
        ({"Target (dBm)": "20", "Max tune-up power (mW)": "200"}, 28.01),
        ({"Remark": "tune-up 22 dBm"}, 27),
        ({"Antenna quantity": "4"}, 31.02),
        ({"Target (mW)": "100", "Tolerance (%)": "20"}, 25.79),
        ({"Rated power": "1", "Unit": "W"}, 35),
        ({"Minimum antenna cable loss (dB)": "1"}, 24),
        ({"Max. TX duty-cycle in %": "10"}, 15),
        ({"Duty factor": "1"}, 25),
    ],
    ids=str,
)
def test_a_further_column_is_applied(columns, expected_dbm):
    assert eirp_dbm(read(columns)) == expected_dbm


def test_the_gain_of_another_antenna_is_no_restatement():
    columns = {"Whip gain (dBi)": "5", "Yagi gain (dBd)": "7"}
    assert eirp_dbm(read(columns, without=[GAIN])) == 29.15


def test_effective_radiated_power_is_against_a_dipole():
    table = read({"Effective radiated power (dBm)": "25"}, without=[POWER, GAIN])
    assert eirp_dbm(table) == 27.15


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("DC", "12"),
        ("DC input power (W)", "12"),
        ("Cable", "3"),
        ("Cable length (m)", "3"),
        ("Cable loss (dB/m)", "3"),
        ("Duty cycle limit (%)", "1"),
        ("Duty on time (ms)", "12"),
        ("Frequency tolerance (kHz)", "20"),
        ("Measurement uncertainty (dB)", "±0.8"),
        ("Crest factor (dB)", "8"),
        ("Power level", "7"),
        ("Limit (W)", "1"),
        ("Rx gain (dBi)", "9"),
        ("Qty", "1"),
    ],
)
def test_a_column_that_is_none_of_our_business_changes_nothing(heading, cell):
    table = read({heading: cell})
    assert eirp_dbm(table) == 25
    assert (table.warnings, table.points) == ([], [])


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Deviation (dB)", "±2"),
        ("Range", "20±2"),
        ("Scaling factor", "1.5"),
        ("Number of carriers", "4"),
        ("Ext. att (dB)", "20"),
        ("Pad (dB)", "20"),
        ("FEM gain (dB)", "20"),
        ("Reflector gain (dB)", "12"),
        ("Gain tolerance (dB)", "1"),
        ("Downlink power (dBm)", "30"),
        ("Total radiated power (dBm)", "30"),
        ("Power (x10 mW)", "20"),
        ("Power type", "ERP"),
        ("Body loss (dB)", "3"),
        ("Free space loss (dB)", "30"),
        ("Duty cycle (%)", "0.98"),
        ("Upper limit (dBm)", "22"),
        ("Spec. power (dBm)", "22"),
        ("Delta (dB)", "2"),
    ],
)
def test_a_doubtful_column_is_asked_about_until_it_is_answered(heading, cell):
    data = as_text({heading: cell})
    table = read_table(data)
    (point,) = table.points
    assert f"“{heading}”" in point.question
    assert eirp_dbm(read_table(data, Choices(answers={point.key: "leave-out"}))) == 25
    answer = Choices(columns={table.blocks[0].signature: {3: ("ignore", "")}})
    assert eirp_dbm(read_table(data, answer)) == 25


@pytest.mark.parametrize(
    ("replaced", "heading"),
    [
        (GAIN, "Net antenna gain (dBi)"),
        (GAIN, "Gain including cable loss (dBi)"),
        (POWER, "Power at antenna input (dBm)"),
        (POWER, "Power after cable loss (dBm)"),
    ],
)
def test_a_loss_is_not_taken_twice(replaced, heading):
    table = read({heading: "5", "Cable loss (dB)": "2"}, without=[replaced])
    assert table.rows[0].cable_loss_db == 0
    assert f"already be counted in “{heading}”" in table.points[0].question


@pytest.mark.parametrize(("heading", "cell"), [("Mode", "HT20 MIMO"), ("Antenna", "Ant 1+2")])
def test_chains_that_only_a_label_names_are_asked_about(heading, cell):
    table = read({heading: cell})
    assert eirp_dbm(table) == 25
    assert ["several chains" in point.question for point in table.points] == [True]


def test_ground_reflection_is_warned_of():
    (warning,) = read({"Ground reflection factor": "2.56"}).warnings
    assert "reflection" in warning.message
