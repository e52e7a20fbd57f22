"""A stock on its way from another program's files to a stock file."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lrpexpert.common.text import listing
from lrpexpert.stock import units
from lrpexpert.stock.schema import TableSpec
from lrpexpert.stock.tables.cells import fold

ByYear = dict[int, float]

# The option that states each unit, and the units that a stock file accepts there (any, for an index).
UNITS = {
    "ssb": ("ssb_unit", (*units.TONNES, "index")),
    "recruits": ("recruit_unit", (*units.INDIVIDUALS, "index")),
    "catch": ("catch_unit", tuple(units.TONNES)),
    "weight": ("weight_unit", tuple(units.WEIGHT_TONNES)),
    "index": ("index_unit", ()),
}


@dataclass(frozen=True)
class Options:
    """What the analyst adds to the source. Each name is that of a flag."""

    name: str | None = None
    ssb_unit: str | None = None
    recruit_unit: str | None = None
    catch_unit: str | None = None
    index_unit: str | None = None
    weight_unit: str | None = None
    recruits_by: str | None = None
    recruit_age: int | None = None
    plus_group: bool | None = None
    fbar_ages: tuple[int, int] | None = None
    average_years: tuple[int, int] | None = None
    columns: tuple[tuple[str, str], ...] = ()  # (role, name)
    metadata: Path | None = None
    table: TableSpec = field(default_factory=TableSpec)


@dataclass(frozen=True)
class Blank:
    hint: str
    flag: str = ""


@dataclass
class Draft:
    name: str
    source: str
    options: Options
    stem: str = ""  # of its file names, where that is not the name
    keys: dict[str, Any] = field(default_factory=dict)
    columns: dict[str, ByYear] = field(default_factory=dict)  # the table of series
    tables: dict[str, list[list[object]]] = field(default_factory=dict)  # other tables, which `keys` name as a `file`
    unused: dict[str, Any] = field(default_factory=dict)  # keys to write as comments
    notes: list[str] = field(default_factory=list)  # how values were derived: these reach the record
    left_out: list[str] = field(default_factory=list)

    def settle(self, option: str, said: Any, hint: str) -> Any:
        """What the source says, or else the flag, or else a blank."""
        flag, given = "--" + option.replace("_", "-"), getattr(self.options, option)
        if said is not None and given is not None and said != given:
            self.left_out.append(f"{flag} {given}, since the source says {said}.")
        return next((value for value in (said, given) if value is not None), Blank(hint, flag))

    def unit(self, role: str, said: str | None) -> Any:
        option, known = UNITS[role]
        return self.settle(option, said, listing(known, "or") if known else "such as kg/tow or kt; if unknown, index")

    def keep(self, name: str, values: Mapping[int, float]) -> str:
        """Put a column in the table of series, and return its name there."""
        base = re.sub(r"[^a-z0-9]+", "_", _unaccented(name).lower()).strip("_")[:40] or "column"
        column = distinct(base, {"year", "ano", *self.columns})
        self.columns[column] = dict(values)
        return column

    def add(self, role: str, column: str | Blank, unit: str | None = None) -> None:
        """Use a column as ssb, catch or fishing_mortality."""
        self.keys[role] = {"column": column} | ({"unit": self.unit(role, unit)} if role in UNITS else {})

    def add_recruits(self, source: dict[str, Any], unit: str | None, by: str | None, age: int | None) -> None:
        by_key = self.settle("recruits_by", by, "year_class (beside their own SSB) or calendar_year")
        age_key = self.settle(
            "recruit_age", age, "the age of the recruits" + "; optional by year_class" * isinstance(by_key, Blank)
        )
        self.keys["recruits"] = source | {"unit": self.unit("recruits", unit), "by": by_key}
        if by_key != "year_class" or not isinstance(age_key, Blank):
            self.keys["recruits"]["age"] = age_key

    def add_index(self, name: str, values: Mapping[int, float], unit: str | None, **more: object) -> None:
        indices = self.keys.setdefault("indices", [])
        name = distinct(name.strip() or "Index", {index["name"] for index in indices})
        indices.append({"name": name, "column": self.keep(name, values), "unit": self.unit("index", unit), **more})

    def doubt(self, warnings: Iterable[str]) -> None:
        """The table that import writes is clean, so what the reader doubted in the source must go with the stock."""
        self.notes += [note for warning in warnings if (note := f"Check the source: {warning}") not in self.notes]

    def set_aside(self, name: str, values: Mapping[int, float], why: str) -> None:
        """Keep a column in the table, where a line in the stock file can take it up."""
        self.left_out.append(f"Column '{name}' {why}; it is in the table as '{self.keep(name, values)}'.")


def distinct(name: str, taken: Iterable[str]) -> str:
    """The name, numbered if another differs from it only in case or punctuation."""
    folded = set(map(fold, taken))
    numbered = (f"{name}_{n}" if n > 1 else name for n in range(1, len(folded) + 2))
    return next(choice for choice in numbered if fold(choice) not in folded)


def _unaccented(text: str) -> str:
    return "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
