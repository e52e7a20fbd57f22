"""The continuous Schaefer model, dB/dt = (r - F) B - r B² / K, with F constant within a year (NEFSC 2002, 2.2).

Biomass and catch are fractions of K here. With g = (exp(r - F) - 1) / (r - F) and u = r B g, a year that
starts at B ends at B exp(r - F) / (1 + u), and its mean biomass is log(1 + u) / r.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lrpexpert.estimators.numerics import Array


class Year(NamedTuple):
    end: Array
    mean: Array
    by_f: Array  # minus the derivative of the mean with respect to F
    by_log_start: Array  # its derivative with respect to log starting biomass


@dataclass(frozen=True)
class Trajectory:
    """Years are the first axis. A row in which some catch cannot be taken is NaN from that year on."""

    start: Array  # one longer than the catches: the last is the biomass after the last year
    f: Array
    r: Array
    years: Year

    @property
    def mean(self) -> Array:
        return self.years.mean


def fish_one_year(start: Array, r: Array, f: Array) -> Year:
    """The catch is `f` × the mean."""
    net = r - f
    net = np.where(np.abs(net) < 1e-9, 1e-9, net)
    grown = np.expm1(net)
    g = grown / net
    u = r * start * g
    share = start / (1 + u)
    end = share * (grown + 1)
    by_log_start = share * g
    return Year(end, np.log1p(u) / r, (end - by_log_start) / net, by_log_start)


def rough_f(start: Array, r: Array, catch: Array) -> Array:
    """The catch over a first guess at the year's mean biomass."""
    return np.asarray(catch / np.maximum(start + (r * start * (1 - start) - catch) / 2, start / 2))


def slopes(path: Trajectory, parameters: int) -> Array:
    """Derivatives of the log starting biomasses and then the log mean biomasses, with F changing to keep each catch.

    The second axis is log r, log K and, if there are three `parameters`, log B1/K. A year's mean answers to its
    start, to r and to K. F answers to the mean, and to K through the catch's share of it. The next start answers to
    both, so only the passing of the start from year to year needs a loop.
    """
    years = path.years
    r = path.r
    f = path.f
    by_f = f * years.by_f
    kept = years.mean - by_f
    by_start = years.by_log_start / kept
    by_r = (years.by_log_start + r * years.by_f - years.mean) / kept
    by_k = by_f / kept
    onward = f - r * years.mean
    both = np.zeros((2 * len(f) + 1, parameters, len(r)))
    start = both[: len(f) + 1]
    mean = both[len(f) + 1 :]
    start[0, 2:] = 1
    start[1:, 0] = onward * by_r + r * (1 - years.mean)
    start[1:, 1] = onward * by_k + f
    for carried, this, following in zip(1 + onward * by_start, start, start[1:], strict=False):
        following += carried * this
    np.multiply(by_start[:, None], start[:-1], out=mean)
    mean[:, 0] += by_r
    mean[:, 1] += by_k
    return both
