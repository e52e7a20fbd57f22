"""Series that a source does not hold, worked out from its tables at age."""

import math
from typing import NamedTuple

from lrpexpert.common.text import listing, year_ranges
from lrpexpert.importing.at_age import fbar_blank
from lrpexpert.importing.columns import NamedColumn, model_index
from lrpexpert.importing.draft import Draft
from lrpexpert.importing.matrix import SPAWNING_SHARES, Matrix, sum_over
from lrpexpert.importing.uncertainty import ByYear, scaled
from lrpexpert.stock import units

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
        span = draft.fbar_ages or draft.options.fbar_ages
        if span:
            columns.append(mean_f(draft, matrices["selectivity"], span))
        else:
            draft.left_out.append("A series of mean F, which needs --fbar-ages.")
            draft.fbar_wanted = fbar_blank(matrices["selectivity"].ages)
    return columns


def _report_lost_years(draft: Draft, what: str, series: ByYear, source: Matrix) -> None:
    lost = {year for year, _ in source.values} - series.keys()
    if lost:
        draft.left_out.append(f"{what} in {year_ranges(lost)}, for want of a value at some age.")


def to_tonnes(count: str | None, weight: str | None) -> tuple[float, str | None]:
    """The factor for numbers times weights, and the unit that results: tonnes, where both units are known."""
    if count not in units.INDIVIDUALS or weight not in units.WEIGHT_TONNES:
        return 1.0, None
    return units.INDIVIDUALS[count] * units.WEIGHT_TONNES[weight], "t"


def _catch(draft: Draft, matrices: dict[str, Matrix]) -> NamedColumn:
    unit: str | None = None
    catch: ByYear = {}
    landings, numbers, weights = (matrices.get(name) for name in ("landings", "catch_numbers", "catch_weight"))
    if landings and landings.values:
        catch = landings.at_age(landings.ages[0])
        unit = landings.unit if landings.unit in units.TONNES else None
    elif numbers and weights:
        factor, unit = to_tonnes(numbers.unit, weights.unit or draft.options.weight_unit)
        catch = scaled(sum_over(numbers.ages, numbers.years, numbers, weights), factor)
        draft.note("Catch is the sum over ages of catch numbers times catch weights.")
        _report_lost_years(draft, "Catch", catch, numbers)
    elif numbers:
        draft.keep_table("catch_numbers", numbers.rows())
        draft.left_out.append(
            "Catch in weight, for want of catch weights. The catch numbers are written, but not used."
        )
    return NamedColumn("catch", catch, role="catch", unit=unit)


def _shares_in_use(matrices: dict[str, Matrix]) -> list[str]:
    """A stock that spawns on 1 January needs no rate of mortality for its SSB."""
    return [share for share in SPAWNING_SHARES if share in matrices and any(matrices[share].values.values())]


def _lacking_for_ssb(matrices: dict[str, Matrix]) -> list[str]:
    rates = [SPAWNING_SHARES[share] for share in _shares_in_use(matrices)]
    return [name for name in ("numbers", "stock_weight", "maturity", *rates) if name not in matrices]


def _spawning_biomass(matrices: dict[str, Matrix]) -> ByYear:
    if _lacking_for_ssb(matrices):
        return {}
    numbers = matrices["numbers"]
    factors = [numbers, matrices["stock_weight"], matrices["maturity"]]
    for share in _shares_in_use(matrices):
        shares = matrices[share].values
        rates = matrices[SPAWNING_SHARES[share]].values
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
    factor, unit = to_tonnes(numbers.unit or draft.options.recruit_unit, weight_unit)
    ssb = scaled(_spawning_biomass(matrices), factor)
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


def mean_f(draft: Draft, rates: Matrix, span: tuple[int, int]) -> NamedColumn:
    """The plain mean of F over the reference ages, which is the measure of the limits from the tables at age."""
    means = rates.mean_over(span)
    _report_lost_years(draft, "Mean F", means, rates)
    if means:
        draft.note(f"F is the mean of F at age over ages {year_ranges(range(span[0], span[1] + 1))}.")
    return NamedColumn("fbar", means, role="fishing_mortality")
