"""The continuous Schaefer model, dB/dt = (r - F) B - r B² / K, with F constant within a year (NEFSC 2002, 2.2).

Biomass and catch are fractions of K here. With g = (exp(r - F) - 1) / (r - F) and u = r B g, a year that
starts at B ends at B exp(r - F) / (1 + u), and its mean biomass is log(1 + u) / r.
"""

from dataclasses import dataclass

import numpy as np

from lrpexpert.estimators.numerics import Array

HIGHEST_F = 8.0  # a catch that needs more than this cannot be taken


@dataclass(frozen=True)
class Year:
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
    # Derivatives of the logs with respect to log r, log K and log B1/K, which are the second axis.
    start_slopes: Array
    mean_slopes: Array


def fish_one_year(start: Array, r: Array, f: Array) -> Year:
    """The catch is `f` × the mean."""
    net = r - f
    net = np.where(np.abs(net) < 1e-9, 1e-9, net)
    grown = np.expm1(net)
    g = grown / net
    u = r * start * g
    share = start / (1 + u)
    return Year(share * (grown + 1), np.log1p(u) / r, share * (grown + 1 - g) / net, share * g)


def f_for_catch(start: Array, r: Array, catch: Array) -> Array:
    """The lowest F that takes the catch, by Newton's method, or NaN where none does."""
    f = np.minimum(catch / np.maximum(start + (r * start * (1 - start) - catch) / 2, start / 2), 2.0)
    for _ in range(12):
        year = fish_one_year(start, r, f)
        slope = year.mean - f * year.by_f
        step = (catch - f * year.mean) / np.where(slope > 0, slope, np.nan)
        f = np.maximum(f + step, 0)
        f = np.where(f > HIGHEST_F, np.nan, f)
        # Convergence is quadratic, so the error left is about the square of the last step.
        moving = np.abs(step) > 1e-5
        if not moving.any():
            break
    return np.where(moving, np.nan, f)


def trajectory(r: Array, first: Array, catches: Array) -> Trajectory:
    """Take each year's catch (years × rows) from each row's stock, carrying the derivatives along."""
    years, rows = len(catches), len(r)
    start, mean, f = np.empty((years + 1, rows)), np.empty((years, rows)), np.empty((years, rows))
    start_slopes, mean_slopes = np.zeros((years + 1, 3, rows)), np.empty((years, 3, rows))
    start[0], start_slopes[0, 2] = first, 1
    with np.errstate(all="ignore"):
        for t, catch in enumerate(catches):
            f[t] = f_for_catch(start[t], r, catch)
            year = fish_one_year(start[t], r, f[t])
            start[t + 1], mean[t] = year.end, year.mean
            # First the change in the mean at constant F; then the change in F that keeps the catch.
            d_mean = year.by_log_start * start_slopes[t]
            d_mean[0] += year.by_log_start + r * year.by_f - year.mean
            d_f = -f[t] * d_mean
            d_f[1] -= catch
            d_f /= year.mean - f[t] * year.by_f
            d_mean -= year.by_f * d_f
            mean_slopes[t] = d_mean / year.mean
            start_slopes[t + 1] = start_slopes[t] - d_f - r * d_mean
            start_slopes[t + 1, 0] += r * (1 - year.mean)
    return Trajectory(start, mean, f, start_slopes, mean_slopes)
