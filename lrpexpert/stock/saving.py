"""Write a meeting's answers into a stock file. Lines that the meeting did not touch stay as they were."""

import os
import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Any

from lrpexpert.common.files import real_path, rehearse_writing, write_atomically, writing_to
from lrpexpert.common.reading import decode, read_bytes
from lrpexpert.common.yamledit import YamlEditor, inline
from lrpexpert.common.yamlfile import MAX_BYTES, Place
from lrpexpert.stock.model import Stock

_ENTRIES = ("answers", "estimates", "adopted", "settings")


def unused_name(folder: Path, stem: str, suffix: str) -> Path:
    path, numbers = folder / f"{stem}{suffix}", count(2)
    while os.path.lexists(path):
        path = folder / f"{stem}_{next(numbers)}{suffix}"
    return path


def meeting_file(folder: Path, stem: str) -> Path:
    return unused_name(folder, re.sub(r"_meeting(_\d+)?$", "", stem) + "_meeting", ".yaml")


class StockWriter:
    """Saves a stock as its original text plus whatever has changed since."""

    def __init__(self, original: Stock, target: Path) -> None:
        self.target, self._original = target, original
        self._on_disk = self._target_content()
        self.saved = False
        if original.path is None:
            self._source, self._text = target, f"format: 1\nname: {inline(original.name)}\n"
        else:
            self._source = Path(original.path)
            text, _ = decode(read_bytes(self._source, MAX_BYTES), self._source)
            self._text = _repointed(text, self._source, target.parent)

    def rehearse(self, stock: Stock) -> None:
        """Raise now whatever would stop a save, while there is no answer to lose."""
        with_more = stock.model_copy(update={"notes": (*stock.notes, "A trial")})
        rehearse_writing(self.target, self._content(with_more))

    def save(self, stock: Stock) -> None:
        """If someone else has changed the target meanwhile, their file is left alone and `target` becomes a new one."""
        content = self._content(stock)
        if self._target_content() not in (None, self._on_disk):
            self.target = meeting_file(self.target.parent, self.target.stem)
        write_atomically(self.target, content)
        self._on_disk, self.saved = content, True

    def said(self, stock: Stock) -> str:
        """What the meeting has said, as the lines of a stock file."""
        editor = YamlEditor("format: 1\n", self._source)
        _enter_changes(editor, self._original, stock)
        return editor.text.removeprefix("format: 1\n")

    def _content(self, stock: Stock) -> bytes:
        editor = YamlEditor(self._text, self._source)
        _enter_changes(editor, self._original, stock)
        return editor.text.encode("utf-8")

    def _target_content(self) -> bytes | None:
        with writing_to(self.target):
            return self.target.read_bytes() if self.target.is_file() else None


def _enter_changes(editor: YamlEditor, old: Stock, new: Stock) -> None:
    if new.name != old.name:
        editor.put(("name",), new.name)
    for key in _ENTRIES:
        before, after = getattr(old, key), getattr(new, key)
        for name in before | after:
            if after.get(name) == before.get(name):
                continue
            if after.get(name) is None:
                editor.remove((key, name))
            else:
                editor.put((key, name), _written(after[name]))
    for note in new.notes[len(old.notes) :]:
        editor.append(("notes",), note)


def _written(entry: Any) -> Any:
    """An answer, estimate or adopted value as its keys. A setting is a bare value already."""
    return entry.model_dump(exclude_none=True) if hasattr(entry, "model_dump") else entry


def _table_paths(node: Any, place: Place = ()) -> Iterator[tuple[Place, str]]:
    """The values that name a table: `data` at the top, and `file` anywhere."""
    if isinstance(node, list):
        for position, item in enumerate(node):
            yield from _table_paths(item, (*place, position))
    elif isinstance(node, dict):
        for key, value in node.items():
            if isinstance(value, str) and key == ("file" if place else "data"):
                yield (*place, key), value
            elif key not in ("where", "columns"):
                yield from _table_paths(value, (*place, key))


def _repointed(text: str, source: Path, folder: Path) -> str:
    """The text with each table's path made right for a file in another folder."""
    old, new = real_path(source.parent), real_path(folder)
    if old == new:
        return text
    editor = YamlEditor(text, source)
    for place, typed in list(_table_paths(editor.data)):
        written = Path(typed.replace("\\", "/"))
        if typed and not written.is_absolute():
            table = real_path(old / written)
            # On Windows there is no relative path from one drive to another.
            moved = Path(os.path.relpath(table, new)) if table.drive == new.drive else table
            editor.put(place, moved.as_posix())
    return editor.text
