"""The production operating model: each replicate is one bootstrap draw of the Schaefer fit."""

import math

import numpy as np

from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.production.model import Model, production_model
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import listing, number, year_ranges
from lrpexpert.estimators.numerics import Array
from lrpexpert.simulation.control import Points
from lrpexpert.simulation.populations import ProductionStock
from lrpexpert.simulation.production_assessor import ProductionAssessor, Survey
from lrpexpert.stock.units import conversion
from lrpexpert.studies.operating.model import OperatingModel, Run, Units

_RECENT = 3  # an index with a value this near the end of the newest one is taken to carry on


def production(run: Run) -> OperatingModel:
    fitted, settings = run.context.once(production_model), run.context.settings
    best, top = fitted.fit.best, settings.highest_f
    if not best.converged or {"Fmsy", "K"} & set(best.at_bound):
        raise CannotEstimate(
            "The production fit did not converge inside its bounds, so its parameters are not the stock's. "
            "'lrpexpert run' shows the fit."
        )
    notes = [f"The model is the Schaefer fit to {year_ranges(fitted.years)}."]
    fmsy, k, biomass, f = _draws(run, fitted, notes)
    process_cv = 0.0 if run.study == "project" else settings.process_cv
    moving = run.own("f_lim", "production_fmsy") or run.own("b_lim", "bmsy_fraction")
    judged = ", and is judged against that draw's own limits" if moving else ""
    if run.noisy:
        notes[0] += f" Each replicate is one bootstrap draw{judged}. " + (
            f"Its biomass departs from the model each year with a CV of {number(process_cv)}."
            if process_cv
            else "There is no process error, so the spread shows the uncertainty of the fit alone."
        )
    f_lim = run.limit("f_lim", "catch_over_biomass", PER_YEAR, notes)
    b_lim = run.limit("b_lim", "total_biomass", fitted.unit, notes)
    if f_lim is None and b_lim is None:
        notes.append("The rules took neither limit from this fit: see 'lrpexpert run' before relying on it.")

    # B_trigger and the rebuilding target must come from the same Bmsy as B_lim does.
    given = run.context.stock.estimates.get("production_bmsy") if b_lim else None
    bmsy = given.value * (conversion(given.unit or "", fitted.unit) or 1) if given else None

    def points(stock: ProductionStock) -> Points:
        return Points(
            f_lim * stock.r / (2 * best.fmsy) if f_lim and run.own("f_lim", "production_fmsy") else f_lim,
            b_lim * stock.k / best.k if b_lim and run.own("b_lim", "bmsy_fraction") else b_lim,
            bmsy or stock.k / 2,
        )

    def assessor() -> ProductionAssessor:
        past = ProductionStock(2 * fmsy, k, biomass[:, :-1].T, top).mean_biomass(f.T).T
        return ProductionAssessor(fitted.fit, _surveys(run, fitted, biomass, past), points, top)

    stock = ProductionStock(2 * fmsy * (1 - run.recruitment_fall), k, biomass[:, -1], top)
    carried_on = listing(fitted.indices[series].name for series in _continuing(fitted))
    return OperatingModel(
        kind="production",
        units=Units("Biomass", fitted.unit, fitted.unit, PER_YEAR),
        first_year=fitted.years[-1] + 1,
        stock=stock,
        shocks=run.errors("process", run.years, process_cv),
        estimated=Points(f_lim, b_lim, bmsy or best.bmsy),
        true=points(stock),
        highest_f=top,
        notes=notes,
        assessor=assessor,
        assessor_note=(
            f"Each assessment refits the Schaefer model to the real data and the simulated years of {carried_on}. "
            "A refit fails if none of its three starts converges, or the best ends on a bound; the last fit is then "
            "carried forward on the reported catches."
        ),
    )


def _draws(run: Run, fitted: Model, notes: list[str]) -> tuple[Array, ...]:
    """Fmsy, K, and the past biomass and F, of each replicate."""
    fit, draws = fitted.fit, fitted.draws
    if not run.noisy:
        best = fit.best.fmsy, fit.best.k, fit.biomass, fit.f
        return tuple(np.repeat([value], run.replicates, axis=0) for value in best)
    rows = run.rows(np.arange(len(draws.k) + draws.failed) < len(draws.k), notes)
    return draws.fmsy[rows], draws.k[rows], draws.biomass[rows], draws.f[rows]


def _continuing(fitted: Model) -> list[int]:
    last = np.array([np.flatnonzero(~np.isnan(values))[-1] for values in fitted.observed])
    return [int(series) for series in np.flatnonzero(last > last.max() - _RECENT)]


def _surveys(run: Run, fitted: Model, starts: Array, means: Array) -> list[Survey]:
    """Each replicate's q is what the real index gives on its own past biomass; the error is the fit's."""
    surveys = []
    for series in _continuing(fitted):
        timing, observed = fitted.indices[series].timing, fitted.observed[series]
        biomass = {"start": starts[:, :-1], "end": starts[:, 1:], "average": means}[timing]
        log_q = np.nanmean(np.log(observed / biomass), axis=1) + math.log1p(run.assessment_bias)
        error = np.nanstd(fitted.fit.residuals[series], ddof=1) * run.normal(f"index {series}", run.years)
        surveys.append(Survey(series, timing, log_q + error))
    return surveys
