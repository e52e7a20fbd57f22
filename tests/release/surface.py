"""What a program written against lrpexpert can lean on: commands, flags, JSON keys, public names and prompts.

Each function describes whichever lrpexpert is imported. `pin.py` keeps the descriptions of a release, and the tests
check that today's still contain them.
"""

import dataclasses
import inspect
import json
import re
import typing
from importlib import import_module

import typer
from pydantic import BaseModel
from typer.testing import CliRunner

from lrpexpert.cli.app import app

PUBLIC_MODULES = ("lrpexpert", "lrpexpert.record", "lrpexpert.estimators")
# Their inner layout is internal (docs/reference/record.md).
_OPAQUE_KEYS = ("data", "rules", "chart", "references")


def commands(command=None, words="lrpexpert"):
    """For each command, its arguments in order and its flags, with whether each takes a value or is required."""
    command = command or typer.main.get_command(app)
    arguments = [it for it in command.params if it.param_type_name == "argument"]
    options = [it for it in command.params if it.param_type_name == "option"]
    found = {
        words: {
            "arguments": [{"required": it.required, "many": it.nargs != 1} for it in arguments],
            "flags": {flag: {"required": it.required, "switch": it.is_flag} for it in options for flag in it.opts},
        }
    }
    for name, inner in getattr(command, "commands", {}).items():
        found |= commands(inner, f"{words} {name}")
    return found


def json_keys(value, path=""):
    """Every path of keys. Entries of a list that have an id are told apart by it, except in the trace and cautions."""
    found = set()
    if isinstance(value, dict):
        for key, inner in value.items():
            found.add(f"{path}.{key}")
            if path or key not in _OPAQUE_KEYS:
                found |= json_keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            named = isinstance(inner, dict) and "id" in inner and path in (".analyses", ".studies")
            found |= json_keys(inner, f"{path}[{inner['id'] if named else ''}]")
    return found


def printed_json(words):
    done = CliRunner().invoke(app, [*words.split(), "--json"], catch_exceptions=False)
    assert done.exit_code == 0, f"{words}\n{done.output}"
    return json.loads(done.stdout)


def public_names():
    """Each public name, with a function's parameters and the attributes of a class or of what a function returns."""
    found = {}
    for module in map(import_module, PUBLIC_MODULES):
        for name in module.__all__:
            found[f"{module.__name__}.{name}"] = _described(getattr(module, name))
    return found


def _described(thing):
    if inspect.isfunction(thing):
        returned = typing.get_type_hints(thing).get("return")
        internal = thing.__name__ == "load_stock"  # the inside of a stock is not public
        return {"parameters": _parameters(thing), "attributes": [] if internal else _attributes(returned)}
    parameters = _parameters(thing) if dataclasses.is_dataclass(thing) else []
    return {"parameters": parameters, "attributes": _attributes(thing)}


def _parameters(function):
    return [
        {"name": it.name, "by_position": it.kind is it.POSITIONAL_OR_KEYWORD, "required": it.default is it.empty}
        for it in inspect.signature(function).parameters.values()
    ]


def _attributes(kind):
    if not inspect.isclass(kind) or not kind.__module__.startswith("lrpexpert"):
        return []
    fields = kind.model_fields if issubclass(kind, BaseModel) else getattr(kind, "__dataclass_fields__", {})
    return sorted(name for name in {*fields, *vars(kind)} if not name.startswith(("_", "model_")))


def prompts(screen):
    """The prompts of an interview's transcript, in order, without the replies."""
    return re.findall(r"(?m)^(\S[^\n>]*) >(?: .*)?$", screen)
