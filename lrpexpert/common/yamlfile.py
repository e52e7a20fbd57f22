"""YAML read as text, with the line of every key, and checked against a schema.

Every scalar stays a string until the schema says what it is. So `1e5` is a number where a number
belongs, and `NO` or `007` is text where a name belongs.
"""

from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator
from pydantic_core import ErrorDetails, PydanticCustomError

from lrpexpert.common.errors import InputError, suggest
from lrpexpert.common.reading import decode
from lrpexpert.common.yamltree import Place as Place
from lrpexpert.common.yamltree import odd_spaces, read_tree

MAX_BYTES = 4 * 2**20

_Model = TypeVar("_Model", bound=BaseModel)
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
            known = _keys_of(cls)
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


@cache
def _keys_of(schema: type[Schema]) -> tuple[str, ...]:
    return tuple(spec.alias or name for name, spec in schema.model_fields.items())


@dataclass(frozen=True)
class YamlFile:
    path: Path
    data: Any
    lines: dict[Place, int] = field(default_factory=dict)
    encoding: str = "utf-8"
    remarks: dict[int, str] = field(default_factory=dict)  # by line: what cannot be seen there, and may be the fault

    def line(self, place: Place) -> int:
        """The line of this key, or of the nearest key that encloses it."""
        while place and place not in self.lines:
            place = place[:-1]
        return self.lines.get(place, 1)

    def error(self, place: Place, cause: str, mend: str = "") -> InputError:
        line = self.line(place)
        if line in self.remarks:
            mend = f"{self.remarks[line]} {mend}".strip()
        return InputError(cause, mend, self.path, line)

    def validate(self, schema: type[_Model]) -> _Model:
        try:
            return schema.model_validate(self.data)
        except ValidationError as error:
            raise self._explain(error.errors()[0]) from None

    def _explain(self, fault: ErrorDetails) -> InputError:
        place = fault["loc"]
        kind = fault["type"]
        context = fault.get("ctx", {})
        if kind == "unknown_key":
            inside = f" under '{dotted(place)}'" if place else ""
            return self.error((*place, context["key"]), f"unknown key '{context['key']}'{inside}.", context["mend"])
        name = f"'{dotted(place)}'" if place else "the file"
        if kind == "missing":
            return self.error(place, f"{name} is missing.", f"Add '{place[-1]}:' with its value.")
        if kind == "value_error":
            return self.error(place, f"{name}: {context['error']}" if place else str(context["error"]))
        given = fault["input"]
        as_given = "not in the right form"
        if given is None:
            as_given = "blank"
        elif isinstance(given, str):
            as_given = f"'{given[:60]}'"
        wanted = _EXPECTED.get(kind.split("_")[0]) or fault["msg"].removeprefix("Input should be ")
        return self.error(place, f"{name} is {as_given}.", f"It must be {wanted}.")


def dotted(place: Place) -> str:
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in place if part != "[key]")
    return "".join(parts).removeprefix(".")


def parse_yaml(content: bytes, path: Path) -> YamlFile:
    text, encoding = decode(content, path)
    tree = read_tree(text, path)
    return YamlFile(path, tree.data, tree.lines, encoding, odd_spaces(text))
