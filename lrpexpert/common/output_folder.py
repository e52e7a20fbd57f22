"""The folder of `--out`, and the ledger by which the program knows its own files there.

A file's hash goes into the ledger before the file gets its name. So wherever a run is stopped, every file that it
has left is whole and is known, and the same command can finish the work.
"""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from lrpexpert.common.errors import InputError
from lrpexpert.common.files import (
    check_writable,
    drafted,
    files_to_write,
    path_inside,
    put_in_place,
    sha256,
    sha256_of_file,
    writing_to,
)
from lrpexpert.common.locking import locked
from lrpexpert.common.reading import is_folder
from lrpexpert.common.windows_names import check_name

LEDGER = ".lrpexpert-outputs"
_DRAFTS = ".lrpexpert-output"  # how the names of unfinished files begin


class OutputFolder:
    """A folder of results. It replaces only what this program wrote there and nobody has edited since."""

    def __init__(self, folder: Path, force: bool = False) -> None:
        self.folder = folder
        self._force = force
        self._ours: set[str] = set()
        self._bytes_read = 0  # of the ledger, which only grows
        self._swept = False

    def check(self) -> None:
        """Refuse a folder that cannot take results. Call it before long work; it makes nothing."""
        check_name(self.folder)
        with writing_to(self.folder):
            if self.folder.exists() and not is_folder(self.folder):
                raise InputError("is a file, not a folder.", "Give --out a folder.", self.folder)
        ledger = path_inside(self.folder, LEDGER)
        try:
            check_writable(ledger)
        except InputError as error:
            ledger_at_fault = os.path.lexists(ledger) and os.access(self.folder, os.W_OK)
            if error.file == ledger and not ledger_at_fault:
                raise InputError(error.cause, error.mend, self.folder) from None
            raise

    def write(self, files: Mapping[str, bytes], versions: Mapping[str, str] | None = None) -> list[Path]:
        """Write all of the files or, if one is refused or there is no room, none.

        `versions` gives some of them a mark, such as a record's hash. An earlier file without that mark is
        another version, and is kept in previous/.
        """
        self.check()
        with writing_to(self.folder):
            self.folder.mkdir(parents=True, exist_ok=True)
        path = self.folder / LEDGER
        with writing_to(path), path.open("a+b", buffering=0) as ledger, locked(ledger) as alone:
            if alone and not self._swept:
                self._sweep()
            self._read(ledger)
            files = self._superseded(versions or {}) | dict(files)  # the copy is safe before its original goes
            wanted = files_to_write(self.folder, files, self._force, replaceable=self._ours)
            with drafted(wanted, self.folder, _DRAFTS) as drafts:
                self._enter(ledger, {sha256(content) for content in files.values()})
                put_in_place(drafts)
        return [self.folder / name for name in files]

    def _sweep(self) -> None:
        """Remove the drafts of a run that was killed. No living run has any while we hold the lock."""
        for draft in self.folder.glob(f"{_DRAFTS}-*.tmp"):
            with suppress(OSError):
                draft.unlink()
        self._swept = True

    def _read(self, ledger: BinaryIO) -> None:
        """Catch up with what this run, or another into the same folder, has entered."""
        if ledger.seek(0, os.SEEK_END) < self._bytes_read:  # someone has emptied the folder
            self._ours = set()
            self._bytes_read = 0
        ledger.seek(self._bytes_read)
        added = ledger.read()
        self._ours.update(added.decode("ascii", "replace").split())
        self._bytes_read += added.rfind(b"\n") + 1

    def _enter(self, ledger: BinaryIO, hashes: set[str]) -> None:
        lines = "".join(f"{digest}\n" for digest in sorted(hashes - self._ours)).encode()
        if lines and ledger.seek(0, os.SEEK_END) > self._bytes_read:  # the last line was cut short
            lines = b"\n" + lines
        while lines:
            lines = lines[ledger.write(lines) :]
        os.fsync(ledger.fileno())

    def _superseded(self, versions: Mapping[str, str]) -> dict[str, bytes]:
        kept = {}
        for name, mark in versions.items():
            path = path_inside(self.folder, name)
            with writing_to(path):
                if path.is_file() and sha256_of_file(path) in self._ours:
                    earlier = path.read_bytes()
                    if mark.encode() not in earlier:
                        kept[f"previous/{name}"] = earlier
        return kept
