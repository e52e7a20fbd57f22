"""From a quantity whose interval takes its model as true, to one that allows for what the model leaves out."""

from dataclasses import replace

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.finding import Quantity
from lrpexpert.estimators.monte_carlo import Settling
from lrpexpert.estimators.numerics import Array, Bounds, percentile_interval
from lrpexpert.estimators.widening import stretched, widened
from lrpexpert.record import Interval


def widen(context: Context, quantity: Quantity, posterior: Array, method: str) -> Quantity:
    """The posterior's draws, pushed out as far as the quantity's own wherever those are more extreme.

    A richer model can explain a collapse away, as a run of bad years or of bad luck. The data cannot rule that out,
    but nor can they rule out the simpler reading, and only that one is precautionary (NAFO 2004, 6.8).
    """
    draws = posterior
    if quantity.draws is not None:
        draws = widened(posterior, quantity.draws)
    bounds = percentile_interval(draws, context.settings.interval_level)
    note = quantity.interval_note if has_no_width(bounds) else None
    if quantity.interval:
        bounds = _enclosing(bounds, quantity.interval)
        draws = stretched(draws, bounds, context.settings.interval_level)
    return replace(quantity, interval=context.interval(bounds, method), interval_note=note, draws=draws)


def _enclosing(bounds: Bounds, interval: Interval) -> Bounds:
    """An end that is open in either is open."""
    lower, upper = bounds
    lower = lower and interval.lower and min(lower, interval.lower)
    upper = upper and interval.upper and max(upper, interval.upper)
    return lower, upper


def has_no_width(bounds: Bounds) -> bool:
    lower, upper = bounds
    return bool(lower and upper and upper - lower < 1e-4 * upper)


def settling(context: Context) -> Settling | None:
    """How a test that decides the method keeps its verdict clear of the seed."""
    most = context.settings.most_test_draws
    if most is None:
        return None
    return Settling(context.settings.significance, most)
