"""The Schaefer stock that each replicate follows: the same uncertainty as the limits' intervals have."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lrpexpert.analyses.production.model import AnyModel, state_space_model
from lrpexpert.analyses.refusals import attempt
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number
from lrpexpert.estimators.numerics import Array, log_sd
from lrpexpert.estimators.production.state_space import StateSpaceFit
from lrpexpert.estimators.widening import widened
from lrpexpert.studies.operating.model import Run

_NO_PROCESS_ERROR = "There is no process error, so the spread shows the uncertainty of the fit alone."


@dataclass(frozen=True)
class Replicates:
    """Replicates are the first axis."""

    fmsy: Array
    k: Array
    biomass: Array  # on each 1 January so far
    f: Array
    process_sd: Array | float
    index_sd: Array  # replicates × indices
    note: str = ""


def replicates(run: Run, model: AnyModel, notes: list[str]) -> Replicates:
    fit, draws, settings = model.fit, model.draws, run.context.settings
    scatter = np.tile(np.nanstd(fit.residuals, axis=1, ddof=1), (run.replicates, 1))
    if not run.noisy:
        fmsy, k, biomass, f = (
            np.repeat([value], run.replicates, axis=0) for value in (fit.best.fmsy, fit.best.k, fit.biomass, fit.f)
        )
        return Replicates(fmsy, k, biomass, f, 0.0, scatter)
    if settings.intervals == "honest" or isinstance(fit, StateSpaceFit):
        state_space = attempt(lambda: run.context.once(state_space_model))
        if not isinstance(state_space, CannotEstimate):
            return _from_posterior(run, model, state_space.fit, notes)
        notes.append(f"There is no state-space fit, so the risks are probably too low. {state_space}")
    rows = run.rows(np.arange(len(draws.k) + draws.failed) < len(draws.k), notes)
    sd, text = 0.0, _NO_PROCESS_ERROR
    if run.study != "project":
        sd, text = _process_error(run, None, rows)
    note = f"Each replicate is one bootstrap draw. {text}"
    return Replicates(draws.fmsy[rows], draws.k[rows], draws.biomass[rows], draws.f[rows], sd, scatter, note)


def _from_posterior(run: Run, model: AnyModel, fit: StateSpaceFit, notes: list[str]) -> Replicates:
    drawn, rows = fit.draws, run.rows(np.ones(len(fit.draws.k), dtype=bool), notes)
    fmsy, k, depletion, f = drawn.fmsy, drawn.k, drawn.biomass / drawn.k[:, None], drawn.f
    source = "the state-space model's posterior"
    if model.fit is not fit:
        own = model.draws
        fmsy, k, f = widened(fmsy, own.fmsy), widened(k, own.k), widened(f, own.f)
        depletion = widened(depletion, own.biomass / own.k[:, None])
        source = "a state-space fit to the same data, widened to enclose the bootstrap"
    sd, text = _process_error(run, drawn.process_sd, rows)
    note = f"Each replicate is one draw from {source}. {text}"
    return Replicates(fmsy[rows], k[rows], (depletion * k[:, None])[rows], f[rows], sd, drawn.index_sd[rows], note)


def _process_error(run: Run, estimated: Array | None, rows: Array) -> tuple[Any, str]:
    """The SD of the yearly shock to log biomass, and a sentence on it."""
    settings, opening = run.context.settings, "Its biomass departs from the model each year"
    if settings.process_cv == 0:
        return 0.0, _NO_PROCESS_ERROR
    if settings.process_cv != "estimate":
        return log_sd(settings.process_cv), f"{opening} with a CV of {number(settings.process_cv)}."
    if estimated is None:
        return settings.prior_process_error, f"{opening} with the prior's SD of {number(settings.prior_process_error)}."
    middle = number(float(np.median(estimated)), 2)
    text = f"{opening} with its own draw of the estimated process SD, whose posterior median is {middle}."
    return estimated[rows], text
