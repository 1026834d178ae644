import re
import subprocess
import sys
from importlib.metadata import requires
from urllib.request import urlopen
from zipfile import ZipFile

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.delivery.reading import pdf_text
from tests.depth import thorough_only
from tests.operations.installations import MANAGE, Visitor

ROOT = MANAGE.parent


@thorough_only
def test_the_wheel_works_outside_the_checkout(install, external_url, tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target=wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    with ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    (entry_points,) = tmp_path.glob("site/*.dist-info/entry_points.txt")
    assert "farfield = labsite.cli:main" in entry_points.read_text()
    lab = install(DATABASE_URL=external_url())
    lab.program = tmp_path / "site" / "farfield.py"  # Python looks beside it first.
    lab.program.write_text("from labsite.cli import main; main()")

    server = lab.serve()
    assert Visitor().set_up(server).get(f"{server.url}/static/css/farfield.css")[0] == 200
    for path in ("manual/power-rows/", "manual/images/start.png"):
        assert urlopen(f"{server.url}/{path}").status == 200

    table = tmp_path / "table.csv"
    table.write_text("Frequency (MHz),Power (dBm),Gain (dBi)\n2412,23.71,11\n")
    lab.run("evaluate", table, "--pdf", tmp_path / "out.pdf")
    # 10^3.471 mW / (4π × 20² cm²)
    assert "0.5885" in pdf_text((tmp_path / "out.pdf").read_bytes())


def test_every_run_time_dependency_is_pinned():
    pins = re.findall(r"^([\w.-]+)==", (ROOT / "requirements.txt").read_text(), re.MULTILINE)
    needed = {
        canonicalize_name(requirement.name)
        for name in pins
        for requirement in map(Requirement, requires(name) or ())
        if not requirement.marker or requirement.marker.evaluate({"extra": ""})
    }
    assert needed - set(map(canonicalize_name, pins)) == set()
    assert "psycopg" not in needed
