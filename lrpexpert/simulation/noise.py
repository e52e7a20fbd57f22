"""Random deviations, with years as the first axis and replicates as the last."""

from statistics import NormalDist
from typing import Any

import numpy as np
from numpy.random import Generator

from lrpexpert.common.lognormal import log_sd
from lrpexpert.estimators.numerics import Array, floats


def normal_series(rng: Generator, years: int, replicates: int, autocorrelation: Any = 0.0) -> Array:
    """A stationary first-order autoregression with unit variance."""
    series = rng.standard_normal((years, replicates))
    fresh = np.sqrt(1 - np.square(autocorrelation))
    for year in range(1, years):
        series[year] = autocorrelation * series[year - 1] + fresh * series[year]
    return series


def lognormal(normal: Array, cv: float) -> Array:
    """Multipliers with a mean of one and this CV."""
    sd = log_sd(cv)
    return floats(np.exp(sd * normal - sd**2 / 2))


def by_rank(normal: Array, values: Array) -> Array:
    """Each deviate replaced by the value of the same rank in its replicate's row of `values`.

    So every value is equally likely, no other occurs, and runs of good and bad years are kept.
    """
    count = values.shape[-1]
    cuts = [NormalDist().inv_cdf(rank / count) for rank in range(1, count)]
    return floats(np.sort(values, axis=-1)[np.arange(len(values)), np.searchsorted(cuts, normal)])
