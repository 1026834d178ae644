"""Sums over radios in an exhibit. At 20 cm, 4πR² is 5026.5 cm²."""

import docx
import pytest

from reports.exposure import Conditions
from reports.tables.files import read_sheets
from reports.tables.reading import Choices
from reports.workflow.exhibits import check_exhibit
from tests.files.office import add_table, saved

pytestmark = pytest.mark.django_db

HEADINGS = "Radio;Frequency (MHz);Power (dBm);Gain (dBi);Power density (mW/cm2);Ratio"
WIFI = "Wi-Fi;2412;27;3;0.1989;0.1989"  # 1000 mW, against 1
SLOWER = "Wi-Fi;2437;24;3;0.0997;0.0997"  # 501.2 mW
LORA = "LoRa;915;27;0;0.0997;0.1635"  # 501.2 mW, against 0.61
BLE = "BLE;2402;20;0;0.0199;0.0199"
ROWS = f"{HEADINGS}\n{WIFI}\n{LORA}\n"


def checked(data):
    found = check_exhibit(read_sheets(data), Choices(), ["fcc"], Conditions())
    assert (found.table.faults, found.table.points) == ([], [])
    return found.sums


def outcomes(text):
    return [(own.outcome, own.right) for own in checked(text.encode())]


@pytest.mark.parametrize(
    "layout",
    [
        ROWS + "Wi-Fi + LoRa = 0.1989/1 + 0.0997/0.61 = {} < 1",
        ROWS + "Sum: (0.1989/1.0)+(0.0997/0.61) = 0.1989 + 0.1635 = {}",
        ROWS + "Co-location: 0.1989 (Wi-Fi) + 0.1635 (LoRa) = {} ≤ 1.0",
        ROWS + "Total;;;;;{}",
        ROWS + "\nCase;Calculation;Result\nBoth;0.1989/1 + 0.0997/0.61;{}",
        f"{HEADINGS}\n{WIFI}\n{SLOWER}\n{LORA}\nSum of the worst ratios;;;;;{{}}",
        f"{HEADINGS};Sum of ratios\n{WIFI};{{}}\n{LORA};",
        ROWS + "\nWi-Fi ratio;LoRa ratio;Σ ratios;Limit;Result\n0.1989;0.1635;{};1;Pass",
        ROWS + "\nSimultaneous transmission\nCase;Wi-Fi;LoRa;Total;Limit\n1;0.1989;0.1635;{};1",
        ROWS
        + "\nRadio;S (mW/cm2);Limit (mW/cm2);Total ratio\nWi-Fi;0.1989;1;\nLoRa;0.0997;0.61;{}",
    ],
)
def test_a_total_is_added_again(layout):
    ((outcome, right),) = outcomes(layout.format("0.362"))
    assert (outcome, float(right)) == ("right", pytest.approx(0.3624, abs=0.00011))
    (wrong,) = checked(layout.format("0.326").encode())
    assert (wrong.outcome, wrong.right, wrong.flatters) == ("wrong", right, True)


def test_per_cents_and_decimal_commas():
    assert outcomes(ROWS + "19,89 % + 16,35 % = 35,2 %") == [("wrong", "36.24%")]


def test_each_combination_has_its_own_total():
    table = "\nRadio;Ratio;Sum\nWi-Fi;0.1989;0.3624\nLoRa;0.1635;\nWi-Fi;0.1989;0.25\nBLE;0.0199;"
    assert outcomes(f"{ROWS}{BLE}\n{table}") == [("right", "0.3624"), ("wrong", "0.2188")]


def test_a_sum_of_a_wrong_ratio_is_wrong_however_well_it_is_added():
    rows = f"{HEADINGS}\n{WIFI}\nLoRa;915;27;7;0.4997;0.4997\n"  # 2512 mW: 0.4997 / 0.61 = 0.8192
    (own,) = checked(f"{rows}0.1989 + 0.4997 = 0.6986 < 1".encode())
    assert (own.outcome, own.right, own.exceeds) == ("wrong", "1.018", True)
    assert own.note == "0.4997 should be 0.8192."
    assert outcomes(f"{rows}0.1989/1 + 0.4997/0.61 = 1.018") == [("right", "1.018")]


def test_a_total_that_leaves_a_radio_out_is_not_called_right():
    (own,) = checked(f"{ROWS}{BLE}\nTotal;;;;;0.2188".encode())
    assert (own.outcome, [*map(str, own.terms)]) == ("unchecked", ["0.1989", "0.0199"])


@pytest.mark.parametrize(
    "text",
    [
        "MPE ratio: S1/L1 + S2/L2 + 0.1 = 0.5",
        "For the MPE, 2400 + 83.5 = 2483.5 MHz",
        "Ratio = 2 x 0.1 + 0.2 = 0.4",
        "Samples: 2 + 3 = 5",
        "MPE: EIRP = 20 + 3 = 23.5",
        "0.1 + " * 160 + "x = 1",
    ],
)
def test_other_arithmetic_is_passed_over(text):
    assert outcomes(ROWS + text) == []


def test_a_word_file_has_its_sums_in_merged_cells_and_paragraphs():
    document = docx.Document()
    add_table(document, [line.split(";") for line in ROWS.splitlines()])
    document.add_heading("Simultaneous transmission")
    rows = [["Radio", "Ratio", "Total ratio"], ["Wi-Fi", "0.1989", "0.3"], ["LoRa", "0.1635", None]]
    add_table(document, rows)
    document.add_heading("Conclusion")
    document.add_paragraph("The sum is 0.1989 + 0.1635 = 0.3624, which is under 1.")
    assert [own.outcome for own in checked(saved(document))] == ["wrong", "right"]
