"""The one path from what a format holds to a stock.

A format names its series and its tables at age. Whatever follows from them is worked out here.
"""

import math
from dataclasses import dataclass, field, replace

from lrpexpert.importing import derived
from lrpexpert.importing.assessment import Matrix, add_at_age, add_recruits_at_age, add_starting_numbers
from lrpexpert.importing.columns import NamedColumn, add_columns, adopt_b_lim
from lrpexpert.importing.draft import Draft
from lrpexpert.importing.names import role_of
from lrpexpert.importing.tables import REFERENCE_POINTS
from lrpexpert.stock import units
from lrpexpert.stock.tables.cells import read_number


@dataclass
class Assessment:
    columns: list[NamedColumn] = field(default_factory=list)
    said: dict[str, str] = field(default_factory=dict)  # what the source states, under the keys of `tables.FACT_OF`
    matrices: dict[str, Matrix] = field(default_factory=dict)  # under the names of `at_age`
    surveys: list[derived.SurveyAtAge] = field(default_factory=list)
    recruit_age: int | None = None  # where recruits are the numbers at an age that the format fixes
    withheld: str = ""  # why the tables at age cannot be used


def assemble(draft: Draft, assessment: Assessment) -> None:
    matrices = dict(assessment.matrices)
    numbers = matrices.get("numbers")
    matching_age = _age_of_recruits(assessment.columns, numbers)
    said = assessment.said
    if matching_age is not None and "recruit_age" not in said:
        said = said | {"recruits_by": "calendar_year", "recruit_age": str(matching_age)}
        draft.note(f"Recruits are of age {matching_age}: they equal that column of the numbers at age.")
    add_columns(draft, assessment.columns, said)
    if "catch" not in draft.keys:
        derived.add_catch(draft, matrices)
    elif "landings" in matrices:
        draft.left_out.append("The landings file, since a table gives the catch.")
    if "catch_numbers" in matrices:
        draft.left_out.append("Catch numbers at age: lrpexpert starts from an assessment's results, and runs no VPA.")
    if numbers and "recruits" not in draft.keys:
        add_recruits_at_age(draft, numbers, assessment.recruit_age)
    if numbers and "ssb" not in draft.keys:
        derived.add_ssb(draft, matrices)
    if "selectivity" in matrices and "fishing_mortality" not in draft.keys:
        derived.add_mean_f(draft, matrices["selectivity"])
    for survey in assessment.surveys:
        derived.add_survey(draft, survey, matrices.get("stock_weight"))
    add_at_age(draft, matrices, assessment.withheld)
    if numbers and "at_age" in draft.keys:
        _add_numbers(draft, matrices, like_recruits=matching_age is not None)
    _add_reference_points(draft, said)


def _age_of_recruits(columns: list[NamedColumn], numbers: Matrix | None) -> int | None:
    recruits = [column for column in columns if (column.role or role_of(column.name)) == "recruits"]
    if numbers is None or len(recruits) != 1:
        return None
    ages = []
    for age in numbers.ages:
        years = [year for year in recruits[0].values if (year, age) in numbers.values]
        pairs = [(recruits[0].values[year], numbers.values[year, age]) for year in years]
        if len(pairs) >= min(3, len(recruits[0].values)) and all(math.isclose(*pair, rel_tol=1e-3) for pair in pairs):
            ages.append(age)
    return ages[0] if len(ages) == 1 else None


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


def _add_reference_points(draft: Draft, said: dict[str, str]) -> None:
    points = {}
    for fact in filter(said.get, REFERENCE_POINTS):
        points[fact] = read_number(said[fact], "point") or read_number(said[fact], "comma")
        if points[fact] is None:
            draft.left_out.append(f"The reference point '{said[fact]}', which is not a positive number.")
    adopt_b_lim(draft, points.get("b_lim"), "the source")
    b_msy = points.get("ssb_msy") or points.get("b_msy")
    if "ssb" in draft.keys:
        draft.offer_estimate("sr_fmsy", points.get("f_msy"), "The source's Fmsy")
        draft.offer_bmsy(b_msy, "The source's Bmsy")
    else:
        draft.offer_estimate("production_fmsy", points.get("f_msy"), "The source's Fmsy")
        draft.offer_bmsy(b_msy, "The source's Bmsy", of="")
