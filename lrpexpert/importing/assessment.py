"""An assessment's year-by-age tables, from whatever format, as the `at_age` and `recruits` of a draft."""

import math
import re
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from lrpexpert.common.text import listing, year_ranges
from lrpexpert.importing.draft import Blank, Draft
from lrpexpert.importing.names import without_unit
from lrpexpert.stock import size_limits, units
from lrpexpert.stock.at_age import QUANTITIES
from lrpexpert.stock.tables.age_tables import AgeTable
from lrpexpert.stock.tables.cells import fold
from lrpexpert.stock.tables.faults import Faults

if TYPE_CHECKING:
    from lrpexpert.importing.syntax.r_objects import Array

_YEARS_TO_AVERAGE = 3
_STALE_AFTER = 5  # years behind the tables' end, beyond which the analyst must choose what to average
SPAWNING_SHARES = ("f_before_spawning", "m_before_spawning")
# The names that the Lowestoft suite, SAM, FLR and ICES's TAF give their files.
_FILE_NAMES = {
    "natural_mortality": "natmort natmor nm m naturalmortality",
    "selectivity": "fatage f faa harvest selectivity fishingmortality",
    "maturity": "maturity matprop mo mat propmat",
    "stock_weight": "wstock west sw stockwt stockweight stockweights weight",
    "catch_weight": "wcatch weca cw catchwt catchweight catchweights",
    "numbers": "natage n naa stockn numbers",
    "catch_numbers": "catage canum cn catchn catchnumbers",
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

    @classmethod
    def of_array(cls, array: "Array", years: list[int], ages: list[int], plus_age: int | None) -> "Matrix":
        """From a row for each year. Rows past the last year are a forecast; what is not a quantity is a gap."""
        values = {}
        for year, row in zip(years, array.tolist(), strict=False):
            for age, value in zip(ages, row, strict=True):
                if 0 <= value <= size_limits.LARGEST:
                    values[year, age] = value
        return cls(values, years[: len(array)], ages, plus_age=plus_age)

    @classmethod
    def of_table(cls, table: AgeTable, unit: str | None = None) -> "Matrix":
        table.table.refuse_misfits()
        values = {}
        faults = Faults()
        for cell in table.cells:
            with faults.gathering():
                value = table.value(*cell)
                if value is not None:
                    values[cell] = value
        faults.raise_any()
        return cls(values, table.years, table.ages, unit, table.plus_age)

    def up_to(self, last: int) -> "Matrix":
        values = {cell: value for cell, value in self.values.items() if cell[0] <= last}
        return replace(self, values=values, years=[year for year in self.years if year <= last])

    def at_age(self, age: int) -> dict[int, float]:
        return {year: self.values[year, age] for year in self.years if (year, age) in self.values}

    def has(self, year: int, ages: list[int]) -> bool:
        return all((year, age) in self.values for age in ages)


def quantities_by_year(years: list[int], array: "Array") -> dict[int, float]:
    """As `Matrix.of_array`, for a series."""
    pairs = zip(years, array.tolist(), strict=False)
    return {year: value for year, value in pairs if 0 <= value <= size_limits.LARGEST}


def quantity_in(name: str) -> str | None:
    """The quantity at age that a file, an R object or a column is named for. Its name may end in a unit."""
    spellings = without_unit(name)
    return next((quantity for quantity, names in _FILE_NAMES.items() if set(spellings) & set(names.split())), None)


def quantity_in_title(title: str) -> str | None:
    return next((quantity for quantity, pattern in _TITLES.items() if re.search(pattern, fold(title[:500]))), None)


def add_at_age(draft: Draft, matrices: dict[str, Matrix], withheld: str = "") -> None:
    """Use the tables if all five quantities are there and nothing is against it; otherwise write them as a comment."""
    given = {name: matrices[name] for name in QUANTITIES if name in matrices}
    if not given:
        return
    given |= _in_one_unit(given.get("stock_weight"), given.get("catch_weight"))
    ages = sorted(set.intersection(*(set(matrix.ages) for matrix in given.values())))
    if len(ages) < 2:
        draft.left_out.append("The tables at age, which share fewer than two ages.")
        return
    section: dict[str, Any] = {
        name: {"file": write_table(draft, name, given[name]) if name in given else Blank("a table of years by ages")}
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
    lacking = [name for name in QUANTITIES if name not in given]
    if lacking:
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
    draft.add_recruits({"file": write_table(draft, "numbers", numbers)}, unit, "calendar_year", age)
    recruits = draft.keys["recruits"]
    if isinstance(recruits["age"], Blank):
        recruits["age"] = replace(recruits["age"], likely=str(numbers.ages[0]))


def add_starting_numbers(draft: Draft, matrices: dict[str, Matrix], unit: str | Blank) -> None:
    """The numbers at age from which a projection starts: those of the last year of SSB, so that the two agree."""
    section = draft.keys["at_age"]
    numbers = matrices["numbers"]
    ages = sorted(set.intersection(*(set(matrices[name].ages) for name in QUANTITIES)))
    first, last = section.get("ages", (ages[0], ages[-1]))
    ages = list(range(first, last + 1))
    ssb_years = draft.columns.get(draft.keys.get("ssb", {}).get("column"), numbers.years)
    years = [year for year in numbers.years if year <= max(ssb_years) and numbers.has(year, ages)]
    years = [year for year in years if numbers.values[year, first] > 0]
    if not years or numbers.ages[-1] != last:
        draft.left_out.append(f"Numbers at age, since no year of them has just the ages {year_ranges(ages)}.")
        return
    section["numbers"] = {"file": write_table(draft, "numbers", numbers)}
    cvs = matrices.get("numbers_cv")
    if cvs and cvs.has(years[-1], ages):
        section["numbers_cv"] = {"file": write_table(draft, "numbers_cv", replace(cvs, years=years[-1:]))}
    section["numbers_year"] = years[-1]
    section["numbers_unit"] = unit


def write_table(draft: Draft, name: str, matrix: Matrix) -> str:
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
    if not used:
        return Blank("one fraction from 0 to 1: the source has none for these years")
    if math.isclose(min(used), max(used), abs_tol=1e-4):  # they differ only by rounding
        return float(f"{used[-1]:.6g}")
    hint = f"one fraction from 0 to 1: the source has from {min(used):.3g} to {max(used):.3g}"
    return Blank(hint, likely=f"{sum(used) / len(used):.3g}")
