"""Levenberg-Marquardt within bounds, for many small problems at once. Each row is one problem."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lrpexpert.estimators.numerics import Array

# From the parameters (rows × p) of the numbered rows: residuals (rows × n) and their Jacobian (rows × p × n).
Model = Callable[[Array, Array], tuple[Array, Array]]


@dataclass(frozen=True)
class Solutions:
    parameters: Array
    sse: Array  # infinity where the start was impossible
    converged: Array


def _evaluate(model: Model, parameters: Array, rows: Array) -> tuple[Array, Array, Array, Array]:
    """The SSE, half of its gradient, half of its Gauss-Newton curvature, and the Jacobian."""
    residuals, jacobian = model(parameters, rows)
    sse = _dot(residuals, residuals)
    gradient = np.einsum("ipn,in->ip", jacobian, residuals)
    curvature = np.einsum("ipn,iqn->ipq", jacobian, jacobian)
    return np.where(np.isfinite(sse + curvature.sum(axis=(1, 2))), sse, np.inf), gradient, curvature, jacobian


def _dot(left: Array, right: Array) -> Array:
    return np.asarray(np.einsum("ip,ip->i", left, right))


def _descent(curvature: Array, gradient: Array, ridge: Array, free: Array) -> Array:
    """The damped Gauss-Newton step in the parameters that are free to move."""
    matrix = curvature * free[:, :, None] * free[:, None, :]
    ridge = ridge + 1e-13 * np.trace(matrix, axis1=1, axis2=2) + 1e-12
    return -np.linalg.solve(matrix + ridge[:, None, None] * np.eye(free.shape[1]), (gradient * free)[..., None])[..., 0]


def _shortened(step: Array, here: Array, lower: Array, upper: Array) -> Array:
    """The step cut to length 1 and to the first bound. Clipping would turn it out of a narrow valley."""
    room = np.where(step > 0, upper - here, here - lower)
    overshoot = np.abs(step) / np.where(room > 0, np.minimum(room, 1), 1)
    return np.asarray(step * (1 + 1e-12) / np.maximum(1, overshoot.max(axis=1, keepdims=True)))


def _new_damping(damping: Array, step: Array, gradient: Array, curvature: Array, fall: Array) -> Array:
    """Damping matters only once it rivals the curvature along the step, so a poor step raises it toward that."""
    bend = np.einsum("ip,ipq,iq->i", step, curvature, step)
    gain = fall / np.maximum(-2 * _dot(step, gradient) - bend, 1e-30)
    raised = np.clip(bend / np.maximum(_dot(step, step), 1e-300) / 2, damping * 3, damping * 1e3)
    return np.where(gain > 0.7, damping / 5, np.where(gain < 0.25, raised, damping))


def solve(model: Model, start: Array, lower: Array, upper: Array, iterations: int, tolerance: float) -> Solutions:
    """A row has converged when a nearly undamped step promises to cut its SSE by less than `tolerance` of it.

    So a row that merely stalls in a narrow valley has not converged. Steps curve with the valley, by the way
    that the Jacobian turned over the step before (geodesic acceleration).
    """
    best = start.copy()
    lower = np.broadcast_to(lower, start.shape)
    upper = np.broadcast_to(upper, start.shape)
    sse, gradient, curvature, jacobian = _evaluate(model, best, np.arange(len(best)))
    damping = np.full(len(best), 1e-4)
    converged = np.zeros(len(best), dtype=bool)
    last_step = np.zeros_like(best)
    turn = np.zeros_like(best)
    rows = np.flatnonzero(np.isfinite(sse))
    for _ in range(iterations):
        low = best[rows] <= lower[rows]
        high = best[rows] >= upper[rows]
        free = ~((low & (gradient[rows] > 0)) | (high & (gradient[rows] < 0)))
        promised = -_dot(gradient[rows], _descent(curvature[rows], gradient[rows], sse[rows] / 1000, free))
        converged[rows] = promised <= tolerance * sse[rows] + 1e-16
        going = ~converged[rows] & (damping[rows] < 1e9)
        rows = rows[going]
        low = low[going]
        high = high[going]
        free = free[going]
        if not rows.size:
            break
        here = best[rows]
        slope = gradient[rows]
        bend = curvature[rows]
        ridge = damping[rows]
        step = _descent(bend, slope, ridge, free)
        outward = (low & (step < 0)) | (high & (step > 0))
        if outward.any():
            free &= ~outward
            step = _descent(bend, slope, ridge, free)
        step = _shortened(step, here, lower[rows], upper[rows])
        repeat = _dot(step, last_step[rows]) / np.maximum(_dot(last_step[rows], last_step[rows]), 1e-100)
        swerve = repeat[:, None] ** 2 / 2 * _descent(bend, turn[rows], ridge, free)
        swerve *= (_dot(swerve, swerve) < _dot(step, step) / 4)[:, None]
        trial = np.clip(here + step + swerve, lower[rows], upper[rows])
        new_sse, new_gradient, new_curvature, new_jacobian = _evaluate(model, trial, rows)
        damping[rows] = _new_damping(ridge, step, slope, bend, sse[rows] - new_sse)
        better = new_sse < sse[rows]
        moved = rows[better]
        new_jacobian = new_jacobian[better]
        last_step[moved] = (trial - here)[better]
        change = np.einsum("ip,ipn->in", last_step[moved], new_jacobian - jacobian[moved])
        turn[moved] = np.einsum("ipn,in->ip", new_jacobian, change)
        best[moved] = trial[better]
        sse[moved] = new_sse[better]
        gradient[moved] = new_gradient[better]
        curvature[moved] = new_curvature[better]
        jacobian[moved] = new_jacobian
    return Solutions(best, sse, converged)
