"""Every release's stored data opens, and its interfaces remain. Its folder never changes."""

import hashlib
import re
from pathlib import Path

import pytest

from reports import __version__
from reports.documents.attachment import read_attachment
from reports.documents.pdf import render_pdf
from reports.documents.snapshot import read_snapshot
from reports.documents.word import render_word
from reports.workflow.review.recalculation import recalculated_differences
from tests.delivery.reading import pdf_text, word_text
from tests.depth import thorough_only
from tests.fixtures_lab import PASSWORD
from tests.operations.installations import Visitor
from tests.releases.surface import surface

RELEASES = sorted(own.parent for own in Path(__file__).parent.glob("*/backup.zip"))
PUBLISHED_SUMS = ("0.5964", "0.4819")
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda own: own.name)


def test_this_version_is_recorded():
    assert __version__ in [own.name for own in RELEASES]


@each_release
def test_its_interfaces_remain(release):
    assert set((release / "surface.txt").read_text("utf-8").splitlines()) - surface() == set()


@each_release
def test_its_snapshot_and_attachment_open(release):
    text = (release / "issued.json").read_text("utf-8")
    assert list(recalculated_differences(text)) == []
    snapshot = read_snapshot(text)
    for printed in (pdf_text(render_pdf(snapshot)), word_text(render_word(snapshot))):
        assert all(figure in printed for figure in PUBLISHED_SUMS)
    attached = read_attachment((release / "issued.pdf").read_bytes())
    sums = [f"{own.sum_of_ratios:.4f}" for own in attached.result.assessments[0].simultaneous]
    assert tuple(sums) == PUBLISHED_SUMS


@pytest.mark.parametrize(
    "release",
    [RELEASES[0], *(pytest.param(own, marks=thorough_only) for own in RELEASES[1:])],
    ids=lambda own: own.name,
)
def test_its_backup_restores_whole(release, install):
    lab = install()
    lab.run("restore", release / "backup.zip")
    lab.run("verify")
    url, visitor = lab.serve().url, Visitor()
    visitor.get(f"{url}/sign-in/")
    visitor.post(f"{url}/sign-in/", username="admin", password=PASSWORD)

    def page(path):
        status, text = visitor.get(url + path)
        assert status == 200, path
        return text

    listed = re.findall(
        r'href="(/evaluations/\d+/)">EXAMPLE-(\d) Rev. 0(\d)', page("/evaluations/")
    )
    at = {f"{number}.{revision}": path for path, number, revision in listed}
    later = [] if release.name == "1.0.0" else ["6.1", "7.1", "8.1", "9.1"]
    assert sorted(at) == ["1.1", "2.1", "2.2", "3.1", "4.1", "5.1", *later]
    issued_pdf = (release / "issued.pdf").read_bytes()
    expected = {
        at["1.1"]: ("In review", "0.09012"),
        at["2.1"]: PUBLISHED_SUMS,
        at["2.1"] + "review/": ("Test Reviewer", hashlib.sha256(issued_pdf).hexdigest()),
        at["2.2"]: PUBLISHED_SUMS,
        at["2.2"] + "settings/": ("A second antenna maker.",),
        at["3.1"] + "review/": ("Check the gain.",),
        at["3.1"] + "rows/read/": ("to be measured",),
        at["3.1"] + "history/": ("Test Admin", "to be measured"),
        at["4.1"]: ("0.06419",),
        "/limits/example/": ("Rule 7", "A new market.", "f/1500"),
        "/lab/": ("實驗室", "2 Example Park", "data:image/png"),
        "/account/tokens/": ("Bench 1",),
    }
    if later:
        expected |= {
            at["5.1"] + "sources/": ("powers.csv", "may drift by 2 dB"),
            at["6.1"]: ("Issued", "1.254"),
            at["7.1"]: ("7.429",),
            at["8.1"]: ("Issued", "-1.03", "4.49"),
            at["9.1"] + "modules/": ("EXAMPLE-CM800",),
        }
        with visitor.opener.open(f"{url}{at['8.1']}document.pdf?market=Canada") as download:
            assert "00000-CM800" in pdf_text(download.read())
    for path, texts in expected.items():
        shown = page(path)
        assert [text for text in texts if text not in shown] == [], path
    with visitor.opener.open(f"{url}{at['2.1']}document.pdf") as download:
        assert download.read() == issued_pdf
