"""The error of the highest or the lowest value of a noisy survey.

The highest of many noisy values is too high. So the index is smoothed as a random walk, and surveyed again with each
draw's errors to see by how much. The limit keeps its value, and its interval lies mostly below it.
"""

import numpy as np

from lrpexpert.estimators.numerics import Array, floats

_LEAST_TRUE_SHARE = 0.1  # of the variance from year to year, that is taken to be the stock's and not the survey's


def smoothed(years: Array, log_values: Array, variances: Array) -> Array:
    """The likeliest path of a random walk, seen with errors of these variances. The walk's own is found by moments."""
    gaps = np.diff(years)
    squared_steps = np.diff(log_values) ** 2
    true_part = (squared_steps - variances[1:] - variances[:-1]).sum()
    walk = max(true_part, _LEAST_TRUE_SHARE * squared_steps.sum()) / gaps.sum()
    if walk == 0:
        return log_values
    differences = np.diff(np.eye(len(years)), axis=0)
    stiffness = differences.T @ (differences / (walk * gaps)[:, None])
    return floats(np.linalg.solve(np.eye(len(years)) + variances[:, None] * stiffness, log_values))


def extreme_draws(years: Array, values: Array, errors: Array, highest: bool) -> Array:
    """Draws of the true highest or lowest value. `errors` are draws × years of the truth over what was seen.

    The highest of many noisy values is too high, and the lowest too low. So a smooth stock like this one is surveyed
    again with each draw's errors, to see by what factor its extreme is missed, and that factor is taken off.
    The values must be above zero.
    """
    extreme = np.max if highest else np.min
    stock = values
    if len(values) > 1:
        stock = np.exp(smoothed(years, np.log(values), np.log(errors).var(axis=0)))
    missed_by = extreme(stock / errors, axis=1) / extreme(stock)
    return floats(extreme(values) / missed_by)
