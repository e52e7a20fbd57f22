"""The guide from end to end, each command typed into the system's own shell."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from stocks import make_simulated
from tests.docs.following import follow
from tests.support import ROOT, STOCKS

PROGRAM = shutil.which("lrpexpert", path=Path(sys.executable).parent) or shutil.which("lrpexpert")


@pytest.mark.skipif(PROGRAM is None, reason="lrpexpert is not installed")
def test_every_command_of_the_guide_runs_in_turn(tmp_path):
    folder = tmp_path / "Año & cod [2024]"
    folder.mkdir()
    path = os.pathsep.join([str(Path(PROGRAM).parent), os.environ["PATH"]])
    environment = os.environ | {"PATH": path, "PYTHONPATH": str(ROOT)}

    def in_shell(line):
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
        return done.stdout

    follow(ROOT / "docs" / "guide.md", folder, in_shell)
    assert list(folder.rglob("*.docx"))


def test_the_script_makes_the_guide_s_assessments():
    for last_year in (2024, 2025):
        for name, table in make_simulated.assessment(last_year).items():
            path = STOCKS / "data" / f"simulated_cod_{last_year}" / f"{name}.csv"
            shipped = np.loadtxt(path, delimiter=",", skiprows=1)
            assert shipped == pytest.approx(np.column_stack(list(table.values())), rel=1e-5)
