"""The one reader of YAML: text in, and plain data out, with where each part of it stands in the text."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from lrpexpert.common.errors import InputError

MAX_DEPTH = 30
# Both are counted with every alias expanded.
MAX_NODES = 200_000
MAX_CHARACTERS = 4 * 2**20

Place = tuple[str | int, ...]
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_PLAIN_TAGS = re.compile("tag:yaml.org,2002:(str|int|float|bool|null|timestamp|seq|map)")  # such as !!str
_PROSE_KEYS = {"name", "source", "notes", "reason"}
_IN_QUOTES = "Put the whole text in 'single quotes'."

# Word and web pages give these. They look like a space or like nothing, and YAML takes them for letters.
_ODD_SPACE = "[\xa0\u2000-\u200b\u202f\u205f\u2060\u3000\ufeff]"
# Where one spoils the layout: in the indent, after a key's colon, or after a closing bracket or quote.
_ODD_SPACE_IN_LAYOUT = rf"""(^[ -]*|\w: *|[\]}}'"] *){_ODD_SPACE}"""
_ODD_LIST = re.compile(f"-{_ODD_SPACE}")


class Extent(NamedTuple):
    """Where a value stands, as positions in the text."""

    entry: int  # the start of its key; in a list, its own start
    start: int
    end: int
    form: str  # "scalar", "alias", "flow" (in brackets) or "block" (by indentation)


@dataclass
class YamlTree:
    data: Any = None
    lines: dict[Place, int] = field(default_factory=dict)
    extents: dict[Place, Extent] = field(default_factory=dict)
    aliases: list[tuple[Extent, Any]] = field(default_factory=list)  # each with the value that it stands for


def read_tree(text: str, path: Path) -> YamlTree:
    try:
        return _Builder(path).document(yaml.parse(text, Loader=_LOADER))
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        line = mark.line + 1 if mark else None
        problem = getattr(error, "problem", None) or "it holds a character that is not text"
        mend = "Indent with spaces, close each bracket, and put text with a colon or a backslash in 'single quotes'."
        fault = InputError(f"this is not valid YAML: {problem}.", mend, path, line)
    # The parser may stumble some lines after the cause.
    remarks = odd_spaces(text, _ODD_SPACE_IN_LAYOUT)
    suspects = [number for number in remarks if line and number <= line]
    if not suspects:
        raise fault
    nearest = max(suspects)
    raise InputError("this is not valid YAML.", remarks[nearest], path, nearest)


def odd_spaces(text: str, pattern: str = _ODD_SPACE) -> dict[int, str]:
    """A remark for each line that has a space of another kind."""
    remarks: dict[int, str] = {}
    if text.isascii():
        return remarks
    for number, line in enumerate(text.splitlines(), 1):
        odd_space = re.search(pattern, line)
        if odd_space:
            remarks[number] = f"Column {odd_space.end()} has {_retype(odd_space.group()[-1])}"
    return remarks


def _retype(space: str) -> str:
    name = unicodedata.name(space).lower()
    return f"an invisible {name} (U+{ord(space):04X}): delete it, and type an ordinary space if one belongs there."


class _Anchored(NamedTuple):
    value: Any
    nodes: int
    characters: int


class _Builder:
    """Builds plain data from the parser's events, so that limits apply before anything large is made."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.tree = YamlTree()
        self.anchors: dict[str, _Anchored] = {}
        self.unused_on_prose: dict[str, Any] = {}  # by anchor, the event of text that may only seem to have one
        self.nodes = self.characters = 0
        self.end = 0  # of the last thing read, not counting comments and blank lines after it

    def document(self, events: Iterator[Any]) -> YamlTree:
        for event in events:
            if isinstance(event, yaml.NodeEvent):
                if self.tree.extents:
                    raise self._error(event, "a second YAML document starts here.", "Keep one in each file.")
                self.tree.data = self._node(event, events, (), event)
        for anchor, event in self.unused_on_prose.items():
            raise self._error(event, f"YAML would drop '&{anchor}' from this text.", _IN_QUOTES)
        return self.tree

    def _error(self, event: Any, cause: str, mend: str) -> InputError:
        return InputError(cause, mend, self.path, event.start_mark.line + 1)

    def _node(self, event: Any, events: Iterator[Any], place: Place, key: Any) -> Any:
        """`key` is the event with which the entry begins."""
        if len(place) > MAX_DEPTH:
            raise self._error(event, f"the nesting is deeper than the limit of {MAX_DEPTH}.", "Check the brackets.")
        self.tree.lines[place] = key.start_mark.line + 1
        if isinstance(event, yaml.AliasEvent):
            value = self._alias(event)
            form = "alias"
        else:
            value, form = self._written_out(event, events, place)
        extent = Extent(key.start_mark.index, event.start_mark.index, self.end, form)
        self.tree.extents[place] = extent
        if form == "alias":
            self.tree.aliases.append((extent, value))
        return value

    def _count(self, event: Any, nodes: int, characters: int) -> None:
        self.nodes += nodes
        self.characters += characters
        if self.nodes > MAX_NODES:
            cause = f"with its aliases expanded, the file passes the limit of {MAX_NODES:,} values."
            raise self._error(event, cause, "Keep long series in a table.")
        if self.characters > MAX_CHARACTERS:
            cause = f"with its aliases expanded, the file passes the limit of {MAX_CHARACTERS // 2**20} MB of text."
            raise self._error(event, cause, "Give a long text once.")

    def _alias(self, event: Any) -> Any:
        if event.anchor not in self.anchors:
            raise self._error(event, f"'*{event.anchor}' refers to nothing above it.", "Put such text in quotes.")
        anchored = self.anchors[event.anchor]
        self._count(event, anchored.nodes, anchored.characters)
        self.unused_on_prose.pop(event.anchor, None)
        self.end = event.end_mark.index
        return anchored.value

    def _written_out(self, event: Any, events: Iterator[Any], place: Place) -> tuple[Any, str]:
        if event.tag and not _PLAIN_TAGS.fullmatch(event.tag):
            word = event.tag.replace("tag:yaml.org,2002:", "!!")
            raise self._error(event, f"YAML would drop '{word}' from this value.", _IN_QUOTES)
        nodes = self.nodes
        characters = self.characters
        self._count(event, 1, 0)
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = self._scalar(event, place)
            form = "scalar"
        else:
            read = self._sequence if isinstance(event, yaml.SequenceStartEvent) else self._mapping
            value, closing = read(events, place)
            form = "flow" if event.flow_style else "block"
            if event.flow_style:
                self.end = closing.end_mark.index
        if event.anchor:
            self.anchors[event.anchor] = _Anchored(value, self.nodes - nodes, self.characters - characters)
        return value, form

    def _scalar(self, event: Any, place: Place) -> str | None:
        self._count(event, 0, len(event.value))
        self.end = event.end_mark.index
        if event.style:  # in quotes, or a block of text
            return str(event.value)
        if _ODD_LIST.match(event.value):  # a list that would be read as one run of text
            raise self._error(event, "this is not a list.", f"After the dash is {_retype(event.value[1])}")
        if event.anchor and _PROSE_KEYS.intersection(place):
            self.unused_on_prose[event.anchor] = event
        return None if event.value in _NULLS else str(event.value)

    def _sequence(self, events: Iterator[Any], place: Place) -> tuple[list[Any], Any]:
        """The items, and the event that closes them."""
        items: list[Any] = []
        event = next(events)
        while not isinstance(event, yaml.SequenceEndEvent):
            items.append(self._node(event, events, (*place, len(items)), event))
            event = next(events)
        return items, event

    def _mapping(self, events: Iterator[Any], place: Place) -> tuple[dict[str, Any], Any]:
        """The entries, and the event that closes them."""
        mapping: dict[str, Any] = {}
        key = next(events)
        while not isinstance(key, yaml.MappingEndEvent):
            if not isinstance(key, yaml.ScalarEvent):
                raise self._error(key, "a key must be plain text.", "Check the brackets and colons.")
            inner = (*place, key.value)
            if key.value in mapping:
                cause = f"'{key.value}' is given twice; the first is on line {self.tree.lines[inner]}."
                raise self._error(key, cause, "Keep one, with all that belongs under it.")
            self._count(key, 0, len(key.value))
            mapping[key.value] = self._node(next(events), events, inner, key)
            key = next(events)
        if isinstance(mapping.get("<<"), dict):
            mapping = mapping.pop("<<") | mapping
        return mapping, key
