"""Series with each kind of error that a stock file can give."""

from statistics import NormalDist

import numpy as np

from lrpexpert.stock.uncertainty import Bounds, SeriesDraws
from tests.consultation.examples import changed


def log_sd(cv):
    return float(np.sqrt(np.log1p(cv**2)))


def with_cv(series, cv):
    return changed(series, cv=cv)


def with_cvs(series, cv):
    return changed(series, cv=None, cvs=dict.fromkeys(series.years, cv))


def with_bounds(series, cv):
    factor = float(np.exp(NormalDist().inv_cdf(0.95) * log_sd(cv)))
    values = series.by_year()
    ends = {
        name: {year: value * times for year, value in values.items()}
        for name, times in (("lower", 1 / factor), ("upper", factor))
    }
    return changed(series, cv=None, bounds=Bounds(level=0.9, **ends))


def scales(cv, count=500):
    """One error for all years, sorted as no sampler would leave them."""
    return np.exp(log_sd(cv) * np.array([NormalDist().inv_cdf((rank + 0.5) / count) for rank in range(count)]))


def with_draws(series, cv, table="mcmc.csv"):
    return changed(series, cv=None, draws=SeriesDraws.of(table, series.years, np.outer(scales(cv), series.values)))


WAYS = {"cv": with_cv, "cvs": with_cvs, "bounds": with_bounds, "draws": with_draws}
