"""What SSB and recruits say of the curve when neither its form nor the independence of years is taken for granted.

The posterior is on a grid of form × B50 × autocorrelation. The level of recruitment and the variance, whose priors
are flat in their logarithms, are integrated out in closed form.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from lrpexpert.estimators.numerics import Array, bisect, floats
from lrpexpert.estimators.recruitment.curves import FORMS, Curve, MixedCurves
from lrpexpert.estimators.recruitment.likelihood import TINY_RSS, Assumptions, Prior, whiten

CORRELATIONS = np.linspace(-0.35, 0.95, 14)
_B50_GRID = np.linspace(-4, 4, 240)  # in standard deviations of its prior
# The third parameter of a curve that has one, over the range in which the curve has a maximum.
_SHAPES = {"shepherd": (1.05, 1.3, 1.7, 2.2, 3.0, 4.5), "deriso_schnute": (-0.95, -0.7, -0.4, -0.1, 0.2, 0.5)}
_SPARE_DRAWS = 20  # for each that is kept, where the analyst's own priors choose among them


@dataclass(frozen=True)
class Beliefs:
    """The priors of the average."""

    forms: dict[str, float]  # the prior weight of each
    b50_share: float  # the median of B50 over the highest SSB
    b50_sd: float  # of its logarithm
    correlation: float  # the mean of the errors' lag-one correlation
    correlation_sd: float
    smoothness: float = 0.1  # the logistic hockey stick's fixed c
    change_point: float | None = None  # of the hockey stick, where it is imposed


@dataclass(frozen=True)
class Averaged:
    """Draws from the posterior, in the order of `curves`."""

    curves: MixedCurves
    correlation: Array
    sd: Array  # of log recruits about the curve
    weights: dict[str, float]  # the posterior probability of each form


@dataclass(frozen=True)
class Grid:
    """One form's part of the posterior. The arrays are shapes × correlations."""

    shapes: Curve  # with a = 1
    log_mass: Array
    log_a: Array  # the best
    rss: Array  # of the whitened errors, at that
    weight_of_mean: Array  # the number of independent years that the series is worth, for its mean


def _grid(model: str, years: Array, ssb: Array, log_recruits: Array, beliefs: Beliefs) -> Grid:
    shapes, log_prior = _shapes(model, ssb, beliefs)
    return weigh_shapes(shapes, log_prior, years, ssb, log_recruits, (beliefs.correlation, beliefs.correlation_sd))


def weigh_shapes(
    shapes: Curve, log_prior: Array, years: Array, ssb: Array, log_recruits: Array, correlation: tuple[float, float]
) -> Grid:
    """`correlation` is the prior mean and SD of the errors' lag-one correlation."""
    mean_correlation, correlation_sd = correlation
    with np.errstate(all="ignore"):
        excess = log_recruits - np.log(shapes.take((..., None)).recruits(ssb))
    possible = np.isfinite(excess).all(axis=1)  # a dome can reach zero inside the data
    excess = np.where(possible[:, None], excess, 0)
    level = excess.mean(axis=1, keepdims=True)
    carried = Assumptions(years).carry_over(CORRELATIONS)
    assert carried is not None
    errors = whiten((excess - level)[:, None], carried)
    ones = whiten(np.ones(len(ssb)), carried)
    weight_of_mean = (ones**2).sum(axis=-1)
    shift = (errors * ones).sum(axis=-1) / weight_of_mean
    rss = np.maximum((errors**2).sum(axis=-1) - shift**2 * weight_of_mean, TINY_RSS)
    log_mass = -((len(ssb) - 1) * np.log(rss) + np.log(weight_of_mean) + np.log1p(-(carried**2)).sum(axis=-1)) / 2
    log_mass += log_prior[:, None] - ((CORRELATIONS - mean_correlation) / correlation_sd) ** 2 / 2
    return Grid(shapes, np.where(possible[:, None], log_mass, -np.inf), level + shift, rss, weight_of_mean)


def _shapes(model: str, ssb: Array, beliefs: Beliefs) -> tuple[Curve, Array]:
    """The curves of one form that are tried, and the log of each one's prior probability."""
    if model == "hockey_stick" and beliefs.change_point:
        return Curve(model, np.ones(1), floats([beliefs.change_point])), np.log([beliefs.forms[model]])
    thirds = _SHAPES.get(model, (beliefs.smoothness,))
    steps, c = (values.ravel() for values in np.meshgrid(_B50_GRID, thirds))
    b50 = ssb.max() * beliefs.b50_share * np.exp(beliefs.b50_sd * steps)
    log_prior = -(steps**2) / 2
    log_prior += np.log(beliefs.forms[model]) - np.logaddexp.reduce(log_prior)
    has_c = model in (*_SHAPES, "logistic_hockey_stick")
    return shapes_with_b50(model, b50, c if has_c else None), log_prior


def shapes_with_b50(model: str, b50: Array, c: Array | None = None) -> Curve:
    """The curves of one form that have these B50s, and a slope of 1 at the origin."""
    b50_at_unit_b = FORMS[model].b50(np.ones_like(b50), c)
    b = b50_at_unit_b / b50 if model == "ricker" else b50 / b50_at_unit_b
    return Curve(model, np.ones_like(b), b, c)


def average_curves(
    years: Array,
    ssb: Array,
    recruits: Array,
    beliefs: Beliefs,
    draws: int,
    rng: np.random.Generator,
    priors: Mapping[str, Sequence[Prior]] | None = None,
) -> Averaged:
    """`priors` are the analyst's own, by form. They reweight the curves within a form, not between forms."""
    grids = {model: _grid(model, years, ssb, np.log(recruits), beliefs) for model in beliefs.forms}
    support = floats([np.logaddexp.reduce(grid.log_mass.ravel()) for grid in grids.values()])
    weights = np.exp(support - np.logaddexp.reduce(support))
    counts = np.diff(np.rint(np.cumsum(weights) * draws), prepend=0).astype(int)
    parts = [
        _draw(grid, len(ssb), count, rng, (priors or {}).get(model, ()))
        for (model, grid), count in zip(grids.items(), counts, strict=True)
        if count
    ]
    curves, correlations, sds = zip(*parts, strict=True)
    by_form = dict(zip(grids, weights.tolist(), strict=True))
    return Averaged(MixedCurves(curves), np.concatenate(correlations), np.concatenate(sds), by_form)


def pick_evenly(log_weights: Array, count: int, rng: np.random.Generator) -> Array:
    """Evenly spaced picks, which leave less to chance than independent ones."""
    cumulative = np.cumsum(np.exp(log_weights - log_weights.max()))
    return np.asarray(np.searchsorted(cumulative, (np.arange(count) + rng.random()) / count * cumulative[-1]))


def _draw(
    grid: Grid, pairs: int, count: int, rng: np.random.Generator, priors: Sequence[Prior]
) -> tuple[Curve, Array, Array]:
    tried = count * _SPARE_DRAWS if priors else count
    shape, place = np.unravel_index(pick_evenly(grid.log_mass.ravel(), tried, rng), grid.log_mass.shape)
    sd = np.sqrt(grid.rss[shape, place] / rng.chisquare(pairs - 1, tried))
    log_a = rng.normal(grid.log_a[shape, place], sd / np.sqrt(grid.weight_of_mean[place]))
    curves = replace(grid.shapes.take(shape), a=np.exp(log_a))
    kept = np.arange(tried)
    if priors:
        distance = np.sum([((prior.value(curves) - prior.mean) / prior.se) ** 2 for prior in priors], axis=0)
        kept = pick_evenly(-distance / 2, count, rng)
    return curves.take(kept), CORRELATIONS[place[kept]], sd[kept]


def survival_quantile(averaged: Averaged, ssb: Array, share: float) -> Array:
    """For each draw, the R/S that this share of endless year classes from these same SSBs would fall below."""
    spawners = np.broadcast_to(ssb[:, None], (len(ssb), len(averaged.sd)))
    expected = np.log(averaged.curves.recruits(spawners) / spawners)

    def excess(log_survival: Array) -> Array:
        # A logistic curve of this slope is within 0.01 of the normal distribution function.
        return floats((1 + np.tanh(0.851 * (log_survival - expected) / averaged.sd)).mean(axis=0) / 2 - share)

    reach = 6 * averaged.sd
    return floats(np.exp(bisect(excess, expected.min(axis=0) - reach, expected.max(axis=0) + reach, steps=22)))
