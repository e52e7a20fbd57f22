"""The posterior distribution of a stock-recruit curve (NEFSC 2002, 2.1.2), and the diagnostics of its residuals."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, percent
from lrpexpert.estimators.numerics import Array, Seed, central_band, floats
from lrpexpert.estimators.recruitment.curves import Curve
from lrpexpert.estimators.recruitment.stock_recruit import CurveFit, b50_interval
from lrpexpert.estimators.solvers.mcmc import convergence, metropolis

CHAINS = 32
_KEPT = 4000


@dataclass(frozen=True)
class Posterior:
    curves: Curve  # thinned draws
    phi: Array
    r_hat: float  # the worst over the parameters
    effective_size: float  # the least over the parameters


@dataclass(frozen=True)
class QuantilePlot:
    expected: Array
    observed: Array
    lower: Array
    upper: Array


def sample_posterior(
    fit: CurveFit,
    steps: int = 2000,
    seed: Seed = 0,
    *,
    highest_r_hat: float = 1.05,
    least_effective_size: float = 400,
    bound_level: float = 0.95,
) -> Posterior:
    """Draws by MCMC from the fit's likelihood and priors (NEFSC 2002, 2.1.2). It refuses unless they can be trusted.

    The vague priors are flat on the log level of recruitment, log sigma, c and phi, and on K / (K + Smax / 5),
    where K is the curve's scale. For Beverton-Holt the last is flat on the steepness at Smax of NEFSC 2002.

    Args:
        fit: A fit from `fit_curve`.
        steps: The length of each of the 32 chains.
        seed: A whole number, or a NumPy generator, for the random draws.
        highest_r_hat: The highest R-hat that counts as convergence.
        least_effective_size: The smallest effective sample size that does.
        bound_level: The level at which the profile likelihood must bound the curve's bend.

    Example:
        >>> from lrpexpert.estimators import fit_curve
        >>> ssb, recruits = [10, 20, 30, 40, 60, 80, 100, 120], [21, 38, 62, 79, 96, 104, 98, 102]
        >>> posterior = sample_posterior(fit_curve("hockey_stick", ssb, recruits), steps=600)
        >>> round(float(posterior.curves.b50.mean()))
        25
    """
    if steps < 20:
        raise CannotEstimate("A chain needs at least 20 steps.")
    if not fit.interior or None in b50_interval(fit, bound_level):
        raise CannotEstimate(
            f"At the {percent(bound_level)} level the data do not bound where the {fit.curve.form.title} curve bends. "
            "Under flat priors its posterior is improper, and any interval would come from the limits of the search. "
            "An informative prior may help."
        )
    surface = fit.surface
    rng = np.random.default_rng(seed)
    lower, upper = (bound[0] for bound in surface.bounds)
    first = np.zeros(CHAINS, dtype=int)

    def log_density(points: Array) -> Array:
        # Integrating sigma out under its flat log prior leaves the same function as maximising over it.
        scale = points[:, 1] + math.log(5)
        density = scale - 2 * np.logaddexp(0, scale) - surface.objective(points, first)
        return np.where(((points >= lower) & (points <= upper)).all(axis=1), density, -np.inf)

    best = surface.parameters(fit.curve, fit.phi)
    start = np.clip(best + rng.normal(0, 0.3, (CHAINS, len(best))), lower, upper)
    start[np.isinf(log_density(start))] = best  # a curve that gives no recruits at some SSB is impossible
    draws = metropolis(log_density, start, steps, rng)
    r_hats, sizes = zip(*(convergence(draws[..., at]) for at in range(len(best))), strict=True)
    if math.isinf(max(r_hats)):
        raise CannotEstimate(
            "The chains did not converge: some stood still. Longer ones (the setting mcmc_steps) may help."
        )
    if max(r_hats) > highest_r_hat or min(sizes) < least_effective_size:
        raise CannotEstimate(
            f"The chains did not converge: R-hat is {max(r_hats):.3f} (at most {number(highest_r_hat)} is wanted) and "
            f"the effective sample size {min(sizes):.0f} (at least {least_effective_size:.0f}). "
            "Longer chains (the setting mcmc_steps), a simpler curve or a prior may help."
        )
    kept = np.concatenate(draws[:: max(1, steps * CHAINS // _KEPT)])
    return Posterior(surface.curves(kept), surface.phi(kept), max(r_hats), min(sizes))


def standardised(residuals: Array) -> Array:
    """Each row about its mean, over its standard deviation."""
    centred = residuals - residuals.mean(axis=-1, keepdims=True)
    return floats(centred / np.maximum(centred.std(axis=-1, ddof=1, keepdims=True), 1e-9))


def quantile_plot(residuals: Array, level: float = 0.95, draws: int = 1000, seed: Seed = 0) -> QuantilePlot:
    """Sorted standardised residuals, with the pointwise envelope of normal samples (O'Brien et al. 2003, 3.1.1)."""
    n = len(residuals)
    samples = np.sort(standardised(np.random.default_rng(seed).normal(size=(draws, n))), axis=1)
    expected = floats([NormalDist().inv_cdf((rank + 0.625) / (n + 0.25)) for rank in range(n)])
    lower, upper = central_band(samples, level)
    return QuantilePlot(expected, np.sort(standardised(floats(residuals))), lower, upper)
