"""YAML read as text, with the line of every key, and checked against a schema.

Every scalar stays a string until the schema says what it is. So `1e5` is a number where a number
belongs, and `NO` or `007` is text where a name belongs.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError, model_validator
from pydantic_core import ErrorDetails, PydanticCustomError

from lrpexpert.common.errors import InputError, suggest
from lrpexpert.common.reading import decode

MAX_BYTES = 4 * 2**20
MAX_DEPTH = 30
MAX_NODES = 200_000  # counted with every alias expanded

Place = tuple[str | int, ...]
_Model = TypeVar("_Model", bound=BaseModel)
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_COMMA_MEND = "Inside { }, a comma ends a value: put text in quotes, and write numbers without commas."
_EXPECTED = {
    "float": "a number, with a decimal point and no separators",
    "finite": "a finite number",
    "int": "a whole number",
    "bool": "yes or no",
    "string": "text",
    "list": "a list, such as [a, b]",
    "tuple": "a list, such as [a, b]",
    "dict": "keys with values, such as {key: value}",
    "model": "keys with values, such as {key: value}",
}


class Schema(BaseModel):
    """A part of a YAML file. An unknown key is an error that suggests the nearest known one."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True, populate_by_name=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        given = cls.expand(given)
        if isinstance(given, dict):
            known = [spec.alias or name for name, spec in cls.model_fields.items()]
            for key in given:
                if key not in known:
                    # A key with no value is often the tail of a number, as in {value: 60,000}.
                    mend = suggest(str(key), known, otherwise=_COMMA_MEND if given[key] is None else None)
                    if ":" in str(key):
                        mend = "Put a space after the colon."
                    raise PydanticCustomError("unknown_key", "", {"key": key, "mend": mend})
        return given

    @classmethod
    def expand(cls, given: Any) -> Any:
        """Override to turn a short form, such as a bare value, into the full one."""
        return given


@dataclass(frozen=True)
class YamlFile:
    path: Path
    data: Any
    lines: dict[Place, int] = field(default_factory=dict)
    encoding: str = "utf-8"

    def line(self, place: Place) -> int:
        """The line of this key, or of the nearest key that encloses it."""
        while place and place not in self.lines:
            place = place[:-1]
        return self.lines.get(place, 1)

    def error(self, place: Place, cause: str, mend: str = "") -> InputError:
        return InputError(cause, mend, self.path, self.line(place))

    def validate(self, schema: type[_Model]) -> _Model:
        try:
            return schema.model_validate(self.data)
        except ValidationError as error:
            raise self._explain(error.errors()[0]) from None

    def _explain(self, fault: ErrorDetails) -> InputError:
        place, kind, context = fault["loc"], fault["type"], fault.get("ctx", {})
        if kind == "unknown_key":
            inside = f" under '{dotted(place)}'" if place else ""
            return self.error((*place, context["key"]), f"unknown key '{context['key']}'{inside}.", context["mend"])
        name = f"'{dotted(place)}'" if place else "the file"
        if kind == "missing":
            return self.error(place, f"{name} is missing.", f"Add '{place[-1]}:' with its value.")
        if kind == "value_error":
            return self.error(place, f"{name}: {context['error']}" if place else str(context["error"]))
        given = fault["input"]
        found = "blank" if given is None else f"'{given[:60]}'" if isinstance(given, str) else "not in the right form"
        wanted = _EXPECTED.get(kind.split("_")[0]) or fault["msg"].removeprefix("Input should be ")
        return self.error(place, f"{name} is {found}.", f"It must be {wanted}.")


def dotted(place: Place) -> str:
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in place if part != "[key]")
    return "".join(parts).removeprefix(".")


def parse_yaml(content: bytes, path: Path) -> YamlFile:
    text, encoding = decode(content, path)
    builder = _Builder(path)
    try:
        data = builder.document(yaml.parse(text, Loader=_LOADER))
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        problem = getattr(error, "problem", None) or "it holds a character that is not text"
        mend = "Indent with spaces, close each bracket, and put text with a colon or a backslash in 'single quotes'."
        raise InputError(f"this is not valid YAML: {problem}.", mend, path, mark and mark.line + 1) from None
    return YamlFile(path, data, builder.lines, encoding)


class _Builder:
    """Builds plain data from the parser's events, so that limits apply before anything large is made."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.lines: dict[Place, int] = {}
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.nodes = 0

    def document(self, events: Iterator[Any]) -> Any:
        found: list[Any] = []
        for event in events:
            if isinstance(event, yaml.NodeEvent):
                if found:
                    raise self._error(event, "a second YAML document starts here.", "Keep one in each file.")
                found.append(self._node(event, events, ()))
        return found[0] if found else None

    def _error(self, event: Any, cause: str, mend: str) -> InputError:
        return InputError(cause, mend, self.path, event.start_mark.line + 1)

    def _node(self, event: Any, events: Iterator[Any], place: Place) -> Any:
        if len(place) > MAX_DEPTH:
            raise self._error(event, f"the nesting is deeper than the limit of {MAX_DEPTH}.", "Check the brackets.")
        self.lines.setdefault(place, event.start_mark.line + 1)
        alias = isinstance(event, yaml.AliasEvent)
        if alias and event.anchor not in self.anchors:
            raise self._error(event, f"'*{event.anchor}' refers to nothing above it.", "Put such text in quotes.")
        before = self.nodes
        self.nodes += self.anchors[event.anchor][1] if alias else 1
        if self.nodes > MAX_NODES:
            cause = f"with its aliases expanded, the file passes the limit of {MAX_NODES:,} values."
            raise self._error(event, cause, "Keep long series in a table.")
        if alias:
            return self.anchors[event.anchor][0]
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in _NULLS else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            value = []
            while not isinstance(item := next(events), yaml.SequenceEndEvent):
                value.append(self._node(item, events, (*place, len(value))))
        else:
            value = self._mapping(events, place)
        if event.anchor:
            self.anchors[event.anchor] = (value, self.nodes - before)
        return value

    def _mapping(self, events: Iterator[Any], place: Place) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        while not isinstance(key := next(events), yaml.MappingEndEvent):
            if not isinstance(key, yaml.ScalarEvent):
                raise self._error(key, "a key must be plain text.", "Check the brackets and colons.")
            inner = (*place, key.value)
            if key.value in mapping:
                cause = f"'{key.value}' is given twice; the first is on line {self.lines[inner]}."
                raise self._error(key, cause, "Keep one, with all that belongs under it.")
            self.lines[inner] = key.start_mark.line + 1  # type: ignore[union-attr]
            mapping[key.value] = self._node(next(events), events, inner)
        if isinstance(mapping.get("<<"), dict):
            return mapping.pop("<<") | mapping  # type: ignore[no-any-return]
        return mapping
