"""The production operating model: a Schaefer stock for each replicate, with its limits and its assessor."""

import math

import numpy as np

from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.production.data import ProductionData
from lrpexpert.analyses.production.model import production_model
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import listing, year_ranges
from lrpexpert.estimators.production.state_space import StateSpaceFit
from lrpexpert.simulation.closed_loop import Assessor
from lrpexpert.simulation.control import Points
from lrpexpert.simulation.populations import ProductionStock
from lrpexpert.simulation.production_assessor import ProductionAssessor, Survey
from lrpexpert.simulation.state_space_assessor import StateSpaceAssessor
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.units import conversion
from lrpexpert.studies.operating.model import OperatingModel, Run, Units
from lrpexpert.studies.operating.production_draws import Replicates, replicates

_RECENT = 3  # an index with a value this near the end of the newest one is taken to carry on


def production(run: Run) -> OperatingModel:
    fitted, top = production_model(run.context), run.context.settings.highest_f
    fit, best, data = fitted.fit, fitted.fit.best, fitted.data
    if not best.converged or {"Fmsy", "K"} & set(best.at_bound):
        raise CannotEstimate(
            "The production fit did not converge inside its bounds, so its parameters are not the stock's. "
            "'lrpexpert run' shows the fit."
        )
    kind = "state-space Schaefer" if isinstance(fit, StateSpaceFit) else "Schaefer"
    notes = [f"The model is the {kind} fit to {year_ranges(data.years)}."]
    drawn = replicates(run, fitted, notes)
    notes[0] = f"{notes[0]} {drawn.note}".strip()
    follows_fmsy, follows_bmsy = (
        run.basis.follows("f_lim", "production.fmsy"),
        run.basis.follows("b_lim", "production.bmsy"),
    )
    if run.noisy and (follows_fmsy or follows_bmsy):
        notes[0] += " It is judged against that draw's own limits."
    f_lim = run.limit("f_lim", Measure.CATCH_OVER_BIOMASS, PER_YEAR, notes)
    b_lim = run.limit("b_lim", Measure.TOTAL_BIOMASS, data.unit, notes)
    if f_lim is None and b_lim is None:
        notes.append("The rules took neither limit from this fit: see 'lrpexpert run' before relying on it.")

    # B_trigger and the rebuilding target must come from the same Bmsy as B_lim does.
    given = run.context.stock.estimates.get("production_bmsy") if b_lim else None
    bmsy = given.value * (conversion(given.unit or "", data.unit) or 1) if given else None

    def points(stock: ProductionStock) -> Points:
        return Points(
            f_lim * stock.r / (2 * best.fmsy) if f_lim and follows_fmsy else f_lim,
            b_lim * stock.k / best.k if b_lim and follows_bmsy else b_lim,
            bmsy or stock.k / 2,
        )

    def assessor() -> Assessor:
        surveys = _surveys(run, data, drawn)
        if isinstance(fit, StateSpaceFit):
            return StateSpaceAssessor(fit, surveys, points, top)
        return ProductionAssessor(fit, surveys, points, top)

    stock = ProductionStock(2 * drawn.fmsy * (1 - run.recruitment_fall), drawn.k, drawn.biomass[:, -1], top)
    carried_on = listing(data.indices[series].name for series in _continuing(data))
    failure = "it does not converge"
    if not isinstance(fit, StateSpaceFit):
        failure = "none of its three starts converges, or the best ends on a bound"
    return OperatingModel(
        kind="production",
        units=Units("Biomass", data.unit, data.unit, PER_YEAR),
        first_year=data.years[-1] + 1,
        stock=stock,
        shocks=np.exp(drawn.process_sd * run.normal("process", run.years) - drawn.process_sd**2 / 2),
        estimated=Points(f_lim, b_lim, bmsy or best.bmsy),
        true=points(stock),
        highest_f=top,
        notes=notes,
        assessor=assessor,
        assessor_note=(
            f"Each assessment refits the {kind} model to the real data and the simulated years of {carried_on}. "
            f"A refit fails if {failure}; the last fit is then carried forward on the reported catches."
        ),
    )


def _continuing(data: ProductionData) -> list[int]:
    last = np.array([np.flatnonzero(~np.isnan(values))[-1] for values in data.observed])
    return [int(series) for series in np.flatnonzero(last > last.max() - _RECENT)]


def _surveys(run: Run, data: ProductionData, drawn: Replicates) -> list[Survey]:
    """Each replicate's q is what the real index gives on its own past biomass; the error is the fit's."""
    starts, surveys = drawn.biomass, []
    past = ProductionStock(2 * drawn.fmsy, drawn.k, starts[:, :-1].T, run.context.settings.highest_f)
    seen = {"start": starts[:, :-1], "end": starts[:, 1:], "average": past.mean_biomass(drawn.f.T).T}
    for series in _continuing(data):
        timing = data.indices[series].timing
        log_q = np.nanmean(np.log(data.observed[series] / seen[timing]), axis=1) + math.log1p(run.assessment_bias)
        error = drawn.index_sd[:, series] * run.normal(f"index {series}", run.years)
        surveys.append(Survey(series, timing, log_q + error))
    return surveys
