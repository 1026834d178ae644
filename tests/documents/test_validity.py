"""Validators' verdicts on documents that have everything in them."""

import shutil
import subprocess
from base64 import b64encode
from dataclasses import replace

import pytest
from openxml_audit import OpenXmlValidator

from reports.documents.excel import render_workbook
from reports.documents.markets import for_market
from reports.documents.pdf import render_pdf
from reports.documents.snapshot import Note, Photograph
from reports.documents.word import render_word
from reports.exposure.inputs import Conditions
from tests.documents.snapshots import DEVICE, ISSUED, LAB, image, row, snapshot


@pytest.fixture(scope="module")
def snapshots():
    see_through = b64encode(image(mode="RGBA", colour=(0, 0, 128, 100))).decode()
    report = replace(
        ISSUED,
        market_numbers=(("United States", "A-1"), ("Canada", "A-2")),
        preparer_png_base64=see_through,
        approver_png_base64=b64encode(image()).decode(),
    )
    whole = snapshot(
        rules=("fcc", "fcc-exemption", "ised"),
        lab=replace(LAB, logo_png_base64=see_through, name="範例實驗室", language="zh-TW"),
        device=replace(DEVICE, manufacturer="村田製作所", language="ja"),
        report=report,
        notes=(Note("results", "備註：one\ntwo"),),
        photographs=(Photograph("Side", b64encode(image((80, 60), kind="JPEG")).decode()),),
        layout="report",
        charts=True,
        arithmetic=True,
        power_table=True,
    )
    near = ("fcc-sar-exclusion", "ised-sar-exemption", "eu-low-power")
    draft = replace(ISSUED, issued_on=None)
    worn = snapshot([row(dbm=0)], near, Conditions(distance_cm=0.5), report=draft)
    return {"whole": whole, "market": for_market(whole, "Canada"), "worn": worn}


@pytest.mark.skipif(not shutil.which("verapdf"), reason="veraPDF is not installed")
def test_the_pdfs_are_pdf_a_3b(snapshots, tmp_path):
    pdfs = {name: render_pdf(own) for name, own in snapshots.items()}
    pdfs["spoilt"] = pdfs["worn"].replace(b"%%EOF", b"%%EOF\nmore\nand more\n")
    for name, pdf in pdfs.items():
        (tmp_path / f"{name}.pdf").write_bytes(pdf)
    command = ["verapdf", "--flavour", "3b", "--format", "text", "--verbose", tmp_path]
    said = subprocess.run(command, capture_output=True, text=True, timeout=600, check=False).stdout
    passed = {name for name in pdfs if f"PASS {tmp_path / name}.pdf" in said}
    assert passed == set(snapshots), said


@pytest.mark.parametrize(("kind", "render"), [("docx", render_word), ("xlsx", render_workbook)])
def test_the_office_files_follow_their_schemas(snapshots, tmp_path, kind, render):
    for name in ("whole", "worn"):
        (file := tmp_path / f"{name}.{kind}").write_bytes(render(snapshots[name]))
        # Inline strings are valid, and let a long workbook be written a line at a time.
        said = map(str, OpenXmlValidator().validate(file).errors)
        assert [own for own in said if "inline-string" not in own] == []
