"""LibreOffice as a converter, which parallel tests can share."""

import fcntl
import shutil
import subprocess
from pathlib import Path

from django.conf import settings

ALWAYS_RECALCULATE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>"""


def converted(files, kind, folder):
    """`files` maps a name to its content. Formulas are calculated afresh."""
    soffice = shutil.which("soffice")
    assert soffice, "LibreOffice is not on PATH; scripts/test installs it."
    for name, content in files.items():
        (folder / name).write_bytes(content)
    command = [soffice, f"-env:UserInstallation={_profile().as_uri()}", "--headless"]
    command += ["--convert-to", kind, "--outdir", folder / "out", *files]
    with Path(soffice).open("rb") as turn:
        # Even with profiles of their own, two copies share the installation's folders.
        fcntl.flock(turn, fcntl.LOCK_EX)
        done = subprocess.run(command, capture_output=True, timeout=300, cwd=folder, check=False)
    results = [(folder / "out" / name).with_suffix(f".{kind}") for name in files]
    assert all(map(Path.exists, results)), done
    return [result.read_bytes() for result in results]


def _profile():
    """One for each test process, since making it takes longer than most conversions."""
    profile = settings.FARFIELD_HOME / "libreoffice"
    if not profile.exists():
        (profile / "user").mkdir(parents=True)
        (profile / "user/registrymodifications.xcu").write_text(ALWAYS_RECALCULATE)
    return profile
