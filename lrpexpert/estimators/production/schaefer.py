"""The continuous Schaefer model, dB/dt = (r - F) B - r B² / K, with F constant within a year (NEFSC 2002, 2.2).

Biomass and catch are fractions of K here. With g = (exp(r - F) - 1) / (r - F) and u = r B g, a year that
starts at B ends at B exp(r - F) / (1 + u), and its mean biomass is log(1 + u) / r.
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

import numpy as np

from lrpexpert.estimators.numerics import Array

HIGHEST_F = 8.0  # a catch that needs more than this cannot be taken
_NEWTON_STEPS = 12
_SETTLED = 1e-4  # a step in F. Convergence is quadratic, so the error left is well below its square
_NUDGE = 1e-14  # added to r - F, so that an F of just r does not divide by zero
_FEW_ROWS = 20  # for so few, NumPy spends longer starting each sum than plain Python does on them all

_Number = TypeVar("_Number", float, Array)


class Year(NamedTuple):
    end: Array
    mean: Array
    by_f: Array  # minus the derivative of the mean with respect to F
    by_log_start: Array  # its derivative with respect to log starting biomass


@dataclass(frozen=True)
class Trajectory:
    """Years are the first axis. A row in which some catch cannot be taken is NaN from that year on."""

    start: Array  # one longer than the catches: the last is the biomass after the last year
    mean: Array
    f: Array
    r: Array
    years: Year


def fish_one_year(start: Array, r: Array, f: Array) -> Year:
    """The catch is `f` × the mean."""
    net = r - f
    net = np.where(np.abs(net) < 1e-9, 1e-9, net)
    grown = np.expm1(net)
    g = grown / net
    u = r * start * g
    share = start / (1 + u)
    end, by_log_start = share * (grown + 1), share * g
    return Year(end, np.log1p(u) / r, (end - by_log_start) / net, by_log_start)


def _newton_step(f: _Number, r: _Number, r_start: _Number, r_catch: _Number, maths: Any) -> tuple[_Number, _Number]:
    """The step toward a root of catch / mean - F, which is nearly straight, and minus its slope.

    A fit spends most of its time here, so this works out no more of the year than it needs. `maths` is `np` or `math`.
    """
    net = r - f + _NUDGE
    grown = maths.expm1(net)
    g = grown / net
    u = r_start * g
    r_mean = maths.log1p(u)
    needed = r_catch / r_mean
    slope = 1 - needed * r_start * (grown - g + 1) / ((net + net * u) * r_mean)
    return (needed - f) / slope, slope


def _end(start: _Number, r: _Number, f: _Number, maths: Any) -> _Number:
    net = r - f + _NUDGE
    grown = maths.expm1(net)
    end: _Number = (grown + 1) / (1 / start + r * grown / net)
    return end


def rough_f(start: Array, r: Array, catch: Array) -> Array:
    """The catch over a first guess at the year's mean biomass."""
    return np.asarray(catch / np.maximum(start + (r * start * (1 - start) - catch) / 2, start / 2))


def f_for_catch(start: Array, r: Array, catch: Array) -> Array:
    """The lowest F that takes the catch, or NaN where none does."""
    r_start, r_catch = r * start, r * catch
    f = np.minimum(rough_f(start, r, catch), 2.0)
    for _ in range(_NEWTON_STEPS):
        step, slope = _newton_step(f, r, r_start, r_catch, np)
        f = f + step
        f = np.where((slope > 0) & (f <= HIGHEST_F), f, np.nan)
        moving = np.abs(step) > _SETTLED
        if not np.count_nonzero(moving):
            return f
    return np.where(moving, np.nan, f)


def _f_for_one_catch(start: float, r: float, catch: float) -> float | None:
    """The same in plain numbers."""
    r_start, r_catch = r * start, r * catch
    f = min(catch / max(start + (r_start * (1 - start) - catch) / 2, start / 2), 2.0)
    for _ in range(_NEWTON_STEPS):
        try:
            step, slope = _newton_step(f, r, r_start, r_catch, math)
        except (ArithmeticError, ValueError):  # where NumPy gives NaN
            return None
        f += step
        if not (slope > 0 and f <= HIGHEST_F):
            return None
        if abs(step) <= _SETTLED:
            return f
    return None


def _together(r: Array, first: Array, catches: Array) -> tuple[Array, Array]:
    """The starting biomass and F of every row, a year at a time."""
    start, f = np.empty((len(catches) + 1, len(r))), np.empty((len(catches), len(r)))
    start[0] = first
    for t, catch in enumerate(catches):
        f[t] = f_for_catch(start[t], r, catch)
        start[t + 1] = _end(start[t], r, f[t], np)
    return start, f


def _one_by_one(r: Array, first: Array, catches: Array) -> tuple[Array, Array]:
    """The same, a row at a time."""
    start, f = np.full((len(catches) + 1, len(r)), np.nan), np.full((len(catches), len(r)), np.nan)
    for row, own_r in enumerate(r.tolist()):
        starts, rates = [float(first[row])], []
        for catch in catches[:, row].tolist():
            rate = _f_for_one_catch(starts[-1], own_r, catch) if starts[-1] > 0 else None
            if rate is None:
                break
            rates.append(rate)
            starts.append(_end(starts[-1], own_r, rate, math))
        start[: len(starts), row], f[: len(rates), row] = starts, rates
    return start, f


def trajectory(r: Array, first: Array, catches: Array) -> Trajectory:
    """Take each year's catch (years × rows) from each row's stock."""
    with np.errstate(all="ignore"):
        start, f = (_one_by_one if len(r) <= _FEW_ROWS else _together)(r, first, catches)
        years = fish_one_year(start[:-1], r, f)
    return Trajectory(start, years.mean, f, r, years)


def slopes(path: Trajectory, parameters: int) -> Array:
    """Derivatives of the log starting biomasses and then the log mean biomasses, with F changing to keep each catch.

    The second axis is log r, log K and, if there are three `parameters`, log B1/K. A year's mean answers to its
    start, to r and to K. F answers to the mean, and to K through the catch's share of it. The next start answers to
    both, so only the passing of the start from year to year needs a loop.
    """
    years, r, f = path.years, path.r, path.f
    by_f = f * years.by_f
    kept = years.mean - by_f
    by_start, by_r = years.by_log_start / kept, (years.by_log_start + r * years.by_f - years.mean) / kept
    by_k, onward = by_f / kept, f - r * years.mean
    both = np.zeros((2 * len(f) + 1, parameters, len(r)))
    start, mean = both[: len(f) + 1], both[len(f) + 1 :]
    start[0, 2:] = 1
    start[1:, 0], start[1:, 1] = onward * by_r + r * (1 - years.mean), onward * by_k + f
    for carried, this, following in zip(1 + onward * by_start, start, start[1:], strict=False):
        following += carried * this
    np.multiply(by_start[:, None], start[:-1], out=mean)
    mean[:, 0] += by_r
    mean[:, 1] += by_k
    return both
