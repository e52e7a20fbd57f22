"""An assessment's year-by-age tables, from whatever format, as the `at_age` and `recruits` of a draft."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from lrpexpert.common.text import listing, year_ranges
from lrpexpert.importing.draft import Blank, Draft
from lrpexpert.importing.matrix import SPAWNING_SHARES, Matrix
from lrpexpert.stock import units
from lrpexpert.stock.at_age import QUANTITIES

_YEARS_TO_AVERAGE = 3
_STALE_AFTER = 5  # years behind the tables' end, beyond which the analyst must choose what to average


def add_at_age(draft: Draft, matrices: dict[str, Matrix], withheld: str = "") -> None:
    """Use the tables if all five quantities are there and nothing is against it; otherwise write them as a comment."""
    given = {name: matrices[name] for name in QUANTITIES if name in matrices}
    if not given:
        return
    given |= _in_one_unit(given.get("stock_weight"), given.get("catch_weight"))
    ages = _shared(matrix.ages for matrix in given.values())
    if len(ages) < 2:
        draft.left_out.append("The tables at age, which share fewer than two ages.")
        return
    section: dict[str, Any] = {name: {"file": Blank("a table of years by ages")} for name in QUANTITIES}
    section |= {name: draft.keep_table(name, matrix.rows()) for name, matrix in given.items()}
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


def _shared(lists: Iterable[list[int]]) -> list[int]:
    return sorted(set.intersection(*map(set, lists)))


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
    draft.add_recruits(draft.keep_table("numbers", numbers.rows()), unit, "calendar_year", age)
    recruits = draft.keys["recruits"]
    if isinstance(recruits["age"], Blank):
        recruits["age"] = replace(recruits["age"], likely=str(numbers.ages[0]))
    elif recruits["age"] != numbers.plus_age:
        draft.recruits_in_numbers = numbers.at_age(recruits["age"])


def add_starting_numbers(draft: Draft, matrices: dict[str, Matrix], unit: str | Blank) -> None:
    """The numbers at age from which a projection starts: those of the last year of SSB, so that the two agree."""
    section = draft.keys["at_age"]
    numbers = matrices["numbers"]
    ages = _shared(matrices[name].ages for name in QUANTITIES)
    first, last = section.get("ages", (ages[0], ages[-1]))
    ages = list(range(first, last + 1))
    ssb_years = draft.values_of("ssb") or numbers.years
    years = [year for year in numbers.years if year <= max(ssb_years) and numbers.has(year, ages)]
    years = [year for year in years if numbers.values[year, first] > 0]
    if not years or numbers.ages[-1] != last:
        draft.left_out.append(f"Numbers at age, since no year of them has just the ages {year_ranges(ages)}.")
        return
    section["numbers"] = draft.keep_table("numbers", numbers.rows())
    cvs = matrices.get("numbers_cv")
    if cvs and cvs.has(years[-1], ages):
        section["numbers_cv"] = draft.keep_table("numbers_cv", replace(cvs, years=years[-1:]).rows())
    section["numbers_year"] = years[-1]
    section["numbers_unit"] = unit


def _years_to_average(draft: Draft, given: dict[str, Matrix], ages: list[int]) -> tuple[tuple[int, int] | Blank, str]:
    """The years, and a sentence on why the import chose them."""
    if draft.options.average_years:
        return draft.options.average_years, ""
    blank = Blank("[first, last] years to average", "--average-years")
    complete = {name: [year for year in matrix.years if matrix.has(year, ages)] for name, matrix in given.items()}
    last = _shared(complete.values())[-_YEARS_TO_AVERAGE:]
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
