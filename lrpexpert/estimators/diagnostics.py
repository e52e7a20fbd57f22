"""Small summaries of a series that the cautions judge."""

import math
from statistics import NormalDist

import numpy as np

from lrpexpert.estimators.numerics import Array, floats

_STRONGEST = 0.95  # autocorrelation: at 1 the series would never move


def runs_p(residuals: Array) -> float:
    """The chance of so few runs of one sign among independent residuals (Wald-Wolfowitz, normal approximation)."""
    signs = residuals[~np.isnan(residuals)] > 0
    n = len(signs)
    product = 2 * int(signs.sum()) * int((~signs).sum())
    if n < 4 or product <= n:
        return 1.0
    runs = 1 + np.count_nonzero(signs[1:] != signs[:-1])
    return NormalDist(product / n + 1, math.sqrt(product * (product - n) / (n * n * (n - 1)))).cdf(runs + 0.5)


def lag_one(residuals: Array, years: Array) -> Array:
    """The autocorrelation of each row of centred residuals, from the years that follow one another."""
    first = np.flatnonzero(np.diff(years) == 1)
    products = (residuals[..., first] * residuals[..., first + 1]).sum(axis=-1) / (len(first) + 1)
    return floats(np.clip(products / np.maximum((residuals**2).mean(axis=-1), 1e-12), -_STRONGEST, _STRONGEST))


def two_way_contrast(biomass: Array) -> float:
    """The lesser of the largest fall and the largest rise, each as a factor. It is 1 for a one-way trip."""
    fall = np.maximum.accumulate(biomass) / biomass
    rise = biomass / np.minimum.accumulate(biomass)
    return float(min(fall.max(), rise.max()))


def lowess(x: Array, y: Array, span: float = 0.3) -> Array:
    """Local straight lines with tricube weights over this share of the points, as a guide for the eye."""
    offset = x - x[:, None]
    reach = np.sort(np.abs(offset), axis=1)[:, min(len(x) - 1, max(3, round(span * len(x))))]
    weight = np.clip(1 - np.abs(offset / reach[:, None]) ** 3, 0, None) ** 3
    s0, s1, s2 = ((weight * offset**power).sum(axis=1) for power in range(3))
    level = (s2 * (weight @ y) - s1 * ((weight * offset) @ y)) / np.maximum(s0 * s2 - s1**2, 1e-300)
    return np.where(s2 > 0, level, y)


def normal_ellipse(x: Array, y: Array, level: float = 0.6827) -> Array:
    """The outline (2 × points) that holds this share of the bivariate normal fitted to the points."""
    variances, axes = np.linalg.eigh(np.cov(x, y))
    angle = np.linspace(0, 2 * math.pi, 61)
    radii = np.sqrt(-2 * math.log1p(-level) * np.maximum(variances, 0))
    return np.asarray((axes * radii) @ [np.cos(angle), np.sin(angle)] + [[x.mean()], [y.mean()]])
