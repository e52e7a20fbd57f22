"""How B50 depends on the error model, on each year class and on the period (NAFO 2004, 3.6 and 3.8.4).

The indicator under equation 3.6.6 is garbled, so local influence is checked against finite differences.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from lrpexpert.estimators.numerics import Array, finite, floats, maximise
from lrpexpert.estimators.recruitment.curve_search import SEARCH_FACTOR
from lrpexpert.estimators.recruitment.curves import Curve
from lrpexpert.estimators.recruitment.stock_recruit import checked_pairs, fit_curve, fit_many

Errors = Literal["lognormal", "gamma", "poisson"]


@dataclass(frozen=True)
class QuasiFit:
    curve: Curve  # the median under lognormal errors, else the mean
    interior: bool

    @property
    def b50(self) -> float | None:
        return finite(self.curve.b50) if self.interior else None


@dataclass(frozen=True)
class Halves:
    early_b50: float | None
    late_b50: float | None
    early: Curve
    late: Curve
    p: float  # that one curve serves both, by an F test that takes the residuals as independent


def _deviance(errors: Errors, recruits: Array, expected: Array) -> Array:
    """Each case's share of the fit function: variance is proportional to the mean squared, or to the mean."""
    log_ratio = np.log(recruits / expected)
    if errors == "lognormal":
        return floats(log_ratio**2)
    if errors == "gamma":
        return floats(2 * (np.expm1(log_ratio) - log_ratio))
    return floats(2 * (recruits * log_ratio - recruits + expected))


def _best_slope(errors: Errors, recruits: Array, shape: Array, weights: Array) -> Array:
    if errors == "lognormal":
        return floats(np.exp(np.average(np.log(recruits / shape), axis=-1, weights=weights)))
    if errors == "gamma":
        return floats(np.average(recruits / shape, axis=-1, weights=weights))
    return floats(recruits @ weights / (shape @ weights))


def fit_quasi(
    model: str, ssb: ArrayLike, recruits: ArrayLike, errors: Errors, weights: ArrayLike | None = None
) -> QuasiFit:
    """A hockey stick, Ricker or Beverton-Holt curve by quasi-likelihood, with optional case weights."""
    spawners, young = checked_pairs(ssb, recruits)
    case = np.ones_like(young) if weights is None else floats(weights)

    def curve_at(log_b: Array) -> Curve:
        b = np.exp(log_b)[..., None]
        return Curve(model, _best_slope(errors, young, Curve(model, 1.0, b).recruits(spawners), case)[..., None], b)

    def fit(log_b: Array) -> Array:
        return floats(-_deviance(errors, young, curve_at(log_b).recruits(spawners)) @ case)

    # Every gap between nodes is searched, since a hockey stick can have an optimum in each.
    if model == "hockey_stick":
        nodes = np.log(np.unique(spawners))
    elif model == "ricker":
        nodes = np.linspace(-math.log(SEARCH_FACTOR), math.log(100), 30) - math.log(spawners.max())
    else:
        nodes = np.linspace(math.log(spawners.min() / SEARCH_FACTOR), math.log(spawners.max() * SEARCH_FACTOR), 30)
    candidates = np.append(nodes, maximise(fit, nodes[:-1], nodes[1:], 45))
    log_b = candidates[fit(candidates).argmax()]
    margin = 1e-6 if model == "hockey_stick" else 0.01
    best = curve_at(log_b)
    return QuasiFit(Curve(model, best.a.item(), best.b.item()), bool(nodes[0] + margin < log_b < nodes[-1] - margin))


def local_influence(model: str, ssb: ArrayLike, recruits: ArrayLike, errors: Errors = "lognormal") -> Array:
    """The slope of log B50 in each case's weight (equation 3.6.2); NaN if the fit has no interior optimum.

    A change point that sits on an observed SSB stays there under any small change, so its slopes are zero.
    """
    spawners, young = checked_pairs(ssb, recruits)
    fit = fit_quasi(model, spawners, young, errors)
    if not fit.interior:
        return np.full(len(young), np.nan)
    to_kink = np.abs(np.log(spawners / fit.curve.b)).min() if model == "hockey_stick" else np.inf
    if to_kink < 1e-6:
        return np.zeros(len(young))
    step = min(1e-3, to_kink / 2)
    shifts = np.exp(step * np.array([-1, 0, 1]))
    around = Curve(model, fit.curve.a * shifts[:, None, None], fit.curve.b * shifts[None, :, None])
    cases = _deviance(errors, young, around.recruits(spawners))  # log a × log b × cases
    total = cases.sum(axis=-1)
    cross = (total[2, 2] - total[2, 0] - total[0, 2] + total[0, 0]) / 4
    hessian = np.array([[np.diff(total[:, 1], 2)[0], cross], [cross, np.diff(total[1], 2)[0]]]) / step**2
    gradients = np.array([cases[2, 1] - cases[0, 1], cases[1, 2] - cases[1, 0]]) / (2 * step)
    log_b_slopes = -np.linalg.lstsq(hessian, gradients)[0][1]
    return floats(-log_b_slopes if model == "ricker" else log_b_slopes)


def leave_one_out(model: str, ssb: ArrayLike, recruits: ArrayLike) -> Array:
    """B50 without each case in turn; NaN where that fit has no interior optimum."""
    spawners, young = checked_pairs(ssb, recruits)
    n = len(young)
    others = np.arange(1, n) - np.tri(n, n - 1, -1, dtype=int)
    with np.errstate(invalid="ignore", divide="ignore"):  # the rest may all have one SSB
        curves, interior = fit_many(model, spawners[others], np.log(young)[others])
    return np.where(interior, curves.b50, np.nan)


def fit_halves(model: str, ssb: ArrayLike, recruits: ArrayLike) -> Halves:
    """Fit the first and second halves of pairs that are in time order."""
    spawners, young = checked_pairs(ssb, recruits)
    middle = len(young) // 2
    early, late = (fit_curve(model, spawners[part], young[part]) for part in (slice(middle), slice(middle, None)))
    kept = (early.rss + late.rss + 1e-12) / (fit_curve(model, spawners, young).rss + 1e-12)
    # The tail of an F distribution with two degrees of freedom above has this closed form.
    return Halves(early.b50, late.b50, early.curve, late.curve, min(1.0, kept) ** ((len(young) - 4) / 2))
