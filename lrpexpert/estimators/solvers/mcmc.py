"""Random-walk Metropolis with all chains stepped at once, and the checks that they have converged."""

import math
from collections.abc import Callable

import numpy as np

from lrpexpert.estimators.numerics import Array, floats

_TUNING_ROUNDS = 8


def metropolis(log_density: Callable[[Array], Array], start: Array, steps: int, rng: np.random.Generator) -> Array:
    """Draws (steps × chains × parameters), after a warm-up half as long in which the proposal is tuned."""
    chains, size = start.shape
    here = start.copy()
    density = log_density(start)

    def walk(length: int, proposal: Array) -> tuple[Array, float]:
        path = np.empty((length, chains, size))
        accepted = 0
        # Jumps of mixed lengths cross both a narrow peak and a long tail.
        jumps = rng.normal(size=path.shape) @ proposal.T * np.exp(rng.normal(0, 0.6, (length, chains, 1)))
        for step, chance in enumerate(rng.exponential(size=(length, chains))):
            trial = log_density(here + jumps[step])
            moved = trial + chance > density
            here[moved] += jumps[step, moved]
            density[moved] = trial[moved]
            path[step] = here
            accepted = accepted + int(moved.sum())
        return path, accepted / (length * chains)

    proposal = 0.1 * np.eye(size)
    reach = 2 / math.sqrt(size)
    for _ in range(_TUNING_ROUNDS):
        path, rate = walk(max(steps // (2 * _TUNING_ROUNDS), 2), proposal)
        reach *= math.exp(rate - 0.3)
        proposal = reach * np.linalg.cholesky(np.cov(path.reshape(-1, size).T) + 1e-12 * np.eye(size))
    return walk(steps, proposal)[0]


def convergence(draws: Array) -> tuple[float, float]:
    """R-hat and the effective sample size of one parameter's draws (steps × chains).

    Chains are split in half, so that a drift shows, and ranks are used, so that a heavy tail hides nothing.
    R-hat is the worse of those for location and for spread.
    """
    half = len(draws) // 2
    split = np.hstack([draws[:half], draws[half : 2 * half]])
    if not np.ptp(split, axis=0).all():  # a chain that never moved
        return math.inf, 0.0
    scores = _normal_scores(split)
    folded = _normal_scores(np.abs(split - np.median(split)))
    r_hat = max(math.sqrt(pooled / within) for within, pooled in map(_variances, (scores, folded)))
    within, pooled = _variances(scores)
    power = np.abs(np.fft.rfft(scores - scores.mean(axis=0), 2 * half, axis=0)) ** 2
    covariance = np.fft.irfft(power, axis=0)[: half - half % 2].mean(axis=1) / half
    # Geyer's rule: sum the autocorrelations in pairs, for as long as the pairs are positive and falling.
    pairs = (1 - (within - covariance) / pooled).reshape(-1, 2).sum(axis=1)
    time = 2 * float(np.maximum(np.minimum.accumulate(pairs), 0).sum()) - 1
    return r_hat, split.size / max(time, 1.0)


def _variances(draws: Array) -> tuple[float, float]:
    """The variance within chains, and that pooled over them."""
    within = max(float(draws.var(axis=0, ddof=1).mean()), 1e-12)
    return within, within * (1 - 1 / len(draws)) + float(draws.mean(axis=0).var(ddof=1))


def _normal_scores(draws: Array) -> Array:
    from scipy.special import ndtri

    _, which, ties = np.unique(draws.ravel(), return_inverse=True, return_counts=True)
    return floats(ndtri((np.cumsum(ties) - ties / 2) / draws.size)[which].reshape(draws.shape))
