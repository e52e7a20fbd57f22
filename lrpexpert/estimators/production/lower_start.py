"""How much better a Schaefer model fits if the stock did not start unfished. It is quicker than a full search."""

import math
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from lrpexpert.estimators.production.aspic import LOWER, UPPER, ProductionFit, with_best_k
from lrpexpert.estimators.solvers.least_squares import solve

_PROMISING = 0.5  # log-likelihood units


@dataclass(frozen=True)
class LowerStart:
    gain: float  # in log-likelihood
    b_over_bmsy: float  # after the last year
    f_over_fmsy: float  # in the last year
    initial_depletion: float = 1.0


def lower_start(unfished: ProductionFit) -> LowerStart:
    """The best fit with B1/K at most 1, sought from the unfished fit and from larger stocks that began lower."""
    problem = replace(unfished.problem, initial_depletion=None)
    r, k = unfished.parameters
    grid = product(np.log([2.5, 1.6, 1, 0.65, 0.4, 0.25, 0.12]), np.log([0.75, 0.5, 0.3, 0.15]))
    upper = np.append(UPPER[:2], 0)
    starts = np.clip([(r + quicker, k + 0.5 - quicker, depletion) for quicker, depletion in grid], LOWER, upper)
    starts = np.vstack([(r, k, 0), with_best_k(problem, starts, reach=2.5, zooms=3)])
    fits = solve(problem.residuals, starts, LOWER, upper, iterations=10, tolerance=1e-3)
    # Most stocks gain nothing, and the first steps show it.
    if fits.sse.min() < unfished.best.sse * math.exp(-2 * _PROMISING / len(problem.series)):
        fits = solve(problem.residuals, fits.parameters, LOWER, upper, iterations=30, tolerance=1e-3)
    best = fits.sse.argmin()
    if not fits.sse[best] < unfished.best.sse:
        return LowerStart(0.0, unfished.biomass[-1] / unfished.best.bmsy, unfished.f[-1] / unfished.best.fmsy)
    path = problem.path(fits.parameters[best][None])
    gain = len(problem.series) / 2 * math.log(max(unfished.best.sse, 1e-16) / max(fits.sse[best], 1e-16))
    r, _, depletion = np.exp(fits.parameters[best]).tolist()
    return LowerStart(gain, float(2 * path.start[-1, 0]), float(2 * path.f[-1, 0] / r), depletion)
