import re
import subprocess
import sys

from django.conf import settings

from reports.models import Device, Evaluation, PowerRow
from reports.tables.columns import COLUMN_BY_KEY
from reports.workflow.accounts.tokens import create_token

MANUAL = (settings.BASE_DIR / "docs" / "api.md").read_text()


def test_the_bench_script_works_and_running_it_again_adds_nothing(live_server, technician):
    [script] = re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)
    variables = {"FARFIELD_URL": live_server.url, "FARFIELD_TOKEN": create_token(technician, "B")}
    for _ in range(2):
        run = subprocess.run(
            [sys.executable, "-"],
            input=script.encode(),
            env=variables,
            capture_output=True,
            check=False,
        )
        # 24 dBm + 6 dBi is 1 W, and 1000 mW / (4π·20² cm²) is 0.1989 of the 1 mW/cm² limit.
        assert run.stdout.split() == [b"complies", b"0.1989", b"in-review"], run.stderr
    assert [model.objects.count() for model in (Device, Evaluation, PowerRow)] == [1, 1, 3]


def test_the_manual_names_every_cell():
    assert [key for key in COLUMN_BY_KEY if f"`{re.sub('[2-7]', '1', key)}`" not in MANUAL] == []
