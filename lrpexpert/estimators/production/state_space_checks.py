"""Checks of a state-space fit, after the list that SPiCT's authors give for accepting one."""

import math
from dataclasses import dataclass

import numpy as np

from lrpexpert.estimators.numerics import Array, fixed_stream, floats
from lrpexpert.estimators.production.kalman import Parameters, run_filter
from lrpexpert.estimators.production.schaefer import fish_one_year
from lrpexpert.estimators.production.state_space import StateSpaceDraws, StateSpaceFit
from lrpexpert.estimators.solvers.scoring import find_modes

_JUDGED_DRAWS = 1000


def draws_to_judge(fit: StateSpaceFit) -> StateSpaceDraws:
    """Draws that are the same for every seed, for any test that decides whether the fit is used."""
    return fit.problem.draws(fit.sample, _JUDGED_DRAWS, fixed_stream())


def one_step_residuals(fit: StateSpaceFit) -> list[Array]:
    """For each index, then for the catch: each log value less its prediction from earlier data, over its SD.

    If the model is right they are independent and standard normal, which residuals about the fitted path are not.
    The first catch, and those until the fishery is developed, only set the level of F and have no residual.
    """
    filtered = run_filter(fit.problem.data, Parameters.of(fit.parameters[None]))
    scaled = (filtered.surprises / np.sqrt(filtered.variances))[:, 0]
    indices = [scaled[filtered.series == series] for series in range(len(fit.q))]
    of_catch = (filtered.series == -1) & (filtered.year >= fit.problem.data.developing_years)
    return [*indices, scaled[of_catch][1:]]


def largest_shock(fit: StateSpaceFit) -> float:
    """The furthest that a year's biomass is from what the model makes of the year before, in process SDs.

    Where a catch is more than the filter thought possible, its straight lines can give an impossible path.
    """
    share_of_k = fit.biomass / fit.best.k
    expected = fish_one_year(share_of_k[:-1], floats(2 * fit.best.fmsy), fit.f).end
    shocks = np.log(share_of_k[1:] / expected)
    sds = np.sqrt(fit.problem.data.process_variances(np.log(floats(fit.process_sd))))
    return float(np.abs(shocks / sds).max())


def bias_p(residuals: Array) -> float:
    """The chance of a mean so far from zero among standard normal residuals."""
    return math.erfc(abs(residuals.sum()) / math.sqrt(2 * max(len(residuals), 1)))


def normality_p(residuals: Array) -> float:
    """The Jarque-Bera test of skewness and kurtosis."""
    if len(residuals) < 8 or residuals.std() == 0:
        return 1.0
    scaled = (residuals - residuals.mean()) / residuals.std()
    return math.exp(-len(scaled) / 12 * ((scaled**3).mean() ** 2 + ((scaled**4).mean() - 3) ** 2 / 4))


@dataclass(frozen=True)
class Peels:
    """The last estimates of fits without the latest years. One entry for each fit that converged."""

    years_left_out: Array
    b_over_bmsy: Array  # at the start of the first year left out
    f_over_fmsy: Array  # in the last year kept; NaN if that year had no catch


def peel(fit: StateSpaceFit, most: int) -> Peels:
    """Refit without the last 1 to `most` years, as far as that leaves two thirds of them and some of an index."""
    problem = fit.problem
    years = len(fit.f)
    first_survey = int(np.flatnonzero(~np.isnan(fit.residuals).all(axis=0))[0])
    left_out = np.arange(1, max(1, min(most, (years - first_survey) // 3)) + 1)
    last = years - 1 - left_out

    def errors(parameters: Array, rows: Array) -> tuple[Array, Array]:
        filtered = run_filter(problem.data, Parameters.of(parameters))
        known = filtered.year[:, None] <= last[rows]
        return np.where(known, filtered.surprises, 0), np.where(known, filtered.variances, 1)

    modes = find_modes(errors, problem.prior, np.tile(fit.parameters, (len(last), 1)), iterations=30, tolerance=1e-3)
    logs = Parameters.of(modes.parameters)
    b = []
    f = []
    filtered = run_filter(problem.data, logs)
    for row, year in enumerate(last):
        b.append(2 * np.exp(filtered.on_1_january[year + 1].b[row]))
        f.append(2 * np.exp(filtered.years[year].belief.f[row] - logs.r[row]) if fit.f[year] > 0 else np.nan)
    return Peels(*(np.asarray(values)[modes.converged] for values in (left_out, b, f)))


def mohns_rho(peeled: Array, full: Array) -> float | None:
    """The mean relative error of the peels' last estimates, against the full fit's for the same years."""
    known = ~np.isnan(peeled)
    return float(np.mean(peeled[known] / full[known] - 1)) if known.any() else None
