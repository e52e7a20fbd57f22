"""Drafts as commented stock files and clean tables."""

import csv
import io
import re
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from lrpexpert.common.text import csv_text, first_free, printable
from lrpexpert.common.yamledit import inline
from lrpexpert.importing.draft import Blank, Draft
from lrpexpert.importing.remembered import as_keys
from lrpexpert.stock.schema import BLANK

_SECTIONS = {
    "notes": "How the import derived its values. Reports repeat these notes.",
    "imported_with": "The options of the import, with which 'lrpexpert update' reads next year's source.",
    "data": "The table of series, one row a year.",
    "ssb": "Spawning stock biomass.",
    "recruits": "Recruits. By calendar year, each is paired with the SSB of `age` years before.",
    "fishing_mortality": "Mean F over the reference ages.",
    "catch": "Total catch in weight.",
    "indices": "The index methods take the first index that is long enough and current, so put the best one first.\n"
    "All serve the production model. Each tracks the year's average biomass, unless its `timing` is start or end.",
    "at_age": "Vectors at age. Per-recruit methods need them to start at the age of the recruits: see `ages`.",
    "survey_sets": "One row a set, for the area occupied.",
    "estimates": "The source's own estimates, which take the place of lrpexpert's.",
    "current": "The latest biomass and F, on the scale of those estimates.",
    "adopted": "Shown beside the limit that the rules give.",
    "settings": "These override the rule base's settings.",
}
_WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def files(drafts: Sequence[Draft]) -> dict[str, bytes]:
    """Each stock file and its tables, by file name."""
    written: dict[str, bytes] = {}
    taken: set[str] = set()
    for draft in drafts:
        stem = _stem(draft.stem or draft.name, taken)
        tables = dict(draft.tables)
        if draft.columns:
            years = sorted({year for column in draft.columns.values() for year in column})
            tables["series"] = [["year", *draft.columns]]
            for year in years:
                tables["series"].append([year, *(column.get(year) for column in draft.columns.values())])
        written[f"{stem}.yaml"] = _stock_file(draft, stem).encode()
        written |= {_table_name(stem, name): _csv(rows) for name, rows in tables.items()}
    return written


class Opening(NamedTuple):
    """A blank, and where it is."""

    place: str  # as in ssb.unit
    section: dict[str, Any]
    key: str
    blank: Blank


def openings(section: dict[str, Any], above: str = "") -> Iterator[Opening]:
    for key, value in section.items():
        if isinstance(value, Blank):
            yield Opening(above + key, section, key, value)
        for inner in value if isinstance(value, list) else [value]:
            if isinstance(inner, dict):
                yield from openings(inner, f"{above}{key}.")


def _stem(name: str, taken: set[str]) -> str:
    """A file name that is safe on every system and, whatever the system makes of case, unlike the others."""
    base = re.sub(r"[^\w.-]+", "_", name).strip("_.-")[:60] or "stock"
    base = f"stock_{base}" if _WINDOWS_DEVICES.match(base) else base
    stem = first_free(base, lambda choice: choice.casefold() in taken)
    taken.add(stem.casefold())
    return stem


def _table_name(stem: str, table: str) -> str:
    return f"{stem}-{table}.csv"


def _csv(rows: list[list[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([map(_cell, row) for row in rows])
    return text.getvalue().encode()


def _cell(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else csv_text(str(value))


def _stock_file(draft: Draft, stem: str) -> str:
    keys = draft.keys | {"notes": draft.notes, "data": _table_name(stem, "series") if draft.columns else None}
    keys["imported_with"] = as_keys(draft.options)
    lines = _comment("Written by lrpexpert import. 'lrpexpert check' shows how it is read.")
    if any(openings(keys)):
        lines += _comment("The source does not say everything. Fill in each marked blank, as its comment explains.")
    lines += _yaml({"format": 1, "name": draft.name, "source": draft.source}, stem)
    for key, purpose in _SECTIONS.items():
        if keys.get(key):
            lines += ["", *_comment(purpose), *_yaml({key: keys[key]}, stem)]
    if draft.not_carried_over():
        lines += ["", "# Not carried over:"]
    for text in draft.not_carried_over():
        lines += _comment(text, "- ")
    if draft.unused:
        lines += ["", "# Not in use:", *(f"# {line}" for line in _yaml(draft.unused, stem))]
    return "\n".join(lines) + "\n"


def _comment(text: str, bullet: str = "") -> list[str]:
    # Splitting at every kind of space keeps a line break in the source from ending the comment.
    words = " ".join(printable(text).split())
    return textwrap.wrap(words, 110, initial_indent=f"# {bullet}", subsequent_indent="# " + " " * len(bullet))


def _yaml(mapping: dict[str, Any], stem: str) -> list[str]:
    lines = []
    for key, value in mapping.items():
        if isinstance(value, dict):
            lines += [f"{key}:", *(f"  {line}" for line in _yaml(value, stem))]
        elif isinstance(value, list):
            lines.append(f"{key}:")
            for item in value:
                first, *rest = _yaml(item, stem) if isinstance(item, dict) else [_scalar(item)]
                lines += [f"  - {first}", *(f"    {line}" for line in rest)]
        else:
            named = key == "file" and isinstance(value, str)
            lines.append(f"{key}: {_scalar(_table_name(stem, value) if named else value)}")
    return lines


def _scalar(value: object) -> str:
    if isinstance(value, Blank):
        return f"{BLANK}  # {' '.join(printable(value.hint).split())}"
    if isinstance(value, tuple):
        return f"[{', '.join(map(_scalar, value))}]"
    if isinstance(value, int | float):
        return inline(value)
    return inline(" ".join(printable(str(value)).split()))
