"""Tables of keys for the reference pages, from the program's own schemas and the comments on their fields."""

import ast
import inspect
import re
from functools import cache
from typing import Annotated, Literal, get_args, get_origin

from pydantic import BaseModel

BOUNDS = {"ge": "at least", "gt": "above", "le": "at most", "lt": "below"}


def comments(source):
    """The comment of each name that is assigned: at the end of its line, or else on the line above."""
    lines = source.splitlines()
    by_name = {}
    for line_above, line in zip(["", *lines], lines, strict=False):
        assigned = re.match(r"(?:    )?(\w+)(?::| =) .*?(?:  # (.*))?$", line)
        if not assigned:
            continue
        if assigned[2]:
            by_name[assigned[1]] = assigned[2]
        elif line_above.startswith("    # "):
            sentence = line_above.removeprefix("    # ")
            by_name[assigned[1]] = sentence[0].lower() + sentence[1:]
    return by_name


@cache
def _own_comments(model):
    source = inspect.getsource(inspect.getmodule(model))
    return comments(re.search(rf"(?ms)^class {model.__name__}\(.*?(?=^\S|\Z)", source)[0])


def meaning(model, field):
    for parent in model.__mro__[: model.__mro__.index(BaseModel)]:
        if field in _own_comments(parent):
            return _own_comments(parent)[field].removesuffix(".")
    return ""


def _parts(annotation):
    """It, and all that it is made of."""
    parts = [annotation]
    inner = get_args(annotation)
    if get_origin(annotation) is Annotated:
        inner = inner[:1]
    if get_origin(annotation) is not Literal:
        for part in inner:
            parts += _parts(part)
    return parts


def _models_in(spec):
    return [part for part in _parts(spec.annotation) if inspect.isclass(part) and issubclass(part, BaseModel)]


def places(root, opaque=()):
    """Each schema that the root leads to, with the keys under which it stands."""
    by_model = {root: []}
    waiting = [(root, "")]
    while waiting:
        model, prefix = waiting.pop(0)
        for field, spec in model.model_fields.items():
            place = prefix + (spec.alias or field)
            if place in opaque:
                continue
            for inner in _models_in(spec):
                if inner not in by_model:
                    waiting.append((inner, f"{place}."))
                by_model.setdefault(inner, []).append(place)
    return by_model


def _link(title):
    anchor = re.sub(r"[^\w -]", "", title).lower().replace(" ", "-")
    return f"[{title}](#{anchor})"


def _takes(spec, titles):
    words = [_link(titles[model]) for model in _models_in(spec) if model in titles]
    if words and get_origin(spec.annotation) in (list, tuple):
        return f"a list of {words[0]}"
    for part in _parts(spec.annotation):
        if get_origin(part) is Literal:
            words += [f"`{choice}`" for choice in get_args(part)]
    for constraint in spec.metadata:
        for name, phrase in BOUNDS.items():
            if getattr(constraint, name, 1e18) < 1e18:
                words.append(f"{phrase} {getattr(constraint, name):g}")
    return ", ".join(words)


def _default(spec):
    if spec.is_required():
        return "required"
    if isinstance(spec.default, bool):
        return {True: "yes", False: "no"}[spec.default]
    if isinstance(spec.default, int | float | str):
        return str(spec.default)
    return ""


def _table(model, titles, shared, with_defaults):
    parent = next((base for base in model.__mro__[1:] if base in shared), None)
    own = set()
    for base in model.__mro__[: model.__mro__.index(parent or BaseModel)]:
        own |= inspect.get_annotations(base).keys()
    rows = [["Key", "Meaning", "Takes", "Default"], ["---"] * 4]
    for field, spec in model.model_fields.items():
        if field in own:
            words = meaning(model, field)
            rows.append([f"`{spec.alias or field}`", words, _takes(spec, titles), _default(spec)])
    if not with_defaults:
        rows = [row[:-1] for row in rows]
    table = "\n".join(f"| {' | '.join(row)} |" for row in rows)
    if parent:
        return f"{table}\n\nIt also takes the keys of {_link(titles[parent])}."
    return table


def key_tables(root, shared=None, named=None, opaque=(), with_defaults=True):
    """`shared` names the schemas that others build on. Any other goes by `named`, or else by its first place."""
    shared = shared or {}
    by_model = places(root, opaque)
    titles = {root: "The top level"} | shared
    for model, keys in by_model.items():
        if model not in titles:
            titles[model] = (named or {}).get(model, f"`{keys[0]}`")
    page = []
    for model, title in titles.items():
        page += [f"## {title}", model.__doc__ and inspect.cleandoc(model.__doc__)]
        page.append(_table(model, titles, shared, with_defaults))
    return "\n\n".join(filter(None, page))


def module_docstring(path):
    return ast.get_docstring(ast.parse(path.read_text(encoding="utf-8")))
