"""Branch 2: the Schaefer model that the settings choose, fitted to catch and every index."""

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.production import exhibits, state_space_exhibits
from lrpexpert.analyses.production.evidence import close_rivals, production_facts
from lrpexpert.analyses.production.model import AnyModel, production_model
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import listing, number, show, year_ranges
from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.production.aspic import Optimum
from lrpexpert.estimators.production.state_space import StateSpaceFit


def production(context: Context) -> Finding:
    model = production_model(context)
    best = model.fit.best
    unit = model.data.unit
    facts = production_facts(context, model)
    notes = [*_trouble(best), *model.notes]
    for rival in close_rivals(context, model)[:2]:
        bmsy = show(rival.bmsy, unit)
        notes.append(f"Another optimum fits almost as well, with Bmsy {bmsy} and Fmsy {number(rival.fmsy)}.")
    tables = exhibits.tables(model)
    figures = exhibits.figures(context, model)
    cited = []
    if isinstance(model.fit, StateSpaceFit):
        tables.insert(0, state_space_exhibits.priors_table(context))
        figures += state_space_exhibits.figures(context)
        cited.append("pedersen2017")
    units = dict.fromkeys(("msy", "bmsy", "highest_catch"), unit) | {"fmsy": PER_YEAR}
    values = facts | {"k": best.k, "objective": best.sse}
    finding = Finding(_summary(model), facts, units, _quantities(context, model), notes)
    return finding.with_section(
        "production", "Production model", values=values, tables=tables, figures=figures, references=cited
    )


def _summary(model: AnyModel) -> str:
    fit = model.fit
    best = fit.best
    data = model.data
    count = "one index" if len(data.indices) == 1 else f"{len(data.indices)} indices"
    result = (
        f"Schaefer model was fitted to the catches of {year_ranges(data.years)} and {count}: MSY is "
        f"{show(best.msy, data.unit)}, Bmsy {show(best.bmsy, data.unit)} and Fmsy {number(best.fmsy)}"
    )
    start = number(best.initial_depletion)
    if isinstance(fit, StateSpaceFit):
        process_sd = number(fit.process_sd, 2)
        return f"A state-space {result}, with B1/K estimated at {start} and a process SD of {process_sd}."
    if fit.problem.initial_depletion is None:
        return f"A {result}, with B1/K estimated at {start}."
    return f"A {result}, with B1/K fixed at {start}."


def _trouble(best: Optimum) -> list[str]:
    advice = "More contrast in the data, or another assumption on the starting biomass, may help."
    if best.at_bound:
        return [f"The search ran to its bound for {listing(best.at_bound)}, which the data do not locate. {advice}"]
    if not best.converged:
        return [f"The search stalled where the stock can barely give its catches, or along a flat valley. {advice}"]
    return []


def _quantities(context: Context, model: AnyModel) -> dict[str, Quantity | CannotEstimate]:
    fit = model.fit
    draws = model.draws
    if {"Fmsy", "K"} & set(fit.best.at_bound):
        refusal = CannotEstimate(
            "The fit lies on a bound of the search, so its values are the bound's, not the stock's."
        )
        return dict.fromkeys(("fmsy", "bmsy"), refusal)

    def quantity(name: str, value: float, unit: str, drawn: Array, history: Array, paths: Array) -> Quantity:
        method = "bootstrap"
        widened_by: str | None = f"production_uncertainty.{name}"
        if isinstance(fit, StateSpaceFit):  # its intervals allow for process error already
            method = "state-space posterior"
            widened_by = None
        by_year = dict(enumerate(history.tolist(), model.data.years[0]))
        interval = context.interval_of(drawn, method)
        return Quantity(value, unit, interval, draws=drawn, history=by_year, history_draws=paths, widened_by=widened_by)

    return {
        "fmsy": quantity("fmsy", fit.best.fmsy, PER_YEAR, draws.fmsy, fit.f, draws.f),
        "bmsy": quantity("bmsy", fit.best.bmsy, model.data.unit, draws.bmsy, fit.biomass, draws.biomass),
    }
