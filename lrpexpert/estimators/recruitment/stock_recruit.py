"""Lognormal fits of stock-recruit curves, their bootstrap, and the profile interval of B50.

A fit minimises the sum of squared log residuals, and so gives the median curve (NAFO 2004, 3.6). The hockey stick is
solved exactly, since general optimisers miss its optimum on real stocks. A fit has no B50 unless it bends within its
search: for a hockey stick, strictly inside the observed SSB. It is credible if its maximum is also no higher than the
highest recruitment observed.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from lrpexpert.common.errors import CannotEstimate
from lrpexpert.estimators.numerics import (
    Array,
    Bounds,
    Seed,
    bisect,
    finite,
    floats,
    maximise,
    normal_quantile,
    positive,
    resample,
)
from lrpexpert.estimators.recruitment.curve_search import SEARCH_FACTOR, Surface, b50_bounds, best_parameters
from lrpexpert.estimators.recruitment.curves import FORMS, Curve
from lrpexpert.estimators.recruitment.likelihood import PLAIN, TINY_RSS, Assumptions, colour, log_likelihood, whiten

FEWEST_PAIRS = 5  # AICc for two parameters and a variance needs five


@dataclass(frozen=True)
class CurveFit:
    curve: Curve
    ssb: Array
    residuals: Array  # log recruits, observed less fitted
    interior: bool  # false where the best curve is flat, straight or convex over the data
    rss: float
    log_likelihood: float
    aicc: float
    phi: float = 0.0  # the lag-one autocorrelation of the errors, where it was estimated
    assumptions: Assumptions = PLAIN

    @property
    def log_recruits(self) -> Array:
        return floats(np.log(self.curve.recruits(self.ssb)) + self.residuals)

    @property
    def innovations(self) -> Array:
        """The residuals, freed of their autocorrelation and keeping their variance."""
        return whiten(self.residuals, self.assumptions.carry_over(self.phi))

    @property
    def surface(self) -> Surface:
        return Surface(self.curve.model, self.ssb, self.log_recruits[None], self.assumptions)

    @property
    def b50(self) -> float | None:
        """None unless the fit is an interior optimum, since otherwise the data do not locate it."""
        return finite(self.curve.b50) if self.interior else None


def checked_pairs(ssb: ArrayLike, recruits: ArrayLike) -> tuple[Array, Array]:
    spawners = positive(ssb, "SSB")
    young = positive(recruits, "recruitment")
    if spawners.ndim != 1 or spawners.shape != young.shape:
        raise CannotEstimate("SSB and recruits must be two lists of the same length, paired by year class.")
    if len(spawners) < FEWEST_PAIRS:
        raise CannotEstimate(f"A curve needs at least {FEWEST_PAIRS} stock-recruit pairs; there are {len(spawners)}.")
    if spawners.max() <= spawners.min() * (1 + 1e-9):
        raise CannotEstimate("SSB is the same in every year, so the pairs say nothing about the shape of a curve.")
    return spawners, young


def fit_curve(model: str, ssb: ArrayLike, recruits: ArrayLike, assumptions: Assumptions = PLAIN) -> CurveFit:
    """The median curve of greatest lognormal likelihood (NAFO 2004, 3.6), times any priors (NEFSC 2002, 2.1.2).

    Args:
        model: hockey_stick, ricker, beverton_holt, logistic_hockey_stick, shepherd or deriso_schnute.
        ssb: The SSB that produced each year class.
        recruits: The recruits of each year class, in the same order.
        assumptions: Autocorrelated errors or priors. By default there are neither.

    Example:
        >>> ssb, recruits = [10, 20, 30, 40, 60, 80, 100, 120], [21, 38, 62, 79, 96, 104, 98, 102]
        >>> round(fit_curve("hockey_stick", ssb, recruits).b50)
        25
    """
    spawners, young = checked_pairs(ssb, recruits)
    n = len(young)
    parameters = _shape_parameters(model) + 1 + (assumptions.ar1_years is not None)
    if model == "hockey_stick" and assumptions.change_point:
        parameters -= 1
    assumptions.check(n)
    if n < parameters + 2:
        raise CannotEstimate(f"This {FORMS[model].title} model needs at least {parameters + 2} pairs; there are {n}.")
    fitted, interior, phi = _fit_rows(model, spawners, np.log(young), assumptions)
    curve = Curve(model, float(fitted.a), float(fitted.b), None if fitted.c is None else float(fitted.c))
    residuals = np.log(young / curve.recruits(spawners))
    likelihood = float(log_likelihood(residuals, assumptions.carry_over(phi)) - np.log(young).sum())
    rss = float(residuals @ residuals)
    criterion = aicc(likelihood, parameters, n)
    return CurveFit(curve, spawners, residuals, bool(interior), rss, likelihood, criterion, float(phi), assumptions)


def _shape_parameters(model: str) -> int:
    if model not in FORMS:
        raise CannotEstimate(f"There is no curve '{model}'. Use one of: {', '.join(FORMS)}.")
    return 3 if FORMS[model].c_range else 2


def akaike_weights(criteria: ArrayLike) -> Array:
    """Each model's share of the support: exp(-ΔAICc / 2), scaled to sum to one. NEFSC 2002, 2.1.2 omits the half.

    Args:
        criteria: The AICc of each model.

    Example:
        >>> akaike_weights([10, 12]).round(2).tolist()
        [0.73, 0.27]
    """
    support = np.exp((floats(criteria).min() - floats(criteria)) / 2)
    return floats(support / support.sum())


def aicc(log_likelihood: float, parameters: int, n: int) -> float:
    """Akaike's criterion for small samples (NEFSC 2002, 2.1.2). The variance counts as a parameter."""
    return -2 * log_likelihood + 2 * parameters + 2 * parameters * (parameters + 1) / (n - parameters - 1)


def fit_many(model: str, ssb: Array, log_recruits: Array, assumptions: Assumptions = PLAIN) -> tuple[Curve, Array]:
    """Fit every row of `log_recruits` at once. `ssb` is one row for all, or one for each.

    Gives the curves, and whether each is an interior optimum.
    """
    _shape_parameters(model)
    return _fit_rows(model, ssb, log_recruits, assumptions)[:2]


def _is_least_squares(model: str, assumptions: Assumptions) -> bool:
    """Whether the fit has one of the quick solutions in this module, or needs the general search."""
    return model in _BEST_B and assumptions.ar1_years is None and not assumptions.priors


def _fit_rows(model: str, ssb: Array, log_recruits: Array, assumptions: Assumptions) -> tuple[Curve, Array, Array]:
    """The curves, whether each is an interior optimum, and the autocorrelation of its errors."""
    if _is_least_squares(model, assumptions):
        if model == "hockey_stick" and assumptions.change_point:
            b = np.full(log_recruits.shape[:-1], assumptions.change_point)
            interior = np.ones(b.shape, dtype=bool)
        else:
            b, interior = _in_blocks(model, ssb, log_recruits)
        log_a, _ = profile(model, ssb, log_recruits, b[..., None])
        return Curve(model, np.exp(log_a), b), interior, np.zeros_like(b)
    *layout, n = log_recruits.shape
    spawners = ssb if ssb.ndim == 1 else np.broadcast_to(ssb, log_recruits.shape).reshape(-1, n)
    surface = Surface(model, spawners, log_recruits.reshape(-1, n), assumptions)
    best, converged = best_parameters(surface)
    place = np.arange(len(best)).reshape(layout)
    return surface.curves(best).take(place), (converged & surface.interior(best))[place], surface.phi(best)[place]


def _in_blocks(model: str, ssb: Array, log_recruits: Array) -> tuple[Array, Array]:
    """Blocks of rows that fit in the processor's cache keep the time in proportion to the data."""
    blocks = min(len(log_recruits), log_recruits.size // 20_000)
    if log_recruits.ndim != 2 or blocks < 2:
        return _BEST_B[model](ssb, log_recruits)
    spawners = [ssb] * blocks if ssb.ndim == 1 else np.array_split(ssb, blocks)
    b, interior = zip(*map(_BEST_B[model], spawners, np.array_split(log_recruits, blocks)), strict=True)
    return np.concatenate(b), np.concatenate(interior)


def profile(model: str, ssb: Array, log_recruits: Array, b: Array) -> tuple[Array, Array]:
    """For a given shape, the best log a, which is a mean, and the residual sum of squares."""
    excess = log_recruits - np.log(FORMS[model].shape(ssb, b, None))
    return excess.mean(axis=-1), _squares(excess)


def _squares(values: Array) -> Array:
    centred = values - values.mean(axis=-1, keepdims=True)
    return np.asarray(np.einsum("...i,...i->...", centred, centred))


def _hockey_stick(ssb: Array, log_recruits: Array) -> tuple[Array, Array]:
    """Exact: in each gap between sorted SSBs the best log change point is a difference of two means."""
    order = np.argsort(ssb, axis=-1, kind="stable")
    x = np.log(np.take_along_axis(ssb, order, axis=-1))
    y = np.take_along_axis(log_recruits, np.broadcast_to(order, log_recruits.shape), axis=-1)
    centre = x.mean(axis=-1, keepdims=True)
    x = x - centre
    y = y - y.mean(axis=-1, keepdims=True)
    n = y.shape[-1]
    n_left = np.arange(1, n)
    n_right = n - n_left
    left = np.cumsum(y - x, axis=-1)[..., :-1]
    right = -np.cumsum(y, axis=-1)[..., :-1]  # y sums to zero
    change = np.clip(right / n_right - left / n_left, x[..., :-1], x[..., 1:])
    # The sum of squares of y - min(x, change) about its mean, less the sum of y², which no gap alters.
    squares = np.cumsum(x * (x - 2 * y), axis=-1)[..., :-1] + change * (n_right * change - 2 * right)
    squares -= (left + right - n_right * change) ** 2 / n
    best = np.take_along_axis(change, squares.argmin(axis=-1)[..., None], axis=-1)[..., 0]
    return np.exp(best + centre[..., 0]), (best > x[..., 0] + 1e-9) & (best < x[..., -1] - 1e-9)


def _ricker(ssb: Array, log_recruits: Array) -> tuple[Array, Array]:
    """log(R / S) is a straight line in S."""
    centred = ssb - ssb.mean(axis=-1, keepdims=True)
    b = np.asarray(-(centred * (log_recruits - np.log(ssb))).sum(axis=-1) / _squares(ssb))
    return b, b * ssb.max(axis=-1) > 1 / SEARCH_FACTOR


def _beverton_holt(ssb: Array, log_recruits: Array) -> tuple[Array, Array]:
    """A grid over log b, then a golden-section search around its best point."""

    def fit(log_b: Array) -> Array:
        return -profile("beverton_holt", ssb, log_recruits, np.exp(log_b)[..., None])[1]

    low = np.log(ssb.min(axis=-1) / SEARCH_FACTOR)
    high = np.log(ssb.max(axis=-1) * SEARCH_FACTOR)
    points = 40
    gap = (high - low) / points
    start = low + gap * np.argmax([fit(low + gap * i) for i in range(points + 1)], axis=0)
    log_b = maximise(fit, np.maximum(start - gap, low), np.minimum(start + gap, high))
    return np.exp(log_b), (log_b > low + 0.01) & (log_b < high - 0.01)


_BEST_B = {"hockey_stick": _hockey_stick, "ricker": _ricker, "beverton_holt": _beverton_holt}


def bootstrap_curve(fit: CurveFit, draws: int = 1000, seed: Seed = 0) -> tuple[Curve, Array]:
    """Curves refitted (as in NAFO 2004, 3.6) to resampled residuals, and whether each is an interior optimum.

    The refits keep the fit's own assumptions. A prior counts as one more observation, and is drawn afresh too. Held
    fixed, it would pull every draw to the same place, and the interval would be too narrow.

    Args:
        fit: A fit from `fit_curve`.
        draws: The number of draws.
        seed: A whole number, or a NumPy generator, for the random draws.

    Example:
        >>> ssb, recruits = [10, 20, 30, 40, 60, 80, 100, 120], [21, 38, 62, 79, 96, 104, 98, 102]
        >>> curves, interior = bootstrap_curve(fit_curve("hockey_stick", ssb, recruits), draws=200)
        >>> round(float(curves.b50.mean()))
        25
    """
    n = len(fit.ssb)
    model = fit.curve.model
    assumed = fit.assumptions
    rng = np.random.default_rng(seed)
    shocks = fit.residuals if _is_least_squares(model, assumed) else fit.innovations - fit.innovations.mean()
    errors = resample(shocks * math.sqrt(n / (n - _shape_parameters(model))), draws, rng)
    priors = tuple(replace(p, mean=rng.normal(p.value(fit.curve), p.se, draws)) for p in assumed.priors)
    samples = np.log(fit.curve.recruits(fit.ssb)) + colour(errors, assumed.carry_over(fit.phi))
    return fit_many(model, fit.ssb, samples, replace(assumed, priors=priors))


def b50_interval(fit: CurveFit, level: float = 0.8) -> Bounds:
    """The profile likelihood interval of B50 (O'Brien, Kell and Smith 2003, 3.1.1).

    It spans every shape whose log-likelihood is within half a chi-squared quantile of the best.

    Args:
        fit: A fit from `fit_curve`.
        level: The confidence level. An end that the data do not bound is None.

    Example:
        >>> ssb, recruits = [10, 20, 30, 40, 60, 80, 100, 120], [21, 38, 62, 79, 96, 104, 98, 102]
        >>> [round(end) for end in b50_interval(fit_curve("hockey_stick", ssb, recruits))]
        [24, 26]
    """
    model = fit.curve.model
    ssb = fit.ssb
    log_recruits = fit.log_recruits
    if not _is_least_squares(model, fit.assumptions):
        return b50_bounds(fit.surface, fit.surface.parameters(fit.curve, fit.phi), normal_quantile(level) ** 2 / 2)
    most = max(fit.rss, TINY_RSS) * math.exp(normal_quantile(level) ** 2 / len(ssb))
    # B50 is a multiple of b, or for Ricker of 1 / b.
    sign = -1 if model == "ricker" else 1

    def excess(log_scale: Array) -> Array:
        return profile(model, ssb, log_recruits, np.exp(sign * log_scale)[..., None])[1] - most

    smallest = ssb.max() / 500 if model == "ricker" else ssb.min() / SEARCH_FACTOR
    grid = np.linspace(math.log(smallest), math.log(ssb.max() * SEARCH_FACTOR), 1500)
    if fit.curve.b > 0:
        grid = np.sort(np.append(grid, sign * math.log(fit.curve.b)))
    inside = np.flatnonzero(excess(grid) <= 0)
    if not inside.size:
        return None, None

    def end(within: int, beyond: int) -> float | None:
        if not 0 <= beyond < len(grid):
            return None
        return finite(Curve(model, 1.0, np.exp(sign * bisect(excess, grid[within], grid[beyond]))).b50)

    return end(inside[0], inside[0] - 1), end(inside[-1], inside[-1] + 1)
