"""The two ways to state a lognormal error: as a CV, and as the standard deviation of the log."""

import math


def log_sd(cv: float) -> float:
    """The standard deviation of the log of a lognormal variable with this CV."""
    return math.sqrt(math.log1p(cv**2))


def cv_of_log_error(error: float) -> float:
    """The CV of a lognormal value, from the standard error of its logarithm. The cap prevents an overflow."""
    return math.sqrt(math.expm1(min(error, 10) ** 2))
