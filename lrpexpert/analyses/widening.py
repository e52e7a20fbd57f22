"""From a quantity whose interval takes its model as true, to one that allows for what the model leaves out."""

from dataclasses import replace

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.finding import Quantity
from lrpexpert.estimators.monte_carlo import Settling
from lrpexpert.estimators.numerics import Array, Bounds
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
    interval = context.interval_of(draws, method)
    note = quantity.interval_note if has_no_width(interval) else None
    if quantity.interval:
        bounds = _enclosing(interval, quantity.interval)
        draws = stretched(draws, bounds, interval.level)
        interval = context.interval(bounds, method)
    return replace(quantity, interval=interval, interval_note=note, draws=draws)


def _enclosing(one: Interval, other: Interval) -> Bounds:
    """An end that is open in either is open."""
    lower = min(one.lower, other.lower) if one.lower and other.lower else None
    upper = max(one.upper, other.upper) if one.upper and other.upper else None
    return lower, upper


def has_no_width(interval: Interval) -> bool:
    return bool(interval.lower and interval.upper and interval.upper - interval.lower < 1e-4 * interval.upper)


def settling(context: Context) -> Settling | None:
    """A simulated test whose p is near `significance` takes more draws, so that the seed cannot choose the method."""
    most = context.settings.most_test_draws
    if most is None:
        return None
    return Settling(context.settings.significance, most)
