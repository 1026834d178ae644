"""Antennas that an import makes change no row's result. EIRP = power + gain - loss."""

import pytest

from reports.workflow.evaluations.snapshots import snapshot_of
from tests.evidence.importing import answer, import_table, warnings_of
from tests.evidence.pages import click, press, upload
from tests.fixtures_review import fresh

HEADINGS = "Radio,Frequency (MHz),Antenna,Power (dBm),Gain (dBi),Cable loss (dB)\n"


def eirps_of(evaluation):
    result = snapshot_of(fresh(evaluation)).result
    assert [own.message for own in result.findings if own.code == "check-input"] == []
    return [round(row.eirp_dbm, 2) for row in result.assessments[0].rows]


def test_an_antenna_carries_its_rows_losses_and_gives_none_to_a_blank(make_evaluation, technician):
    rows = "A,2437,Whip,20,3,1\nB,5180,Whip,20,5,1.5\nB,5500,Whip,20,4,\nB,5785,Whip,20,5,1.5\n"
    evaluation = import_table(make_evaluation([]), technician, HEADINGS + rows)
    [whip] = evaluation.device.antennas_by_name().values()
    assert whip.cable_loss_db == 1.5
    assert [own.gain_dbi for own in whip.gains] == [3, 5, 4, 5]
    assert eirps_of(evaluation) == [22, 23.5, 24, 23.5]


@pytest.mark.parametrize("cells", [{"antenna": "whip", "gain": "3"}, {"directional_gain": "3"}])
def test_its_loss_reaches_no_row_that_was_there(make_evaluation, technician, cells):
    other = make_evaluation([{"radio": "A", "frequency": "2437", "power": "20"} | cells])
    evaluation = import_table(make_evaluation([]), technician, HEADINGS + "A,2437,Whip,20,3,2\n")
    assert (eirps_of(other), eirps_of(evaluation)) == ([23], [21])


def test_its_loss_goes_when_the_answer_that_gave_it_does(make_evaluation, technician, client_of):
    evaluation = make_evaluation([])
    table = HEADINGS.replace("Gain", "Net gain") + "A,2437,Whip,30,8,3\n"
    press(click(upload(client_of(technician), evaluation, table), "0.6291"), "append")
    assert eirps_of(evaluation) == [35]
    assert "1.255" in warnings_of(evaluation)["lower-reading"]
    answer(evaluation, technician, max)
    assert eirps_of(evaluation) == [38]
