"""The Nelder-Mead search, for many small problems at once. It needs no derivative, so a kink does not stop it."""

from collections.abc import Callable

import numpy as np

from lrpexpert.estimators.numerics import Array

# From the parameters (rows × p) of the numbered rows, the value of each.
Objective = Callable[[Array, Array], Array]


def minimise(objective: Objective, start: Array, step: Array, tolerance: float) -> tuple[Array, Array, Array]:
    """Each row's best parameters, its value, and whether its simplex closed to within `tolerance` of one value."""
    count, size = start.shape
    rows = np.arange(count)
    simplex = start[:, None] + np.vstack([np.zeros(size), np.diag(step)])
    values = np.column_stack([objective(simplex[:, corner], rows) for corner in range(size + 1)])
    for _ in range(150 * size):
        order = values[rows].argsort(axis=1)
        simplex[rows] = simplex[rows[:, None], order]
        values[rows] = values[rows[:, None], order]
        rows = rows[values[rows, -1] > values[rows, 0] + tolerance]
        if not rows.size:
            break
        _move(objective, simplex, values, rows)
    best = np.arange(count), values.argmin(axis=1)
    return simplex[best], values[best], ~np.isin(best[0], rows)


def _move(objective: Objective, simplex: Array, values: Array, rows: Array) -> None:
    """Replace the worst corner of each sorted simplex, or else shrink it towards its best."""
    centre = simplex[rows, :-1].mean(axis=1)
    worst = values[rows, -1]
    away = centre - simplex[rows, -1]
    point = centre + away
    value = objective(point, rows)
    expand = value < values[rows, 0]
    contract = value >= values[rows, -2]
    again = np.flatnonzero(expand | contract)
    shrink = np.zeros(len(rows), dtype=bool)
    if again.size:
        reach = np.where(expand, 2, np.where(value < worst, 0.5, -0.5))
        other = (centre + reach[:, None] * away)[again]
        other_value = objective(other, rows[again])
        better = other_value < np.minimum(value, worst)[again]
        point[again[better]] = other[better]
        value[again[better]] = other_value[better]
        shrink[again] = contract[again] & ~better
    simplex[rows[~shrink], -1] = point[~shrink]
    values[rows[~shrink], -1] = value[~shrink]
    stuck = rows[shrink]
    if stuck.size:
        simplex[stuck] = (simplex[stuck] + simplex[stuck, :1]) / 2
        for corner in range(1, simplex.shape[1]):
            values[stuck, corner] = objective(simplex[stuck, corner], stuck)
