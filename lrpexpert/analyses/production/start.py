"""Whether the least-squares fit takes the stock as unfished at the start, or estimates B1/K."""

from dataclasses import dataclass, replace
from typing import Literal

from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.production.data import ProductionData
from lrpexpert.common.text import number, year_ranges
from lrpexpert.estimators.production.aspic import ProductionFit, fit_problem, make_problem
from lrpexpert.estimators.production.lower_start import LowerStart, lower_start


@dataclass(frozen=True)
class Start:
    basis: Literal["given", "assumed", "estimated"]  # `estimated` only where the program chose to
    note: str | None = None
    lower: LowerStart | None = None  # beside an assumed start, the best fit from a lower one


def _fit(context: Context, data: ProductionData, initial_depletion: float | None) -> ProductionFit:
    problem = make_problem(data.catch, data.series, initial_depletion)
    return fit_problem(replace(problem, quick=context.settings.edition > 1), data.series)


def fit_with_start(context: Context, data: ProductionData) -> tuple[ProductionFit, Start]:
    given, needed = context.settings.initial_depletion, context.settings.start_gain
    if given != "auto":
        return _fit(context, data, None if given == "estimate" else given), Start("given")
    first, dropped = data.years[0], required(context.stock.catch, "catch").dropped()
    if earlier := [year for year, catch in dropped.items() if year < first and catch > 0]:
        note = f"B1/K is estimated, because the stock file leaves out the catches of {year_ranges(earlier)}."
        return _fit(context, data, None), Start("estimated", note)
    unfished = _fit(context, data, 1.0)
    lower = lower_start(unfished)
    if lower.gain > needed:
        note = (
            f"B1/K is estimated, because a start below K fits better by {number(lower.gain, 2)} log-likelihood units, "
            f"and {number(needed)} are enough."
        )
        return _fit(context, data, None), Start("estimated", note)
    evidence = "No lower start fits better."
    if lower.gain >= 0.05:
        evidence = (
            f"A lower start fits better by only {lower.gain:.1f} log-likelihood units; it would take {number(needed)}."
        )
    note = (
        f"The stock is assumed to have been unfished at the start of {first}. For stocks with a long history of "
        f"fishing that is rarely tenable (NAFO 2004, 3.4). {evidence}"
    )
    return unfished, Start("assumed", note, lower)
