"""Series that a source does not hold, worked out from its tables at age."""

import math

from lrpexpert.common.text import listing, year_ranges
from lrpexpert.importing.assessment import SPAWNING_SHARES, Matrix, fbar_blank
from lrpexpert.importing.draft import ByYear, Draft
from lrpexpert.stock import units

_SSB_PARTS = ("numbers", "stock_weight", "maturity", "selectivity", "natural_mortality", *SPAWNING_SHARES)


def sum_over(ages: list[int], years: list[int], *factors: Matrix) -> ByYear:
    """The sum over ages of a product, in the years that have all of it."""
    totals = {}
    for year in years:
        if all(factor.has(year, ages) for factor in factors):
            totals[year] = sum(math.prod(factor.values[year, age] for factor in factors) for age in ages)
    return totals


def report_lost_years(draft: Draft, what: str, series: ByYear, source: Matrix) -> None:
    if lost := {year for year, _ in source.values} - series.keys():
        draft.left_out.append(f"{what} in {year_ranges(lost)}, for want of a value at some age.")


def _in_tonnes(values: ByYear, count: str | None, weight: str | None) -> tuple[ByYear, str | None]:
    """Numbers times weights in tonnes, where both units are known."""
    if count not in units.INDIVIDUALS or weight not in units.WEIGHT_TONNES:
        return values, None
    factor = units.INDIVIDUALS[count] * units.WEIGHT_TONNES[weight]
    return {year: value * factor for year, value in values.items()}, "t"


def add_catch(draft: Draft, matrices: dict[str, Matrix]) -> None:
    unit: str | None = None
    catch: ByYear = {}
    landings, numbers, weights = (matrices.get(name) for name in ("landings", "catch_numbers", "catch_weight"))
    if landings and landings.values:
        catch = sum_over(landings.ages[:1], landings.years, landings)
        unit = landings.unit if landings.unit in units.TONNES else None
    elif numbers and weights:
        catch = sum_over(numbers.ages, numbers.years, numbers, weights)
        catch, unit = _in_tonnes(catch, numbers.unit, weights.unit or draft.options.weight_unit)
        draft.note("Catch is the sum over ages of catch numbers times catch weights.")
        report_lost_years(draft, "Catch", catch, numbers)
    if catch:
        draft.add("catch", draft.keep("catch", catch), unit)


def spawning_biomass(matrices: dict[str, Matrix]) -> ByYear:
    numbers, weights, maturity, f, m, f_share, m_share = (matrices[name] for name in _SSB_PARTS)
    cells = f.values.keys() & m.values.keys() & f_share.values.keys() & m_share.values.keys()
    alive = {at: math.exp(-f.values[at] * f_share.values[at] - m.values[at] * m_share.values[at]) for at in cells}
    return sum_over(numbers.ages, numbers.years, numbers, weights, maturity, Matrix(alive, [], []))


def add_ssb(draft: Draft, matrices: dict[str, Matrix]) -> None:
    if lacking := [name for name in _SSB_PARTS if name not in matrices]:
        draft.left_out.append(f"SSB, which cannot be worked out without {listing(lacking)}.")
        return
    numbers, weights, options = matrices["numbers"], matrices["stock_weight"], draft.options
    ssb = spawning_biomass(matrices)
    ssb, unit = _in_tonnes(ssb, numbers.unit or options.recruit_unit, weights.unit or options.weight_unit)
    report_lost_years(draft, "SSB", ssb, numbers)
    if ssb:
        draft.add("ssb", draft.keep("ssb", ssb), unit)
        draft.note("SSB is the sum over ages of numbers x stock weight x maturity x survival to spawning.")


def add_mean_f(draft: Draft, rates: Matrix) -> None:
    """The plain mean of F over the reference ages, which is the measure of the limits from the tables at age."""
    span = draft.fbar_ages or draft.options.fbar_ages
    if span is None:
        draft.left_out.append("A series of mean F, which needs --fbar-ages.")
        draft.fbar_wanted = fbar_blank(rates.ages)
        return
    ages = list(range(span[0], span[1] + 1))
    means = {year: total / len(ages) for year, total in sum_over(ages, rates.years, rates).items()}
    report_lost_years(draft, "Mean F", means, rates)
    if means:
        draft.add("fishing_mortality", draft.keep("fbar", means))
        draft.note(f"F is the mean of F at age over ages {year_ranges(ages)}.")
