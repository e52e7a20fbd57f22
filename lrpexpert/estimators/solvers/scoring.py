"""Fisher scoring with damping, from many starts at once, for a normal likelihood times a normal prior."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lrpexpert.estimators.numerics import Array

# From parameters (rows × p) and the number of each row's start: errors and their variances (observations × rows).
Errors = Callable[[Array, Array], tuple[Array, Array]]

_NUDGE = 1e-6  # for the derivatives
_LONGEST_STEP = 1.5


@dataclass(frozen=True)
class NormalPrior:
    mean: Array
    sd: Array

    def misfit(self, parameters: Array) -> Array:
        return np.asarray((((parameters - self.mean) / self.sd) ** 2).sum(axis=-1) / 2)


@dataclass(frozen=True)
class Modes:
    parameters: Array  # starts × p
    misfit: Array  # minus the log posterior, less a constant; infinity where the start was impossible
    information: Array  # starts × p × p: the inverse of the covariance
    converged: Array


def posterior_misfit(errors: Array, variances: Array, prior: NormalPrior, parameters: Array) -> Array:
    with np.errstate(all="ignore"):
        misfit = (np.log(variances) + errors**2 / variances).sum(axis=0) / 2 + prior.misfit(parameters)
    return np.where(np.isfinite(misfit), misfit, np.inf)


def _evaluate(model: Errors, prior: NormalPrior, parameters: Array, starts: Array) -> tuple[Array, Array, Array]:
    """The misfit, its gradient and its expected curvature. One call of the model gives every derivative."""
    count, size = parameters.shape
    nudged = parameters[:, None] + _NUDGE * np.eye(size + 1, size, -1)
    errors, variances = model(nudged.reshape(-1, size), starts.repeat(size + 1))
    errors = errors.T.reshape(count, size + 1, -1)
    variances = variances.T.reshape(count, size + 1, -1)
    error = errors[:, :1]
    variance = variances[:, :1]
    with np.errstate(all="ignore"):
        by_error = (errors[:, 1:] - error) / (_NUDGE * np.sqrt(variance))
        by_variance = (variances[:, 1:] - variance) / (_NUDGE * variance)
        score = error / np.sqrt(variance)
        gradient = (by_error * score + by_variance * (1 - score**2) / 2).sum(axis=-1)
        information = by_error @ by_error.mT + by_variance @ by_variance.mT / 2
    misfit = posterior_misfit(error[:, 0].T, variance[:, 0].T, prior, parameters)
    misfit[~np.isfinite(information.sum(axis=(1, 2)) + gradient.sum(axis=1))] = np.inf
    return misfit, gradient + (parameters - prior.mean) / prior.sd**2, information + np.diag(prior.sd**-2.0)


def _step(information: Array, gradient: Array, damping: Array) -> Array:
    ridge = damping + 1e-12 * np.trace(information, axis1=1, axis2=2)
    damped = information + ridge[:, None, None] * np.eye(gradient.shape[1])
    return np.asarray(-np.linalg.solve(damped, gradient[..., None])[..., 0])


def _following(rows: Array, best: Array, misfit: Array, information: Array) -> Array:
    """Which of these rows have come within a standard error of a better one, and so will end where it does."""
    gaps = best[rows, None] - best
    with np.errstate(invalid="ignore"):
        near = np.einsum("ijp,jpq,ijq->ij", gaps, information, gaps) < 1
    return np.asarray((near & (misfit < misfit[rows, None])).any(axis=1))


def find_modes(
    model: Errors, prior: NormalPrior, start: Array, iterations: int, tolerance: float, one_problem: bool = False
) -> Modes:
    """A start has converged when an undamped step promises to cut its misfit by less than `tolerance`.

    Where all the starts are for `one_problem`, those that only follow another are given up.
    """
    best = start.copy()
    rows = np.arange(len(start))
    misfit, gradient, information = _evaluate(model, prior, best, rows)
    damping = np.ones(len(best))
    converged = np.zeros(len(best), dtype=bool)
    rows = rows[np.isfinite(misfit)]
    for remaining in range(iterations, -1, -1):
        promised = -(gradient[rows] * _step(information[rows], gradient[rows], np.zeros(len(rows)))).sum(axis=1) / 2
        converged[rows] = promised < tolerance
        rows = rows[~converged[rows]]
        if one_problem:
            rows = rows[~_following(rows, best, misfit, information)]
        if not rows.size or not remaining:
            break
        step = _step(information[rows], gradient[rows], damping[rows])
        step /= np.maximum(1, np.abs(step).max(axis=1, keepdims=True) / _LONGEST_STEP)
        expected = -(step * (gradient[rows] + (information[rows] @ step[..., None])[..., 0] / 2)).sum(axis=1)
        new_misfit, new_gradient, new_information = _evaluate(model, prior, best[rows] + step, rows)
        gain = (misfit[rows] - new_misfit) / np.maximum(expected, 1e-30)
        damping[rows[gain > 0.6]] /= 4
        poor = rows[gain < 0.25]
        damping[poor] = 4 * damping[poor] + 1
        better = gain > 0
        moved = rows[better]
        best[moved] += step[better]
        misfit[moved] = new_misfit[better]
        gradient[moved] = new_gradient[better]
        information[moved] = new_information[better]
    return Modes(best, misfit, information, converged)
