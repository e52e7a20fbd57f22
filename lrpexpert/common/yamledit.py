"""The one writer of YAML: a value as text, and changes to a file that leave the rest of its text alone.

What was not changed is never parsed and written again, so no note, number or comment can be retyped.
"""

import json
import re
from pathlib import Path
from typing import Any

from lrpexpert.common.errors import InputError
from lrpexpert.common.yamltree import Extent, Place, read_tree

_SAFE_WITHOUT_QUOTES = re.compile(r"[^\W\d]([\w ./()-]*[\w.)])?")
_SPECIAL_WORDS = ("null", "true", "false", "yes", "no", "y", "n", "on", "off")  # to R and to other readers of YAML
_LEFT_RAW_BY_JSON = re.compile("[\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")


def inline(value: Any) -> str:
    """Any value on one line. Text reads back exactly as it is."""
    if isinstance(value, dict):
        return "{" + ", ".join(_entry(key, inner) for key, inner in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(inline, value)) + "]"
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, int | float):
        return str(value).removesuffix(".0")
    if _SAFE_WITHOUT_QUOTES.fullmatch(value) and value.lower() not in _SPECIAL_WORDS:
        return str(value)
    quoted = json.dumps(value, ensure_ascii=False)  # JSON's escapes are also YAML's
    return _LEFT_RAW_BY_JSON.sub(lambda raw: f"\\u{ord(raw.group()):04x}", quoted)


def _entry(key: str | int, value: Any) -> str:
    return f"{inline(key)}: {inline(value)}"


def _block(value: dict[str, Any] | list[Any], indent: str) -> str:
    """One line for each entry or item."""
    if isinstance(value, dict):
        return "\n".join(indent + _entry(key, inner) for key, inner in value.items())
    return "\n".join(f"{indent}- {inline(item)}" for item in value)


class YamlEditor:
    """A file whose top level is keys with values. Each change is read back, and refused unless it is the only one."""

    def __init__(self, text: str, path: Path) -> None:
        self._path = path
        self._line_end = "\r\n" if "\r\n" in text else "\n"
        self._take(re.sub(r"\r\n?", "\n", text))

    @property
    def text(self) -> str:
        return self._text.replace("\n", self._line_end)

    @property
    def data(self) -> Any:
        return self._tree.data

    def put(self, place: Place, value: Any) -> None:
        as_read = read_tree(inline(value), self._path).data
        self._change(place, value, _with(self.data, place, as_read))

    def append(self, place: Place, item: str) -> None:
        """Add to a list. A single value there becomes its first item."""
        held = _at(self.data, place)
        if isinstance(held, list):
            self.put((*place, len(held)), item)
        else:
            self.put(place, [item] if held is None else [held, item])

    def remove(self, place: Place) -> None:
        """Remove an entry, and the key above it if nothing else is left there."""
        parent = place[:-1]
        if parent and list(_at(self.data, parent)) == [place[-1]]:
            self.remove(parent)
        else:
            self._change(place, None, _with(self.data, place, None))

    def _take(self, text: str) -> None:
        self._text = text
        self._tree = read_tree(text, self._path)

    def _change(self, place: Place, value: Any, wanted: Any) -> None:
        """Try the smallest edit first. `value` is None for a removal, and `wanted` is the data afterwards."""
        if self._accept(self._edited(place, value, wanted), wanted):
            return
        # What an alias shares cannot be changed in one place alone.
        self._take(self._without_aliases())
        if self._accept(self._edited(place, value, wanted), wanted):
            return
        if self._accept(self._rewritten(place[:1], wanted), wanted):
            return
        mend = "Write it in plain block style, with one key to a line."
        raise InputError(f"'{place[0]}' cannot be changed in this YAML.", mend, self._path)

    def _accept(self, text: str, wanted: Any) -> bool:
        try:
            tree = read_tree(text, self._path)
        except InputError:
            return False
        if not _same(tree.data, wanted):
            return False
        self._text = text
        self._tree = tree
        return True

    def _without_aliases(self) -> str:
        text = self._text
        extents = self._tree.extents.values()
        spliced = [(extent.start, extent.end, inline(value)) for extent, value in self._tree.aliases]
        for extent in extents:
            anchor = re.compile(r"&[^\s,\]}]+ *").match(text, extent.start, extent.end)
            if anchor:
                spliced.append((anchor.start(), anchor.end(), ""))
        for start, end, new in sorted(set(spliced), reverse=True):
            text = text[:start] + new + text[end:]
        return text

    def _edited(self, place: Place, value: Any, wanted: Any) -> str:
        extents = self._tree.extents
        if place in extents:
            return self._removed(place) if value is None else self._replaced(place, value)
        if value is None:
            return self._text
        while place[:-1] not in extents:  # the keys above it are new as well
            value = {place[-1]: value}
            place = place[:-1]
        parent = place[:-1]
        if extents[parent].form in ("block", "flow"):
            return self._added(parent, place[-1], value)
        return self._rewritten(parent, wanted)

    def _rewritten(self, place: Place, wanted: Any) -> str:
        value = _at(wanted, place)
        if place not in self._tree.extents:
            return self._text
        return self._removed(place) if value is None else self._replaced(place, value)

    def _replaced(self, place: Place, value: Any) -> str:
        text = self._text
        extent = self._tree.extents[place]
        end = len(text[: extent.end].rstrip())
        if self._goes_on_its_own_lines(place, value):
            # A comment after the old value stays on the line of the key.
            line_end = self._end_of_line(end)
            lines = _block(value, self._margin(extent.entry) + "  ")
            return f"{text[: extent.entry]}{inline(place[-1])}:{text[end:line_end]}\n{lines}{text[line_end:]}"
        new = inline(value) if isinstance(place[-1], int) else _entry(place[-1], value)
        return text[: extent.entry] + new + text[end:]

    def _goes_on_its_own_lines(self, place: Place, value: Any) -> bool:
        return len(place) == 1 and isinstance(value, dict | list) and self._tree.extents[()].form == "block"

    def _added(self, parent: Place, key: str | int, value: Any) -> str:
        text = self._text
        siblings = self._children(parent)
        if self._tree.extents[parent].form == "flow":
            new = inline(value) if isinstance(key, int) else _entry(key, value)
            if siblings:
                return f"{text[: siblings[-1].end]}, {new}{text[siblings[-1].end :]}"
            bracket = self._tree.extents[parent].end - 1
            return text[:bracket] + new + text[bracket:]
        if isinstance(key, int):
            lines = _block([value], self._margin_of_dashes(parent))
        elif self._goes_on_its_own_lines((*parent, key), value):
            margin = self._margin(siblings[0].entry)
            lines = f"{margin}{inline(key)}:\n{_block(value, margin + '  ')}"
        else:
            lines = _block({key: value}, self._margin(siblings[0].entry))
        at = self._end_of_line(siblings[-1].end)
        if not parent and not re.search(r"(?m)^\.\.\.", text[at:]):  # a new top key goes below the last comments
            at = self._end_of_line(len(text))
        rest = text[at:] or "\n"
        return f"{text[:at]}\n{lines}{rest}"

    def _removed(self, place: Place) -> str:
        text = self._text
        extent = self._tree.extents[place]
        if self._tree.extents[place[:-1]].form == "block":
            start = text.rfind("\n", 0, extent.entry) + 1
            return text[:start] + text[self._end_of_line(extent.end) + 1 :]
        comma = re.compile(r"\s*,\s*").match(text, extent.end)
        if comma:
            return text[: extent.entry] + text[comma.end() :]
        return re.sub(r", *\Z", "", text[: extent.entry]) + text[extent.end :]

    def _children(self, parent: Place) -> list[Extent]:
        return [extent for place, extent in self._tree.extents.items() if place and place[:-1] == parent]

    def _end_of_line(self, end: int) -> int:
        """The position of the line break after something that ends here. A block of text includes its own."""
        line_break = self._text.find("\n", max(end - 1, 0))
        return len(self._text) if line_break < 0 else line_break

    def _margin(self, position: int) -> str:
        return " " * (position - self._text.rfind("\n", 0, position) - 1)

    def _margin_of_dashes(self, place: Place) -> str:
        first_dash = re.compile(r"(?m)^( *)-(\s|$)").search(self._text, self._tree.extents[place].entry)
        return first_dash[1] if first_dash else ""


def _at(data: Any, place: Place) -> Any:
    for key in place:
        if data is None:
            return None
        data = data.get(key) if isinstance(data, dict) else data[key]
    return data


def _with(data: Any, place: Place, value: Any) -> Any:
    """A copy of the data with this value at the place; or without the place, for None."""
    if not place:
        return value
    key = place[0]
    rest = place[1:]
    if isinstance(key, int):
        held = data[key] if key < len(data) else None
        return [*data[:key], _with(held, rest, value), *data[key + 1 :]]
    changed = dict(data or {})
    changed[key] = _with(changed.get(key), rest, value)
    if changed[key] is None:
        del changed[key]
    return changed


def _same(read_back: Any, wanted: Any) -> bool:
    if read_back == wanted:
        return True
    if isinstance(read_back, dict) and isinstance(wanted, dict):
        return read_back.keys() == wanted.keys() and all(_same(read_back[key], wanted[key]) for key in read_back)
    if isinstance(read_back, list) and isinstance(wanted, list):
        return len(read_back) == len(wanted) and all(map(_same, read_back, wanted))
    # A block of text at the very end of a file gains a line break when anything is put after it.
    return isinstance(wanted, str) and read_back == f"{wanted}\n"
