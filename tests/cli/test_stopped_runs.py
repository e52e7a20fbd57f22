"""However a batch is stopped, the same command then finishes it."""

import os
import shutil
import subprocess
import sys
from itertools import count

import pytest

from tests.cli.stopping import command, results, stopped_at
from tests.support import ROOT, lrpexpert, write_stock


@pytest.fixture
def batch(tmp_path):
    """A command, a folder of earlier results for one of its stocks, and what the command makes of that folder."""
    stocks = [write_stock(tmp_path, "", name) for name in ("cod.yaml", "ling.yaml")]
    start = tmp_path / "start"
    command("run", stocks[0], "--format", "csv", "--set", "seed=7", "--out", start)
    (start / "mine.txt").write_bytes(b"my own notes")
    arguments = ["run", *stocks, "--format", "csv"]
    command(*arguments, "--out", shutil.copytree(start, tmp_path / "expected"))
    expected = results(tmp_path / "expected")
    assert expected["previous/cod.json"]["provenance"]["seed"] == 7
    assert {"ling/trace.csv", "batch-summary.csv", "mine.txt"} <= expected.keys()
    return arguments, start, expected


@pytest.mark.skipif(not hasattr(os, "fork"), reason="forking and SIGKILL need POSIX")
def test_a_batch_killed_at_any_moment_is_finished_by_the_same_command(batch, tmp_path):
    arguments, start, expected = batch
    killer = [sys.executable, "-m", "tests.cli.stopping", start, tmp_path / "copies", *arguments]
    subprocess.run(killer, cwd=ROOT, check=True, timeout=300)
    folders = list((tmp_path / "copies").glob("killed_*"))
    assert len(folders) >= 15
    assert any(list(folder.glob("*.tmp")) for folder in folders)
    for folder in folders:
        assert command(*arguments, "--out", folder).exit_code == 0, folder.name
        assert results(folder) == expected, folder.name


def test_ctrl_c_leaves_only_whole_files_and_the_same_command_finishes(batch, tmp_path):
    arguments, start, expected = batch

    def interrupt():
        raise KeyboardInterrupt

    for moment in count(1, 4):
        out = shutil.copytree(start, tmp_path / f"stopped_{moment}")
        with stopped_at(moment, interrupt):
            if command(*arguments, "--out", out).exit_code == 0:
                break
        before = results(start)
        assert all(content in (before.get(name), expected[name]) for name, content in results(out).items())
        assert command(*arguments, "--out", out).exit_code == 0
        assert results(out) == expected
    assert moment > 15


def test_ctrl_c_while_the_command_is_still_loading_gives_no_traceback(tmp_path):
    (tmp_path / "typer.py").write_text("raise KeyboardInterrupt\n", encoding="utf-8")
    done = lrpexpert("--version", env=os.environ | {"PYTHONPATH": str(tmp_path)})
    assert (done.returncode, done.stderr) == (130, "")
