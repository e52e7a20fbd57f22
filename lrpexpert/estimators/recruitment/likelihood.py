"""The one stock-recruit likelihood: lognormal errors, perhaps autocorrelated, and priors (NEFSC 2002, 2.1.2).

Year classes g years apart have the correlation phi^g. In a short series phi is underestimated, and intervals are then
too narrow.

The prior on the Ricker slope departs from NEFSC 2002, which applies its Table 2.1.2.1 to log a and so depends on the
units. The values are those of Myers et al. 1999, in spawners per spawner per year, so a is put on that scale first.
Cod's 1.37 at M = 0.2 then gives the tabled steepness of 0.84. The tabled errors are of a species' mean, and single
stocks vary more.
"""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from lrpexpert.common.errors import CannotEstimate
from lrpexpert.estimators.numerics import Array, floats, positive
from lrpexpert.estimators.recruitment.curves import Curve

TINY_RSS = 1e-12


@dataclass(frozen=True)
class Prior:
    """A normal prior on one property of a curve. `ssb_per_recruit` is the unfished one, in the curve's units.

    steepness: recruitment at a fifth of the unfished SSB, over unfished recruitment.
    log_slope: the log of a × `ssb_per_recruit` × `adult_loss`. With `adult_loss` the share of spawners that die
    in a year, this is the annual reproductive rate of Myers et al. 1999, which has no unit of weight or number.
    recruits: unfished recruitment.
    """

    on: Literal["steepness", "log_slope", "recruits"]
    mean: Any
    se: float
    ssb_per_recruit: float
    adult_loss: float = 1.0

    def value(self, curve: Curve) -> Array:
        """This property of each curve."""
        lifetime = floats(curve.a * self.ssb_per_recruit)
        if self.on == "log_slope":
            return floats(np.log(lifetime * self.adult_loss))
        unfished = curve.equilibrium_ssb(self.ssb_per_recruit)
        if self.on == "recruits":
            return unfished / self.ssb_per_recruit
        steepness = curve.recruits(unfished / 5) * self.ssb_per_recruit / np.where(unfished > 0, unfished, 1)
        # A stock that cannot replace itself has no steepness; continuing below 0.2 leads a search back.
        return np.where(unfished > 0, steepness, lifetime / 5)


@dataclass(frozen=True)
class Assumptions:
    """What a fit assumes beyond the form of its curve.

    ar1_years: the year class of each pair, in ascending order, to have lag-one autocorrelated errors.
    smoothness: the c of the logistic hockey stick, which is fixed, as in NAFO 2004, 3.3.
    change_point: the hockey stick's b, to impose it. Only its slope is then fitted, by plain least squares.
    """

    ar1_years: ArrayLike | None = None
    priors: tuple[Prior, ...] = ()
    smoothness: float = 0.1
    change_point: float | None = None

    def check(self, pairs: int) -> None:
        positive(self.smoothness, "smoothness")
        if self.change_point is not None:
            positive(self.change_point, "change point")
            if self.priors or self.ar1_years is not None:
                raise CannotEstimate("An imposed change point cannot be joined with priors or autocorrelated errors.")
        for prior in self.priors:
            if prior.on not in ("steepness", "log_slope", "recruits") or not np.isfinite(prior.mean).all():
                raise CannotEstimate("A prior is on steepness, log_slope or recruits, and needs a number as its mean.")
            positive([prior.se, prior.ssb_per_recruit, prior.adult_loss], "standard error and scale of a prior")
        if self.ar1_years is not None:
            years = floats(self.ar1_years)
            if years.shape != (pairs,) or not np.all(np.diff(years) >= 1) or np.any(years != np.round(years)):
                raise CannotEstimate("Autocorrelated errors need one whole year for each pair, in ascending order.")

    def carry_over(self, phi: ArrayLike) -> Array | None:
        """The correlation of each error with the one before it: phi to the power of the years between them."""
        if self.ar1_years is None:
            return None
        gaps = np.diff(floats(self.ar1_years), prepend=0).astype(int)
        gaps[0] = 1
        steps, which = np.unique(gaps, return_inverse=True)
        carried = (floats(phi)[..., None] ** steps)[..., which]
        carried[..., 0] = 0
        return floats(carried)


PLAIN = Assumptions()


def whiten(errors: Array, carried: Array | None) -> Array:
    """Autocorrelated errors as independent ones of the same variance."""
    if carried is None:
        return errors
    return floats((errors - carried * np.roll(errors, 1, axis=-1)) / np.sqrt(1 - carried**2))


def colour(shocks: Array, carried: Array | None) -> Array:
    """The inverse of `whiten`."""
    if carried is None:
        return shocks
    errors = shocks * np.sqrt(1 - carried**2)
    for at in range(1, errors.shape[-1]):
        errors[..., at] += carried[..., at] * errors[..., at - 1]
    return floats(errors)


def log_likelihood(errors: Array, carried: Array | None = None) -> Array:
    """Of normal errors along the last axis, at their best variance. Less Σ log R, it is that of the recruits."""
    shocks = whiten(errors, carried)
    n = errors.shape[-1]
    rss = np.maximum(np.einsum("...i,...i->...", shocks, shocks), TINY_RSS)
    narrowing = 0 if carried is None else np.log1p(-(carried**2)).sum(axis=-1)
    return floats(-n / 2 * (np.log(2 * math.pi * rss / n) + 1) - narrowing / 2)


def dominant_period(phi: float) -> float:
    """The period, in years, that halves the variance of AR(1) errors: half lies in slower swings than this."""
    return math.pi / math.atan((1 - phi) / (1 + phi))
