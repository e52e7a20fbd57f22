"""Tests by simulation whose verdict does not depend on the seed."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lrpexpert.estimators.numerics import Array, fixed_stream

# From a number of draws and a generator: whether each draw is as extreme as the data.
Simulate = Callable[[int, np.random.Generator], Array]

_CHANCE_OF_WRONG_SIDE = 1e-6
_AT_ONCE = 2000


@dataclass(frozen=True)
class Settling:
    """When to draw more: until p is clearly on one side of `threshold`, or there are `most_draws`."""

    threshold: float = 0.05
    most_draws: int = 20_000


def p_value(simulate: Simulate, draws: int, rng: np.random.Generator, settling: Settling | None) -> float:
    """The share of draws as extreme as the data. The data count as one draw, so it is never zero.

    If the first draws leave the verdict in doubt, the test starts again on random numbers that no seed changes.
    So a test that is still in doubt at the most draws has the same p, and the same verdict, for every seed.
    """
    outcomes = simulate(draws, rng)
    if settling and not _is_clear(outcomes, settling.threshold):
        outcomes = np.zeros(0, dtype=bool)
        fixed = fixed_stream()
        for done in range(0, settling.most_draws, _AT_ONCE):
            outcomes = np.append(outcomes, simulate(min(_AT_ONCE, settling.most_draws - done), fixed))
            if _is_clear(outcomes, settling.threshold):
                break
    return float((1 + outcomes.sum()) / (1 + outcomes.size))


def margin(p: float, threshold: float) -> float:
    """The factor between a p and its threshold, whichever is the greater."""
    return max(p / threshold, threshold / p)


def _is_clear(outcomes: Array, threshold: float) -> bool:
    """By Chernoff's bound on the chance of so lopsided a count, were the true p on the threshold's other side."""
    share = (outcomes.sum() + 0.5) / (outcomes.size + 1)
    divergence = share * math.log(share / threshold) + (1 - share) * math.log((1 - share) / (1 - threshold))
    return bool(outcomes.size * divergence > -math.log(_CHANCE_OF_WRONG_SIDE))
