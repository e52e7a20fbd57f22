"""The replacement ratio method (NEFSC 2002, 2.3; NAFO 2004, 3.4).

Catch and index have one entry for each calendar year, with NaN where there is no value. A window that
holds a missed survey has no mean, so a gap is never closed up.

Relative F is the catch over a three-year mean of the index. The ratio is the index over its mean in the five years
before, and is below 1 when F is too high (NEFSC 2002 has that reversed, above equation 8). The line
log(ratio) = a + b log(relative F) gives replacement at exp(-a / b). A stock can replace itself at any size.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from lrpexpert.common.errors import CannotEstimate
from lrpexpert.estimators.monte_carlo import Settling, p_value
from lrpexpert.estimators.numerics import Array, Seed, finite, floats, resample

Window = Literal["centred", "trailing"]
FEWEST_POINTS = 5


@dataclass(frozen=True)
class ReplacementLine:
    """log(replacement ratio) = intercept + slope × log(relative F): NEFSC 2002, equation 8."""

    intercept: float
    slope: float

    def relative_f(self, ratio: float = 1.0) -> float | None:
        """The relative F that gives this ratio (equations 9 and 10); None unless the line falls."""
        if self.slope >= 0:
            return None
        log_f = (math.log(ratio) - self.intercept) / self.slope
        return math.exp(log_f) if abs(log_f) < 200 else None


@dataclass(frozen=True)
class ReplacementFit:
    relative_f: Array
    ratio: Array
    used: Array  # the years in which both are positive
    robust: ReplacementLine
    ols: ReplacementLine
    correlation: float
    p: float  # of the randomization test
    years: int  # that each ratio looks back


def _window_mean(index: Array, before: int, after: int) -> Array:
    padded = np.pad(index, [(0, 0)] * (index.ndim - 1) + [(before, after)], constant_values=np.nan)
    return floats(sliding_window_view(padded, before + after + 1, axis=-1).mean(axis=-1))


def _divide(top: Array, bottom: Array) -> Array:
    return floats(top / np.where(bottom > 0, bottom, np.nan))


def relative_f(catch: ArrayLike, index: ArrayLike, window: Window = "centred") -> Array:
    """Catch over a three-year mean of the index (equation 1). The centred mean uses two years at each end."""
    survey = floats(index)
    if window == "trailing":
        return _divide(floats(catch), _window_mean(survey, 2, 0))
    mean = _window_mean(survey, 1, 1)
    surveyed = np.flatnonzero(~np.isnan(survey.reshape(-1, survey.shape[-1])[0]))
    if surveyed.size:
        mean[..., surveyed[0]] = _window_mean(survey, 0, 1)[..., surveyed[0]]
        mean[..., surveyed[-1]] = _window_mean(survey, 1, 0)[..., surveyed[-1]]
    return _divide(floats(catch), mean)


def replacement_ratio(index: ArrayLike, years: int = 5) -> Array:
    """The index over its mean in the years before (equation 7, with equal weights)."""
    survey = floats(index)
    earlier = np.full_like(survey, np.nan)
    earlier[..., 1:] = _window_mean(survey, years - 1, 0)[..., :-1]
    return _divide(survey, earlier)


def _moments(x: Array, y: Array, weight: Array) -> tuple[Array, Array, Array, Array, Array]:
    """Weighted means of x and y, then their sums of squares and products: xx, xy, yy."""
    share = _divide(weight, weight.sum(axis=-1, keepdims=True))
    mean_x = (share * x).sum(axis=-1)
    mean_y = (share * y).sum(axis=-1)
    dx = x - mean_x[..., None]
    dy = y - mean_y[..., None]
    return mean_x, mean_y, (share * dx * dx).sum(axis=-1), (share * dx * dy).sum(axis=-1), (share * dy**2).sum(axis=-1)


def _regress(x: Array, y: Array, robust: bool) -> tuple[Array, Array]:
    """Intercepts and slopes of each row. The robust fit iterates bisquare weights at 6 × the median |residual|."""
    weight = np.ones_like(y)
    slope = np.zeros(len(y))
    intercept = slope.copy()
    rows = np.arange(len(y))
    for _ in range(200 if robust else 1):
        mean_x, mean_y, xx, xy, _yy = _moments(x[rows], y[rows], weight)
        new_slope = _divide(xy, np.where(xx > 1e-18, xx, 0))
        moving = np.abs(new_slope - slope[rows]) > 1e-9
        slope[rows] = new_slope
        intercept[rows] = mean_y - new_slope * mean_x
        rows = rows[moving]
        if not rows.size:
            break
        misfit = np.abs(y[rows] - intercept[rows, None] - slope[rows, None] * x[rows])
        reach = np.maximum(6 * np.median(misfit, axis=-1, keepdims=True), 1e-9)
        weight = (1 - np.minimum(misfit / reach, 1) ** 2) ** 2
    return intercept, slope


def _line(x: Array, y: Array, robust: bool) -> ReplacementLine:
    intercept, slope = _regress(x[None], y[None], robust)
    return ReplacementLine(intercept.item(), slope.item())


def _correlation(rate: Array, ratio: Array) -> Array:
    used = (rate > 0) & (ratio > 0)
    _, _, xx, xy, yy = _moments(np.log(np.where(used, rate, 1)), np.log(np.where(used, ratio, 1)), floats(used))
    return _divide(xy, np.where(np.minimum(xx, yy) > 1e-18, np.sqrt(xx * yy), np.nan))


def fit_replacement(
    catch: ArrayLike,
    index: ArrayLike,
    window: Window = "centred",
    years: int = 5,
    draws: int = 1000,
    seed: Seed = 0,
    settling: Settling | None = None,
) -> ReplacementFit:
    """The replacement ratio against relative F (NEFSC 2002, 2.3, equation 8), by both regressions.

    The randomization test allows for the index being on both sides.

    Args:
        catch: The catch in each calendar year, with NaN where there is none.
        index: The index in the same years, likewise.
        window: Whether relative F uses the three surveys around a year, or the three up to it.
        years: The number of earlier surveys that each is compared with.
        draws: The number of randomizations.
        seed: A whole number, or a NumPy generator, for the random draws.
        settling: To draw more while the verdict is in doubt. By default no more are drawn.

    Example:
        >>> catch = [1, 1, 2, 2, 4, 6, 8, 8, 6, 3, 1, 1, 1, 2, 2]
        >>> index = [4, 5, 6, 7, 8, 8, 6, 4, 3, 2, 3, 4, 6, 7, 8]
        >>> round(fit_replacement(catch, index).ols.relative_f(), 2)
        0.51
    """
    landed = floats(catch)
    survey = floats(index)
    if landed.ndim != 1 or landed.shape != survey.shape or np.any(landed < 0) or np.any(survey < 0):
        raise CannotEstimate("Catch and index must be two lists of the same length, with no negative value.")
    rate = relative_f(landed, survey, window)
    ratio = replacement_ratio(survey, years)
    used = (rate > 0) & (ratio > 0)
    if used.sum() < FEWEST_POINTS:
        raise CannotEstimate(
            f"Only {used.sum()} years have both a relative F and a replacement ratio, and a line needs "
            f"{FEWEST_POINTS}. Each ratio needs an unbroken run of {years + 1} surveys."
        )
    correlation = finite(_correlation(rate, ratio))
    x = np.log(rate[used])
    y = np.log(ratio[used])
    robust = _line(x, y, robust=True)
    ols = _line(x, y, robust=False)
    if correlation is None or math.isnan(robust.slope):
        raise CannotEstimate("Relative F or the replacement ratio hardly ever changes, so no line can be fitted.")

    def simulate(count: int, rng: np.random.Generator) -> Array:
        shuffled = np.full((2, count, len(survey)), np.nan)
        for sample, series in zip(shuffled, (landed, survey), strict=True):
            sample[:, ~np.isnan(series)] = resample(series[~np.isnan(series)], count, rng)
        chance = _correlation(relative_f(shuffled[0], shuffled[1], window), replacement_ratio(shuffled[1], years))
        return np.asarray(chance[~np.isnan(chance)] <= correlation)

    p = p_value(simulate, draws, np.random.default_rng(seed), settling)
    return ReplacementFit(rate, ratio, used, robust, ols, correlation, p, years)


def bootstrap_replacement(fit: ReplacementFit, robust: bool = True, draws: int = 1000, seed: Seed = 0) -> Array:
    """Draws of relative F at replacement (NEFSC 2002, 2.3, equation 9); NaN where a draw's line does not fall.

    Neighbouring ratios share surveys, so runs of years are resampled (a circular block bootstrap), not single years.

    Args:
        fit: A fit from `fit_replacement`.
        robust: Whether to use the robust regression, or least squares.
        draws: The number of draws.
        seed: A whole number, or a NumPy generator, for the random draws.

    Example:
        >>> catch = [1, 1, 2, 2, 4, 6, 8, 8, 6, 3, 1, 1, 1, 2, 2]
        >>> index = [4, 5, 6, 7, 8, 8, 6, 4, 3, 2, 3, 4, 6, 7, 8]
        >>> bootstrap_replacement(fit_replacement(catch, index), draws=200).shape
        (200,)
    """
    x = np.log(fit.relative_f[fit.used])
    y = np.log(fit.ratio[fit.used])
    block = min(fit.years + 1, len(x) // 3)
    starts = np.random.default_rng(seed).integers(len(x), size=(draws, len(x) // block + 1, 1))
    rows = ((starts + np.arange(block)) % len(x)).reshape(draws, -1)[:, : len(x)]
    intercept, slope = _regress(x[rows], y[rows], robust)
    return floats(np.exp(np.clip(_divide(intercept, -slope), -200, 200)))
