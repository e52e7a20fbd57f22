"""The one path from what a format holds to a stock.

A format names its series and its tables at age. Whatever follows from them is worked out here.
"""

import math
from dataclasses import dataclass, field, replace
from itertools import combinations_with_replacement

from lrpexpert.importing import derived
from lrpexpert.importing.at_age import add_at_age, add_recruits_at_age, add_starting_numbers
from lrpexpert.importing.columns import NamedColumn, add_columns
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.facts import add_reference_points
from lrpexpert.importing.forecasts import last_before_unmarked_forecast, up_to
from lrpexpert.importing.matrix import Matrix
from lrpexpert.importing.uncertainty import ByYear
from lrpexpert.stock import units

_MOST_AGES = 30  # among which to search for those of mean F; the work grows as their cube


@dataclass
class Assessment:
    columns: list[NamedColumn] = field(default_factory=list)
    said: dict[str, str] = field(default_factory=dict)  # what the source states, under the keys of `facts.FACT_OF`
    matrices: dict[str, Matrix] = field(default_factory=dict)  # under the names of `at_age`
    surveys: list[derived.SurveyAtAge] = field(default_factory=list)
    recruit_age: int | None = None  # where the format fixes it; its recruits are then by calendar year
    is_fit: bool = False  # its tables at age must then give back its SSB
    withheld: str = ""  # why the tables at age cannot be used


def assemble(draft: Draft, assessment: Assessment) -> None:
    columns = assessment.columns
    matrices = assessment.matrices
    given = _by_role(columns, draft.options)
    last = last_before_unmarked_forecast(draft, given)
    if last is not None:
        columns = up_to(draft, columns, last, " (they have no catch, and the last recruits repeat one value)")
        matrices = {name: matrix.up_to(last) for name, matrix in matrices.items()}
    numbers = matrices.get("numbers")
    said = assessment.said
    matching_age = _age_of_recruits(given.get("recruits"), numbers)
    if assessment.recruit_age is not None:
        said = said | {"recruits_by": "calendar_year", "recruit_age": str(assessment.recruit_age)}
    elif matching_age is not None and "recruit_age" not in said:
        said = said | {"recruits_by": "calendar_year", "recruit_age": str(matching_age)}
        draft.note(f"Recruits are of age {matching_age}: they equal that column of the numbers at age.")
    columns = columns + derived.lacking_series(draft, matrices, set(given))
    columns += [derived.survey_index(draft, survey, matrices.get("stock_weight")) for survey in assessment.surveys]
    add_columns(draft, columns, said)
    has_recruits = "recruits" in draft.keys or any(column.role == "recruits" and column.why for column in columns)
    if numbers and not has_recruits:
        add_recruits_at_age(draft, numbers, assessment.recruit_age)
    if draft.fbar_ages is None and draft.options.fbar_ages is None:
        draft.fbar_ages = _ages_of_f(draft, given.get("fishing_mortality", {}), matrices.get("selectivity"))
    withheld = assessment.withheld
    if assessment.is_fit and not withheld:
        reported = next(column.values for column in columns if column.role == "ssb")
        withheld = derived.ssb_disagreement(matrices, reported)
    add_at_age(draft, matrices, withheld)
    if numbers and "at_age" in draft.keys:
        _add_numbers(draft, matrices, like_recruits=matching_age is not None)
    add_reference_points(draft, said)


def _by_role(columns: list[NamedColumn], options: Options) -> dict[str | None, ByYear]:
    """A role for which several columns compete has no values, since the analyst has yet to choose."""
    given: dict[str | None, ByYear] = {}
    for column in columns:
        role = column.role_with(options)
        if column.values:
            given[role] = {} if role in given else column.values
    return given


def _age_of_recruits(recruits: ByYear | None, numbers: Matrix | None) -> int | None:
    if numbers is None or not recruits:
        return None
    ages = [age for age in numbers.ages if _agree(recruits, numbers.at_age(age))]
    return ages[0] if len(ages) == 1 else None


def _ages_of_f(draft: Draft, f: ByYear, rates: Matrix | None) -> tuple[int, int] | None:
    """The one run of ages whose mean F is the series, to the three decimals that tables often keep."""
    if rates is None or len(f) < 3 or len(rates.ages) > _MOST_AGES:
        return None
    spans = []
    for first, last in combinations_with_replacement(rates.ages, 2):
        if _agree(f, rates.mean_over((first, last)), rounding=1e-3):
            spans.append((first, last))
    if len(spans) != 1:
        return None
    draft.note(f"F is over ages {spans[0][0]}-{spans[0][1]}: it equals the mean of F at age over them.")
    return spans[0]


def _agree(series: ByYear, other: ByYear, rounding: float = 0) -> bool:
    years = series.keys() & other.keys()
    are_close = (math.isclose(series[year], other[year], rel_tol=1e-3, abs_tol=rounding) for year in years)
    return len(years) >= min(3, len(series)) and all(are_close)


def _add_numbers(draft: Draft, matrices: dict[str, Matrix], like_recruits: bool) -> None:
    """Numbers have the unit of the recruits where the recruits are one of their columns."""
    numbers = matrices["numbers"]
    recruits = draft.keys.get("recruits", {})
    if numbers.unit in units.INDIVIDUALS:
        add_starting_numbers(draft, matrices, numbers.unit)
    elif (like_recruits or "file" in recruits) and recruits.get("unit", "index") != "index":
        unit = recruits["unit"]
        if not isinstance(unit, str):
            unit = replace(unit, hint="the unit of the recruits", choices=tuple(units.INDIVIDUALS))
        add_starting_numbers(draft, matrices, unit)
    else:
        draft.left_out.append("Numbers at age, since nothing shows their unit: the recruits are not among them.")
