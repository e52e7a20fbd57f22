"""A record names no folder, and `verify` still finds its files."""

import shutil
from pathlib import Path

import pytest

from lrpexpert import consult, load_stock
from lrpexpert.audit.changed_files import file_findings
from lrpexpert.common.output_folder import OutputFolder
from lrpexpert.record import Record
from tests.support import write_stock

TABLE = "year,a\n2001,1\n2002,3\n"


def make_record(project, stocks="stocks", table="t.csv"):
    """Stocks, an overlay and results, each in its own folder of a project."""
    for folder in (stocks, "council"):
        (project / folder).mkdir(parents=True, exist_ok=True)
    (project / stocks / table).write_text(TABLE, encoding="utf-8")
    (project / "council" / "ours.yaml").write_text("format: 1\ndefaults: {seed: 5}\n", encoding="utf-8")
    stock = write_stock(project / stocks, f"catch: {{file: '{table}', column: a, unit: t}}", "ling.yaml")
    record = consult(load_stock(stock), rules=project / "council" / "ours.yaml")
    OutputFolder(project / "results").write({"ling.json": record.to_json().encode()})
    return project / "results" / "ling.json"


def findings(path):
    return file_findings(Record.read(path), Path(path))


def edit(path):
    path.write_bytes(path.read_bytes() + b"\n")


@pytest.fixture
def project(tmp_path):
    return tmp_path / "users" / "jane_doe"


@pytest.mark.parametrize("stocks", [".", "stocks", "data/2024/stocks"])
def test_a_record_names_no_folder_and_its_files_are_found_after_a_move(project, tmp_path, stocks):
    text = make_record(project, stocks).read_text(encoding="utf-8")
    assert "jane_doe" not in text and tmp_path.name not in text
    moved = project.rename(tmp_path / "users" / "archive")
    found = findings(moved / "results" / "ling.json")
    assert found["Rules"] == "unchanged." and found["Source files"].startswith("unchanged (ling.yaml and t.csv).")
    edit(moved / stocks / "ling.yaml")
    edit(moved / "council" / "ours.yaml")
    found = findings(moved / "results" / "ling.json")
    assert found["Rules"].startswith("CHANGED since: the overlay ours.yaml.")
    assert found["Source files"].startswith("CHANGED since: ling.yaml.")


def test_the_record_is_the_same_from_any_folder(project, monkeypatch):
    first = Record.read(make_record(project))
    monkeypatch.chdir(project / "stocks")
    again = consult(load_stock("ling.yaml"), rules="../council/ours.yaml")
    assert again.provenance.record_sha256 == first.provenance.record_sha256


@pytest.mark.parametrize("start", [".", "council", "data/stocks"])
def test_a_record_taken_away_finds_its_files_from_the_current_folder(project, tmp_path, monkeypatch, start):
    (tmp_path / "mail").mkdir()
    away = shutil.copy(make_record(project, "data/stocks"), tmp_path / "mail")
    assert findings(away)["Source files"].startswith("not found near the record or this folder, so not checked: ling")
    monkeypatch.chdir(project / start)
    assert findings(away)["Source files"].startswith("unchanged (")


def test_a_copy_does_not_hide_a_change(project):
    record = make_record(project)
    for copy in ("backup", "old/stocks"):
        shutil.copytree(project / "stocks", project / copy)
    edit(project / "stocks" / "t.csv")
    found = findings(record)["Source files"]
    assert found.startswith("CHANGED since: t.csv.") and str(Path("../stocks")) in found


def test_a_table_in_a_home_folder_is_not_named_by_its_path(project, tmp_path, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(project))
    project.mkdir(parents=True)
    record = make_record(tmp_path / "users" / "shared", table=(project / "t.csv").as_posix())
    assert "jane_doe" not in record.read_text(encoding="utf-8")
    edit(project / "t.csv")
    assert findings(record)["Source files"].startswith("CHANGED since: t.csv.")


def test_the_absolute_paths_of_release_1_0_0_are_still_followed(project, tmp_path):
    stored = Record.read(make_record(project)).to_dict()
    stored["provenance"]["folder"] = (project / "stocks").as_posix()
    stored["provenance"]["overlays"][0]["path"] = (project / "council" / "ours.yaml").as_posix()
    record, path = Record.model_validate(stored), tmp_path / "old.json"
    assert file_findings(record, path) == {"Rules": "unchanged.", "Source files": "unchanged (ling.yaml and t.csv)."}
    edit(project / "stocks" / "t.csv")
    edit(project / "council" / "ours.yaml")
    assert all(finding.startswith("CHANGED") for finding in file_findings(record, path).values())
