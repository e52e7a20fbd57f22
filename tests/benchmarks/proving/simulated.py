"""What the two simulators share. Neither imports an estimator, so a fault in one cannot hide in both."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lrpexpert.stock.model import Stock

YEARS = tuple(range(1985, 2025))
AHEAD = 4  # years in a future: that of the latest biomass, and three more


@dataclass(frozen=True)
class Simulated:
    stock: Stock
    kind: str  # the true model, for splitting the results
    truth: dict  # by method: what its limit should be, in its own unit; None where the true stock has no such point
    latest: dict  # by method: the true latest biomass or F, in the measure of its limit
    catch: float  # the true catch of the last year
    future: Callable  # from a constant catch, the true biomass and F in each of the next years


def deviations(rng, count, sd, correlation):
    """Stationary normal errors with this SD and lag-one correlation."""
    errors = rng.normal(0, sd, count)
    for at in range(1, count):
        errors[at] = correlation * errors[at - 1] + np.sqrt(1 - correlation**2) * errors[at]
    return errors


def fishing_history(rng, start):
    """F over Fmsy in each year, from `start`: a rise and a cut, a one-way trip, or two swings, with noise."""
    peak, after, turn = rng.uniform(1.3, 2.8), rng.uniform(0.3, 1.0), rng.uniform(12, 24)
    knots = [
        ([0, turn, turn + 4, turn + 9, 39], [start, peak, peak, after, after]),
        ([0, turn + 10, 39], [start, 0.8 * peak, 0.8 * peak]),
        ([0, turn / 2, turn, turn + 9, 39], [start, peak, after, peak, after]),
    ][rng.choice(3, p=[0.5, 0.25, 0.25])]
    return np.interp(range(len(YEARS)), *knots) * np.exp(deviations(rng, len(YEARS), rng.uniform(0.05, 0.2), 0.5))
