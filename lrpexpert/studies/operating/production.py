"""The production operating model: a Schaefer stock for each replicate, with its limits and its assessor."""

import math
from dataclasses import replace

import numpy as np

from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.production.data import ProductionData
from lrpexpert.analyses.production.model import AnyModel, production_model
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import listing, year_ranges
from lrpexpert.estimators.production.state_space import StateSpaceFit
from lrpexpert.simulation.closed_loop import Assessor
from lrpexpert.simulation.control import Points
from lrpexpert.simulation.populations import ProductionStock
from lrpexpert.simulation.production_assessor import ProductionAssessor, Survey
from lrpexpert.simulation.state_space_assessor import StateSpaceAssessor
from lrpexpert.stock.measures import Measure
from lrpexpert.studies.operating.model import OperatingModel, Run, Units
from lrpexpert.studies.operating.production_draws import (
    Replicates,
    from_the_supplied_posterior,
    is_wholly_supplied,
    replicates,
    supplied,
    with_what_is_supplied,
)

_RECENT = 3  # an index with a value this near the end of the newest one is taken to carry on


def production(run: Run) -> OperatingModel:
    council_bmsy = supplied(run, "production.bmsy")
    if council_bmsy and is_wholly_supplied(run):
        unit = run.context.stock.catch.unit if run.context.stock.catch else council_bmsy.unit
        drawn = from_the_supplied_posterior(run, unit)
        opening = f"The model is a Schaefer stock with the Fmsy and Bmsy of the supplied posterior. {drawn.note}"
        return _model(run, drawn, unit, council_bmsy.value_in(unit), [opening])
    fitted = production_model(run.context)
    best = fitted.fit.best
    unit = fitted.data.unit
    if not best.converged or {"Fmsy", "K"} & set(best.at_bound):
        raise CannotEstimate(
            "The production fit did not converge inside its bounds, so its parameters are not the stock's. "
            "'lrpexpert run' shows the fit."
        )
    notes: list[str] = []
    drawn = replicates(run, fitted, notes)
    if run.study != "simulate":  # whose assessor refits our own model, on its own scale
        drawn = with_what_is_supplied(run, drawn, unit)
    opening = f"The model is the {_name(fitted)} fit to {year_ranges(fitted.data.years)}. {drawn.note}".strip()
    if run.noisy and (run.basis.follows("f_lim", "production.fmsy") or run.basis.follows("b_lim", "production.bmsy")):
        opening += " It is judged against that draw's own limits."
    # B_trigger and the rebuilding target must come from the same Bmsy as B_lim does.
    bmsy = council_bmsy.value_in(unit) if council_bmsy else best.bmsy
    model = _model(run, drawn, unit, bmsy, [opening, *notes])
    return _with_assessor(run, fitted, drawn, model) if run.study == "simulate" else model


def _model(run: Run, drawn: Replicates, unit: str, bmsy: float | None, notes: list[str]) -> OperatingModel:
    f_lim = run.limit("f_lim", Measure.CATCH_OVER_BIOMASS, PER_YEAR, notes)
    b_lim = run.limit("b_lim", Measure.TOTAL_BIOMASS, unit, notes)
    if f_lim is None and b_lim is None:
        notes.append("The rules took neither limit from this fit: see 'lrpexpert run' before relying on it.")
    rows = run.rows()
    highest_f = run.context.settings.highest_f
    true_f_lim = run.true_limit("f_lim", f_lim, PER_YEAR, rows)
    true_b_lim = run.true_limit("b_lim", b_lim, unit, rows)
    return OperatingModel(
        kind="production",
        units=Units("Biomass", unit, unit, PER_YEAR),
        first_year=drawn.first_year,
        stock=ProductionStock(2 * drawn.fmsy * (1 - run.recruitment_fall), drawn.k, drawn.biomass[:, -1], highest_f),
        shocks=np.exp(drawn.process_sd * run.normal("process", run.years) - drawn.process_sd**2 / 2),
        rows=rows,
        estimated=Points(f_lim, b_lim, bmsy),
        true=Points(true_f_lim, true_b_lim, drawn.k / 2),
        highest_f=highest_f,
        fishing=run.history(Measure.CATCH_OVER_BIOMASS, PER_YEAR),
        notes=notes,
        start_is_exact=drawn.is_exact,
    )


def _name(fitted: AnyModel) -> str:
    return "state-space Schaefer" if isinstance(fitted.fit, StateSpaceFit) else "Schaefer"


def _with_assessor(run: Run, fitted: AnyModel, drawn: Replicates, model: OperatingModel) -> OperatingModel:
    """A limit from our own fit is re-estimated, and its truth is that of the simulated stock. Any other is fixed."""
    fit = fitted.fit
    today = model.estimated
    is_supplied = supplied(run, "production.bmsy") is not None

    def limits_of(stock: ProductionStock) -> Points:
        points = today
        if today.f_lim and run.basis.follows("f_lim", "production.fmsy"):
            points = replace(points, f_lim=today.f_lim * stock.r / (2 * fit.best.fmsy))
        if today.b_lim and run.basis.follows("b_lim", "production.bmsy"):
            points = replace(points, b_lim=today.b_lim * stock.k / fit.best.k)
        return points if is_supplied else replace(points, bmsy=stock.k / 2)

    def assessor() -> Assessor:
        surveys = _surveys(run, fitted.data, drawn)
        if isinstance(fit, StateSpaceFit):
            return StateSpaceAssessor(fit, surveys, limits_of, model.highest_f)
        return ProductionAssessor(fit, surveys, limits_of, model.highest_f)

    carried_on = listing(fitted.data.indices[series].name for series in _continuing(fitted.data))
    failure = "none of its three starts converges, or the best ends on a bound"
    if isinstance(fit, StateSpaceFit):
        failure = "it does not converge"
    note = (
        f"Each assessment refits the {_name(fitted)} model to the real data and the simulated years of {carried_on}. "
        f"A refit fails if {failure}; the last fit is then carried forward on the reported catches."
    )
    if is_supplied or supplied(run, "production.fmsy"):
        note += " A supplied limit is held fixed, and the stock is our own fit: check that the two are on one scale."
    assert isinstance(model.stock, ProductionStock)
    return replace(model, true=limits_of(model.stock), assessor=assessor, assessor_note=note)


def _continuing(data: ProductionData) -> list[int]:
    last = np.array([np.flatnonzero(~np.isnan(values))[-1] for values in data.observed])
    return [int(series) for series in np.flatnonzero(last > last.max() - _RECENT)]


def _surveys(run: Run, data: ProductionData, drawn: Replicates) -> list[Survey]:
    """Each replicate's q is what the real index gives on its own past biomass; the error is the fit's."""
    starts = drawn.biomass
    surveys = []
    past = ProductionStock(2 * drawn.fmsy, drawn.k, starts[:, :-1].T, run.context.settings.highest_f)
    seen = {"start": starts[:, :-1], "end": starts[:, 1:], "average": past.mean_biomass(drawn.f.T).T}
    for series in _continuing(data):
        timing = data.indices[series].timing
        log_q = np.nanmean(np.log(data.observed[series] / seen[timing]), axis=1) + math.log1p(run.assessment_bias)
        error = drawn.index_sd[:, series] * run.normal(f"index {series}", run.years)
        surveys.append(Survey(series, timing, log_q + error))
    return surveys
