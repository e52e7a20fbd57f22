"""Write a meeting's answers into a stock file. Lines that the meeting did not touch stay as they were."""

import io
import json
import os
import re
from collections.abc import Iterator, Mapping
from itertools import count
from pathlib import Path
from typing import Any

import yaml

from lrpexpert.common.errors import InputError
from lrpexpert.common.files import write_atomically
from lrpexpert.common.reading import decode, read_bytes
from lrpexpert.common.yamlfile import MAX_BYTES, parse_yaml
from lrpexpert.stock.model import Stock

_ENTRIES = ("answers", "estimates", "adopted", "settings")
_MEND = "Save to a file in plain block style, with one top-level key to a line."


def unused_name(folder: Path, stem: str, suffix: str) -> Path:
    names = (folder / f"{stem}{f'_{n}' if n > 1 else ''}{suffix}" for n in count(1))
    return next(name for name in names if not name.exists())


def meeting_file(folder: Path, stem: str) -> Path:
    return unused_name(folder, re.sub(r"_meeting(_\d+)?$", "", stem) + "_meeting", ".yaml")


class StockWriter:
    """Saves a stock as its original text plus whatever has changed since."""

    def __init__(self, original: Stock, target: Path) -> None:
        self.target, self._original = target, original
        self._on_disk = target.read_bytes() if target.is_file() else None
        self.saved = False
        if original.path is None:
            self._text = f"format: 1\nname: {json.dumps(original.name, ensure_ascii=False)}\n"
        else:
            source = Path(original.path)
            self._text = _repointed(decode(read_bytes(source, MAX_BYTES), source)[0], source.parent, target.parent)

    def save(self, stock: Stock) -> None:
        """If someone else has changed the target meanwhile, their file is left alone and `target` becomes a new one."""
        text = self._text.replace("\r\n", "\n")
        for key, changes in _changes(self._original, stock).items():
            text = _edited(text, key, changes, self.target)
        content = (text.replace("\n", "\r\n") if "\r\n" in self._text else text).encode("utf-8")
        parse_yaml(content, self.target)
        if self.target.exists() and not (self.target.is_file() and self.target.read_bytes() == self._on_disk):
            self.target = meeting_file(self.target.parent, self.target.stem)
        write_atomically(self.target, content)
        self._on_disk, self.saved = content, True


def _changes(old: Stock, new: Stock) -> dict[str, Any]:
    """For each top-level key: its entries that changed (None to remove one), its new items, or its new text."""
    changes: dict[str, Any] = {}
    for key in _ENTRIES:
        before, after = getattr(old, key), getattr(new, key)
        changes[key] = {
            name: _written(after.get(name)) for name in before | after if before.get(name) != after.get(name)
        }
    changes |= {"notes": list(new.notes[len(old.notes) :]), "name": new.name if new.name != old.name else None}
    return {key: change for key, change in changes.items() if change}


def _written(entry: Any) -> Any:
    from ruamel.yaml.comments import CommentedMap

    if not hasattr(entry, "model_dump"):
        return entry
    fields = CommentedMap(entry.model_dump(exclude_none=True))
    fields.fa.set_flow_style()
    if isinstance(value := fields["value"], float) and value.is_integer() and abs(value) < 1e15:
        fields["value"] = int(value)
    return fields


def _edited(text: str, key: str, change: Any, path: Path) -> str:
    """Round-trip only the block of this key, so that the rest of the file keeps its very bytes."""
    root: Any = yaml.compose(text, yaml.BaseLoader)
    lines = text.splitlines(keepends=True)
    if root.flow_style or root.start_mark.column or re.search(r"(?m)(^\.\.\.|[:,\[-] *\*\w)", text):
        return _round_trip(text, key, change, path)  # JSON, an end marker or aliases: the blocks do not stand alone
    starts = {name.value: name.start_mark.line for name, _ in root.value}
    first = starts.get(key, len(lines))
    end = min([line for line in starts.values() if line > first], default=len(lines))
    while end > first + 1 and (not lines[end - 1].strip() or lines[end - 1].lstrip().startswith("#")):
        end -= 1
    head = "".join(lines[:first])
    block = _round_trip("".join(lines[first:end]), key, change, path)
    return head + "\n" * (bool(head) and not head.endswith("\n")) + block + "".join(lines[end:])


def _round_trip(text: str, key: str, change: Any, path: Path) -> str:
    from ruamel.yaml import YAML
    from ruamel.yaml.error import YAMLError

    editor = YAML()
    editor.preserve_quotes, editor.width = True, 100_000
    nested = re.search(r"(?m)^( *)(- )?[^\s#]", text.partition("\n")[2])
    indent = len(nested[1]) if nested else 2
    editor.indent(mapping=indent or 2, sequence=indent + 2, offset=indent)
    try:
        data = editor.load(text) or {}
    except YAMLError:
        raise InputError("the answers cannot be written into this YAML.", _MEND, path) from None
    if isinstance(change, Mapping):
        entries = data[key] = data.get(key) or {}
        for name, entry in change.items():
            entries[name] = entry
            if entry is None:
                del entries[name]
        if not entries:
            del data[key]
    elif isinstance(change, list):
        held = data.get(key) or []
        data[key] = held = held if isinstance(held, list) else [held]
        held.extend(change)
    else:
        data[key] = change
    stream = io.StringIO()
    if data:
        editor.dump(data, stream)
    return stream.getvalue()


def _paths(node: Any, top: bool = True) -> Iterator[Any]:
    """The scalars that name a table: `data` at the top, and `file` anywhere."""
    if isinstance(node, yaml.SequenceNode):
        for item in node.value:
            yield from _paths(item, False)
    elif isinstance(node, yaml.MappingNode):
        for key, value in node.value:
            if isinstance(value, yaml.ScalarNode) and key.value == ("data" if top else "file"):
                yield value
            elif key.value not in ("where", "columns"):
                yield from _paths(value, False)


def _repointed(text: str, old: Path, new: Path) -> str:
    """The text with each table's path made right for a file in the new folder."""
    if old.resolve() == new.resolve():
        return text
    nodes = {node.start_mark.index: node for node in _paths(yaml.compose(text, yaml.BaseLoader)) if node.value}
    for start, node in sorted(nodes.items(), reverse=True):
        written = Path(node.value.replace("\\", "/"))
        if not written.is_absolute():
            table = (old / written).resolve()
            # On Windows there is no relative path from one drive to another.
            moved = Path(os.path.relpath(table, new.resolve())) if table.drive == new.resolve().drive else table
            anchor = re.match(r"&\S+\s+", text[start : node.end_mark.index])
            text = (
                text[:start]
                + (anchor[0] if anchor else "")
                + json.dumps(moved.as_posix(), ensure_ascii=False)
                + text[node.end_mark.index :]
            )
    return text
