"""The shape of a stock-recruit scatter, and the SSBs that can be read from it with no curve."""

import math
from statistics import NormalDist

import numpy as np

from lrpexpert.estimators.diagnostics import lag_one
from lrpexpert.estimators.numerics import Array


def lowest_ssb_with(ssb: Array, recruits: Array, percentile: float, count: int = 1) -> float:
    """The mean of the `count` lowest SSBs that gave at least this percentile of recruitment."""
    return float(np.sort(ssb[recruits >= np.percentile(recruits, percentile)])[:count].mean())


def ssb_for_large_classes(ssb: Array, recruits: Array, percentile: float) -> float:
    """The SSB at which a high survival gives a large year class: this percentile of R over that of R/S.

    Serebryakov's SB50/90 (NAFO 2004, 3.7) has the median of R in its place, which a long collapse drags down.
    """
    return float(np.percentile(recruits, percentile) / np.percentile(recruits / ssb, percentile))


def share_of_largest(recruits: Array, percentile: float) -> float:
    """The share of all recruits that came from the year classes at or above this percentile."""
    count = max(1, round(len(recruits) * (1 - percentile / 100)))
    return float(np.sort(recruits)[-count:].sum() / recruits.sum())


def p_of_falling(years: Array, ssb: Array, recruits: Array) -> float:
    """The one-sided p of log recruits falling with log SSB.

    Runs of years leave fewer independent pairs than there are year classes, so Bartlett's effective number is used.
    """
    x, y = (np.log(values) - np.log(values).mean() for values in (ssb, recruits))
    if not (x @ x > 1e-12 and y @ y > 1e-12):
        return 1.0
    r = float(np.clip(x @ y / math.sqrt((x @ x) * (y @ y)), -0.999999, 0.999999))
    runs = max(0.0, float(lag_one(x, years) * lag_one(y - x * (x @ y) / (x @ x), years)))
    independent = len(x) * (1 - runs) / (1 + runs)
    return NormalDist().cdf(math.atanh(r) * math.sqrt(max(independent - 3, 0)))


def slope_with_bend_at(ssb: Array, recruits: Array, change_point: float) -> float:
    """The slope at the origin of the median hockey stick that bends at this SSB, which may lie outside the data."""
    return math.exp(np.log(recruits / np.minimum(ssb, change_point)).mean())
