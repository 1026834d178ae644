"""What another sheet, or a report's text, says of the table of powers."""

import docx
import pytest

from reports.tables.reading import read_table
from tests.files.office import add_table, saved
from tests.tables.media_player import as_workbook

POWERS = [["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)"], ["VHT20", "5745", "29", "6"]]


def questions(data):
    table = read_table(data)
    assert table.faults == []
    return [point.question for point in table.points]


@pytest.mark.parametrize(("said", "count"), [("Yes", 1), ("No", 0)])
def test_a_list_of_features_tells_of_beamforming(said, count):
    book = as_workbook({"Power": POWERS, "EUT": [["Product", "Router"], ["Beamforming", said]]})
    assert sum("one gain" in question for question in questions(book)) == count


@pytest.mark.parametrize(
    ("paragraph", "count"),
    [
        ("The powers in this report are those of either transmit path.", 1),
        ("With several antenna ports, the power is measured at each port and summed.", 0),
    ],
)
def test_a_paragraph_far_from_the_table_may_say_per_chain(paragraph, count):
    document = docx.Document()
    document.add_paragraph(paragraph)
    document.add_heading("Results")
    add_table(document, POWERS)
    assert sum("per chain" in question for question in questions(saved(document))) == count


def test_a_description_of_the_product_gives_its_gain_unasked():
    document = docx.Document()
    add_table(document, [["Antenna type", "PCB"], ["Antenna gain", "3 dBi"], ["Supply", "Mains"]])
    document.add_heading("Results")
    add_table(document, [line[:3] for line in POWERS])
    table = read_table(saved(document))
    assert (table.points, [row.gains_dbi for row in table.rows]) == ([], [(3,)])
