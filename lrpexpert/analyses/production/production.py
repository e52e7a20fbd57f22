"""Branch 2: the Schaefer model that the settings choose, fitted to catch and every index."""

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.production import exhibits, state_space_exhibits
from lrpexpert.analyses.production.evidence import close_rivals, production_facts
from lrpexpert.analyses.production.model import AnyModel, production_model
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import listing, number, show, year_ranges
from lrpexpert.estimators.numerics import Array, percentile_interval
from lrpexpert.estimators.production.aspic import Optimum
from lrpexpert.estimators.production.state_space import StateSpaceFit
from lrpexpert.record import Section


def production(context: Context) -> Finding:
    model = production_model(context)
    best = model.fit.best
    unit = model.data.unit
    facts = production_facts(context, model)
    summary = _summary(model)
    notes = [*_trouble(best), *model.notes]
    for rival in close_rivals(context, model)[:2]:
        bmsy = show(rival.bmsy, unit)
        notes.append(f"Another optimum fits almost as well, with Bmsy {bmsy} and Fmsy {number(rival.fmsy)}.")
    tables = exhibits.tables(model)
    figures = exhibits.figures(context, model)
    cited = []
    if isinstance(model.fit, StateSpaceFit):
        more = state_space_exhibits.part(context)
        tables = more.tables + tables
        figures = figures + more.figures
        cited = more.references
    section = Section(
        id="production",
        title="Production model",
        paragraphs=[summary, *notes],
        values=facts | {"k": best.k, "objective": best.sse},
        tables=tables,
        figures=figures,
        references=cited,
    )
    units = dict.fromkeys(("msy", "bmsy", "highest_catch"), unit) | {"fmsy": PER_YEAR}
    return Finding(summary, facts, units, _quantities(context, model), tuple(notes), section)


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
    state_space = isinstance(fit, StateSpaceFit)

    def quantity(name: str, value: float, unit: str, drawn: Array, history: Array, paths: Array) -> Quantity:
        bounds = percentile_interval(drawn, context.settings.interval_level)
        return Quantity(
            value,
            unit,
            context.interval(bounds, "state-space posterior" if state_space else "bootstrap"),
            draws=drawn,
            history=dict(enumerate(history.tolist(), model.data.years[0])),
            history_draws=paths,
            widened_by=None if state_space else f"production_uncertainty.{name}",
        )

    return {
        "fmsy": quantity("fmsy", fit.best.fmsy, PER_YEAR, draws.fmsy, fit.f, draws.f),
        "bmsy": quantity("bmsy", fit.best.bmsy, model.data.unit, draws.bmsy, fit.biomass, draws.biomass),
    }
