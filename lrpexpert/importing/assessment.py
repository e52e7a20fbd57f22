"""An assessment's year-by-age tables, from whatever format, as the `at_age` and `recruits` of a draft."""

import re
from dataclasses import dataclass, replace
from typing import Any

from lrpexpert.common.text import listing, year_ranges
from lrpexpert.importing.draft import Blank, Draft
from lrpexpert.stock import units
from lrpexpert.stock.at_age import QUANTITIES
from lrpexpert.stock.tables.cells import fold

_YEARS_TO_AVERAGE = 3
_STALE_AFTER = 5  # years behind the tables' end, beyond which the analyst must choose what to average
SPAWNING_SHARES = ("f_before_spawning", "m_before_spawning")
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
    "not_used": "lw dw lf ln dn wela wedi lanum dinum",  # landings and discards apart, which the catch includes
}
# What their titles say, once folded. The first that fits is taken.
_TITLES = {
    "not_used": "discard|dismean|landmean|landfrac|landedfrac|land(ing|ed)s?(mean|weight|numbers|innumbers)"
    "|weights?in(the)?landings|oldestage|(last|terminal)year|bound",
    "f_before_spawning": "(?<!o)fbefore|offbefore|fishingmortalitybefore|propf(?!em)",
    "m_before_spawning": "mbefore|naturalmortalitybefore|propm(?!at)",
    "natural_mortality": "naturalmortality",
    "selectivity": "fishingmortalit|fatage",
    "maturity": "matur",
    "stock_weight": "weights?(atage)?in(the)?stock|stock(mean)?(weight|wt)",
    "catch_weight": "weights?(atage)?in(the)?catch|catch(mean)?(weight|wt)",
    "catch_numbers": "catch(in)?numbers|catchnoin|catchatage",
    "numbers": "stocknumbers",
    "landings": "landings|totalcatch|catchintonnes",
}


@dataclass(frozen=True)
class Matrix:
    """One quantity by year and age. A gap is absent."""

    values: dict[tuple[int, int], float]
    years: list[int]
    ages: list[int]
    unit: str | None = None
    plus_age: int | None = None

    @classmethod
    def constant(cls, value: float, like: "Matrix") -> "Matrix":
        return cls({(year, age): value for year in like.years for age in like.ages}, like.years, like.ages)

    def has(self, year: int, ages: list[int]) -> bool:
        return all((year, age) in self.values for age in ages)


def quantity_in(stem: str) -> str | None:
    return next((quantity for quantity, names in _FILE_NAMES.items() if fold(stem) in names.split()), None)


def quantity_in_title(title: str) -> str | None:
    return next((quantity for quantity, pattern in _TITLES.items() if re.search(pattern, fold(title[:500]))), None)


def add_at_age(draft: Draft, matrices: dict[str, Matrix], withheld: str = "") -> None:
    """Use the tables if all five quantities are there and nothing is against it; otherwise write them as a comment."""
    given = {name: matrices[name] for name in QUANTITIES if name in matrices}
    if not given:
        return
    given |= _in_one_unit(given.get("stock_weight"), given.get("catch_weight"))
    ages = sorted(set.intersection(*(set(matrix.ages) for matrix in given.values())))
    section: dict[str, Any] = {
        name: {"file": _table(draft, name, given[name]) if name in given else Blank("a table of years by ages")}
        for name in QUANTITIES
    }
    years, why = _years_to_average(draft, given, ages)
    section["years"] = years
    start = draft.keys.get("recruits", {}).get("age")
    if start in ages[1:-1]:
        section["ages"] = (start, ages[-1])
    weights = {matrix.unit for name, matrix in given.items() if name.endswith("weight")} & units.WEIGHT_TONNES.keys()
    marked = any(matrix.plus_age in ages[-1:] for matrix in given.values())
    section |= stated_keys(draft, ages, weights.pop() if len(weights) == 1 else None, marked)
    section |= {name: _fraction(matrices[name], years, ages) for name in SPAWNING_SHARES if name in matrices}
    if lacking := [name for name in QUANTITIES if name not in given]:
        withheld = f"for want of {listing(lacking)}"
    if withheld:
        draft.unused["at_age"] = section
        draft.left_out.append(f"The tables at age, {withheld}. They are written, but not in use.")
        return
    draft.keys["at_age"] = section
    if why:
        draft.note(why)
    if not all(name in section for name in SPAWNING_SHARES):
        draft.note("The source does not give the shares of F and M before spawning; unless set, they are 0.")


def _in_one_unit(stock: Matrix | None, catch: Matrix | None) -> dict[str, Matrix]:
    """Catch weights in the unit of the stock weights, where both state one."""
    scale = units.WEIGHT_TONNES
    if not (stock and catch and stock.unit in scale and catch.unit in scale) or stock.unit == catch.unit:
        return {}
    values = {cell: value * scale[catch.unit] / scale[stock.unit] for cell, value in catch.values.items()}
    return {"catch_weight": replace(catch, values=values, unit=stock.unit)}


def stated_keys(draft: Draft, ages: list[int], weight_unit: str | None, marked_plus: bool) -> dict[str, Any]:
    """What every at-age table needs, and few state."""
    plus_group = Blank("true if the oldest age includes all older fish", choices=("true", "false"), likely="true")
    return {
        "weight_unit": draft.unit("weight", weight_unit),
        "fbar_ages": draft.settle("fbar_ages", draft.fbar_ages, fbar_blank(ages)),
        "plus_group": draft.settle("plus_group", marked_plus or None, plus_group),
    }


def fbar_blank(ages: list[int]) -> Blank:
    return Blank(f"[first, last] ages of mean F, within {year_ranges(ages)}", "--fbar-ages")


def add_recruits_at_age(draft: Draft, numbers: Matrix, age: int | None = None) -> None:
    """Recruits from the numbers at `age`, which is given where the format has a rule for it."""
    unit = numbers.unit if numbers.unit in units.INDIVIDUALS else None
    if draft.options.recruit_age is not None:  # the table has every age, so any may serve
        age = None
    draft.add_recruits({"file": _table(draft, "numbers", numbers)}, unit, "calendar_year", age)
    recruits = draft.keys["recruits"]
    if isinstance(recruits["age"], Blank):
        recruits["age"] = replace(recruits["age"], likely=str(numbers.ages[0]))


def _table(draft: Draft, name: str, matrix: Matrix) -> str:
    rows: list[list[object]] = [["year", *(age_label(age, matrix.plus_age) for age in matrix.ages)]]
    for year in matrix.years:
        rows.append([year, *(matrix.values.get((year, age)) for age in matrix.ages)])
    draft.tables[name] = rows
    return name


def age_label(age: int, plus_age: int | None) -> str:
    return f"{age}+" if age == plus_age else str(age)


def _years_to_average(draft: Draft, given: dict[str, Matrix], ages: list[int]) -> tuple[tuple[int, int] | Blank, str]:
    """The years, and a sentence on why the import chose them."""
    if draft.options.average_years:
        return draft.options.average_years, ""
    blank = Blank("[first, last] years to average", "--average-years")
    complete = {name: [year for year in matrix.years if matrix.has(year, ages)] for name, matrix in given.items()}
    last = sorted(set.intersection(*map(set, complete.values())))[-_YEARS_TO_AVERAGE:]
    if not last or last[-1] - last[0] >= len(last):
        return blank, ""
    span = year_ranges(last)
    sentence = f"The vectors at age are means of {span}, the last years in which all their tables have every age."
    end = max(year for matrix in given.values() for year, _ in matrix.values)
    if end - last[-1] > 1:
        short = listing(name for name, years in complete.items() if last[-1] + 1 not in years)
        gaps = f"The tables run to {end}, but there are gaps in {short} after {last[-1]}."
        sentence += f" {gaps}"
        if end - last[-1] > _STALE_AFTER:
            hint = f"{blank.hint}; the last with every age are {span}. {gaps} For later years, narrow 'ages'"
            return replace(blank, hint=hint), ""
    return (last[0], last[-1]), sentence


def _fraction(matrix: Matrix, years: tuple[int, int] | Blank, ages: list[int]) -> float | Blank:
    first, last = (matrix.years[0], matrix.years[-1]) if isinstance(years, Blank) else years
    used = [value for (year, age), value in matrix.values.items() if first <= year <= last and age in ages]
    if len(set(used)) == 1:
        return used[0]
    if not used:
        return Blank("one fraction from 0 to 1: the source has none for these years")
    hint = f"one fraction from 0 to 1: the source has from {min(used):.3g} to {max(used):.3g}"
    return Blank(hint, likely=f"{sum(used) / len(used):.3g}")
