"""How much better a Schaefer model fits if the stock did not start unfished. It is quicker than a full search."""

import math
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from lrpexpert.estimators.production.aspic import LOWER, UPPER, ProductionFit
from lrpexpert.estimators.solvers.least_squares import solve

_PROMISING = 0.3  # log-likelihood units


@dataclass(frozen=True)
class LowerStart:
    gain: float  # in log-likelihood
    b_over_bmsy: float  # after the last year
    f_over_fmsy: float  # in the last year


def lower_start(unfished: ProductionFit) -> LowerStart:
    """The best fit with B1/K at most 1, sought from the unfished fit and from larger stocks that began lower."""
    problem, (r, k) = replace(unfished.problem, initial_depletion=None), unfished.parameters
    starts = [(r, k, -0.01)]
    for depletion, slower in product((0.7, 0.45, 0.25, 0.12), (1.0, 0.5)):
        starts.append((r + math.log(slower), k + math.log(1.1 / slower / depletion**0.7), math.log(depletion)))
    upper = np.append(UPPER[:2], 0)
    found = solve(problem.residuals, np.clip(starts, LOWER, upper), LOWER, upper, iterations=4, tolerance=1e-3)
    # Most stocks gain nothing, and a few steps show it.
    if found.sse.min() < unfished.best.sse * math.exp(-2 * _PROMISING / len(problem.series)):
        found = solve(problem.residuals, found.parameters, LOWER, upper, iterations=15, tolerance=1e-3)
    best = found.sse.argmin()
    if not found.sse[best] < unfished.best.sse:
        return LowerStart(0.0, unfished.biomass[-1] / unfished.best.bmsy, unfished.f[-1] / unfished.best.fmsy)
    path = problem.path(found.parameters[best][None])
    gain = len(problem.series) / 2 * math.log(max(unfished.best.sse, 1e-16) / max(found.sse[best], 1e-16))
    return LowerStart(gain, float(2 * path.start[-1, 0]), float(2 * path.f[-1, 0] / np.exp(found.parameters[best, 0])))
