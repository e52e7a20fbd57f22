"""Series that a source does not hold, worked out from its tables at age."""

import math
from typing import NamedTuple

from lrpexpert.common.text import listing, year_ranges
from lrpexpert.importing.assessment import SPAWNING_SHARES, Matrix, fbar_blank, write_table
from lrpexpert.importing.columns import NamedColumn, model_index
from lrpexpert.importing.draft import Draft
from lrpexpert.importing.uncertainty import ByYear
from lrpexpert.stock import units

_RATE_BEFORE_SPAWNING = dict(zip(SPAWNING_SHARES, ("selectivity", "natural_mortality"), strict=True))
ALREADY_BIOMASS = -1  # SAM's "age" for an index of biomass
_TOLERANCE = 0.03  # between a reported SSB and that of the tables at age


class SurveyAtAge(NamedTuple):
    name: str
    numbers: Matrix  # for each unit of effort
    timing: str = "average"


def lacking_series(draft: Draft, matrices: dict[str, Matrix], given: set[str | None]) -> list[NamedColumn]:
    """`given` are the roles that the source's own series fill."""
    columns = []
    if not given & {"catch", "landings"}:
        columns.append(_catch(draft, matrices))
    elif "landings" in matrices:
        draft.left_out.append("The landings file, since a table gives the catch.")
    if "catch_numbers" in matrices:
        draft.left_out.append("Catch numbers at age: lrpexpert starts from an assessment's results, and runs no VPA.")
    if "numbers" in matrices and "ssb" not in given:
        columns += _ssb(draft, matrices)
    if "selectivity" in matrices and "fishing_mortality" not in given:
        columns += _fbar(draft, matrices["selectivity"])
    return columns


def sum_over(ages: list[int], years: list[int], *factors: Matrix) -> ByYear:
    """The sum over ages of a product, in the years that have all of it."""
    totals = {}
    for year in years:
        if all(factor.has(year, ages) for factor in factors):
            totals[year] = sum(math.prod(factor.values[year, age] for factor in factors) for age in ages)
    return totals


def _report_lost_years(draft: Draft, what: str, series: ByYear, source: Matrix) -> None:
    lost = {year for year, _ in source.values} - series.keys()
    if lost:
        draft.left_out.append(f"{what} in {year_ranges(lost)}, for want of a value at some age.")


def in_tonnes(values: ByYear, count: str | None, weight: str | None) -> tuple[ByYear, str | None]:
    """Numbers times weights in tonnes, where both units are known."""
    if count not in units.INDIVIDUALS or weight not in units.WEIGHT_TONNES:
        return values, None
    factor = units.INDIVIDUALS[count] * units.WEIGHT_TONNES[weight]
    return {year: value * factor for year, value in values.items()}, "t"


def _catch(draft: Draft, matrices: dict[str, Matrix]) -> NamedColumn:
    unit: str | None = None
    catch: ByYear = {}
    landings, numbers, weights = (matrices.get(name) for name in ("landings", "catch_numbers", "catch_weight"))
    if landings and landings.values:
        catch = sum_over(landings.ages[:1], landings.years, landings)
        unit = landings.unit if landings.unit in units.TONNES else None
    elif numbers and weights:
        catch = sum_over(numbers.ages, numbers.years, numbers, weights)
        catch, unit = in_tonnes(catch, numbers.unit, weights.unit or draft.options.weight_unit)
        draft.note("Catch is the sum over ages of catch numbers times catch weights.")
        _report_lost_years(draft, "Catch", catch, numbers)
    elif numbers:
        write_table(draft, "catch_numbers", numbers)
        draft.left_out.append(
            "Catch in weight, for want of catch weights. The catch numbers are written, but not used."
        )
    return NamedColumn("catch", catch, role="catch", unit=unit)


def _shares_in_use(matrices: dict[str, Matrix]) -> list[str]:
    """A stock that spawns on 1 January needs no rate of mortality for its SSB."""
    return [share for share in SPAWNING_SHARES if share in matrices and any(matrices[share].values.values())]


def _lacking_for_ssb(matrices: dict[str, Matrix]) -> list[str]:
    rates = [_RATE_BEFORE_SPAWNING[share] for share in _shares_in_use(matrices)]
    return [name for name in ("numbers", "stock_weight", "maturity", *rates) if name not in matrices]


def _spawning_biomass(matrices: dict[str, Matrix]) -> ByYear:
    if _lacking_for_ssb(matrices):
        return {}
    numbers = matrices["numbers"]
    factors = [numbers, matrices["stock_weight"], matrices["maturity"]]
    for share in _shares_in_use(matrices):
        shares = matrices[share].values
        rates = matrices[_RATE_BEFORE_SPAWNING[share]].values
        survival = {cell: math.exp(-rates[cell] * shares[cell]) for cell in rates.keys() & shares.keys()}
        factors.append(Matrix(survival, [], []))
    return sum_over(numbers.ages, numbers.years, *factors)


def ssb_disagreement(matrices: dict[str, Matrix], reported: ByYear, scale: float = 1.0) -> str:
    """Why a model's tables at age cannot be trusted as read; empty if they give back its latest SSB."""
    own = _spawning_biomass(matrices)
    year = max(own.keys() & reported.keys(), default=None)
    if year is None:
        return "since they do not give the reported SSB of any year"
    if math.isclose(own[year] * scale, reported[year], rel_tol=_TOLERANCE):
        return ""
    return f"since they do not give the reported SSB of {year} ({own[year] * scale:.6g} for {reported[year]:.6g})"


def _ssb(draft: Draft, matrices: dict[str, Matrix]) -> list[NamedColumn]:
    lacking = _lacking_for_ssb(matrices)
    if lacking:
        draft.left_out.append(f"SSB, which cannot be worked out without {listing(lacking)}.")
        return []
    numbers = matrices["numbers"]
    weight_unit = matrices["stock_weight"].unit or draft.options.weight_unit
    ssb, unit = in_tonnes(_spawning_biomass(matrices), numbers.unit or draft.options.recruit_unit, weight_unit)
    _report_lost_years(draft, "SSB", ssb, numbers)
    if not ssb:
        return []
    draft.note("SSB is the sum over ages of numbers x stock weight x maturity x survival to spawning.")
    if not all(share in matrices for share in SPAWNING_SHARES):
        draft.doubt("it does not give the shares of F and M before spawning, so the SSB takes them as 0.")
    return [NamedColumn("ssb", ssb, role="ssb", unit=unit)]


def survey_index(draft: Draft, survey: SurveyAtAge, weights: Matrix | None) -> NamedColumn:
    name, numbers, timing = survey
    ages = numbers.ages
    if ages == [ALREADY_BIOMASS]:
        draft.note(f"'{name}' has ages -1, which is SAM's mark for an index of biomass.")
        return model_index(draft, name, numbers.at_age(ALREADY_BIOMASS), timing=timing)
    if len(ages) == 1:
        why = f"counts age {ages[0]} alone, so it does not track the biomass"
        return model_index(draft, name, numbers.at_age(ages[0]), why=why, timing=timing)
    index = sum_over(ages, numbers.years, numbers, weights) if weights else {}
    if index:
        draft.note(f"'{name}' is numbers per effort times stock weight, summed over ages {year_ranges(ages)}.")
        _report_lost_years(draft, f"'{name}'", index, numbers)
    else:
        draft.left_out.append(f"The fleet '{name}': no year has both its numbers and stock weights at all its ages.")
    return model_index(draft, name, index, timing=timing)


def mean_over(rates: Matrix, span: tuple[int, int]) -> ByYear:
    ages = list(range(span[0], span[1] + 1))
    return {year: total / len(ages) for year, total in sum_over(ages, rates.years, rates).items()}


def mean_f(draft: Draft, rates: Matrix, span: tuple[int, int]) -> NamedColumn:
    """The plain mean of F over the reference ages, which is the measure of the limits from the tables at age."""
    means = mean_over(rates, span)
    _report_lost_years(draft, "Mean F", means, rates)
    if means:
        draft.note(f"F is the mean of F at age over ages {year_ranges(range(span[0], span[1] + 1))}.")
    return NamedColumn("fbar", means, role="fishing_mortality")


def _fbar(draft: Draft, rates: Matrix) -> list[NamedColumn]:
    span = draft.fbar_ages or draft.options.fbar_ages
    if span is None:
        draft.left_out.append("A series of mean F, which needs --fbar-ages.")
        draft.fbar_wanted = fbar_blank(rates.ages)
        return []
    return [mean_f(draft, rates, span)]
