"""A stock's biomass or F set against its limit, only ever in the limit's own measure and unit."""

import math
from dataclasses import dataclass, field

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.consultation.decisions import observed_series
from lrpexpert.consultation.valuing import Result
from lrpexpert.estimators.frameworks import probability_below
from lrpexpert.estimators.numerics import Array, floats, log_sd, normal_scores
from lrpexpert.stock.model import Current
from lrpexpert.stock.units import MEASURES, conversion

_SCORES = 200


@dataclass
class Standing:
    limit: float
    unit: str
    measure: str
    limit_draws: Array | None
    history: dict[int, float] = field(default_factory=dict)
    ratio_draws: Array | None = None  # joint draws × years of history over the limit
    history_draws: Array | None = None  # draws × years of the history alone
    latest: float | None = None
    year: int | None = None
    cv: float | None = None  # of the latest value
    latest_ratios: Array | None = None  # draws of the latest value over the limit
    below: float | None = None  # the probability that the latest value is below the limit
    basis: str = ""  # how that probability was found, or why there is none
    name: str = ""  # of the limit
    notes: list[str] = field(default_factory=list)

    @property
    def ratio(self) -> float | None:
        return None if self.latest is None else self.latest / self.limit

    @property
    def limit_cv(self) -> float | None:
        """From the central 68% of its draws, so that a few wild ones do not rule it."""
        if self.limit_draws is None or not len(self.limit_draws):
            return None
        low, high = np.quantile(self.limit_draws, [0.1587, 0.8413], method="nearest")
        sd = math.log(high / low) / 2 if 0 < low <= high < math.inf else math.inf
        return math.sqrt(math.expm1(sd**2)) if sd < 3 else None


def standing(context: Context, result: Result, current: Current | None) -> Standing:
    quantity = result.quantity
    draws = None if quantity.draws is None else quantity.draws * result.factor
    known = None if draws is None or np.isnan(draws).all() else draws[~np.isnan(draws)]
    found = Standing(quantity.value * result.factor, quantity.unit, MEASURES[result.measure], known)
    _add_history(found, context, result)
    if quantity.ratio_draws is not None and len(quantity.ratio_draws):
        found.ratio_draws = quantity.ratio_draws / result.factor
    found.history_draws = quantity.history_draws
    if current is not None and (factor := _comparable(found, current, result.measure)) is not None:
        _use_current(found, current, factor, joint=quantity.draws_supplied)
    elif found.ratio_draws is not None:
        found.latest_ratios = found.ratio_draws[:, -1]
        found.below, found.basis = float((found.latest_ratios < 1).mean()), "joint draws of the stock and the limit"
    if found.below is None and found.latest is not None and found.cv is not None:
        found.below = probability_below(found.latest, found.cv, found.limit if known is None else known)
        found.basis = "its CV, with the limit " + ("taken as exact" if known is None else "independently uncertain")
    if found.latest_ratios is None and found.latest and (found.cv or known is not None):
        spread = np.exp(log_sd(found.cv or 0) * normal_scores(_SCORES))
        found.latest_ratios = _independent(found.latest * spread, found)
    return found


def _independent(values: Array, found: Standing) -> Array:
    """Every pairing of evenly spaced quantiles of the stock and of the limit, so that chance plays no part."""
    shares = (np.arange(_SCORES) + 0.5) / _SCORES
    limits = floats([found.limit]) if found.limit_draws is None else found.limit_draws
    stock, limit = (np.quantile(draws, shares, method="inverted_cdf") for draws in (values, limits))
    with np.errstate(divide="ignore", invalid="ignore"):
        return floats(np.divide.outer(stock, limit).ravel())


def _add_history(found: Standing, context: Context, result: Result) -> None:
    observed = observed_series(context, result.measure)
    found.history = dict(result.quantity.history or {})
    values, unit = (observed.by_year(), observed.unit) if observed else (None, "")
    if result.own and result.measure in ("area", "relative_f"):  # observed, unlike the biomass of our own model
        values, unit = dict(result.own.history or {}), result.own.unit
    if values and not found.history:
        if (factor := 1.0 if result.measure == "fbar" else conversion(unit, found.unit)) is None:
            found.notes.append(f"The series is in {unit} and the limit in {found.unit}, so they are not compared.")
        else:
            found.history = {year: value * factor for year, value in values.items()}
    if observed and max(observed.dropped_years, default=0) > observed.years[-1]:
        found.notes.append(f"The years after {observed.years[-1]} were left out, so this is not today's status.")
    if found.history:
        found.year = max(found.history)
        found.latest, found.cv = found.history[found.year], observed.cv if observed else None


def _comparable(found: Standing, current: Current, measure: str) -> float | None:
    """The factor that puts a supplied current value in the limit's unit, or None with a note of why not."""
    unit = current.unit or (found.unit if measure == "index" else "per year")
    if current.measure != measure:
        found.notes.append(
            f"The supplied current value is {MEASURES[current.measure]} but the limit is {MEASURES[measure]}, "
            "so it is not used."
        )
    elif current.year and found.year and current.year < found.year:
        found.notes.append(
            f"The supplied current value is for {current.year}, before the series ends, so it is not used."
        )
    elif (factor := conversion(unit, found.unit)) is None:
        found.notes.append(
            f"The supplied current value is in {unit} but the limit is in {found.unit}, so it is not used."
        )
    else:
        return factor
    return None


def _use_current(found: Standing, current: Current, factor: float, joint: bool) -> None:
    found.latest, found.year, found.cv = current.value * factor, current.year, current.cv
    if not current.draws:
        return
    drawn = floats(current.draws) * factor
    limits = floats([found.limit]) if found.limit_draws is None else found.limit_draws
    found.cv = current.cv or float(drawn.std() / max(drawn.mean(), 1e-300))
    if joint and len(limits) == len(drawn):
        found.below, found.basis = float((drawn < limits).mean()), "the supplied draws, paired row by row"
        found.latest_ratios = drawn / limits
    else:
        found.below = float(np.searchsorted(np.sort(drawn), limits).mean() / len(drawn))
        found.basis = "the supplied draws, taken as independent of the limit"
        found.latest_ratios = _independent(drawn, found)
