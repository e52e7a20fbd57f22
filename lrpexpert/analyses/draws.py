"""The one set of random draws from which a consultation's intervals, risks and projections all come.

Think of a table with a column for each limit, and for each year of each series. A row is one possible state of the
stock and its limits, and a risk is a share of the rows. Whatever has fewer draws is repeated to fill its column.
"""

import math
from functools import lru_cache

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.common.lognormal import log_sd
from lrpexpert.estimators.numerics import Array, floats, normal_quantile, normal_scores
from lrpexpert.record import Interval
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import SERIES, Series, Stock

_FEWEST_ROWS = 1000
_MOST_ROWS_SUPPLIED = 10_000  # of more draws than this, a sample is used
# Independent errors are put in orders that follow from these numbers, and so pair off more evenly than by chance.
_SPACING = {"stock": math.sqrt(2), "biomass limit": math.sqrt(3), "F limit": math.sqrt(5)}

_Spreads = tuple[float, float]  # the SD of the log below a value and above it, which differ where bounds are lopsided


def _supplied_counts(stock: Stock) -> list[int]:
    every_series = [*(getattr(stock, key) for key in SERIES), *stock.indices]
    counts = [series.draws.count for series in every_series if series and series.draws]
    counts += [len(estimate.draws) for estimate in stock.estimates.values() if estimate.draws]
    counts += [len(current.draws) for current in stock.current.values() if current.draws]
    return counts


def row_count(context: Context) -> int:
    """At least 1,000. It is a whole multiple of the supplied draws, or else of ours, so that each counts equally."""
    ours: int = context.settings.bootstrap_draws
    block = min(max(_supplied_counts(context.stock), default=ours), max(ours, _MOST_ROWS_SUPPLIED))
    return block * math.ceil(max(ours, _FEWEST_ROWS) / block)


def on_every_row(context: Context, draws: Array | None) -> Array | None:
    """The draws, repeated to fill the rows. Failed draws are left out, and if all failed there is no result."""
    if draws is None:
        return None
    failed = np.isnan(draws).any(axis=tuple(range(1, draws.ndim)))
    kept = np.flatnonzero(~failed)
    if not len(kept):
        return None
    return floats(draws[np.resize(kept, row_count(context))])


def supplied_on_every_row(context: Context, draws: Array, table: str = "") -> Array:
    """The same for the analyst's draws, shuffled in case they came sorted. Those of one table stay paired."""
    order = context.rng(f"{len(draws)} draws of {table}").permutation(len(draws))
    return floats(draws[np.resize(order, row_count(context))])


def even_order(rows: int, role: str) -> Array:
    """For each row, the rank of the draw that it takes."""
    return np.asarray((np.arange(1, rows + 1) * _SPACING[role] % 1).argsort().argsort())


@lru_cache(maxsize=8)
def _spread_evenly(rows: int, role: str) -> Array:
    return floats(normal_scores(rows)[even_order(rows, role)])


def _even_scores(context: Context, role: str, measure: Measure | None) -> Array:
    """Evenly spaced standard normal deviates, one for each row."""
    scores = _spread_evenly(row_count(context), role)
    # The catch is known, so an assessment that puts the stock too high puts F too low.
    return -scores if measure and measure.is_a_rate else scores


def _limit_scores(context: Context, measure: Measure) -> Array:
    return _even_scores(context, "F limit" if measure.is_a_rate else "biomass limit", measure)


def _spreads_between(lower: float, value: float, upper: float, level: float) -> _Spreads:
    """A lower end of zero tells nothing, so the upper half then stands for both."""
    above = math.log(upper / value) / normal_quantile(level)
    if lower == 0:
        return above, above
    return math.log(value / lower) / normal_quantile(level), above


def _lognormal(median: float, spreads: _Spreads, scores: Array) -> Array:
    below, above = spreads
    return floats(median * np.exp(scores * np.where(scores < 0, below, above)))


def _above_zero(upper: float, level: float, scores: Array) -> Array:
    """Draws of a value of zero, such as F in a closure, which no lognormal can have as its median."""
    return floats(upper * np.maximum(scores, 0) / normal_quantile(level))


def limit_errors(context: Context, cv: float, measure: Measure) -> Array:
    """Lognormal multipliers with a median of 1, for a limit that is independent of the stock."""
    return floats(np.exp(log_sd(cv) * _limit_scores(context, measure)))


def draws_within(context: Context, value: float, interval: Interval, measure: Measure) -> Array | None:
    """Draws of a limit whose method gives only an interval. Beyond an open end, nothing is known."""
    if interval.lower is None or interval.upper is None:
        return None
    spreads = _spreads_between(interval.lower, value, interval.upper, interval.level)
    return _lognormal(value, spreads, _limit_scores(context, measure))


def latest_errors(context: Context, cv: float, measure: Measure) -> Array:
    """Lognormal multipliers with a median of 1, for the latest biomass or F."""
    return floats(np.exp(log_sd(cv) * _even_scores(context, "stock", measure)))


def series_draws(context: Context, series: Series, measure: Measure | None) -> Array:
    """Rows × the years of the series. A year whose error is not known is NaN.

    CVs and bounds do not say how the errors of different years go together, so those are independent.
    """
    draws = np.full((row_count(context), len(series.years)), np.nan)
    if series.draws:
        supplied = supplied_on_every_row(context, series.draws.matrix(), series.draws.table)
        for column, year in enumerate(series.years):
            if year in series.draws.years:
                draws[:, column] = supplied[:, series.draws.years.index(year)]
    if not (series.cvs or series.bounds or series.cv is not None):
        return draws
    spreads = _log_spreads(series)
    scores = _even_scores(context, "stock", measure)
    rng = context.rng("errors by year")
    for column in reversed(range(len(series.years))):
        year = series.years[column]
        if year in spreads:
            draws[:, column] = _lognormal(series.values[column], spreads[year], scores)
        elif series.bounds and year in series.bounds.upper:
            draws[:, column] = _above_zero(series.bounds.upper[year], series.bounds.level, scores)
        scores = rng.permutation(scores)
    return draws


def _log_spreads(series: Series) -> dict[int, _Spreads]:
    spreads = {year: (log_sd(cv), log_sd(cv)) for year, cv in series.cvs.items()}
    bounds = series.bounds
    for year, value in series.by_year().items():
        if bounds and year in bounds.upper and value > 0:
            spreads[year] = _spreads_between(bounds.lower[year], value, bounds.upper[year], bounds.level)
    if series.cv is not None and not series.draws_reach_the_latest():
        spreads[series.years[-1]] = (log_sd(series.cv), log_sd(series.cv))
    return spreads
