"""A state-space Schaefer model: its priors, its best fit and its posterior. The equations are in kalman.py.

The limits are those of the posterior mode, and the intervals come from importance sampling around it. One survey can
hardly tell process error from its own, and a vague prior lets it fall towards zero. So its prior is informative, and a
stock with no process error gets wider intervals than it needs.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from statistics import median

import numpy as np
from numpy.typing import ArrayLike

from lrpexpert.common.errors import CannotEstimate
from lrpexpert.estimators.numerics import Array, Seed, fixed_stream, floats
from lrpexpert.estimators.production.aspic import BiomassIndex, Optimum, make_problem
from lrpexpert.estimators.production.bootstrap import ProductionDraws
from lrpexpert.estimators.production.kalman import Observations, Parameters, Reading, run_filter, smooth
from lrpexpert.estimators.production.survey_error import design_variances
from lrpexpert.estimators.solvers.importance import Proposal, Weighted, importance_sample
from lrpexpert.estimators.solvers.scoring import Modes, NormalPrior, find_modes, posterior_misfit

_ROUNDS = (1000, 1500)  # of importance sampling
_FEWEST_EFFECTIVE = 100  # with fewer effective draws than this, sampling starts again with more
_MORE_ROUNDS = (2000,) * 5
_NEGLIGIBLE = 6  # log-posterior units below the best mode
_ROWS_AT_ONCE = 5000


@dataclass(frozen=True)
class StateSpacePriors:
    """Each pair is a lognormal prior: a median and the SD of the logarithm. The defaults are our own."""

    r: tuple[float, float] = (0.35, 0.8)
    k_over_highest_catch: tuple[float, float] = (10.0, 1.5)
    initial_depletion: tuple[float, float] = (0.8, 0.5)  # B1/K
    process_sd: tuple[float, float] = (0.15, 0.5)  # of the yearly shock to log biomass
    f_step_sd: tuple[float, float] = (0.25, 1.0)  # of the yearly step in log F
    index_sd: tuple[float, float] = (0.25, 0.7)  # of each log index's error, beyond any in its `log_sds`
    developed_catch_share: float = 0.5  # F is nearly free until the catch first reaches this share of its highest

    def on_parameters(self, indices: int) -> NormalPrior:
        """In the order of `kalman.Parameters`. Each index has a mean log of zero, and its q is left to the data."""
        single = [self.r, self.k_over_highest_catch, self.initial_depletion, self.process_sd, self.f_step_sd]
        medians, sds = floats([*single, *[(2.0, 5.0)] * indices, *[self.index_sd] * indices]).T
        if not np.all(np.isfinite(medians * sds) & (medians > 0) & (sds > 0)):
            raise CannotEstimate("Each prior needs a median and an SD that are above zero.")
        return NormalPrior(np.log(medians), sds)


_USUAL = StateSpacePriors()


@dataclass(frozen=True)
class StateSpaceDraws(ProductionDraws):
    """Joint draws from the posterior. Draws are the first axis."""

    process_sd: Array
    f_step_sd: Array
    index_sd: Array  # draws × indices: the whole error of a typical year


@dataclass(frozen=True)
class StateSpaceProblem:
    """What is fitted. Catches are divided by `scale`, and each log index has its `centres` taken from it."""

    data: Observations
    prior: NormalPrior
    scale: float
    centres: Array
    design_sd: Array  # each index's own error in a typical year; zero if none is given

    def errors(self, parameters: Array, rows: Array | None = None) -> tuple[Array, Array]:
        filtered = run_filter(self.data, Parameters.of(parameters))
        return filtered.surprises, filtered.variances

    def extra_sd(self, index_sd: Array) -> Array:
        """The estimated part of each index's error, from the whole."""
        return floats(np.sqrt(np.maximum(index_sd**2 - self.design_sd**2, 0)))

    def misfit(self, parameters: Array) -> Array:
        return posterior_misfit(*self.errors(parameters), self.prior, parameters)

    def draws(self, sample: Weighted, count: int, rng: np.random.Generator) -> StateSpaceDraws:
        """Parameters from the sample, each with one path of biomass and F."""
        parameters = sample.resample(count, rng)
        blocks = np.array_split(parameters, 1 + count // _ROWS_AT_ONCE)
        paths = [smooth(self.data, Parameters.of(block), rng) for block in blocks]
        values = Parameters.of(np.exp(parameters))
        k = values.k * self.scale
        return StateSpaceDraws(
            fmsy=values.r / 2,
            k=k,
            biomass=np.hstack([path.start for path in paths]).T * k[:, None],
            f=np.hstack([path.f for path in paths]).T,
            failed=0,
            at_bound=0,
            process_sd=values.process_sd,
            f_step_sd=values.f_step_sd,
            index_sd=np.hypot(values.index_sd.T, self.design_sd),
        )


@dataclass(frozen=True)
class StateSpaceFit:
    """The values are those at the mode of the posterior of the log parameters."""

    best: Optimum
    rivals: tuple[Optimum, ...]  # the other modes, the best first
    process_sd: float
    f_step_sd: float
    index_sd: Array  # the whole error of a typical year
    biomass: Array  # at the start of each year, and after the last
    mean_biomass: Array
    f: Array
    q: Array
    fitted: Array  # indices × years
    residuals: Array  # log observed less log fitted; NaN where there is no observation
    r_squared: float  # pooled over the log indices
    draws: StateSpaceDraws
    effective_size: float  # the number of independent draws of the parameters that `draws` is worth
    problem: StateSpaceProblem
    parameters: Array
    sample: Weighted

    @property
    def median_process_sd(self) -> float:
        """Of the posterior. It is the same whatever the seed."""
        logs = Parameters.of(self.sample.points).process_sd
        return float(np.exp(np.quantile(logs, 0.5, weights=self.sample.weights, method="inverted_cdf")))


def fit_state_space(
    catch: ArrayLike,
    indices: Sequence[BiomassIndex],
    priors: StateSpacePriors = _USUAL,
    catch_sd: float = 0.05,
    draws: int = 1000,
    seed: Seed = 0,
) -> StateSpaceFit:
    """The Schaefer model of NEFSC 2002, 2.2, with process error and F as a random walk (Pedersen and Berg 2017).

    The error of each index is estimated, so the indices' weights are not used. Where an index has `log_sds`,
    the estimated variance is added to each year's own.

    Args:
        catch: The catch in each of a run of years. A zero is a year without fishing.
        indices: The indices of biomass, over the same years.
        priors: The priors.
        catch_sd: The SD of the error in log catch.
        draws: The number of draws from the posterior.
        seed: A whole number, or a NumPy generator, for the draws. The fit itself does not depend on it.

    Example:
        >>> catch = [10, 20, 30, 35, 35, 30, 15, 10, 10, 10]  # simulated, with Fmsy 0.25 and Bmsy 75
        >>> survey = BiomassIndex([14.6, 13.5, 11.9, 10.1, 8.3, 7.0, 6.6, 7.2, 8.1, 8.9])
        >>> fit = fit_state_space(catch, [survey])
        >>> lower, upper = np.quantile(fit.draws.fmsy, [0.1, 0.9])
        >>> bool(lower < 0.25 < upper)
        True
    """
    problem = make_state_space_problem(catch, indices, priors, catch_sd)
    modes = find_modes(problem.errors, problem.prior, _starts(problem), 60, 3e-3, one_problem=True)
    order = _distinct(modes)
    if not order:
        raise CannotEstimate("No Schaefer stock near the priors could have given these catches.")
    sample = _sample(problem, modes, order)
    parameters = modes.parameters[order[0]]
    values = Parameters.of(np.exp(modes.parameters[order]))
    paths = smooth(problem.data, Parameters.of(modes.parameters[order]))
    k = values.k * problem.scale
    seen = {"start": paths.start[:-1], "end": paths.start[1:], "average": paths.mean}
    index_at_k = values.index_at_k * np.exp(problem.centres)[:, None]
    fitted = np.array([seen[index.timing] for index in indices]) * index_at_k[:, None]  # indices × years × modes
    observed = np.log([floats(index.values) for index in indices])
    residuals = observed[..., None] - np.log(fitted)
    optima = [
        Optimum(
            fmsy=float(values.r[at] / 2),
            k=float(k[at]),
            initial_depletion=float(values.initial_depletion[at]),
            sse=float(np.nansum(residuals[..., at] ** 2)),
            log_likelihood_drop=max(0.0, float(modes.misfit[row] - modes.misfit[order[0]])),
            converged=bool(modes.converged[row]),
            at_bound=(),
        )
        for at, row in enumerate(order)
    ]
    return StateSpaceFit(
        best=optima[0],
        rivals=tuple(optima[1:]),
        process_sd=float(values.process_sd[0]),
        f_step_sd=float(values.f_step_sd[0]),
        index_sd=np.hypot(values.index_sd[:, 0], problem.design_sd),
        biomass=paths.start[:, 0] * k[0],
        mean_biomass=paths.mean[:, 0] * k[0],
        f=paths.f[:, 0],
        q=index_at_k[:, 0] / k[0],
        fitted=fitted[..., 0],
        residuals=residuals[..., 0],
        r_squared=1 - optima[0].sse / float(np.nansum((observed - problem.centres[:, None]) ** 2)),
        draws=problem.draws(sample, draws, np.random.default_rng(seed)),
        effective_size=sample.effective_size,
        problem=problem,
        parameters=parameters,
        sample=sample,
    )


def make_state_space_problem(
    catch: ArrayLike, indices: Sequence[BiomassIndex], priors: StateSpacePriors, catch_sd: float
) -> StateSpaceProblem:
    checked = make_problem(catch, indices, None)  # the data must meet the same conditions as for least squares
    if not 0 < catch_sd < np.inf:
        raise CannotEstimate("The SD of the error in log catch must be above zero.")
    if not 0 <= priors.developed_catch_share <= 1:
        raise CannotEstimate("The share of the highest catch at which a fishery is developed must be from 0 to 1.")
    developed = checked.catches >= priors.developed_catch_share * checked.catches.max()
    developing_years = int(np.argmax(developed))
    years = len(checked.catches)
    logs = np.log([floats(index.values) for index in indices])
    centres = np.nanmean(logs, axis=1)
    design = np.array([design_variances(index.values, index.log_sds) for index in indices])
    at_start: list[list[Reading]] = [[] for _ in range(years + 1)]
    over_year: list[list[Reading]] = [[] for _ in range(years)]
    for series, year in np.argwhere(~np.isnan(logs)).tolist():
        place = {"start": at_start[year], "end": at_start[year + 1], "average": over_year[year]}
        reading = Reading(series, logs[series, year] - centres[series], float(design[series, year]))
        place[indices[series].timing].append(reading)
    data = Observations(checked.catches, at_start, over_year, catch_sd, priors.process_sd[0], developing_years)
    design_sd = floats([median(np.sqrt(row[~np.isnan(own)])) for row, own in zip(design, logs, strict=True)])
    return StateSpaceProblem(data, priors.on_parameters(len(indices)), checked.scale, centres, design_sd)


def _starts(problem: StateSpaceProblem) -> Array:
    """Slow and quick stocks, small and large, that the surveys saw near Bmsy or well below it.

    The last matters: where the surveys began after a collapse, starts near Bmsy can all agree on a worse optimum.
    """
    indices = len(problem.centres)
    starts = []
    for r, msy, index_at_k in product((0.12, 0.35, 0.8), (0.7, 1.5), (1.5, 5.0)):
        starts.append([r, 4 * msy / r, 0.8, 0.15, 0.3, *[index_at_k] * indices, *[0.3] * indices])
    mean = problem.prior.mean
    sd = problem.prior.sd
    return floats(np.clip(np.log(starts), mean - 3 * sd, mean + 3 * sd))


def _distinct(modes: Modes) -> list[int]:
    """The rows that are separate modes, the best first. A stalled start counts only if it beats them all."""
    kept: list[int] = []
    for row in np.argsort(modes.misfit + np.where(modes.converged, 0, 0.01), kind="stable"):
        gaps = [modes.parameters[row] - modes.parameters[other] for other in kept]
        new = all(gap @ modes.information[other] @ gap > 1 for gap, other in zip(gaps, kept, strict=True))
        if np.isfinite(modes.misfit[row]) and new and (modes.converged[row] or not kept):
            kept.append(int(row))
    return kept


def _sample(problem: StateSpaceProblem, modes: Modes, order: list[int]) -> Weighted:
    """This is numerical integration, so it uses the same random numbers whatever the seed."""
    likely = [row for row in order if modes.misfit[row] - modes.misfit[order[0]] < _NEGLIGIBLE]
    first = [Proposal(modes.parameters[row], np.linalg.inv(modes.information[row]), 1 / len(likely)) for row in likely]
    sample = importance_sample(problem.misfit, first, _ROUNDS, fixed_stream())
    if sample.effective_size < _FEWEST_EFFECTIVE:
        sample = importance_sample(problem.misfit, first, _MORE_ROUNDS, fixed_stream())
    return sample
