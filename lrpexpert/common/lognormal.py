"""The ways to state a lognormal error: as a CV, as bounds, and as the standard deviation of the log."""

import math
from statistics import NormalDist


def log_sd(cv: float) -> float:
    """The standard deviation of the log of a lognormal variable with this CV."""
    return math.sqrt(math.log1p(cv**2))


def cv_of_log_error(error: float) -> float:
    """The CV of a lognormal value, from the standard error of its logarithm. The cap prevents an overflow."""
    return math.sqrt(math.expm1(min(error, 10) ** 2))


def log_sd_of_bounds(lower: float, value: float, upper: float, level: float) -> float:
    """That of the lognormal with the same width. Where the lower bound is 0, only the upper half tells."""
    z = NormalDist().inv_cdf((1 + level) / 2)
    if lower > 0:
        return math.log(upper / lower) / (2 * z)
    return math.log(upper / value) / z
