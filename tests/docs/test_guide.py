"""The guide from end to end, each command typed into the system's own shell."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT

PROGRAM = shutil.which("lrpexpert", path=Path(sys.executable).parent) or shutil.which("lrpexpert")


@pytest.mark.skipif(PROGRAM is None, reason="lrpexpert is not installed")
def test_every_command_of_the_guide_runs_in_turn(tmp_path):
    folder = tmp_path / "Año & cod [2024]"
    folder.mkdir()
    path = os.pathsep.join([str(Path(PROGRAM).parent), os.environ["PATH"]])
    environment = os.environ | {"PATH": path, "PYTHONPATH": str(ROOT)}
    guide = (ROOT / "docs" / "guide.md").read_text(encoding="utf-8")
    for line in re.findall(r"(?m)^lrpexpert .*", guide):
        if line.startswith("lrpexpert update"):  # this year's table stands in for the reader's next assessment
            shutil.copy(ROOT / "stocks" / "data" / "north_sea_cod.csv", folder / "north_sea_cod_2001.csv")
        done = subprocess.run(
            line.replace(" --screen", ""),  # which would open a browser
            shell=True,
            input="\n" * 30,  # a meeting that accepts all that it is offered
            capture_output=True,
            encoding="utf-8",
            cwd=folder,
            env=environment,
            timeout=600,
        )
        assert done.returncode == 0, f"{line}\n{done.stdout}\n{done.stderr}"
    assert list(folder.rglob("*.docx"))
