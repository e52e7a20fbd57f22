"""The two fits of the Schaefer model to a stock, each with its draws. Ask for them through `context.once`."""

from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.production.bootstrap import bootstrap
from lrpexpert.analyses.production.data import ProductionData, production_data
from lrpexpert.analyses.production.start import Start, fit_with_start
from lrpexpert.common.text import number, year_ranges
from lrpexpert.estimators.production.aspic import ProductionFit
from lrpexpert.estimators.production.bootstrap import ProductionDraws
from lrpexpert.estimators.production.calibration import spread_factor, with_spread
from lrpexpert.estimators.production.state_space import StateSpaceFit, StateSpacePriors, fit_state_space

_Fit = TypeVar("_Fit", bound=ProductionFit | StateSpaceFit, covariant=True)
_GIVEN_START_SD = 0.1  # of log B1/K, where the analyst gives it


@dataclass(frozen=True)
class Model(Generic[_Fit]):
    data: ProductionData
    fit: _Fit
    draws: ProductionDraws
    notes: tuple[str, ...]
    start: Start | None = None  # of the least-squares fit


AnyModel = Model[ProductionFit | StateSpaceFit]


def production_model(context: Context) -> AnyModel:
    """The one that the setting of that name chooses."""
    if context.settings.production_model == "state_space":
        return context.once(state_space_model)
    return context.once(aspic_model)


def aspic_model(context: Context) -> Model[ProductionFit]:
    data = context.once(production_data)
    fit, start = fit_with_start(context, data)
    draws = bootstrap(context, fit)
    notes = [*_least_squares_weights(data, fit), *data.notes]
    if start.note:
        notes.insert(0, start.note)
    if draws.failed or draws.at_bound:
        notes.append(
            f"Bootstrap draws: {draws.made} made, {draws.failed} left out for not converging, "
            f"{draws.at_bound} kept though on a bound."
        )
    return Model(data, fit, draws, (*notes, *_unsurveyed(data)), start)


def state_space_model(context: Context) -> Model[StateSpaceFit]:
    data = context.once(production_data)
    settings = context.settings
    priors = state_space_priors(context)
    rng = context.rng("state space")
    fit = fit_state_space(data.catch, data.series, priors, settings.catch_error, settings.bootstrap_draws, rng)
    notes = [*_development(data, fit), *_state_space_weights(data, fit), *data.notes]
    if len({index.weight for index in data.indices}) > 1:
        notes.append("The state-space model estimates the error of each index, so it does not use their weights.")
    draws = fit.draws
    if settings.calibrated_process_sd is not None:
        factor = spread_factor(fit.median_process_sd, settings.calibrated_process_sd)
        draws = with_spread(fit, factor)
        notes.append(
            f"The intervals and risks have {number(factor, 2)} times the spread of the posterior, on a log scale, "
            "as simulated stocks with such a process SD needed."
        )
    return Model(data, fit, draws, (*notes, *_unsurveyed(data)))


def state_space_priors(context: Context) -> StateSpacePriors:
    settings = context.settings
    usual = StateSpacePriors()
    start, start_sd = usual.initial_depletion
    if isinstance(settings.initial_depletion, float):
        start = settings.initial_depletion
        start_sd = _GIVEN_START_SD
    if settings.prior_start != "auto":
        start = settings.prior_start
    if settings.prior_start_sd != "auto":
        start_sd = settings.prior_start_sd
    k = usual.k_over_highest_catch[0]
    if settings.prior_k != "auto":
        highest_catch = float(context.once(production_data).catch.max())
        k = settings.prior_k / max(highest_catch, 1e-300)  # the fit itself refuses a stock with no catch
    return StateSpacePriors(
        r=(settings.prior_r, settings.prior_r_sd),
        k_over_highest_catch=(k, settings.prior_k_sd),
        initial_depletion=(start, start_sd),
        process_sd=(settings.prior_process_error, settings.prior_process_error_sd),
        index_sd=(settings.prior_index_error, settings.prior_index_error_sd),
        developed_catch_share=settings.developed_catch_share,
    )


def _development(data: ProductionData, fit: StateSpaceFit) -> list[str]:
    developing = data.years[: fit.problem.data.developing_years]
    if not developing:
        return []
    return [
        f"The fishery is taken to have been developing in {year_ranges(developing)}, "
        "so its rising catches are not read as a growing stock."
    ]


def _least_squares_weights(data: ProductionData, fit: ProductionFit) -> list[str]:
    notes = []
    for series, index in enumerate(data.indices):
        if np.isnan(data.log_sds[series]).all():
            continue
        if fit.problem.year_weight is None or fit.extra_sd is None or np.isnan(fit.extra_sd[series]):
            notes.append(f"{index.name}: its error is the same in every year, so its years count alike.")
            continue
        weights = fit.problem.year_weight[fit.problem.series == series]
        notes.append(
            f"{_weighted(index.name, fit.extra_sd[series])} "
            f"The weights are from {number(weights.min(), 2)} to {number(weights.max(), 2)} times their mean."
        )
    return notes


def _state_space_weights(data: ProductionData, fit: StateSpaceFit) -> list[str]:
    rows = zip(data.indices, data.log_sds, fit.problem.extra_sd(fit.index_sd), strict=True)
    return [_weighted(index.name, extra_sd) for index, log_sds, extra_sd in rows if not np.isnan(log_sds).all()]


def _weighted(name: str, extra_sd: float) -> str:
    return (
        f"{name}: each year is weighted by its own error, together with an extra error common to all years, "
        f"whose log SD is estimated at {number(extra_sd, 2)}."
    )


def _unsurveyed(data: ProductionData) -> list[str]:
    unseen = data.years[data.surveyed[-1] + 1 :]
    if not unseen:
        return []
    return [f"No index covers {year_ranges(unseen)}, so biomass then follows from the catches alone."]
