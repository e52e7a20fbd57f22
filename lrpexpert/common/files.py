"""Finding the shipped folders, and writing files without losing any."""

import hashlib
import os
import shutil
from collections.abc import Mapping
from pathlib import Path

from lrpexpert.common.errors import InputError


def shipped(name: str) -> Path:
    """The `rules` or `stocks` folder: inside an installed package, or at the top of a checkout."""
    package = Path(__file__).resolve().parent.parent
    inside = package / f"_{name}"
    return inside if inside.is_dir() else package.parent / name


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def write_atomically(path: Path, content: bytes) -> None:
    """Leave either the old file or the whole new one, whenever the program stops."""
    target = path.resolve()
    draft = target.with_name(f".lrpexpert-{os.getpid()}.tmp")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("wb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        mend = "Close it if another program has it open, or write to another folder."
        raise InputError(f"cannot be written ({error.strerror}).", mend, path) from error


def write_new(folder: Path, files: Mapping[str, bytes], force: bool = False) -> list[Path]:
    """Write files that the user will go on to edit. If one would replace other content, write none."""
    if not force:
        for name, content in files.items():
            path = folder / name
            if path.exists() and not (path.is_file() and path.read_bytes() == content):
                raise InputError("already exists.", "Choose another folder, or add --force to replace it.", path)
    for name, content in files.items():
        write_atomically(folder / name, content)
    return [folder / name for name in files]


class OutputFolder:
    """A folder of results. It replaces only what this program wrote there and nobody has edited since."""

    LEDGER = ".lrpexpert-outputs"

    def __init__(self, folder: Path, force: bool = False) -> None:
        if folder.exists() and not folder.is_dir():
            raise InputError("is a file, not a folder.", "Give --out a folder.", folder)
        self.folder, self._force = folder, force
        self._ledger = folder / self.LEDGER
        self._ours = set(self._ledger.read_bytes().split()) if self._ledger.is_file() else set()

    def write(self, files: Mapping[str, bytes]) -> list[Path]:
        foreign = {name: content for name, content in files.items() if not self.is_ours(self.folder / name)}
        write_new(self.folder, foreign, self._force)
        for name in files.keys() - foreign.keys():
            write_atomically(self.folder / name, files[name])
        hashes = {sha256(content).encode() for content in files.values()} - self._ours
        with self._ledger.open("ab") as ledger:
            ledger.writelines(digest + b"\n" for digest in sorted(hashes))
        self._ours |= hashes
        return [self.folder / name for name in files]

    def is_ours(self, path: Path) -> bool:
        return path.is_file() and sha256(path.read_bytes()).encode() in self._ours
