"""How a record says where its files are without naming a folder, since folders are often named after people.

It keeps a mark: a short hash of the name of the one folder that holds the file. That is the same from wherever the
command is run, survives a move, and is enough to know the folder among its neighbours.
"""

import os
import re
import unicodedata
from pathlib import Path, PurePosixPath

from lrpexpert.common.files import real_path, sha256


def name_mark(name: str) -> str:
    same_everywhere = unicodedata.normalize("NFC", name).casefold()  # systems differ in case and in accents
    return "#" + sha256(same_everywhere.encode("utf-8", "replace"))[:6]


def folder_mark(folder: Path) -> str:
    return name_mark(real_path(folder).name)


def is_mark(text: str) -> bool:
    return re.fullmatch("#[0-9a-f]{6}", text) is not None


def marked_path(file: Path) -> str:
    """Such as '#3fa9c1/council.yaml'."""
    return f"{folder_mark(file.parent)}/{file.name}"


def split_marked(path: str) -> tuple[str, str] | None:
    """The mark and the file's name; None for an ordinary path."""
    mark, _, name = path.partition("/")
    return (mark, name) if is_mark(mark) else None


def table_path(folder: Path, relative: str) -> str:
    """A table's path from the stock's folder, unless that would spell out its whole place or a home folder."""
    if not relative.startswith("../") and not Path(relative).is_absolute():
        return relative
    table = Path(os.path.normpath(folder.absolute() / relative))
    named = [part for part in PurePosixPath(relative).parts if part != ".."]
    from_the_top = len(named) >= len(table.parts) - 1
    home = Path(os.path.expanduser("~"))  # noqa: PTH111 (Path.home raises for a user who has none)
    return marked_path(table) if from_the_top or home.name in named else relative
