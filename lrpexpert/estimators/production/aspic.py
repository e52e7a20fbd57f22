"""The Schaefer model fitted as ASPIC fits it: conditioned on catch, by least squares on log indices.

Fmsy is r / 2 and Bmsy is K / 2. Each year's F is solved to take that year's catch, and each index has its q in closed
form. The search has many starts and keeps every distinct optimum, but could miss a very narrow one. Its bounds are
0.005 to 2 for Fmsy, 0.5 to 1,000 times the highest catch for K, and 0.02 to 2 for B1/K. With n observations, two optima
are (n / 2) log(SSE ratio) apart in log-likelihood. Pooled R² is about each index's own mean. There is no process
error, so the model suits neither a stock that is driven by pulses of recruits nor a one-way trip.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from lrpexpert.common.errors import CannotEstimate
from lrpexpert.estimators.numerics import Array, floats
from lrpexpert.estimators.production.paths import trajectory
from lrpexpert.estimators.production.schaefer import Trajectory, slopes
from lrpexpert.estimators.production.survey_error import design_variances, extra_variance, year_weights
from lrpexpert.estimators.solvers.least_squares import Solutions, solve

# The parameters are log r, log (K / the highest catch) and log B1/K, so no result depends on the unit.
_NAMES = ("Fmsy", "K", "B1/K")
LOWER = np.log([0.01, 0.5, 0.02])
UPPER = np.log([4.0, 1000.0, 2.0])
_RATES = np.linspace(LOWER[0], UPPER[0], 18)
_HOPELESS = 15  # log-likelihood units below the best
_FIRST_EXTRA_VARIANCE = 0.2**2
_REWEIGHTINGS = 10


@dataclass(frozen=True)
class BiomassIndex:
    """One positive value for each year of catch, or NaN where there is none.

    `log_sds` is the survey's own error in each year, as the SD of the log, or NaN where it is not known.
    Years with more error then count for less.
    """

    values: ArrayLike
    timing: Literal["start", "average", "end"] = "average"
    weight: float = 1.0
    log_sds: ArrayLike | None = None


@dataclass(frozen=True)
class Problem:
    """What is fitted. Catches (years × rows) and log indices (rows × observations) have one row, or one a fit."""

    catches: Array
    scale: float  # the highest catch, by which `catches` has been divided
    log_indices: Array
    series: Array  # the index that each observation belongs to
    position: Array  # its place among the starting biomasses followed by the mean biomasses
    root_weight: Array
    initial_depletion: float | None  # None where it is estimated
    year_weight: Array | None = None  # of each observation against the others of its index; None if all are alike

    @property
    def free(self) -> int:
        return 2 if self.initial_depletion else 3

    def path(self, parameters: Array, rows: Array | slice = slice(None)) -> Trajectory:
        r, k, *rest = np.exp(parameters.T)
        catches = self.catches if self.catches.shape[1] == 1 else self.catches[:, rows]
        return trajectory(r, rest[0] if rest else np.full_like(r, self.initial_depletion), catches / k)

    def log_biomass(self, path: Trajectory) -> Array:
        """Log B/K at each observation."""
        return floats(np.log(np.concatenate([path.start, path.mean])[self.position].T))

    def centred(self, values: Array) -> Array:
        """Each index about its own mean, which is what estimating its q in closed form comes to."""
        counts = np.bincount(self.series)
        first = counts.cumsum() - counts
        if self.year_weight is None:
            means = np.add.reduceat(values, first, axis=-1) / counts
        else:
            totals = np.add.reduceat(values * self.year_weight, first, axis=-1)
            means = totals / np.add.reduceat(self.year_weight, first)
        return floats(values - np.repeat(means, counts, axis=-1))

    def misfit(self, path: Trajectory, rows: Array) -> Array:
        """The weighted residuals, which are NaN where the stock cannot give its catches."""
        observed = self.log_indices if len(self.log_indices) == 1 else self.log_indices[rows]
        with np.errstate(all="ignore"):
            misfit = self.centred(observed - self.log_biomass(path))
            misfit[np.isnan(path.start[-1])] = np.nan  # catches after the last survey must be possible too
            return floats(misfit * self.root_weight)

    def residuals(self, parameters: Array, rows: Array) -> tuple[Array, Array]:
        path = self.path(parameters, rows)
        with np.errstate(all="ignore"):
            jacobian = self.centred(slopes(path, self.free)[self.position].T) * -self.root_weight
        return self.misfit(path, rows), jacobian

    def solve(self, start: Array, iterations: int = 60, tolerance: float = 1e-6) -> Solutions:
        return solve(self.residuals, start, LOWER[: self.free], UPPER[: self.free], iterations, tolerance)


@dataclass(frozen=True)
class Optimum:
    fmsy: float
    k: float
    initial_depletion: float
    sse: float
    log_likelihood_drop: float  # below the best fit
    converged: bool
    at_bound: tuple[str, ...]

    @property
    def bmsy(self) -> float:
        return self.k / 2

    @property
    def msy(self) -> float:
        return self.fmsy * self.bmsy


@dataclass(frozen=True)
class ProductionFit:
    best: Optimum
    rivals: tuple[Optimum, ...]  # every other optimum found, the best first
    biomass: Array  # at the start of each year, and after the last
    mean_biomass: Array
    f: Array
    q: Array
    fitted: Array  # indices × years
    residuals: Array  # log observed less log fitted; NaN where there is no observation
    r_squared: float  # pooled over the log indices
    problem: Problem
    parameters: Array
    extra_sd: Array | None = None  # of each index, beyond its own yearly error; NaN if its years count alike


def make_problem(catch: ArrayLike, indices: Sequence[BiomassIndex], initial_depletion: float | None) -> Problem:
    catches = floats(catch)
    if catches.ndim != 1 or not np.all(np.isfinite(catches) & (catches >= 0)) or not catches.any():
        raise CannotEstimate("The model needs a catch of zero or more in every year, and some catch above zero.")
    if not indices or any(floats(index.values).shape != catches.shape for index in indices):
        raise CannotEstimate("Each index needs one entry for each year of catch; use NaN where there is no value.")
    values = np.array([floats(index.values) for index in indices])
    weights = floats([index.weight for index in indices])
    if np.any(values <= 0) or np.isinf(values).any() or np.isnan(values).all(axis=1).any() or np.any(weights <= 0):
        raise CannotEstimate("Each index needs a positive weight and positive values, since logarithms are fitted.")
    if initial_depletion is not None and not initial_depletion > 0:
        raise CannotEstimate("B1/K must be above zero.")
    series, year = np.nonzero(~np.isnan(values))
    offset = np.array([{"start": 0, "end": 1, "average": len(catches) + 1}[index.timing] for index in indices])
    scale = float(catches.max())
    logs = np.log(values[series, year])[None]
    root_weight = np.sqrt(weights[series] / weights[series].mean())
    problem = Problem(
        catches[:, None] / scale, scale, logs, series, year + offset[series], root_weight, initial_depletion
    )
    if len(series) < len(indices) + problem.free + 2:
        raise CannotEstimate(f"{len(series)} index values are too few for {len(indices) + problem.free} parameters.")
    if np.abs(problem.centred(logs)).max() < 1e-9:
        raise CannotEstimate("The indices never change, so they say nothing about the stock's response to fishing.")
    return problem


def fit_production(
    catch: ArrayLike, indices: Sequence[BiomassIndex], initial_depletion: float | None = 1.0
) -> ProductionFit:
    """The Schaefer model of NEFSC 2002, 2.2, fitted from many starts. Every distinct optimum is kept.

    Args:
        catch: The catch in each of a run of years.
        indices: The indices of biomass, over the same years.
        initial_depletion: B1/K, or None to estimate it.

    Example:
        >>> catch = [10, 20, 30, 35, 35, 30, 15, 10, 10, 10]  # simulated, with Fmsy 0.25 and Bmsy 75
        >>> survey = BiomassIndex([14.6, 13.5, 11.9, 10.1, 8.3, 7.0, 6.6, 7.2, 8.1, 8.9])
        >>> best = fit_production(catch, [survey]).best
        >>> round(best.fmsy, 2), round(best.bmsy)
        (0.25, 75)
    """
    problem, extra_sd = _with_year_weights(make_problem(catch, indices, initial_depletion), indices)
    fits = _search(problem)
    order = _distinct(fits)
    if not order:
        raise CannotEstimate("No Schaefer stock within the bounds of r and K could have given these catches.")
    optima = [_optimum(problem, fits, row, order[0]) for row in order]
    best = optima[0]
    parameters = fits.parameters[order[0]]
    path = problem.path(parameters[None])
    start = path.start[:, 0] * best.k
    mean = path.mean[:, 0] * best.k
    seen = np.array([{"start": start[:-1], "end": start[1:], "average": mean}[index.timing] for index in indices])
    ratio = np.log([floats(index.values) for index in indices]) - np.log(seen)
    log_q = np.nanmean(ratio, axis=1, keepdims=True)
    if problem.year_weight is not None:
        totals = np.bincount(problem.series, ratio[~np.isnan(ratio)] * problem.year_weight)
        log_q = (totals / np.bincount(problem.series, problem.year_weight))[:, None]
    total = float(((problem.centred(problem.log_indices) * problem.root_weight) ** 2).sum())
    return ProductionFit(
        best=best,
        rivals=tuple(optima[1:]),
        biomass=start,
        mean_biomass=mean,
        f=path.f[:, 0],
        q=np.exp(log_q[:, 0]),
        fitted=np.exp(log_q) * seen,
        residuals=ratio - log_q,
        r_squared=1 - best.sse / total,
        problem=problem,
        parameters=parameters,
        extra_sd=extra_sd,
    )


def _with_year_weights(problem: Problem, indices: Sequence[BiomassIndex]) -> tuple[Problem, Array | None]:
    """Fit the model and estimate each index's extra variance in turn, until they agree. Also gives the extra SDs."""
    designs = {}
    for series, index in enumerate(indices):
        design = design_variances(index.values, index.log_sds)[~np.isnan(floats(index.values))]
        if np.ptp(design) > 1e-12:
            designs[series] = design
    if not designs:
        return problem, None

    def weighted(extras: dict[int, float]) -> Problem:
        weights = np.ones(len(problem.series))
        for series, design in designs.items():
            weights[problem.series == series] = year_weights(design, extras[series])
        return replace(problem, year_weight=weights, root_weight=problem.root_weight * np.sqrt(weights))

    # Residuals are smaller than the errors, by the degrees of freedom that the fit uses.
    count = len(problem.series)
    inflation = math.sqrt(count / (count - len(indices) - problem.free))
    extras = dict.fromkeys(designs, _FIRST_EXTRA_VARIANCE)
    solutions = _search(weighted(extras))
    for _ in range(_REWEIGHTINGS):
        if not np.isfinite(solutions.sse).any():
            break
        best = solutions.parameters[np.nanargmin(solutions.sse)][None]
        residuals = inflation * (problem.log_indices - problem.log_biomass(problem.path(best)))[0]
        earlier = extras
        extras = {series: extra_variance(residuals[problem.series == series], designs[series]) for series in designs}
        if extras == earlier:
            break
        solutions = weighted(extras).solve(best, tolerance=1e-10)
    return weighted(extras), np.sqrt([extras.get(series, np.nan) for series in range(len(indices))])


def _search(problem: Problem) -> Solutions:
    """A start that is still creeping after a while, and is far worse than the best, is given up."""
    fits = problem.solve(_promising(problem, _starts(problem)), iterations=15, tolerance=1e-10)
    hopeful = fits.sse <= fits.sse.min() * math.exp(2 * _HOPELESS / len(problem.series))
    if (fits.converged | ~hopeful).all():
        return fits
    return problem.solve(fits.parameters[fits.converged | hopeful], iterations=150, tolerance=1e-10)


def _starts(problem: Problem) -> Array:
    """For each r (and B1/K) on a grid, the best K, found by zooming in because the valley is narrow."""
    depletions = np.log([1.0] if problem.initial_depletion else [0.15, 0.5, 1.0])
    middle_k = (LOWER[1] + UPPER[1]) / 2
    starts = np.array(list(product(_RATES[1:-1], [middle_k], depletions)))[:, : problem.free]
    return with_best_k(problem, starts, (UPPER[1] - LOWER[1]) / 2, zooms=5)


def with_best_k(problem: Problem, starts: Array, reach: float, zooms: int) -> Array:
    """Each start with the best log K within `reach` of its own."""
    points = 17
    for _ in range(zooms):
        grid = np.repeat(starts[:, None], points, axis=1)
        grid[..., 1] = np.clip(grid[..., 1] + np.linspace(-reach, reach, points), LOWER[1], UPPER[1])
        flat = grid.reshape(-1, problem.free)
        sse = (problem.misfit(problem.path(flat), np.arange(len(flat))) ** 2).sum(axis=1).reshape(-1, points)
        starts = grid[np.arange(len(starts)), np.where(np.isnan(sse), np.inf, sse).argmin(axis=1)]
        reach /= (points - 1) / 2
    return starts


def _promising(problem: Problem, starts: Array) -> Array:
    """Move each start as far as the next r of the grid, and drop those that a better one goes on from.

    Most starts would otherwise crawl the whole length of the same valley.
    """
    each = len(starts) // (len(_RATES) - 2)
    lower = np.tile(LOWER[: problem.free], (len(starts), 1))
    upper = np.tile(UPPER[: problem.free], (len(starts), 1))
    lower[:, 0] = _RATES[:-2].repeat(each)
    upper[:, 0] = _RATES[2:].repeat(each)
    fits = solve(problem.residuals, starts, lower, upper, 12, 1e-4)
    sse = np.pad(fits.sse, each, constant_values=np.inf)
    r = fits.parameters[:, 0]
    by_a_slower = (r <= lower[:, 0]) & (sse[: -2 * each] <= fits.sse)
    by_a_quicker = (r >= upper[:, 0]) & (sse[2 * each :] <= fits.sse)
    overtaken = by_a_slower | by_a_quicker
    overtaken[fits.sse.argmin()] = False
    return fits.parameters[~overtaken]


def _distinct(fits: Solutions) -> list[int]:
    """The rows that are separate optima, the best first. A stalled start counts only if it beats them all."""
    kept: list[int] = []
    for row in np.argsort(fits.sse * np.where(fits.converged, 1, 1 + 1e-6), kind="stable"):
        # B1/K is left out: after years of light fishing it has no effect, and any value would look like a rival.
        new = all(np.abs(fits.parameters[row] - fits.parameters[other])[:2].max() > 0.02 for other in kept)
        if np.isfinite(fits.sse[row]) and new and (fits.converged[row] or not kept):
            kept.append(int(row))
    return kept


def on_bound(parameters: Array) -> Array:
    free = parameters.shape[-1]
    return np.asarray((parameters < LOWER[:free] + 1e-3) | (parameters > UPPER[:free] - 1e-3))


def _optimum(problem: Problem, fits: Solutions, row: int, best: int) -> Optimum:
    r, k, *rest = np.exp(fits.parameters[row]).tolist()
    sse = float(fits.sse[row])
    least = float(fits.sse[best])
    return Optimum(
        fmsy=r / 2,
        k=k * problem.scale,
        initial_depletion=problem.initial_depletion or rest[0],
        sse=sse,
        log_likelihood_drop=len(problem.series) / 2 * math.log(max(sse, 1e-16) / max(least, 1e-16)),
        converged=bool(fits.converged[row]),
        at_bound=tuple(name for name, on in zip(_NAMES, on_bound(fits.parameters[row]), strict=False) if on),
    )
