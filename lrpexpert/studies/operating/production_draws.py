"""The Schaefer stock that each replicate follows: one row of the draws behind the limits and the status."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.draws import on_every_row
from lrpexpert.analyses.finding import Origin, Quantity
from lrpexpert.analyses.production.model import AnyModel, state_space_model
from lrpexpert.analyses.refusals import attempt, outcome, result_or_raise
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.lognormal import log_sd
from lrpexpert.common.text import listing, number, show
from lrpexpert.consultation.status.history import with_honest_draws
from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.production.state_space import StateSpaceFit
from lrpexpert.stock.measures import Measure
from lrpexpert.studies.operating.model import Run, usable_rows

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
    first_year: int  # of the last of those biomasses
    note: str = ""
    is_exact: bool = False  # whether that biomass was supplied with no error


def replicates(run: Run, model: AnyModel, notes: list[str]) -> Replicates:
    fit = model.fit
    first_year = model.data.years[-1] + 1
    index_sd = np.tile(np.nanstd(fit.residuals, axis=1, ddof=1), (run.replicates, 1))
    if not run.noisy:
        best = (fit.best.fmsy, fit.best.k, fit.biomass, fit.f)
        fmsy, k, biomass, f = (np.repeat([value], run.replicates, axis=0) for value in best)
        return Replicates(fmsy, k, biomass, f, 0.0, index_sd, first_year)
    posterior = _posterior(run, model, notes)
    process_sd = None
    if posterior is None:
        usable_rows(np.arange(model.draws.made) >= model.draws.failed, run.replicates, notes)
        source = "one bootstrap draw"
    else:
        process_sd = _of_each(run, posterior.draws.process_sd)
        index_sd = _of_each(run, posterior.draws.index_sd)
        source = "one draw from the state-space model's posterior"
        if posterior is not fit:
            source = "one draw from a state-space fit to the same data, widened to enclose the bootstrap"
    sd: Any = 0.0
    sentence = _NO_PROCESS_ERROR
    if posterior is not None or run.study != "project":  # a bootstrap alone is projected as ASPIC does it
        sd, sentence = _process_error(run, process_sd)
    fmsy_drawn = _as_the_limits_have_it(run, "production.fmsy")
    bmsy_drawn = _as_the_limits_have_it(run, "production.bmsy")
    return Replicates(
        fmsy=_of_each(run, fmsy_drawn.draws),
        k=2 * _of_each(run, bmsy_drawn.draws),
        biomass=_of_each(run, bmsy_drawn.history_draws),
        f=_of_each(run, fmsy_drawn.history_draws),
        process_sd=sd,
        index_sd=index_sd,
        first_year=first_year,
        note=f"Each replicate is {source}. {sentence}",
    )


def _as_the_limits_have_it(run: Run, name: str) -> Quantity:
    context = run.basis.consultation.context
    return with_honest_draws(context, result_or_raise(outcome(context, name)))


def _of_each(run: Run, draws: Array | None) -> Array:
    on_rows = None if draws is None else on_every_row(run.basis.consultation.context, draws)
    assert on_rows is not None  # a fit with too few draws has been refused
    return np.asarray(on_rows[run.rows()])


def _posterior(run: Run, model: AnyModel, notes: list[str]) -> StateSpaceFit | None:
    if isinstance(model.fit, StateSpaceFit):
        return model.fit
    if run.context.settings.intervals != "honest":
        return None
    state_space = attempt(lambda: run.context.once(state_space_model))
    if isinstance(state_space, CannotEstimate):
        notes.append(f"There is no state-space fit, so the risks are probably too low. {state_space}")
        return None
    return state_space.fit


def _process_error(run: Run, estimated: Array | None) -> tuple[Any, str]:
    """The SD of the yearly shock to log biomass, and a sentence on it."""
    settings = run.context.settings
    opening = "Its biomass departs from the model each year"
    if settings.process_cv == 0:
        return 0.0, _NO_PROCESS_ERROR
    if settings.process_cv != "estimate":
        return log_sd(settings.process_cv), f"{opening} with a CV of {number(settings.process_cv)}."
    if estimated is None:
        return settings.prior_process_error, f"{opening} with the prior's SD of {number(settings.prior_process_error)}."
    middle = number(float(np.median(estimated)), 2)
    return estimated, f"{opening} with its own draw of the estimated process SD, whose posterior median is {middle}."


def supplied(run: Run, source: str) -> Quantity | None:
    """The Council's own estimate of this quantity, where a limit of the rules is made from it."""
    for working in run.basis.consultation.settled.workings.values():
        if working.basis.origin == Origin.SUPPLIED and working.basis.source == source:
            return working.basis
    return None


def is_wholly_supplied(run: Run) -> bool:
    """Whether the stock file has one posterior of Fmsy, Bmsy and the present biomass, and our own fit is rejected."""
    stock = run.basis.consultation.stock
    if run.study == "simulate" or not (supplied(run, "production.fmsy") and supplied(run, "production.bmsy")):
        return False
    current = stock.current.get("biomass")
    if current is None or current.measure != Measure.TOTAL_BIOMASS or not (current.draws and current.year):
        return False
    if any(len(estimate.draws or ()) != len(current.draws) for estimate in stock.estimates.values()):
        return False
    return any(run.basis.objection(question) for question in run.basis.rules.models["production"].accepted_by)


def from_the_supplied_posterior(run: Run, unit: str) -> Replicates:
    ones = np.ones((run.replicates, 1))
    sd, sentence = _process_error(run, None) if run.noisy else (0.0, "")
    # Every part of this is replaced but the process error.
    blank = Replicates(ones[:, 0], ones[:, 0], ones, ones, sd, ones, first_year=0)
    drawn = with_what_is_supplied(run, blank, unit)
    year = drawn.first_year
    return replace(
        drawn, note=f"Each replicate is one of its draws, from the biomass of 1 January {year}. {sentence}".strip()
    )


def with_what_is_supplied(run: Run, own: Replicates, unit: str) -> Replicates:
    """The Council's own Fmsy, Bmsy and biomass take the place of ours, so that stock and limits are on one scale."""
    everyone = np.ones(run.replicates)
    drawn = own
    taken = []
    fmsy = supplied(run, "production.fmsy")
    if fmsy:
        drawn = replace(drawn, fmsy=run.draws_of(fmsy, PER_YEAR, run.rows()) * everyone)
        taken.append("Fmsy")
    bmsy = supplied(run, "production.bmsy")
    if bmsy:
        k = 2 * run.draws_of(bmsy, unit, run.rows()) * everyone
        drawn = replace(drawn, k=k, biomass=own.biomass * (k / own.k)[:, None])
        taken.append("Bmsy")
    sentences = [f"It takes the supplied {listing(taken)} in place of the fit's own."] if taken else []
    current = run.history(Measure.TOTAL_BIOMASS, unit)
    if current.is_supplied and current.latest is not None:
        year = current.year or own.first_year
        errors = run.latest_errors(current, run.rows())
        biomass = current.latest * (everyone if errors is None else errors)
        drawn = replace(drawn, biomass=biomass[:, None], first_year=year, is_exact=errors is None)
        sentences.append(f"It starts from the supplied biomass, {show(current.latest, unit)}, on 1 January {year}.")
    elif bmsy:
        sentences.append("No current biomass is supplied, so it starts from this fit's B/Bmsy, times that Bmsy.")
    return replace(drawn, note=" ".join([own.note, *sentences]).strip())
