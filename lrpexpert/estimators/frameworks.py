"""Buffers and harvest shapes of NAFO's precautionary frameworks."""

import math
from statistics import NormalDist
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.lognormal import log_sd
from lrpexpert.estimators.numerics import Array, floats

Distribution = Literal["normal", "lognormal"]
_ROUNDING = 1e-6  # a stock that is at its limit is not past it, whatever the last digits


def buffer(
    limit: float, implementation_cv: float, risk: float, limit_cv: float = 0.0, distribution: Distribution = "normal"
) -> float:
    """The value to aim at so that the outcome exceeds the limit with probability `risk` (NAFO 2004, 3.2).

    With an exact limit this is Caddy and McGarvey's method (equation 3.2.2); with `limit_cv` it is REPAST
    (equation 3.2.4). Lognormal variables are centred on their medians. For a biomass, which must stay above
    its limit, give 1 - risk.
    """
    if not (0 < risk < 1 and limit > 0 and min(implementation_cv, limit_cv) >= 0):
        raise CannotEstimate("A buffer needs a positive limit, CVs of zero or more, and a risk between 0 and 1.")
    z = NormalDist().inv_cdf(1 - risk)
    if distribution == "lognormal":
        return limit * math.exp(-z * math.hypot(log_sd(implementation_cv), log_sd(limit_cv)))
    # The root of (1 - t)² = z² (limit_cv² + implementation_cv² t²) on the safe side of t = 1.
    outcome = (z * implementation_cv) ** 2
    bound = (z * limit_cv) ** 2
    if (bound if z > 0 else outcome) >= 1:
        raise CannotEstimate("With so large a CV, no value meets this risk under a normal distribution.")
    spread = math.sqrt(outcome + bound - outcome * bound)
    return limit * ((1 - bound) / (1 + spread) if z > 0 else (1 + spread) / (1 - outcome))


def share_below(biomass: ArrayLike, limit: ArrayLike) -> Array:
    """The share of draws that are below their limit. Draws are the last axis."""
    return floats((floats(biomass) < floats(limit) * (1 - _ROUNDING)).mean(axis=-1))


def share_above(f: ArrayLike, limit: ArrayLike) -> Array:
    """The share of draws that are above their limit."""
    return floats((floats(f) > floats(limit) * (1 + _ROUNDING)).mean(axis=-1))


def leaf(biomass: ArrayLike, b_lim: ArrayLike, b_trigger: ArrayLike) -> tuple[Array, Array, Array]:
    """The lower edge, midrib and upper edge of the 2024 harvest leaf, as shares of F_target."""
    u = np.clip((floats(biomass) - floats(b_lim)) / (floats(b_trigger) - floats(b_lim)), 0, 1)
    return u / (3 - 2 * u), u, 3 * u / (1 + 2 * u)
