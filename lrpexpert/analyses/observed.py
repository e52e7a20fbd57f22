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
    """The quantity with the relative error of the mean over these years. Where none is known, it is left as it is."""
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
    """The same for the highest value of the series, or its lowest above zero."""
    if not series.has_yearly_error():
        return quantity
    above_zero = floats(series.values) > 0
    years = np.array(series.years)[above_zero]
    values = floats(series.values)[above_zero]
    place = values.argmax() if highest else values.argmin()
    is_a_survey = quantity.measure != Measure.SSB or series.unit == "index"
    if not is_a_survey and not series.draws:  # an assessment has smoothed the noise away
        return as_mean_of(context, quantity, series, [years[place]])
    draws = series_draws(context, series, quantity.measure)[:, above_zero]
    lacking = np.isnan(draws[0])
    if lacking[place]:
        return quantity
    draws = np.where(lacking, values, np.maximum(draws, values * 1e-6))
    notes = _taken_as_exact(years[lacking])
    if is_a_survey:
        extremes = extreme_draws(years, values, draws / values, highest)
        word = "highest" if highest else "lowest"
        notes.append(f"The {word} of many noisy values is too {word[:-3]}, and the interval allows for that.")
    else:
        extremes = draws.max(axis=1) if highest else draws.min(axis=1)
    return _with_draws(context, quantity, extremes, series, notes)


def _taken_as_exact(years: Array) -> list[str]:
    if not len(years):
        return []
    return [f"No error is given for {year_ranges(years)}, which the interval takes as exact."]


def _with_draws(context: Context, quantity: Quantity, draws: Array, series: Series, notes: list[str]) -> Quantity:
    """The interval is stretched to hold the value, where the draws lie all to one side of it."""
    lower, upper = percentile_interval(draws, context.settings.interval_level)
    ends = (lower and min(lower, quantity.value), upper and max(upper, quantity.value))
    interval = context.interval(ends, f"from the series' {series.kind_of_error()}")
    return replace(quantity, interval=interval, interval_note=" ".join(notes) or None, draws=draws)
