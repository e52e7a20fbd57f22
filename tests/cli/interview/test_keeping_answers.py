"""An interview keeps every answer and note as typed, or says before the first question that it cannot."""

import errno
import os

import pytest

from lrpexpert import LrpError, load_stock
from lrpexpert.cli.app import app
from lrpexpert.cli.interview import prompts
from tests.cli.stopping import command
from tests.common.permissions import ordinary_user
from tests.support import write_stock

LOOK_LIKE_VALUES = [
    "1_000",
    "+12",
    "True",
    "1.10",
    "2024-06-01T10:00:00+02:00",
    "2024-02-30",
    "0o17",
    "1E5",
    ".5",
    "TRUE",
]
TYPED = ["!important check", "&c", "*", "null", "a: b # c", 'it\'s "so"', "C:\\new", "- x", "007", "é\u2028\x85 🐟 end"]


def test_notes_in_the_file_and_notes_typed_are_kept_to_the_letter(tmp_path):
    path = write_stock(tmp_path, "notes:" + "".join(f"\n  - {note}" for note in LOOK_LIKE_VALUES))
    before = path.read_bytes()
    command("ask", path, "--save", path, input="".join(f"note {note}\n" for note in TYPED))
    assert list(load_stock(path).notes) == LOOK_LIKE_VALUES + TYPED
    assert path.read_bytes().startswith(before)


def refusal_before_any_question(monkeypatch, *arguments):
    monkeypatch.setattr(prompts, "read_line", lambda prompt: pytest.fail("a question was put"))
    with pytest.raises(LrpError) as refusal:
        command("ask", *arguments)
    return str(refusal.value)


def test_a_write_protected_file_is_refused_and_kept(tmp_path, monkeypatch):
    path = write_stock(tmp_path, "")
    before = path.read_bytes()
    path.chmod(0o444)
    assert "is write-protected" in refusal_before_any_question(monkeypatch, path, "--save", path)
    assert path.read_bytes() == before


def test_a_read_only_folder_is_refused(tmp_path, monkeypatch):
    assert (
        command("ask", write_stock(tmp_path, ""), input="no\n").exit_code == 0
    )  # which also imports all that it needs
    with ordinary_user() as folder:
        path = write_stock(folder, "")
        folder.chmod(0o555)
        message = refusal_before_any_question(monkeypatch, path)
        folder.chmod(0o755)
    assert "read-only" in message and "--save" in message


def no_room(*_):
    raise OSError(errno.ENOSPC, "No space left on device")


def test_a_full_disk_and_a_long_name_are_refused(tmp_path, monkeypatch):
    path = write_stock(tmp_path, "")
    assert "cannot be written" in refusal_before_any_question(monkeypatch, path, "--save", tmp_path / ("x" * 300))
    monkeypatch.setattr(os, "fsync", no_room)
    assert "No space left" in refusal_before_any_question(monkeypatch, path)
    assert list(tmp_path.iterdir()) == [path]


def converse(monkeypatch, path, *turns):
    """Each turn is a reply, and whether the disk is full when it is given."""
    remaining, fsync = iter(turns), os.fsync

    def reply(prompt):
        line, full = next(remaining)
        monkeypatch.setattr(os, "fsync", no_room if full else fsync)
        return line

    monkeypatch.setattr(prompts, "read_line", reply)
    app(["ask", str(path), "--save", str(path)], standalone_mode=False)


def test_an_answer_that_could_not_be_saved_is_saved_later(tmp_path, monkeypatch, capsys):
    path = write_stock(tmp_path, "")
    converse(monkeypatch, path, ("no", True), ("note Spain objects", True), ("quit", False))
    assert "NOT SAVED" in capsys.readouterr().out
    stock = load_stock(path)
    assert [answer.value for answer in stock.answers.values()] == ["no"] and stock.notes == ("Spain objects",)


def test_answers_that_can_never_be_saved_are_shown_as_lines_to_copy(tmp_path, monkeypatch, capsys):
    path = write_stock(tmp_path, "")
    with pytest.raises(LrpError, match="No space left"):
        converse(monkeypatch, path, ("no because we have none", True), ("quit", True))
    copied = write_stock(tmp_path, capsys.readouterr().err.partition("stock file:")[2], "copied.yaml")
    assert [answer.reason for answer in load_stock(copied).answers.values()] == ["we have none"]


def test_saving_elsewhere_corrects_paths_that_are_shared_by_an_alias(tmp_path):
    (tmp_path / "t.csv").write_text("year,a,b\n2001,1,2\n2002,3,4\n", encoding="utf-8")
    path = write_stock(tmp_path, "ssb: &t {file: t.csv, column: a, unit: t}\ncatch:\n  <<: *t\n  column: b")
    command("ask", path, "--save", tmp_path / "June" / "a.yaml", input="note Moved\n")
    saved, original = load_stock(tmp_path / "June" / "a.yaml"), load_stock(path)
    assert (saved.ssb, saved.catch, saved.notes) == (original.ssb, original.catch, ("Moved",))
