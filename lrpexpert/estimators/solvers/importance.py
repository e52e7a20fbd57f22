"""Draws from a posterior by adaptive importance sampling, starting from normal approximations at its modes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from lrpexpert.estimators.numerics import Array

_FREEDOM = 10  # the proposals are Student's t, so that their tails are heavier than the posterior's
_LEAST_SHARE = 0.15  # of the draws, for a mode that looks unlikely at first


@dataclass(frozen=True)
class Proposal:
    centre: Array
    covariance: Array
    share: float  # of the draws

    def draw(self, count: int, rng: np.random.Generator) -> Array:
        normal = rng.standard_normal((count, len(self.centre))) @ np.linalg.cholesky(self.covariance).T
        return np.asarray(self.centre + normal * np.sqrt(_FREEDOM / rng.chisquare(_FREEDOM, (count, 1))))

    def log_density(self, points: Array) -> Array:
        """Times its share, less a constant that all proposals have."""
        root = np.linalg.cholesky(self.covariance)
        scaled = (points - self.centre) @ np.linalg.inv(root).T
        distance = np.log1p(np.einsum("ij,ij->i", scaled, scaled) / _FREEDOM)
        return np.asarray(np.log(self.share / np.diag(root).prod()) - (_FREEDOM + len(self.centre)) / 2 * distance)


@dataclass(frozen=True)
class Weighted:
    points: Array  # draws × parameters
    weights: Array  # they sum to one

    @property
    def effective_size(self) -> float:
        return float(1 / (self.weights**2).sum())

    def resample(self, count: int, rng: np.random.Generator) -> Array:
        """Points of equal weight, in random order. Evenly spaced picks repeat the fewest."""
        picks = np.searchsorted(np.cumsum(self.weights), (np.arange(count) + rng.random()) / count)
        return np.asarray(self.points[rng.permutation(np.minimum(picks, len(self.weights) - 1))])


def importance_sample(
    misfit: Callable[[Array], Array], first: Sequence[Proposal], rounds: Sequence[int], rng: np.random.Generator
) -> Weighted:
    """Each round draws so many points from the proposals, and moves them toward the posterior.

    `misfit` is minus the log posterior. Every point is weighted against all the rounds' proposals together, so none
    is wasted and no one lucky point gets a large weight (Cornuet, Marin, Mira and Robert 2012).
    """
    proposals = list(first)
    used = list[Proposal]()
    batches = []
    misfits = []
    for size in rounds:
        batch = []
        for proposal in proposals:
            count = max(1, round(size * proposal.share))
            batch.append(proposal.draw(count, rng))
            used.append(replace(proposal, share=count))
        batches += batch
        misfits.append(misfit(np.vstack(batch)))
        points = np.vstack(batches)
        log_proposed = np.logaddexp.reduce([proposal.log_density(points) for proposal in used])
        log_weights = -np.concatenate(misfits) - log_proposed
        sample = Weighted(points, _tamed(log_weights))
        proposals = _adapted(proposals, sample)
    return sample


def _tamed(log_weights: Array) -> Array:
    """Weights cut at their mean times the root of their number, which bounds their variance (Ionides 2008)."""
    weights = np.exp(log_weights - log_weights.max())
    for _ in range(3):
        weights = np.minimum(weights, weights.mean() * np.sqrt(len(weights)))
    return np.asarray(weights / weights.sum())


def _adapted(proposals: Sequence[Proposal], sample: Weighted) -> list[Proposal]:
    """Each proposal moved to the points that it accounts for, as far as their effective number warrants."""
    densities = np.array([proposal.log_density(sample.points) for proposal in proposals])
    shares = np.exp(densities - np.logaddexp.reduce(densities)) * sample.weights
    adapted = []
    for proposal, weights in zip(proposals, shares, strict=True):
        total = max(weights.sum(), 1e-100)
        effective = total**2 / max((weights**2).sum(), 1e-200)
        trust = effective / (effective + 2 * len(proposal.centre))
        centre = proposal.centre + trust * (weights @ (sample.points - proposal.centre)) / total
        offsets = sample.points - centre
        covariance = (1 - trust) * proposal.covariance + trust * (offsets.T * weights) @ offsets / total
        adapted.append(Proposal(centre, covariance, (total + _LEAST_SHARE) / (1 + _LEAST_SHARE * len(proposals))))
    return adapted
