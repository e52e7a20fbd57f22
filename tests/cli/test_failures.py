"""The commands when a pipe closes, a disk fills, or a name or a folder will not do."""

import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from lrpexpert import LrpError
from lrpexpert.cli import app as application
from tests.cli.stopping import command, results
from tests.common.permissions import ordinary_user
from tests.support import STOCKS, write_stock

posix = pytest.mark.skipif(os.name != "posix", reason="a limit on the size of a file needs POSIX")


def started(*arguments, **options):
    words = [sys.executable, "-W", "error", "-m", "lrpexpert", *map(str, arguments)]
    return subprocess.run(words, stderr=subprocess.PIPE, encoding="utf-8", timeout=300, **options)


@pytest.fixture
def stocks(tmp_path):
    return [write_stock(tmp_path, "", f"{name}.yaml") for name in ("cod", "ling", "tusk")]


def test_a_reader_that_leaves_costs_no_file(stocks, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    done = started("run", *stocks, "--json", "--out", tmp_path / "out", stdout=writer)
    os.close(writer)
    assert results(tmp_path / "out").keys() == {"cod.json", "ling.json", "tusk.json", "batch-summary.csv"}
    assert done.returncode == 1 and done.stderr.strip().startswith("Wrote batch-summary.csv, cod.json")
    assert "Error" not in done.stderr


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="this system has no device that is always full")
@pytest.mark.parametrize("arguments", [["--version"], ["--help"]])
def test_standard_output_on_a_full_disk(arguments):
    with Path("/dev/full").open("wb") as full:
        done = started(*arguments, stdout=full)
    assert done.returncode == 1 and done.stderr.count("\n") == 1
    assert done.stderr.startswith("Error: standard output: cannot be written (No space left on device). Free some")


@posix
def test_a_write_that_is_cut_short_changes_nothing_and_is_finished_next_time(stocks, tmp_path):
    arguments = ["run", stocks[0], "--format", "csv", "--out", tmp_path / "out"]
    command(*arguments, "--set", "seed=7")
    before = results(tmp_path / "out")
    limit = "from resource import *; setrlimit(RLIMIT_FSIZE, (9000, 9000)); from lrpexpert.cli.app import main; main()"
    done = subprocess.run([sys.executable, "-B", "-c", limit, *arguments], capture_output=True, encoding="utf-8")
    assert done.returncode == 1 and "cod.json: cannot be written (File too large)" in done.stderr
    assert done.stdout.startswith("Test stock") and results(tmp_path / "out") == before
    assert command(*arguments).exit_code == 0
    assert results(tmp_path / "out")["previous/cod.json"] == before["cod.json"]


@pytest.mark.parametrize("name", ["...json", "..json"])
def test_a_record_named_with_dots_writes_nothing(stocks, tmp_path, name):
    record = tmp_path / name
    if record.stem == name:
        pytest.skip("from Python 3.14 on this name has no suffix, and so is an ordinary one")
    record.write_text(command("run", stocks[0], "--json").stdout, encoding="utf-8")
    before = {path for path in tmp_path.rglob("*") if path.is_file()}
    with pytest.raises(LrpError, match="not the name of a file inside this folder"):
        command("report", record, "--format", "csv", "--out", tmp_path / "deep" / "out")
    assert {path.name for path in set(tmp_path.rglob("*")) - before if path.is_file()} <= {".lrpexpert-outputs"}


def test_a_name_that_is_too_long_fails_that_stock_alone(stocks, tmp_path):
    done = command("run", tmp_path / f"{'x' * 300}.yaml", stocks[0], "--json")
    assert done.exit_code == 1 and json.loads(done.stdout)["stock"]["name"] == "Test stock"
    assert "xxx.yaml: " in done.stderr and "fault in the program" not in done.stderr


def test_a_stock_without_permission_fails_alone(stocks):
    assert command("check", *stocks).exit_code == 0  # which also imports all that it needs
    with ordinary_user() as folder:
        closed, fine = write_stock(folder, "", "closed.yaml"), write_stock(folder, "")
        closed.chmod(0)
        done = command("check", closed, fine)
    assert "closed.yaml: cannot be read (Permission denied)" in done.stderr and "1 of 2 stock files" in done.stdout


@pytest.mark.parametrize("name", ["project", "risk", "simulate", "run"])
def test_a_bad_format_or_folder_is_told_before_the_stock_is_read(name, tmp_path):
    done = command(name, tmp_path / "absent.yaml", "--out", tmp_path, "--format", "pdf")
    assert done.exit_code == 2 and "'pdf' is not a format" in done.stderr
    with pytest.raises(LrpError, match="xxx: cannot be written"):
        command(name, tmp_path / "absent.yaml", "--out", tmp_path / "new" / ("x" * 300))
    assert not list(tmp_path.iterdir())


def test_a_study_that_cannot_be_written_is_still_shown(tmp_path, capsys):
    (tmp_path / "north_sea_plaice_1994_per_recruit.json").write_bytes(b"mine")
    arguments = ["estimate", "per-recruit", str(STOCKS / "north_sea_plaice_1994.yaml"), "--out", str(tmp_path)]
    with pytest.raises(LrpError, match="already exists"):
        application.app(arguments)
    assert "F0.1" in capsys.readouterr().out


def test_a_summary_that_cannot_be_written_does_not_hide_the_table(stocks, tmp_path):
    (tmp_path / "out" / "batch-summary.csv").mkdir(parents=True)
    done = command("run", *stocks, "--out", tmp_path / "out", "--force")
    assert done.exit_code == 1 and "3 of 3 stocks done" in done.stdout
    assert "batch-summary.csv: is not an ordinary file" in done.stderr


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (MemoryError(), "Error: the computer ran out of memory."),
        (PermissionError(errno.EACCES, "Permission denied", "tables"), "Error: tables: the system refused (Permission"),
    ],
)
def test_any_other_failure_of_the_computer_is_one_line(error, message, monkeypatch, capsys):
    def fail(*_arguments, **_):
        raise error

    monkeypatch.setattr("typer.Typer.__call__", fail)
    assert application._run_command() == 1
    assert capsys.readouterr().err.startswith(message)
