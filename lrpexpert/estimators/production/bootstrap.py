"""The error of a Schaefer fit, from refits to resampled residuals."""

import math
from dataclasses import dataclass, replace

import numpy as np

from lrpexpert.estimators.numerics import Array, Seed, floats, resample
from lrpexpert.estimators.production.aspic import ProductionFit, on_bound

_ROWS_AT_ONCE = 2000


@dataclass(frozen=True)
class ProductionDraws:
    """The bootstrap draws that converged. Draws are the first axis."""

    fmsy: Array
    k: Array
    biomass: Array
    f: Array
    failed: int
    at_bound: int

    @property
    def made(self) -> int:
        return len(self.fmsy) + self.failed

    @property
    def bmsy(self) -> Array:
        return self.k / 2

    @property
    def msy(self) -> Array:
        return floats(self.fmsy * self.bmsy)


def bootstrap_indices(fit: ProductionFit, draws: int, seed: Seed) -> Array:
    """Log indices made from the fit and resampled residuals, each index from its own.

    The residuals are inflated for the degrees of freedom that the fit used. Where years are weighted, each
    residual is rescaled from the error of its own year to that of the year for which it is drawn.
    """
    problem = fit.problem
    rng = np.random.default_rng(seed)
    residuals = fit.residuals[~np.isnan(fit.residuals)]
    left = len(residuals) - len(fit.q)
    errors = []
    for index in range(len(fit.q)):
        own = residuals[problem.series == index]
        if problem.year_weight is None:
            drawn = resample(own, draws, rng)
        else:
            root_weight = np.sqrt(problem.year_weight[problem.series == index])
            standardised = own * root_weight
            drawn = resample(standardised - standardised.mean(), draws, rng) / root_weight
        errors.append(drawn * math.sqrt(len(own) / max(len(own) - 1, 1)))
    return floats(problem.log_indices - residuals + np.hstack(errors) * math.sqrt(left / (left - problem.free)))


def bootstrap_production(fit: ProductionFit, draws: int = 1000, seed: Seed = 0) -> ProductionDraws:
    """Refit to resampled residuals, each draw starting from the best fit (NEFSC 2002, 2.2).

    Args:
        fit: A fit from `fit_production`.
        draws: The number of draws.
        seed: A whole number, or a NumPy generator, for the random draws.

    Example:
        >>> from lrpexpert.estimators import BiomassIndex, fit_production
        >>> catch = [10, 20, 30, 35, 35, 30, 15, 10, 10, 10]  # simulated, with Fmsy 0.25 and Bmsy 75
        >>> survey = BiomassIndex([14.6, 13.5, 11.9, 10.1, 8.3, 7.0, 6.6, 7.2, 8.1, 8.9])
        >>> draws = bootstrap_production(fit_production(catch, [survey]), draws=100)
        >>> round(float(draws.fmsy.mean()), 2), draws.failed
        (0.25, 0)
    """
    samples = bootstrap_indices(fit, draws, seed)
    problem = fit.problem
    kept = []
    starts = []
    rates = []
    for first in range(0, draws, _ROWS_AT_ONCE):
        batch = samples[first : first + _ROWS_AT_ONCE]
        refits = replace(problem, log_indices=batch).solve(np.tile(fit.parameters, (len(batch), 1)))
        kept.append(refits.parameters[refits.converged])
        path = problem.path(kept[-1])
        starts.append(path.start.T)
        rates.append(path.f.T)
    parameters = np.concatenate(kept)
    k = np.exp(parameters[:, 1]) * problem.scale
    return ProductionDraws(
        fmsy=np.exp(parameters[:, 0]) / 2,
        k=k,
        biomass=np.concatenate(starts) * k[:, None],
        f=np.concatenate(rates),
        failed=draws - len(parameters),
        at_bound=int(on_bound(parameters).any(axis=1).sum()),
    )
