"""One-dimensional searches that solve a whole array of problems at once, and intervals from draws."""

import math
from collections.abc import Callable
from statistics import NormalDist
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lrpexpert.common.errors import CannotEstimate

Array = NDArray[Any]
Bounds = tuple[float | None, float | None]  # an end that the data do not bound is None
Seed = int | np.random.Generator

_FIXED_SEED = 20040415
_GOLDEN = (math.sqrt(5) - 1) / 2


def floats(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=float)


def finite(value: ArrayLike) -> float | None:
    """A single result as a float, or None where it does not exist."""
    number = float(floats(value))
    return number if math.isfinite(number) else None


def positive(values: ArrayLike, name: str) -> Array:
    array = floats(values)
    if not np.all(np.isfinite(array) & (array > 0)):
        raise CannotEstimate(f"Every {name} must be a positive number.")
    return array


def bisect(function: Callable[[Array], Array], low: ArrayLike, high: ArrayLike, steps: int = 55) -> Array:
    """The root between `low` and `high`, or NaN where the function has the same sign at both."""
    left = floats(low)
    right = floats(high)
    above = function(left) > 0
    bracketed = above != (function(right) > 0)
    for _ in range(steps):
        middle = (left + right) / 2
        same = (function(middle) > 0) == above
        left = np.where(same, middle, left)
        right = np.where(same, right, middle)
    return np.where(bracketed, (left + right) / 2, np.nan)


def maximise(function: Callable[[Array], Array], low: ArrayLike, high: ArrayLike, steps: int = 40) -> Array:
    """The peak between `low` and `high`, by golden section. At a cliff it gives the point just left of the edge."""
    left = floats(low)
    right = floats(high)
    inner = right - _GOLDEN * (right - left)
    outer = left + _GOLDEN * (right - left)
    at_inner = function(inner)
    at_outer = function(outer)
    for _ in range(steps):
        rises = at_outer > at_inner
        left = np.where(rises, inner, left)
        right = np.where(rises, right, outer)
        fresh = np.where(rises, left + _GOLDEN * (right - left), right - _GOLDEN * (right - left))
        at_fresh = function(fresh)
        inner, outer = np.where(rises, outer, fresh), np.where(rises, fresh, inner)
        at_inner, at_outer = np.where(rises, at_outer, at_fresh), np.where(rises, at_fresh, at_inner)
    return left


def first_peak(function: Callable[[Array], Array], grid: Array, heights: Array) -> Array:
    """The first local maximum along the last axis of `heights`, refined; NaN where the curve never falls."""
    falls = heights[..., 1:] < heights[..., :-1] * (1 - 1e-12)
    top = falls.argmax(axis=-1)
    peak = maximise(function, grid[np.maximum(top - 1, 0)], grid[top + 1])
    return np.where(falls.any(axis=-1), peak, np.nan)


def resample(values: Array, draws: int, rng: np.random.Generator) -> Array:
    """`draws` rows, each a sample of `values` with replacement."""
    return values[rng.integers(len(values), size=(draws, len(values)))]


def fixed_stream() -> np.random.Generator:
    """The same random numbers whatever the seed, for a result that decides which method is used."""
    return np.random.default_rng(_FIXED_SEED)


def normal_quantile(level: float) -> float:
    """Half the width, in standard deviations, of a central interval at this level."""
    return NormalDist().inv_cdf((1 + level) / 2)


def normal_density(x: Array, mean: Array | float, sd: float) -> Array:
    return floats(np.exp(-(((x - mean) / sd) ** 2) / 2) / (sd * math.sqrt(2 * math.pi)))


def normal_scores(count: int) -> Array:
    """Evenly spaced quantiles of the standard normal distribution."""
    return floats([NormalDist().inv_cdf((rank + 0.5) / count) for rank in range(count)])


def central_band(draws: Array, level: float) -> Array:
    """The lower and upper ends that hold this share of the draws, which are the first axis."""
    return np.quantile(draws, [(1 - level) / 2, (1 + level) / 2], axis=0)


def percentile_interval(draws: ArrayLike, level: float, estimate: float | None = None) -> Bounds:
    """A central interval of positive draws; bias-corrected (Efron) when the `estimate` is given.

    A draw of 0 or infinity lies beyond that end, and may leave the end open. A NaN is a failed draw.
    """
    values = floats(draws)
    values = np.sort(values[~np.isnan(values)])
    if not values.size:
        return None, None
    normal = NormalDist()
    shift = 0.0
    if estimate is not None:
        below = ((values < estimate).sum() + (values <= estimate).sum() + 1) / (2 * values.size + 2)
        shift = 2 * normal.inv_cdf(float(below))
    tails = [normal.cdf(shift + side * normal_quantile(level)) for side in (-1, 1)]
    lower, upper = (float(values[round(tail * (values.size - 1))]) for tail in tails)
    return (lower if 0 < lower < math.inf else None), (upper if 0 < upper < math.inf else None)
