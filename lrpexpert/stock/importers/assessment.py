"""An assessment's year-by-age tables, from whatever format, as the `at_age` and `recruits` of a draft."""

from dataclasses import dataclass, replace
from typing import Any

from lrpexpert.common.text import listing, year_ranges
from lrpexpert.stock import units
from lrpexpert.stock.at_age import QUANTITIES
from lrpexpert.stock.importers.draft import Blank, Draft
from lrpexpert.stock.tables.cells import fold

_YEARS_TO_AVERAGE = 3
# The names that the Lowestoft suite, SAM, FLR and ICES's TAF give their files.
_FILE_NAMES = {
    "natural_mortality": "natmort natmor nm m naturalmortality",
    "selectivity": "fatage f faa harvest selectivity",
    "maturity": "maturity matprop mo mat propmat",
    "stock_weight": "wstock west sw stockwt stockweight stockweights",
    "catch_weight": "wcatch weca cw catchwt catchweight catchweights",
    "numbers": "natage n naa stockn numbers",
    "catch_numbers": "catage canum cn catchn",
    "f_before_spawning": "propf fprop pf harvestspwn",
    "m_before_spawning": "propm mprop pm mspwn",
    "landings": "caton la",
}


@dataclass(frozen=True)
class Matrix:
    """One quantity by year and age. A gap is absent."""

    values: dict[tuple[int, int], float]
    years: list[int]
    ages: list[int]
    unit: str | None = None
    plus_age: int | None = None


def quantity_in(stem: str) -> str | None:
    return next((quantity for quantity, names in _FILE_NAMES.items() if fold(stem) in names.split()), None)


def add_at_age(draft: Draft, matrices: dict[str, Matrix]) -> None:
    """Use the tables if all five quantities are there; otherwise write them for the day that they are."""
    given = {name: matrices[name] for name in QUANTITIES if name in matrices}
    if not given:
        return
    given |= _in_one_unit(given.get("stock_weight"), given.get("catch_weight"))
    ages = sorted(set.intersection(*(set(matrix.ages) for matrix in given.values())))
    section: dict[str, Any] = {
        name: {"file": _table(draft, name, given[name]) if name in given else Blank("a table of years by ages")}
        for name in QUANTITIES
    }
    section["years"] = years = draft.options.average_years or _last_years(list(given.values()), ages)
    start = draft.keys.get("recruits", {}).get("age")
    if start in ages[1:-1]:
        section["ages"] = (start, ages[-1])
    weights = {matrix.unit for name, matrix in given.items() if name.endswith("weight")} & units.WEIGHT_TONNES.keys()
    marked = any(matrix.plus_age in ages[-1:] for matrix in given.values())
    section |= stated_keys(draft, ages, weights.pop() if len(weights) == 1 else None, marked)
    for name in ("f_before_spawning", "m_before_spawning"):
        if name in matrices and isinstance(years, tuple):
            section[name] = _fraction(matrices[name], years, ages)
    if lacking := [name for name in QUANTITIES if name not in given]:
        draft.unused["at_age"] = section
        draft.left_out.append(f"The tables at age, for want of {listing(lacking)}. They are written, but not in use.")
        return
    draft.keys["at_age"] = section
    if draft.options.average_years is None and isinstance(years, tuple):
        draft.notes.append("The import chose the last years that all at-age tables share as the years to average.")
    if "f_before_spawning" not in section or "m_before_spawning" not in section:
        draft.notes.append("The source does not give the shares of F and M before spawning; unless set, they are 0.")


def _in_one_unit(stock: Matrix | None, catch: Matrix | None) -> dict[str, Matrix]:
    """Catch weights in the unit of the stock weights, where both state one."""
    scale = units.WEIGHT_TONNES
    if not (stock and catch and stock.unit in scale and catch.unit in scale) or stock.unit == catch.unit:
        return {}
    values = {cell: value * scale[catch.unit] / scale[stock.unit] for cell, value in catch.values.items()}
    return {"catch_weight": replace(catch, values=values, unit=stock.unit)}


def stated_keys(draft: Draft, ages: list[int], weight_unit: str | None, marked_plus: bool) -> dict[str, Any]:
    """What every at-age table needs, and few state."""
    return {
        "weight_unit": draft.unit("weight", weight_unit),
        "fbar_ages": draft.settle("fbar_ages", None, f"[first, last] ages of mean F, within {year_ranges(ages)}"),
        "plus_group": draft.settle("plus_group", marked_plus or None, "true if the oldest age includes all older fish"),
    }


def add_recruits_at_age(draft: Draft, numbers: Matrix) -> None:
    unit = numbers.unit if numbers.unit in units.INDIVIDUALS else None
    draft.add_recruits({"file": _table(draft, "numbers", numbers)}, unit, "calendar_year", None)


def _table(draft: Draft, name: str, matrix: Matrix) -> str:
    header: list[object] = ["year", *(f"{age}{'+' * (age == matrix.plus_age)}" for age in matrix.ages)]
    rows: list[list[object]] = [
        [year, *(matrix.values.get((year, age)) for age in matrix.ages)] for year in matrix.years
    ]
    draft.tables[name] = [header, *rows]
    return name


def _last_years(matrices: list[Matrix], ages: list[int]) -> tuple[int, int] | Blank:
    whole = [y for y in matrices[0].years if all((y, age) in matrix.values for matrix in matrices for age in ages)]
    last = whole[-_YEARS_TO_AVERAGE:]
    if not last or last[-1] - last[0] >= len(last):
        return Blank("[first, last] years to average", "--average-years")
    return last[0], last[-1]


def _fraction(matrix: Matrix, years: tuple[int, int], ages: list[int]) -> float | Blank:
    used = {value for (year, age), value in matrix.values.items() if years[0] <= year <= years[1] and age in ages}
    return used.pop() if len(used) == 1 else Blank("one fraction from 0 to 1: the source has no single value")
