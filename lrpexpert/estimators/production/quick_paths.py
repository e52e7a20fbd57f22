"""The paths of schaefer.py with fewer sums, for the fits. They agree to about a billionth.

A badly determined fit can magnify even that, so the records of release 1.0.0 are replayed on the plain paths.
"""

import math
from typing import Any, TypeVar

import numpy as np

from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.production.schaefer import HIGHEST_F, NEWTON_STEPS, SETTLED, Trajectory, rough_f, through

_NUDGE = 1e-14  # added to r - F, so that an F of just r does not divide by zero
_FEW_ROWS = 20  # for so few, NumPy spends longer starting each sum than plain Python does on them all

_Number = TypeVar("_Number", float, Array)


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


def _f_for_catch(start: Array, r: Array, catch: Array) -> Array:
    """The lowest F that takes the catch, or NaN where none does."""
    r_start, r_catch = r * start, r * catch
    f = np.minimum(rough_f(start, r, catch), 2.0)
    for _ in range(NEWTON_STEPS):
        step, slope = _newton_step(f, r, r_start, r_catch, np)
        f = f + step
        f = np.where((slope > 0) & (f <= HIGHEST_F), f, np.nan)
        moving = np.abs(step) > SETTLED
        if not np.count_nonzero(moving):
            return f
    return np.where(moving, np.nan, f)


def _f_for_one_catch(start: float, r: float, catch: float) -> float | None:
    """The same in plain numbers."""
    r_start, r_catch = r * start, r * catch
    f = min(catch / max(start + (r_start * (1 - start) - catch) / 2, start / 2), 2.0)
    for _ in range(NEWTON_STEPS):
        try:
            step, slope = _newton_step(f, r, r_start, r_catch, math)
        except (ArithmeticError, ValueError):  # where NumPy gives NaN
            return None
        f += step
        if not (slope > 0 and f <= HIGHEST_F):
            return None
        if abs(step) <= SETTLED:
            return f
    return None


def _together(r: Array, first: Array, catches: Array) -> tuple[Array, Array]:
    """The starting biomass and F of every row, a year at a time."""
    start, f = np.empty((len(catches) + 1, len(r))), np.empty((len(catches), len(r)))
    start[0] = first
    for t, catch in enumerate(catches):
        f[t] = _f_for_catch(start[t], r, catch)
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


def quick_trajectory(r: Array, first: Array, catches: Array) -> Trajectory:
    with np.errstate(all="ignore"):
        start, f = (_one_by_one if len(r) <= _FEW_ROWS else _together)(r, first, catches)
    return through(start, r, f)
