"""A stock on its way from another program's files to a stock file."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import first_free, listing
from lrpexpert.importing.names import role_of
from lrpexpert.importing.uncertainty import ByYear, Uncertainty
from lrpexpert.stock import size_limits, units
from lrpexpert.stock.schema import TableSpec
from lrpexpert.stock.tables.cells import fold
from lrpexpert.stock.tables.faults import each_fault, for_flags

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
    interval_level: float | None = None
    columns: tuple[tuple[str, str], ...] = ()  # (role, name)
    stocks: tuple[str, ...] = ()
    metadata: Path | None = None
    table: TableSpec = field(default_factory=TableSpec)

    def chooses(self, heading: str) -> bool:
        """Whether --column names this column, for any role."""
        return any(fold(name) == fold(heading) for _, name in self.columns)

    def named(self, role: str | None) -> list[str]:
        """The columns that --column gives this role."""
        return [name for chosen, name in self.columns if chosen == role]

    def explains(self, heading: str) -> bool:
        """Whether a column has a role, by its own name or by --column."""
        return role_of(heading) is not None or self.chooses(heading)


@dataclass(frozen=True)
class Blank:
    hint: str
    flag: str = ""
    choices: tuple[str, ...] = ()  # where only these will do
    likely: str = ""  # offered at a terminal; never for a unit


@dataclass
class Draft:
    name: str
    source: str
    options: Options
    stem: str = ""  # of its file names, where that is not the name
    keys: dict[str, Any] = field(default_factory=dict)
    columns: dict[str, ByYear] = field(default_factory=dict)  # the table of series
    headings: dict[str, str] = field(default_factory=dict)  # what the source calls each of those columns
    errors: dict[str, Uncertainty] = field(default_factory=dict)  # of those columns
    error_headings: list[str] = field(default_factory=list)  # the source's columns of errors that are not yet in use
    tables: dict[str, list[list[object]]] = field(default_factory=dict)  # other tables, which `keys` name as a `file`
    unused: dict[str, Any] = field(default_factory=dict)  # keys to write as comments
    notes: list[str] = field(default_factory=list)  # how values were derived: these reach the record
    left_out: list[str] = field(default_factory=list)
    set_apart: dict[str, str] = field(default_factory=dict)  # why each column that no key uses is not used
    honoured: set[tuple[str, str]] = field(default_factory=set)  # the --column flags that took effect
    fbar_ages: tuple[int, int] | None = None  # the ages of the series of F, where the source states them
    fbar_wanted: Blank | None = None  # the stock file works without --fbar-ages, but would hold more with it
    recruits_in_numbers: ByYear = field(default_factory=dict)  # where they are one age of a table of numbers
    assessed_in: int | None = None  # the year of the assessment, where the source states it

    def settle(self, option: str, said: Any, blank: Blank) -> Any:
        """What the source says, or else the flag, or else a blank."""
        flag = "--" + option.replace("_", "-")
        given = getattr(self.options, option)
        if said is None:
            return replace(blank, flag=flag) if given is None else given
        if given is not None and said != given:
            self.left_out.append(f"{flag} {_typed(given)}, since the source says {_typed(said)}.")
        return said

    def unit(self, role: str, said: str | None) -> Any:
        option, known = UNITS[role]
        hint = listing(known, "or") if known else "such as kg/tow or kt; if unknown, index"
        return self.settle(option, said, Blank(hint, choices=known))

    def keep(self, name: str, values: Mapping[int, float], error: Uncertainty | None = None) -> str:
        """Put a column in the table of series, and return its name there."""
        base = re.sub(r"[^a-z0-9]+", "_", _unaccented(name).lower()).strip("_")[:40] or "column"
        column = distinct(base, {"year", "ano", "draw", *self.columns})
        self.columns[column] = dict(values)
        self.headings[column] = name
        if error is not None:
            self.errors[column] = error
        return column

    def keep_table(self, name: str, rows: list[list[object]]) -> dict[str, Any]:
        """Returns the key that names it."""
        self.tables[name] = rows
        return {"file": name}

    def values_of(self, role: str) -> ByYear:
        """Nothing, unless one column has this role."""
        return self.columns.get(self.keys.get(role, {}).get("column"), {})

    def series_with_error(self) -> list[dict[str, Any]]:
        """The keys of each series in use that has one. No method uses an error in the catch."""
        series = [self.keys.get(role, {}) for role in ("ssb", "recruits", "fishing_mortality")]
        series += self.keys.get("indices", [])
        return [keys for keys in series if keys.get("column") in self.errors]

    def add_recruits(self, source: dict[str, Any], unit: str | None, by: str | None, age: int | None) -> None:
        hint = "year_class (beside their own SSB) or calendar_year"
        by_key = self.settle("recruits_by", by, Blank(hint, "", ("year_class", "calendar_year"), "calendar_year"))
        hint = "the age of the recruits"
        if isinstance(by_key, Blank):
            hint += "; optional by year_class"
        age_key = self.settle("recruit_age", age, Blank(hint))
        self.keys["recruits"] = source | {"unit": self.unit("recruits", unit), "by": by_key}
        if by_key != "year_class" or not isinstance(age_key, Blank):
            self.keys["recruits"]["age"] = age_key

    def offer_estimate(self, estimate: str, value: float | None, source: str, **more: object) -> None:
        """The program's own Fmsy or Bmsy. It would replace ours, so it is written as a comment."""
        if value is not None and 0 < value <= size_limits.LARGEST:
            self.unused.setdefault("estimates", {})[estimate] = {"value": value, **more, "source": source}

    def report_ssb_at_msy(self, value: float | None) -> None:
        """It is not offered as `production_bmsy`, which is compared with total biomass."""
        if value:
            self.left_out.append(f"The source's Bmsy, {value:g}, which is an SSB: no rule starts from one.")

    def honour(self, *roles: str) -> None:
        """Any --column for these roles has taken effect."""
        self.honoured.update(choice for choice in self.options.columns if choice[0] in roles)

    def doubt(self, *warnings: str) -> None:
        """The table that import writes is clean, so what the reader doubted in the source must go with the stock."""
        for warning in warnings:
            self.note(f"Check the source: {warning}")

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def pass_over(self, error: InputError) -> None:
        """Go on without a part that cannot be read. The limits may differ for it, so the record is told."""
        for fault in each_fault(for_flags(error))[:5]:
            file = Path(str(fault.file)).name
            self.note(f"Not read: {InputError(fault.cause, fault.mend, file, fault.line)}")

    @contextmanager
    def passing_over(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.pass_over(error)

    def not_carried_over(self) -> list[str]:
        columns = [
            f"Column '{self.headings[column]}' {why}; it is in the table as '{column}'."
            for column, why in self.set_apart.items()
        ]
        offered = []
        if "estimates" in self.unused:
            offered = ["The source's estimates at MSY. To go by them, remove each # before them, under 'Not in use'."]
        return list(dict.fromkeys(columns + offered + self.left_out))


def _typed(value: object) -> str:
    return "-".join(map(str, value)) if isinstance(value, tuple) else str(value)


def distinct(name: str, taken: Iterable[str]) -> str:
    """The name, numbered if another differs from it only in case or punctuation."""
    folded = set(map(fold, taken))
    return first_free(name, lambda choice: fold(choice) in folded)


def _unaccented(text: str) -> str:
    return "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
