"""Whether the least-squares fit takes the stock as unfished at the start, or estimates B1/K."""

from dataclasses import dataclass
from typing import Literal

from lrpexpert.analyses import edition
from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.production.data import ProductionData
from lrpexpert.common.text import number, year_ranges
from lrpexpert.estimators.production.aspic import ProductionFit, fit_production
from lrpexpert.estimators.production.lower_start import LowerStart, lower_start

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Start:
    basis: Literal["given", "assumed", "estimated"]  # `estimated` only where the program chose to
    note: str | None = None
    lower: LowerStart | None = None  # beside an assumed start, the best fit from a lower one


def fit_with_start(context: Context, data: ProductionData) -> tuple[ProductionFit, Start]:
    chosen = context.settings.initial_depletion
    needed = context.settings.start_gain
    if chosen == "estimate":
        return _with_estimated_start(context, data, Start("given"))
    if chosen != "auto":
        return _fit_from(data, chosen), Start("given")

    left_out = _earlier_years_of_catch(context, data)
    if left_out:
        note = f"B1/K is estimated, because the stock file leaves out the catches of {year_ranges(left_out)}."
        return _with_estimated_start(context, data, Start("estimated", note))

    unfished = _fit_from(data, 1.0)
    lower = lower_start(unfished)
    if lower.gain > needed:
        note = (
            f"B1/K is estimated, because a start below K fits better by {number(lower.gain, 2)} log-likelihood units, "
            f"and {number(needed)} are enough."
        )
        return _with_estimated_start(context, data, Start("estimated", note))
    note = (
        f"The stock is assumed to have been unfished at the start of {data.years[0]}. For stocks with a long history "
        f"of fishing that is rarely tenable (NAFO 2004, 3.4). {_evidence(lower, needed)}"
    )
    return unfished, Start("assumed", note, lower)


def _fit_from(data: ProductionData, initial_depletion: float | None) -> ProductionFit:
    return fit_production(data.catch, data.series, initial_depletion)


def _with_estimated_start(context: Context, data: ProductionData, start: Start) -> tuple[ProductionFit, Start]:
    """A start far above K is no state of the stock. It is held at K, or at a lower one that fits clearly better."""
    free = _fit_from(data, None)
    estimate = free.best.initial_depletion
    if edition.takes_any_start(context.settings) or estimate <= context.settings.highest_start + _ROUNDING:
        return free, start
    impossible = f"Left free, B1/K runs to {number(estimate)}, which is more than a stock can be."
    unfished = _fit_from(data, 1.0)
    lower = lower_start(unfished)
    if lower.gain > context.settings.start_gain:
        note = f"{impossible} It is held at the best start below K."
        return _fit_from(data, lower.initial_depletion), Start(start.basis, note)
    note = f"{impossible} The stock is taken as unfished at the start of {data.years[0]}."
    return unfished, Start("assumed", f"{note} {_evidence(lower, context.settings.start_gain)}", lower)


def _earlier_years_of_catch(context: Context, data: ProductionData) -> list[int]:
    """Those before the fit's first, which the stock file leaves out."""
    dropped = required(context.stock.catch, "catch").dropped()
    return [year for year, catch in dropped.items() if year < data.years[0] and catch > 0]


def _evidence(lower: LowerStart, needed: float) -> str:
    if lower.gain < 0.05:  # which would be shown as 0.0
        return "No lower start fits better."
    return f"A lower start fits better by only {lower.gain:.1f} log-likelihood units; it would take {number(needed)}."
