"""A quantity that is read from a series, with the error that the stock file gives for that series."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.draws import series_draws
from lrpexpert.analyses.finding import Quantity
from lrpexpert.common.text import year_ranges
from lrpexpert.estimators.numerics import Array, floats, percentile_interval
from lrpexpert.estimators.survey.extremes import extreme_draws
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import Series


def as_mean_of(context: Context, quantity: Quantity, series: Series, years: Collection[int]) -> Quantity:
    """Give the quantity the relative error of the series' mean over these years, where that error is known."""
    if not series.has_yearly_error():
        return quantity
    chosen = np.isin(series.years, list(years))
    values = floats(series.values)[chosen]
    draws = series_draws(context, series, quantity.measure)[:, chosen]
    lacking = np.isnan(draws[0])
    if lacking.all() or not values.any():
        return quantity
    means = np.where(lacking, values, draws).mean(axis=1)
    notes = _taken_as_exact(np.array(series.years)[chosen][lacking])
    centre = values.mean()
    if len(values) > 1 and not series.draws:
        centre = np.median(means)  # as for a single year, the value is the median of its draws
        notes.append("The interval takes the errors of different years as independent.")
    return _with_draws(context, quantity, quantity.value * means / centre, series, notes)


def as_extreme_of(context: Context, quantity: Quantity, series: Series, highest: bool) -> Quantity:
    """Give the quantity, which is the series' highest value or its lowest above zero, the error of that value."""
    year = series.years[series.values.index(quantity.value)]
    if quantity.measure != Measure.SSB or series.unit == "index":
        return _from_a_survey(context, quantity, series, year, highest)
    # The year is held fixed. Were the lowest year found afresh in each draw, no year could ever be below the limit.
    quantity = as_mean_of(context, quantity, series, [year])
    if year == series.years[-1]:
        # Set against its own draws, the stock would have no risk of being below its lowest size on record.
        return replace(quantity, draws=None)
    return quantity


def _from_a_survey(context: Context, quantity: Quantity, series: Series, year: int, highest: bool) -> Quantity:
    """The highest of many noisy surveys is too high, and the lowest too low. An assessment smooths that noise away."""
    if not series.has_yearly_error():
        return quantity
    above_zero = floats(series.values) > 0
    years = np.array(series.years)[above_zero]
    values = floats(series.values)[above_zero]
    draws = series_draws(context, series, quantity.measure)[:, above_zero]
    lacking = np.isnan(draws[0])
    if year in years[lacking]:
        return quantity
    draws = np.where(lacking, values, np.maximum(draws, values * 1e-6))
    extremes = extreme_draws(years, values, draws / values, highest)
    notes = _taken_as_exact(years[lacking])
    if not highest:
        notes.append("The lowest of many noisy values is too low, and the interval allows for that.")
        return _with_draws(context, quantity, extremes, series, notes)
    notes.append("The highest of many noisy values is too high. The interval allows for that, and the risks do not.")
    quantity = _with_draws(context, quantity, extremes, series, notes)
    # The limit stands at its value, so a risk is that of being below it, and not below some lower limit.
    return replace(quantity, draws=extremes * quantity.value / np.median(extremes))


def _taken_as_exact(years: Array) -> list[str]:
    if not len(years):
        return []
    return [f"No error is given for {year_ranges(years)}, which the interval takes as exact."]


def _with_draws(context: Context, quantity: Quantity, draws: Array, series: Series, notes: list[str]) -> Quantity:
    """The interval is stretched to hold the value, where the draws lie all to one side of it."""
    lower, upper = percentile_interval(draws, context.settings.interval_level)
    if lower is not None:
        lower = min(lower, quantity.value)
    if upper is not None:
        upper = max(upper, quantity.value)
    interval = context.interval((lower, upper), f"from the series' {series.kind_of_error()}")
    return replace(quantity, interval=interval, interval_note=" ".join(notes) or None, draws=draws)
