import json
import os
import re
import subprocess
import sys
from io import StringIO

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command

from reports.models import Evaluation
from tests.delivery.reading import pdf_text, word_text
from tests.delivery.spreadsheets import sheets_of
from tests.tables.media_player import LINES, PRINTED, as_text, as_workbook

pytestmark = pytest.mark.django_db

# A published figure: 23.71 dBm into 11 dBi is 0.5885 mW/cm² at 20 cm.
ONE_ROW = "Radio,Mode,Frequency (MHz),Power (dBm),Gain (dBi)\nWLAN,802.11b,2412,23.71,11\n"


@pytest.fixture
def evaluate(tmp_path, monkeypatch):
    """Gives the exit status, and standard output or the refusal."""
    monkeypatch.chdir(tmp_path)

    def run(table, *arguments):
        (tmp_path / "table").write_bytes(table.encode() if isinstance(table, str) else table)
        output = StringIO()
        try:
            call_command("evaluate", "table", *arguments, stdout=output, stderr=StringIO())
        except CommandError as error:
            return error.returncode, str(error)
        except SystemExit as stop:
            return stop.code, output.getvalue()
        return 0, output.getvalue()

    return run


def test_the_json_has_its_published_keys(evaluate):
    status, output = evaluate(ONE_ROW, "--json", "--rules", "ised-exemption", "--rules", "fcc")
    result = json.loads(output)
    exemption, limits = result["assessments"]
    assert (status, result["verdict"]) == (1, "not-exempt")
    assert [exemption["rules"], limits["rules"]] == ["ised-exemption", "fcc"]
    assert [limits[key] for key in ("tier", "distance_cm", "verdict")] == [
        "general",
        20,
        "complies",
    ]
    labels = {"radio": "WLAN", "band": "2.4 GHz", "mode": "802.11b", "verdict": "complies"}
    figures = {"power_dbm": 23.71, "gain_dbi": 11, "eirp_dbm": 34.71, "max_gain_dbi": 13.303}
    figures |= {"density_mw_cm2": 0.5885, "limit_mw_cm2": 1, "ratio": 0.5885}
    for row in (*limits["rows"], *limits["worst"]):
        assert row.items() >= labels.items() | {("antenna_set", "")}
        assert {key: row[key] for key in figures} == pytest.approx(figures, rel=1e-4)
        assert row["min_distance_cm"] == pytest.approx(15.342, rel=1e-4)
    (row,) = exemption["rows"]
    assert row["route"] == "eirp"
    assert [row["compared_mw"], row["threshold_mw"]] == pytest.approx([2958, 2684], rel=1e-3)
    finding = next(each for each in result["findings"] if each["code"] == "no-tune-up")
    assert (finding["severity"], finding["row"]) == ("warning", 1)
    assert not Evaluation.objects.exists()


@pytest.mark.parametrize(
    ("arguments", "status", "ratio"),
    [
        ([], 0, 0.5885),
        (["--tier", "occupational"], 0, 0.5885 / 5),
        (["--distance-cm", "40"], 0, 0.5885 / 4),
        (["--reflection", "2.56"], 1, 0.5885 * 2.56),
    ],
)
def test_the_conditions_apply(evaluate, arguments, status, ratio):
    found, output = evaluate(ONE_ROW, "--json", *arguments)
    assert found == status
    assert json.loads(output)["assessments"][0]["rows"][0]["ratio"] == pytest.approx(ratio, 1e-4)


def test_radios_that_transmit_together_add(evaluate):
    together = ["--together", "BT, BLE,WLAN 2.4 GHz,WLAN 5 GHz", "--together", "BT,BLE"]
    groups = json.loads(evaluate(as_text(), "--json", *together)[1])["assessments"][0]
    sums = [group["sum_of_ratios"] for group in groups["simultaneous"]]
    assert sums == pytest.approx([0.06419, 0.00309], abs=5e-6)


def test_an_undetermined_row_is_no_pass(evaluate):
    status, output = evaluate(ONE_ROW.replace("2412", "200000"))
    assert (status, output.splitlines()[-1]) == (1, "Verdict: Undetermined")


def test_the_text_shows_the_worst_rows_or_all(evaluate):
    worst, every = evaluate(as_text())[1], evaluate(as_text(), "--all-rows")[1]
    assert "0.04883" in worst
    assert (worst.count("802.11g"), every.count("802.11g")) == (1, 3)


def test_printed_results_are_audited(evaluate):
    findings = json.loads(evaluate(PRINTED, "--json")[1])["findings"]
    wrong = [each["row"] for each in findings if each["code"] == "printed-mismatch"]
    assert wrong == [1, 3, 4, 5, 7, 8, 10]


def test_a_warning_of_the_reader_is_a_finding(evaluate):
    findings = json.loads(evaluate(ONE_ROW + "Note: duty cycle 50%", "--json")[1])["findings"]
    assert any("Line 3" in each["message"] and each["row"] is None for each in findings)


def test_sheets_are_chosen_by_name(evaluate):
    book = as_workbook({"BT": LINES[:10], "WLAN": [LINES[0], *LINES[13:]]})
    status, refusal = evaluate(book)
    assert (status, "--sheet" in refusal) == (2, True)
    output = evaluate(book, "--json", "--sheet", "BT", "--sheet", "WLAN")[1]
    assert len(json.loads(output)["assessments"][0]["rows"]) == 51


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--rules", "mars"], "no rule set “mars”"),
        (["--distance-cm", "0"], "distance"),
        (["--distance-cm", "nan"], "distance"),
        (["--reflection", "3"], "1, 2.56 or 4"),
        (["--together", "WLAN,LTE"], "LTE"),
        (["--together", ","], "names of radios"),
        (["--sheet", "Power"], "no sheet “Power”"),
        (["--xlsx", "missing/out.xlsx"], "Cannot write"),
        (["--xlsx", "table"], "a file of their own"),
    ],
)
def test_a_bad_option_is_refused(evaluate, arguments, words):
    status, refusal = evaluate(ONE_ROW, *arguments)
    assert (status, words in refusal) == (2, True)


@pytest.mark.parametrize("layout", ["appendix", "report"])
def test_each_document_holds_the_result(evaluate, tmp_path, lab, layout):
    outputs = ["--pdf", "a.pdf", "--docx", "a.docx", "--xlsx", "a.xlsx", "--layout", layout]
    names = ["--report-number", "R-77", "--fcc-id", "EXAMPLE-77", "--appendix", "f"]
    assert evaluate(ONE_ROW, *outputs, *names)[0] == 0
    pdf = pdf_text((tmp_path / "a.pdf").read_bytes())
    for text in (pdf, word_text((tmp_path / "a.docx").read_bytes())):
        assert [words for words in ("0.5885", "R-77", "DRAFT") if words not in text] == []
    assert "EXAMPLE-77" in pdf
    assert ("Appendix F" in pdf) == (layout == "appendix")
    assert "0.58847" in str(sheets_of((tmp_path / "a.xlsx").read_bytes()))


def test_all_rows_prints_the_power_table(evaluate, tmp_path):
    evaluate(as_text(), "--docx", "worst.docx")
    evaluate(as_text(), "--docx", "all.docx", "--all-rows")
    assert "9.66" not in word_text((tmp_path / "worst.docx").read_bytes())
    assert "9.66" in word_text((tmp_path / "all.docx").read_bytes())


def test_a_refused_table_leaves_no_document(evaluate, tmp_path):
    assert evaluate(ONE_ROW.replace(",11", ","), "--pdf", "a.pdf")[0] == 2
    assert not (tmp_path / "a.pdf").exists()


@pytest.mark.parametrize(
    ("table", "status", "causes"),
    [
        (ONE_ROW.replace("802.11b", "π/4"), 0, []),
        (ONE_ROW.replace("23.71", "33"), 1, []),
        (ONE_ROW + "BT,a,x,4,2\nBT,b,2402,NaN,2\n", 2, ["Line 3", "(MHz)", "Line 4", "(dBm)"]),
    ],
)
def test_as_a_program_with_no_installation_and_an_ascii_terminal(tmp_path, table, status, causes):
    home = tmp_path / "home"
    changes = {"FARFIELD_HOME": str(home), "PYTHONIOENCODING": "ascii", "DATABASE_URL": ""}
    run = subprocess.run(
        [sys.executable, settings.BASE_DIR / "manage.py", "evaluate", "-"],
        input=table.encode(),
        env=os.environ | changes,
        capture_output=True,
        check=False,
    )
    assert run.returncode == status
    assert (b"Verdict" in run.stdout) == (status != 2)
    assert [cause for cause in causes if cause.encode() not in run.stderr] == []
    assert b"Traceback" not in run.stderr
    assert not (home / "postgres" / "data").exists()


# 28 dBm into 8 dBi is a ratio of 0.792 at 20 cm, and 2 dB more is 1.255.
DOUBTFUL = "Frequency (MHz),Power (dBm),Boost (dB),Gain (dBi),S (mW/cm2)\n2437,{},2,8,0.7\n"


def test_a_point_that_turns_the_verdict_is_refused_until_it_is_answered(evaluate):
    status, refusal = evaluate(DOUBTFUL.format(28))
    assert (status, "“Boost (dB)”" in refusal) == (2, True)
    assert "exceeds, at a ratio of 1.255" in refusal
    assert "complies, at a ratio of 0.792" in refusal
    answers = re.findall(r"--answer (\S+)", refusal)
    assert [evaluate(DOUBTFUL.format(28), "--answer", own)[0] for own in answers] == [1, 0]
    assert evaluate(DOUBTFUL.format(28).replace(",2,", ",3,"), "--answer", answers[1])[0] == 2


def test_other_points_and_wrong_results_are_told_but_not_attached(evaluate, tmp_path):
    status, output = evaluate(DOUBTFUL.format(20), "--json", "--pdf", "out.pdf")
    result = json.loads(output)
    (point,) = result["open_points"]
    assert (status, point["cells"][1]["text"]) == (0, "2")
    assert [own["eirp_dbm"] for own in point["readings"]] == [30, 28]
    assert [own["line"] for own in result["wrong_printed_results"]] == [2]
    text = " ".join(pdf_text((tmp_path / "out.pdf").read_bytes()).split())
    assert "Boost (dB)" in text
    assert "is printed as 0.7" in text
    subprocess.run(["pdfdetach", "-save", "1", "-o", "attached.json", "out.pdf"], check=True)
    attached = (tmp_path / "attached.json").read_text()
    assert ("Boost" in attached, "printed as" in attached) == (False, False)


def test_a_gain_is_solved_only_from_a_burst_power(evaluate):
    headings = "Band,Mode,Frequency (MHz),Frame average power (dBm)"
    status, refusal = evaluate(f"{headings}\nGSM 850,GPRS,824,26.11\n", "--solve-gain")
    assert (status, "burst" in refusal) == (2, True)
    both = f"{headings},Burst power (dBm)\nGSM 850,GPRS,824,26.11,32.13\n"
    (row,) = json.loads(evaluate(both, "--solve-gain", "--json")[1])["assessments"][0]["rows"]
    doubtful = "Frequency (MHz),Power (dBm),Sapma (dB)\n2437,20,2\n"
    (point,) = json.loads(evaluate(doubtful, "--solve-gain", "--json")[1])["open_points"]
    assert point["could_raise"], "a reading that allows less gain"
    # 7 W ERP is 40.60 dBm EIRP.
    assert row["cap_gain_dbi"] == pytest.approx(40.60 - 32.13, abs=0.005)


def test_printed_exclusion_values_are_checked(evaluate):
    # 4.92 dBm is 3.105 mW, and 3.105/5·√2.402 is 0.962.
    table = (
        "Frequency (MHz),Tune-up (dBm),Min. Distance (mm),Position,Result,Exempt\n"
        "2402,3.92±1,5,Body,0.962,Yes\n2402,3.92±1,5,Wrist,0.762,Yes\n2402,12,5,Body,4.91,Yes\n"
    )
    result = json.loads(evaluate(table, "--json", "--rules", "fcc-sar-exclusion")[1])
    assert [own["line"] for own in result["wrong_printed_results"]] == [3, 4]
    thresholds = [row["threshold_mw"] for row in result["assessments"][0]["rows"][:2]]
    assert thresholds == pytest.approx([3 * 5 / 2.402**0.5, 7.5 * 5 / 2.402**0.5])
