"""Write a meeting's answers into a stock file. Lines that the meeting did not touch stay as they were."""

import os
import re
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lrpexpert.common.files import real_path, rehearse_writing, write_atomically, writing_to
from lrpexpert.common.reading import decode, read_bytes
from lrpexpert.common.text import first_free
from lrpexpert.common.yamledit import YamlEditor, inline
from lrpexpert.common.yamlfile import MAX_BYTES, Place, YamlFile, parse_yaml
from lrpexpert.stock.model import AdoptedValue, Stock

if TYPE_CHECKING:
    from lrpexpert.stock.schema import StockFile

ENTRIES = ("answers", "estimates", "adopted", "settings")  # the parts in which a meeting sets entries
_SITTING = re.compile(r"_meeting(_\d+)?$")
Edit = tuple[Place, Any]  # a key of the stock file with its new value; None removes it


def unused_name(folder: Path, stem: str, suffix: str) -> Path:
    free = first_free(stem, lambda choice: os.path.lexists(folder / f"{choice}{suffix}"))
    return folder / f"{free}{suffix}"


def meeting_file(folder: Path, stem: str) -> Path:
    return unused_name(folder, _SITTING.sub("", stem) + "_meeting", ".yaml")


def stem_of_stock(path: Path) -> str:
    """The name of a stock file without what a meeting adds to it."""
    return _SITTING.sub("", path.stem) or path.stem


def latest_sittings(files: Sequence[Path]) -> list[Path]:
    """One file for each stock: that of its last sitting, if it has had one."""
    latest = {}
    for file in sorted(files, key=lambda file: (len(file.stem), file.name)):
        latest[file.parent, stem_of_stock(file)] = file
    return sorted(latest.values())


def unfinished_sittings(stock_file: Path) -> list[Path]:
    """The meeting files beside a stock file that have no record, or have been changed since their last."""
    try:
        changed = {file.name: file.stat().st_mtime for file in stock_file.parent.iterdir() if file.is_file()}
    except OSError:
        return []
    unfinished = []
    for name, when in sorted(changed.items()):
        sitting = re.fullmatch(rf"({re.escape(stock_file.stem)}_meeting(_\d+)?)\.yaml", name)
        if sitting and not any(changed[record] >= when for record in _records_of(sitting[1], changed)):
            unfinished.append(stock_file.with_name(name))
    return unfinished


def _records_of(sitting: str, names: Collection[str]) -> list[str]:
    """A numbered record is this sitting's, unless another sitting has that number."""
    records = []
    for name in names:
        numbered = re.fullmatch(rf"({re.escape(sitting)}_\d+)\.json", name)
        if name == f"{sitting}.json" or (numbered and f"{numbered[1]}.yaml" not in names):
            records.append(name)
    return records


def is_unfinished(path: Path) -> bool:
    """Whether this is a meeting's own file that has no record yet, so that a further sitting belongs in it."""
    return path in unfinished_sittings(path.with_name(f"{stem_of_stock(path)}.yaml"))


class StockWriter:
    """Saves a stock as its original text plus whatever has changed since."""

    def __init__(self, original: Stock, target: Path) -> None:
        self.target = target
        self._original = original
        self._on_disk = self._target_content()
        self.saved = False
        if original.path is None:
            self._source = target
            self._text = f"format: 1\nname: {inline(original.name)}\n"
        else:
            self._source = Path(original.path)
            text, _ = decode(read_bytes(self._source, MAX_BYTES), self._source)
            self._text = _repointed(text, self._source, target.parent)

    def rehearse(self, stock: Stock) -> None:
        """Raise now whatever would stop a save, while there is no answer to lose."""
        with_more = stock.model_copy(update={"notes": (*stock.notes, "A trial")})
        rehearse_writing(self.target, self._content(with_more, ()))

    def save(self, stock: Stock, edits: Sequence[Edit] = ()) -> None:
        """If someone else has changed the target meanwhile, their file is left alone and `target` becomes a new one."""
        content = self._content(stock, edits)
        if self._target_content() not in (None, self._on_disk):
            self.target = meeting_file(self.target.parent, self.target.stem)
        write_atomically(self.target, content)
        self._on_disk = content
        self.saved = True

    def said(self, stock: Stock) -> str:
        """What the meeting has said, as the lines of a stock file."""
        editor = YamlEditor("format: 1\n", self._source)
        _enter_changes(editor, self._original, stock)
        return editor.text.removeprefix("format: 1\n")

    def _content(self, stock: Stock, edits: Sequence[Edit]) -> bytes:
        editor = YamlEditor(self._text, self._source)
        _enter_edits(editor, edits)
        _enter_changes(editor, self._original, stock)
        return editor.text.encode("utf-8")

    def _target_content(self) -> bytes | None:
        with writing_to(self.target):
            return self.target.read_bytes() if self.target.is_file() else None


class StockText:
    """A stock file as it was when the meeting began, from which other selections of its data can be read."""

    def __init__(self, path: str) -> None:
        self._path = Path(path)
        self.text, _ = decode(read_bytes(self._path, MAX_BYTES), self._path)

    @cached_property
    def data(self) -> Any:
        return self._edited(()).data

    def comment_at(self, place: Place) -> str | None:
        """The comment at the end of the line of this key."""
        number = parse_yaml(self.text.encode(), self._path).line(place)
        line = re.split(r"\r\n|\r|\n", self.text)[number - 1]
        outside_quotes = re.match(r"""(?:"[^"]*"|'[^']*'|[^"'#])*\s#(.*)""", line)
        return outside_quotes[1].strip() if outside_quotes else None

    def keys(self, edits: Sequence[Edit]) -> "StockFile":
        from lrpexpert.stock.schema import StockFile

        return YamlFile(self._path, self._edited(edits).data).validate(StockFile)

    def read(self, edits: Sequence[Edit]) -> Stock:
        from lrpexpert.stock.load import stock_from  # the readers, which an interview with no file does not need

        return stock_from(self._edited(edits).text.encode(), self._path)

    def _edited(self, edits: Sequence[Edit]) -> YamlEditor:
        editor = YamlEditor(self.text, self._path)
        _enter_edits(editor, edits)
        return editor


def _enter_edits(editor: YamlEditor, edits: Sequence[Edit]) -> None:
    for place, value in edits:
        if value is None:
            editor.remove(place)
        else:
            editor.put(place, value)


def _enter_changes(editor: YamlEditor, old: Stock, new: Stock) -> None:
    if new.name != old.name:
        editor.put(("name",), new.name)
    if new.rules != old.rules:
        editor.put(("rules",), new.rules)
    if new.trials != old.trials:
        editor.put(("trials",), [trial.model_dump(exclude_none=True) for trial in new.trials])
    if new.scenarios.project.more_catches != old.scenarios.project.more_catches:
        editor.put(("scenarios", "project", "more_catches"), new.scenarios.project.more_catches)
    for key in ENTRIES:
        before = getattr(old, key)
        after = getattr(new, key)
        for name in before | after:
            if as_written(after.get(name)) == as_written(before.get(name)):
                continue
            if after.get(name) is None:
                editor.remove((key, name))
            else:
                editor.put((key, name), as_written(after[name]))
    for note in new.notes[len(old.notes) :]:
        editor.append(("notes",), note)


def as_written(entry: Any) -> Any:
    """An answer, estimate or adopted value as its keys. A setting is a bare value already."""
    if isinstance(entry, AdoptedValue) and entry.defined_as:  # its value must go on following the series
        return entry.model_dump(exclude_defaults=True, exclude={"value", "unit", "measure"})
    if isinstance(entry, AdoptedValue):
        return entry.model_dump(exclude_defaults=True)
    return entry.model_dump(exclude_none=True) if hasattr(entry, "model_dump") else entry


def table_paths(node: Any, place: Place = ()) -> Iterator[tuple[Place, str]]:
    """The values that name a table: `data` at the top, and `file` anywhere."""
    if isinstance(node, list | tuple):
        for position, item in enumerate(node):
            yield from table_paths(item, (*place, position))
    elif isinstance(node, dict):
        for key, value in node.items():
            if isinstance(value, str) and key == ("file" if place else "data"):
                yield (*place, key), value
            elif key not in ("where", "columns", "imported_with"):
                yield from table_paths(value, (*place, key))


def _repointed(text: str, source: Path, folder: Path) -> str:
    """The text with each table's path made right for a file in another folder."""
    old = real_path(source.parent)
    new = real_path(folder)
    if old == new:
        return text
    editor = YamlEditor(text, source)
    for place, typed in list(table_paths(editor.data)):
        written = Path(typed.replace("\\", "/"))
        if typed and not written.is_absolute():
            table = real_path(old / written)
            # On Windows there is no relative path from one drive to another.
            moved = Path(os.path.relpath(table, new)) if table.drive == new.drive else table
            editor.put(place, moved.as_posix())
    return editor.text
