"""Finding the shipped folders, and writing files without losing any."""

import errno
import hashlib
import os
import shutil
import stat
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.common.windows_names import check_name

_NO_ROOM = "Free some space, or write to another disk."
_NOT_ALLOWED = "If it is open in Word, Excel or another program, close it. Otherwise write to a folder of your own."
_MENDS = {
    errno.ENOSPC: _NO_ROOM,
    errno.EDQUOT: _NO_ROOM,
    errno.EFBIG: "Raise the limit on the size of a file, or write to another disk.",
    errno.EACCES: _NOT_ALLOWED,  # also what Windows says of a file that is open
    errno.EPERM: _NOT_ALLOWED,
    errno.EBUSY: _NOT_ALLOWED,
    errno.ENAMETOOLONG: "Use a shorter name.",
}


def shipped(name: str) -> Path:
    """The `rules` or `stocks` folder: inside an installed package, or at the top of a checkout."""
    package = Path(__file__).resolve().parent.parent
    inside = package / f"_{name}"
    return inside if inside.is_dir() else package.parent / name


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def sha256_of_file(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def real_path(path: Path) -> Path:
    """The absolute path with links followed. Unlike `Path.resolve`, it does not fail on a link to itself."""
    return Path(os.path.realpath(path))


def write_fault(place: object, error: OSError) -> InputError:
    mend = _MENDS.get(error.errno or 0, "Check the name, or write to another folder.")
    return InputError(f"cannot be written ({error.strerror or error}).", mend, place)


def already_exists(path: Path) -> InputError:
    return InputError("already exists.", "Choose another folder, or add --force to replace it.", path)


@contextmanager
def writing_to(path: Path) -> Iterator[None]:
    """Turns whatever the system refuses into a message about this file."""
    try:
        yield
    except OSError as error:
        raise write_fault(path, error) from error


def path_inside(folder: Path, name: str) -> Path:
    """Where a file of this name goes. Names come from users' files, so none may lead out of the folder."""
    path = folder / name
    if {"", ".", ".."} & set(name.split("/")):
        cause = f"'{name}' is not the name of a file inside this folder."
        raise InputError(cause, "Give the stock file or the record a name that is more than dots.", folder)
    check_name(path)
    if not real_path(path).is_relative_to(real_path(folder)):
        raise InputError(f"leads out of {folder}.", "Remove the link, or write to another folder.", path)
    return path


def check_writable(path: Path) -> None:
    """Refuse a file that could not be made, or should not be replaced. Nothing on the disk is changed."""
    check_name(path)
    with writing_to(path):
        target = real_path(path)
        folder = _nearest_folder(target)
        # Asking about a name is enough to learn that it is too long, or has a letter that the system forbids.
        for name in target.relative_to(folder).parts:
            with suppress(FileNotFoundError):
                (folder / name).stat()
        if not os.access(folder, os.W_OK | os.X_OK):
            cause = "cannot be written (the folder is read-only for you)."
            raise InputError(cause, "Write to a folder of your own.", path)
        if not target.exists():
            return
        if not target.is_file():
            raise InputError("is not an ordinary file.", "Move it away, or write elsewhere.", path)
        # Replacing a file needs no permission on the file itself, so its protection must be looked for.
        if not target.stat().st_mode & stat.S_IWUSR or not os.access(target, os.W_OK):
            raise InputError("is write-protected.", "Lift the protection, or write elsewhere.", path)
        target.open("r+b").close()  # Windows refuses this while Word or Excel has the file


def rehearse_writing(path: Path, content: bytes) -> None:
    """Write a draft and discard it. Only that shows a full disk, or the permissions of a Windows folder."""
    check_writable(path)
    with writing_to(path):
        folder = _nearest_folder(real_path(path))
    with drafted({path: content}, folder):
        pass


def _nearest_folder(path: Path) -> Path:
    """The file's folder or, if that is still to be made, the folder to make it in."""
    for folder in path.parents:
        if folder.is_dir():
            return folder
        if folder.exists():
            raise InputError("is a file, not a folder.", "Move it away, or write to another folder.", folder)
    raise FileNotFoundError(errno.ENOENT, "there is no such drive")


@contextmanager
def drafted(files: Mapping[Path, bytes], folder: Path, prefix: str = ".lrpexpert") -> Iterator[dict[Path, Path]]:
    """Write every file under a passing name in `folder`, and give each one's draft. Unused drafts are removed."""
    drafts = {path: folder / f"{prefix}-{os.getpid()}-{number}.tmp" for number, path in enumerate(files)}
    try:
        for path, draft in drafts.items():
            with writing_to(path):
                folder.mkdir(parents=True, exist_ok=True)
                draft.unlink(missing_ok=True)
                with draft.open("xb") as stream:
                    stream.write(files[path])
                    stream.flush()
                    os.fsync(stream.fileno())
        yield drafts
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def put_in_place(drafts: Mapping[Path, Path]) -> None:
    """Give each draft its real name, in order. Renaming is one step, so no file is ever seen half written."""
    for path, draft in drafts.items():
        with writing_to(path):
            target = real_path(path)
            target.parent.mkdir(parents=True, exist_ok=True)
            with suppress(OSError):  # there may be no earlier file, and some shared drives have no modes
                shutil.copymode(target, draft)
            draft.replace(target)


def write_atomically(path: Path, content: bytes) -> None:
    """Leave either the old file or the whole new one, whenever the program stops."""
    check_writable(path)
    with drafted({path: content}, real_path(path).parent) as drafts:
        put_in_place(drafts)


def files_to_write(folder: Path, files: Mapping[str, bytes], force: bool, replaceable: set[str]) -> dict[Path, bytes]:
    """Those of the files that are not there already. If any of them may not be written, it is an error.

    `replaceable` holds the hashes of content that may be replaced without `force`.
    """
    wanted = {}
    for name, content in files.items():
        path = path_inside(folder, name)
        with writing_to(path):
            present = sha256_of_file(path) if path.is_file() else None
            if present == sha256(content):
                continue
            if path.exists() and not force and present not in replaceable:
                raise already_exists(path)
        check_writable(path)
        wanted[path] = content
    return wanted


def write_new(folder: Path, files: Mapping[str, bytes], force: bool = False) -> list[Path]:
    """Write files that the user will go on to edit. If one would replace other content, write none."""
    with drafted(files_to_write(folder, files, force, replaceable=set()), folder) as drafts:
        put_in_place(drafts)
    return [folder / name for name in files]
