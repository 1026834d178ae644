import json
import random
from dataclasses import replace
from io import StringIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse

from reports.documents.markets import market_numbers
from reports.documents.pdf import render_pdf
from reports.models import Antenna, Device, Evaluation, HistoryEntry
from reports.workflow.evaluations.snapshots import snapshot_of
from tests.depth import tries
from tests.fixtures_lab import ROW

GAIN = {"frequency": {"low_mhz": 2400, "high_mhz": 2500}, "gain_dbi": 2}


@pytest.fixture
def upload(client_of, technician):
    client = client_of(technician)

    def upload(content):
        content = content if isinstance(content, bytes) else json.dumps(content).encode()
        file = SimpleUploadedFile("report", content)
        return client.post(reverse("import-report"), {"file": file}, follow=True)

    return upload


@pytest.fixture
def data(examples):
    """The example with two antenna sets and a simultaneous group, as another lab's JSON."""
    made = json.loads(snapshot_of(examples[1]).to_json())
    made["report"]["number"] = "THEIRS-1"
    return made


def notices(response):
    return [str(own) for own in response.context["messages"] if own.level_tag == "warning"]


def newest():
    return Evaluation.objects.latest("pk")


def put(data, path, value):
    *parents, last = path
    for key in parents:
        data = data[key]
    data[last] = value


def test_each_example_comes_back_the_same_from_its_pdf(examples, upload):
    for example in examples:
        theirs = snapshot_of(example)
        number = f"THEIRS-{example.pk}"
        each = market_numbers(number, example.markets, {})
        theirs = replace(theirs, report=replace(theirs.report, number=number, market_numbers=each))
        assert notices(upload(render_pdf(theirs))) == []
        assert newest().device != example.device
        assert snapshot_of(newest()) == theirs
        assert {*map(str, newest().device.radios.all())} == {row.radio for row in theirs.rows}
    assert HistoryEntry.objects.latest("pk").via == "import"


def test_an_issued_pdf_becomes_an_unnumbered_draft_in_its_own_lab(issued, upload):
    (notice,) = notices(upload(bytes(issued.issued_report.pdf)))
    assert "already has the number “R-1”" in notice
    assert (newest().state, newest().number) == ("draft", "")


def test_the_number_of_an_abandoned_report_is_free(evaluation, upload):
    pdf = render_pdf(snapshot_of(evaluation))
    Evaluation.objects.update(state="abandoned")
    upload(pdf)
    assert (newest().state, newest().number) == ("draft", "R-1")


def test_a_pdf_from_the_command_imports(upload, tmp_path):
    (tmp_path / "rows.csv").write_text("Frequency (MHz),Power (dBm),Gain (dBi)\n2437,30,0\n")
    call_command("evaluate", tmp_path / "rows.csv", pdf=tmp_path / "out.pdf", stdout=StringIO())
    (notice,) = notices(upload((tmp_path / "out.pdf").read_bytes()))
    assert "no applicant" in notice
    assert snapshot_of(newest()).result.assessments[0].highest_ratio == pytest.approx(0.19894, 1e-4)


def test_an_antenna_with_only_a_directional_gain_comes_back(device, make_evaluation, upload):
    Antenna.objects.create(device=device, name="Array")
    row = ROW | {"antenna": "Array", "gain": "", "directional_gain": "11"}
    theirs = snapshot_of(make_evaluation([row], number=""))
    assert notices(upload(render_pdf(theirs))) == []
    assert newest().device != device
    assert snapshot_of(newest()) == theirs
    assert theirs.result.assessments[0].highest_ratio == pytest.approx(0.5885, abs=5e-5)


def test_the_near_body_settings_and_columns_come_back(make_evaluation, upload):
    row = ROW | {"power": "-3", "gain": "0", "nss": "1"}
    rows = [row, row | {"distance": "15 mm", "body_part": "trunk", "reported_sar": "0.8"}]
    settings = {"use": "held", "body_part": "limb", "route": "1-mw", "sar_report": "S-7"}
    rules, distances = ["fcc-exemption", "ised-sar-exemption"], {"Canada": 1.0}
    made = make_evaluation(rows, rules, "0.5", number="", market_distances_cm=distances, **settings)
    assert notices(upload(render_pdf(snapshot_of(made)))) == []
    assert newest() != made
    assert snapshot_of(newest()) == snapshot_of(made)


def test_the_files_results_are_not_trusted(data, upload):
    data["cells"][0] |= {"power": "45", "tune_up": ""}
    told = " ".join(notices(upload(data)))
    assert snapshot_of(newest()).result.verdict == "exceeds"
    assert "The verdict here is “Exceeds the limit”, but the file says “Complies”" in told
    assert "differ from the file’s in row 1, and in the simultaneous sums" in told


def test_other_tables_are_pointed_out(data, upload):
    data["rule_sets"][0]["rows"][4]["density"]["a"] = 2.0
    data["rule_sets"][1] |= {"key": "mars", "name": "Martian limits"}
    first, second = notices(upload(data))
    assert "FCC MPE limits: this lab’s table differs" in first
    assert "no table for “Martian limits”" in second


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        (("format_version",), 3, "later version"),
        (("device", "product"), "x" * 201, "Product: Ensure this value has at most 200"),
        (("antennas", 0, "gains", 0, "gain_dbi"), float("nan"), "Gain (dBi): "),
        (("antennas", 0, "gains"), [GAIN] * 201, "used. Please submit at most 200 forms."),
        (("antennas", 0, "cable_loss_db"), -3, "Cable loss (dB): "),
        (("conditions", "distance_cm"), 0, "damaged"),
        (("conditions", "together"), [["A"]], "at least two radios"),
        (("options", "first_page"), -1, "First page number: "),
        (("rule_sets",), [], "none of the file’s rule sets"),
        (("cells", 5, "ratio"), "0", "no column “ratio”"),
        (("cells", 5, "mode"), "x" * 5000, "Row 6 has a cell"),
        (("cells",), [], "power rows"),
    ],
)
def test_a_bad_file_stores_nothing(data, upload, path, value, cause):
    put(data, path, value)
    before = Device.objects.count(), Evaluation.objects.count()
    assert cause in upload(data).context["form"].errors["file"][0]
    assert (Device.objects.count(), Evaluation.objects.count()) == before


@pytest.mark.parametrize("content", [b"", b"%PDF-1.7 and no more", b"{", b"{}", b'{"a":' * 9999])
def test_other_files_are_refused(upload, content):
    assert upload(content).context["form"].errors["file"]


def leaves(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(min(len(value), 1)):
            yield from leaves(value[key], (*path, key))
    else:
        yield path, value


def test_no_damage_gives_a_server_error(data, upload):
    pick = random.Random(1)
    odd = {
        str: ["", "\0", "x" * 3000, "0001-01-01"],
        float: [float("nan"), float("inf"), -1e308, 0],
        int: [-1, 10**30],
    }
    read = [(path, type(value)) for path, value in leaves(data) if type(value) in odd]
    for path, kind in pick.sample(read, tries(40)):
        damaged = json.loads(json.dumps(data))
        put(damaged, path, pick.choice(odd[kind]))
        assert upload(damaged).status_code == 200, path
