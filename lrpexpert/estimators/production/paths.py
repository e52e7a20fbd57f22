"""The path of a Schaefer stock that gives known catches: each year's F, and the biomass that it leaves.

A fit spends most of its time here, so this works out no more of each year than it needs. schaefer.py has the equations.
"""

import math
from typing import Any, TypeVar

import numpy as np

from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.production.schaefer import Trajectory, fish_one_year, rough_f

HIGHEST_F = 8.0  # a catch that needs more than this cannot be taken
_HIGHEST_FIRST_GUESS = 2.0
_NEWTON_STEPS = 12
_SETTLED = 1e-4  # a step in F. Convergence is quadratic, so the error left is well below its square
_NUDGE = 1e-14  # added to r - F, so that an F of just r does not divide by zero
_FEW_ROWS = 20  # for so few, NumPy spends longer starting each sum than plain Python does on them all

_Number = TypeVar("_Number", float, Array)


def trajectory(r: Array, first: Array, catches: Array) -> Trajectory:
    """Take each year's catch (years × rows) from each row's stock, which starts at `first`."""
    with np.errstate(all="ignore"):
        if len(r) <= _FEW_ROWS:
            start, f = _row_by_row(r, first, catches)
        else:
            start, f = _year_by_year(r, first, catches)
        return Trajectory(start, f, r, fish_one_year(start[:-1], r, f))


def _year_by_year(r: Array, first: Array, catches: Array) -> tuple[Array, Array]:
    """The starting biomass and F of every row."""
    start = np.empty((len(catches) + 1, len(r)))
    f = np.empty((len(catches), len(r)))
    start[0] = first
    for year, catch in enumerate(catches):
        f[year] = f_for_catch(start[year], r, catch)
        start[year + 1] = _end(start[year], r, f[year], np)
    return start, f


def _row_by_row(r: Array, first: Array, catches: Array) -> tuple[Array, Array]:
    """The same, in plain numbers."""
    start = np.full((len(catches) + 1, len(r)), np.nan)
    f = np.full((len(catches), len(r)), np.nan)
    for row, own_r in enumerate(r.tolist()):
        starts = [float(first[row])]
        rates = []
        for catch in catches[:, row].tolist():
            rate = _f_for_one_catch(starts[-1], own_r, catch)
            if rate is None:
                break
            rates.append(rate)
            starts.append(_end(starts[-1], own_r, rate, math))
        start[: len(starts), row] = starts
        f[: len(rates), row] = rates
    return start, f


def f_for_catch(start: Array, r: Array, catch: Array) -> Array:
    """The lowest F that takes the catch, or NaN where none does."""
    r_start = r * start
    r_catch = r * catch
    f = np.minimum(rough_f(start, r, catch), _HIGHEST_FIRST_GUESS)
    for _ in range(_NEWTON_STEPS):
        step, slope = _newton_step(f, r, r_start, r_catch, np)
        f = f + step
        f = np.where((slope > 0) & (f <= HIGHEST_F), f, np.nan)
        moving = np.abs(step) > _SETTLED
        if not np.count_nonzero(moving):
            return f
    return np.where(moving, np.nan, f)


def _f_for_one_catch(start: float, r: float, catch: float) -> float | None:
    """The same, in plain numbers."""
    if not start > 0:
        return None
    r_start = r * start
    r_catch = r * catch
    rough_mean = max(start + (r_start * (1 - start) - catch) / 2, start / 2)
    f = min(catch / rough_mean, _HIGHEST_FIRST_GUESS)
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


def _newton_step(f: _Number, r: _Number, r_start: _Number, r_catch: _Number, maths: Any) -> tuple[_Number, _Number]:
    """The step toward a root of catch / mean - F, which is nearly straight, and minus its slope.

    `maths` is `np` or `math`.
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
    """The biomass at the end of the year."""
    net = r - f + _NUDGE
    grown = maths.expm1(net)
    end: _Number = (grown + 1) / (1 / start + r * grown / net)
    return end
