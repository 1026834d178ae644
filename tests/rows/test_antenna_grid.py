import lxml.html
import pytest
from django.urls import reverse

from reports.models import Antenna, Evaluation, State
from tests.pages.reading import values_of

TABLE = "Antenna\tCable loss\t2400-2500\t5150-5850\nA\t0.5\t3.10\t4\nB\t\t2\t-\n"
STORED = {"A": ["0.5", "3.10", "4"], "B": ["0", "2"]}


class Tab:
    """The page as a browser holds it."""

    def __init__(self, client, device):
        self.client, self.url = client, reverse("antennas", args=[device.pk])
        self.show(client.get(self.url))

    def show(self, response):
        self.text, self.fields = response.text, {}
        for form in lxml.html.fromstring(self.text or "<p>").xpath("//form[@id='antennas']"):
            self.fields = values_of(form)
        return self.text or "saved"

    def send(self, action="save", **more):
        return self.show(self.client.post(self.url, self.fields | {"action": action} | more))


@pytest.fixture
def open_tab(technician, client_of, device):
    client = client_of(technician)
    tab = Tab(client, device)
    assert "2 antennas read" in tab.send("paste", text=TABLE)
    assert not Antenna.objects.exists()
    typed = tab.fields
    assert tab.send() == tab.send(**typed) == "saved"  # sent twice, it is saved once
    return lambda: Tab(client, device)


def stored():
    return {
        own.name: [str(own.cable_loss_db), *(str(gain.gain_dbi) for gain in own.gains.all())]
        for own in Antenna.objects.all()
    }


def test_an_unchanged_grid_changes_nothing(open_tab):
    assert open_tab().send() == "saved"
    assert stored() == STORED
    assert {own.version for own in Antenna.objects.all()} == {1}


def test_a_paste_keeps_what_was_typed_and_its_doubts_need_a_tick(open_tab):
    tab = open_tab()
    tab.fields["cell-1"][1] = "Whip"
    assert "keeps its cable loss of 0.5" in tab.send("paste", text="Ant\t2400-2500 (dBd)\na\t5")
    tab.send("paste", text="7\n\n", at="1 6")
    assert "tick that you have" in tab.send()
    assert tab.send(checked="on") == "saved"
    assert stored() == {"A": ["0.5", "7.15", "4"], "B": ["0", "2", "7"]}
    assert Antenna.objects.get(name="B").kind == "Whip"


@pytest.mark.parametrize(
    ("field", "column", "text", "message"),
    [
        ("cell-1", 5, "3±1", "B, Gain at 2400-2500 MHz: “3±1” is not a number"),
        ("cell-1", 7, "9", "Give this column’s frequency range"),
        ("cell-1", 0, "a", "Two antennas are called"),
        ("cell-1", 4, "-1", "not a possible loss"),
        ("cell-2", 5, "9", "Line 3, Name: This field is required"),
        ("cell-2", 0, "C", "at least one frequency range"),
        ("range", 1, "2.4-2.5 GHz", "two gains at 2400-2500 MHz"),
        ("range", 0, "LTE", "“LTE” is not a frequency"),
    ],
)
def test_a_bad_cell_saves_nothing_and_loses_nothing(open_tab, field, column, text, message):
    tab = open_tab()
    tab.fields["cell-0"][2] = "Kept"
    tab.fields[field][column] = text
    assert message in tab.send()
    assert (tab.fields["cell-0"][2], tab.fields[field][column]) == ("Kept", text)
    assert stored() == STORED
    assert not Antenna.objects.filter(maker="Kept")


def test_nobody_saves_over_a_colleague_unseen(open_tab):
    theirs, other_line, same_line, after_deletion = (open_tab() for _ in range(4))
    theirs.fields["cell-0"][5:7] = "9", "8"
    theirs.send()
    other_line.fields["cell-1"][5] = "6"
    assert other_line.send() == "saved"
    same_line.fields["cell-0"][6] = "5"
    assert "<td>8</td><td>5</td>" in same_line.send()
    assert stored() == {"A": ["0.5", "9", "8"], "B": ["0", "6"]}
    assert same_line.send() == "saved"
    assert stored() == {"A": ["0.5", "9", "5"], "B": ["0", "6"]}

    open_tab().send(**{"delete-1": "on"})
    after_deletion.fields["cell-1"][5] = "1"
    assert "(to be added again)" in after_deletion.send()
    assert after_deletion.send() == "saved"
    assert stored() == {"A": ["0.5", "9", "5"], "B": ["0", "1"]}


def test_a_refused_save_is_undone_whole(open_tab, make_evaluation):
    make_evaluation([{"radio": "WLAN", "frequency": "2412", "power": "20", "antenna": "B"}])
    tab = open_tab()
    assert "use “B”" in tab.send(**{"delete-0": "on", "delete-1": "on"})
    Evaluation.objects.update(state=State.IN_REVIEW)
    tab.fields["cell-0"][5] = "12"
    assert "is in review" in tab.send()
    assert (stored(), tab.fields["cell-0"][5]) == (STORED, "12")
