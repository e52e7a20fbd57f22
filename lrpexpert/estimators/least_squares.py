"""Levenberg-Marquardt within bounds, for many small problems at once."""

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


def _normal_equations(model: Model, parameters: Array, rows: Array) -> tuple[Array, Array, Array]:
    residuals, jacobian = model(parameters, rows)
    sse = np.einsum("in,in->i", residuals, residuals)
    gradient, curvature = np.einsum("ipn,in->ip", jacobian, residuals), np.einsum("ipn,iqn->ipq", jacobian, jacobian)
    return np.where(np.isfinite(sse + curvature.sum(axis=(1, 2))), sse, np.inf), gradient, curvature


def solve(model: Model, start: Array, lower: Array, upper: Array, iterations: int, tolerance: float) -> Solutions:
    """A row has converged when a full Gauss-Newton step promises to cut its SSE by less than `tolerance` of it.

    So a row that merely stalls in a narrow valley has not converged.
    """
    best = start.copy()
    sse, gradient, curvature = _normal_equations(model, best, np.arange(len(best)))
    damping, converged = np.full(len(best), 1e-4), np.zeros(len(best), dtype=bool)
    rows = np.flatnonzero(np.isfinite(sse))
    identity = np.eye(best.shape[1])
    for _ in range(iterations):
        here, slope = best[rows], gradient[rows]
        free = ~(((here <= lower) & (slope > 0)) | ((here >= upper) & (slope < 0)))
        slope = (slope * free)[..., None]
        bend = curvature[rows] * free[:, :, None] * free[:, None, :]
        bend += identity * (1e-13 * np.trace(bend, axis1=1, axis2=2)[:, None, None] + 1e-12)
        promised = (slope * np.linalg.solve(bend, slope)).sum(axis=(1, 2))
        converged[rows] = promised <= tolerance * sse[rows] + 1e-16
        going = ~converged[rows] & (damping[rows] < 1e9)
        rows, slope, bend = rows[going], slope[going], bend[going]
        if not rows.size:
            break
        step = -np.linalg.solve(bend + damping[rows, None, None] * identity, slope)[..., 0]
        step /= np.maximum(1, np.abs(step).max(axis=1, keepdims=True))
        trial = np.clip(best[rows] + step, lower, upper)
        new_sse, new_gradient, new_curvature = _normal_equations(model, trial, rows)
        expected = -2 * np.einsum("ip,ip->i", step, slope[..., 0]) - np.einsum("ip,ipq,iq->i", step, bend, step)
        gain = (sse[rows] - new_sse) / np.maximum(expected, 1e-30)
        # Damping matters only once it rivals the curvature along the step, so a poor step raises it to that.
        along = np.einsum("ip,ipq,iq->i", step, bend, step) / np.maximum((step**2).sum(axis=1), 1e-300)
        raised = np.maximum(damping[rows] * 3, np.minimum(along / 2, damping[rows] * 1e3))
        damping[rows] = np.where(gain > 0.7, damping[rows] / 5, np.where(gain < 0.25, raised, damping[rows]))
        better = new_sse < sse[rows]
        moved = rows[better]
        best[moved], sse[moved] = trial[better], new_sse[better]
        gradient[moved], curvature[moved] = new_gradient[better], new_curvature[better]
    return Solutions(best, sse, converged)
