import errno
import os
import threading
from pathlib import Path

import pytest

from lrpexpert.common import locking
from lrpexpert.common.errors import InputError
from lrpexpert.common.files import sha256, write_new
from lrpexpert.common.output_folder import LEDGER, OutputFolder
from lrpexpert.common.reading import folder_contents
from tests.common.permissions import ordinary_user

WRITERS = [
    lambda folder, files: write_new(folder, files, True),
    lambda folder, files: OutputFolder(folder, True).write(files),
]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.rglob("*") if path.is_file() and path.name != LEDGER}


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize("name", ["../a.csv", "./a.csv", "b/../../a.csv", "/a.csv"])
def test_no_name_leads_out_of_the_folder(tmp_path, write, name):
    with pytest.raises(InputError, match="inside this folder"):
        write(tmp_path / "out", {"fine.csv": b"1", name: b"2"})
    assert contents(tmp_path) == {}


@pytest.mark.skipif(os.name != "posix", reason="links need a privilege on Windows")
@pytest.mark.parametrize("write", WRITERS)
def test_nor_does_a_link_though_the_folder_itself_may_be_one(tmp_path, write):
    (tmp_path / "real").mkdir()
    (tmp_path / "out").symlink_to(tmp_path / "real")
    (tmp_path / "real" / "cod").symlink_to(tmp_path)
    with pytest.raises(InputError, match="leads out of"):
        write(tmp_path / "out", {"cod/a.csv": b"1"})
    write(tmp_path / "out", {"b.csv": b"2"})
    assert not (tmp_path / "a.csv").exists() and (tmp_path / "real" / "b.csv").read_bytes() == b"2"


@pytest.mark.parametrize("write", WRITERS)
def test_a_disk_that_fills_leaves_the_old_set_whole(tmp_path, write, monkeypatch):
    write(tmp_path, {"a": b"old", "b": b"old"})
    room = [None]

    def fsync(descriptor):
        if not room:
            raise OSError(errno.ENOSPC, "No space left on device")
        room.pop()

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(InputError, match=r"b: cannot be written \(No space left on device\). Free some space"):
        write(tmp_path, {"a": b"new", "b": b"new"})
    assert contents(tmp_path) == {"a": b"old", "b": b"old"}


@pytest.mark.parametrize("write", WRITERS)
def test_a_write_protected_file_stays_even_with_force(tmp_path, write):
    write(tmp_path, {"a": b"old", "b": b"old"})
    (tmp_path / "b").chmod(0o444)
    with pytest.raises(InputError, match="b: is write-protected"):
        write(tmp_path, {"a": b"new", "b": b"new"})
    assert contents(tmp_path) == {"a": b"old", "b": b"old"}


@pytest.mark.parametrize("refused_modes", [("r+b",), ("r+b", "rb")])
def test_a_file_that_is_open_in_word_is_named_and_nothing_changes(tmp_path, monkeypatch, refused_modes):
    OutputFolder(tmp_path).write({"cod.json": b"old", "cod.docx": b"old"})
    really_open = Path.open

    def as_on_windows(path, mode="r", **options):
        if path.name == "cod.docx" and mode in refused_modes:
            raise PermissionError(errno.EACCES, "Permission denied", str(path))
        return really_open(path, mode, **options)

    with monkeypatch.context() as patched, pytest.raises(InputError, match=r"cod\.docx: .* open in Word, Excel"):
        patched.setattr(Path, "open", as_on_windows)
        OutputFolder(tmp_path).write({"cod.json": b"new", "cod.docx": b"new"})
    assert contents(tmp_path) == {"cod.json": b"old", "cod.docx": b"old"}


@pytest.mark.parametrize(("closed", "mode"), [(".", 0o555), (".", 0), (LEDGER, 0o444), (LEDGER, 0o200), ("cod", 0o555)])
def test_a_folder_or_ledger_without_permission(closed, mode):
    with ordinary_user() as out:
        OutputFolder(out).write({"a": b"old", "cod/b": b"old"})
        (out / closed).chmod(mode)
        with pytest.raises(InputError, match=r"cannot be written|write-protected"):
            OutputFolder(out).write({"a": b"new", "cod/b": b"new"})
        (out / closed).chmod(0o755)
        assert contents(out) == {"a": b"old", "b": b"old"}


def test_a_folder_that_cannot_be_listed():
    with ordinary_user() as folder:
        folder.chmod(0o300)
        with pytest.raises(InputError, match="this folder cannot be read"):
            folder_contents(folder)
        folder.chmod(0o755)


def test_a_ledger_of_release_1_0_0_serves_even_with_its_last_line_cut(tmp_path):
    (tmp_path / "a").write_bytes(b"old")
    (tmp_path / LEDGER).write_bytes(f"{sha256(b'old')}\n{sha256(b'cut')[:20]}".encode())
    for content in (b"new", b"newer"):
        OutputFolder(tmp_path).write({"a": content})
    assert contents(tmp_path) == {"a": b"newer"}


def test_two_runs_at_once_know_each_other_s_files_and_never_mix_a_set(tmp_path):
    faults = []

    def run(name):
        folder = OutputFolder(tmp_path)
        try:
            for turn in range(15):
                folder.write(dict.fromkeys("abc", f"{name} {turn}".encode()))
        except InputError as error:
            faults.append(error)

    runs = [threading.Thread(target=run, args=(name,)) for name in ("one", "two")]
    for thread in runs:
        thread.start()
    for thread in runs:
        thread.join()
    assert faults == []
    assert contents(tmp_path) in (dict.fromkeys("abc", b"one 14"), dict.fromkeys("abc", b"two 14"))


def test_a_drive_without_locks_is_written_and_no_draft_is_taken_for_stale(tmp_path, monkeypatch):
    def no_locks(descriptor):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(locking, "_lock", no_locks)
    (tmp_path / ".lrpexpert-output-0-0.tmp").write_bytes(b"of another run")
    OutputFolder(tmp_path).write({"a": b"new"})
    assert contents(tmp_path) == {"a": b"new", ".lrpexpert-output-0-0.tmp": b"of another run"}
