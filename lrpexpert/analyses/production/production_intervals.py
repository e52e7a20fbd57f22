"""The production fit in full: bias-corrected intervals as ASPIC gives them, and every residual."""

from dataclasses import replace

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.exhibits import table
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.production.model import AnyModel, production_model
from lrpexpert.analyses.refusals import ends, quantity_table, result_or_raise
from lrpexpert.common.text import number
from lrpexpert.estimators.numerics import Array, percentile_interval
from lrpexpert.record import Section, Table


def production_intervals(context: Context) -> Finding:
    plain = {key: result_or_raise(found) for key, found in context.run("production").quantities.items()}
    model = production_model(context)
    fit, best, draws, unit, last = model.fit, model.fit.best, model.draws, model.data.unit, model.data.years[-1]
    posterior = context.settings.production_model == "state_space"  # a posterior has no bias to correct

    def corrected(value: float, drawn: Array, unit: str = "") -> Quantity:
        bounds = percentile_interval(drawn, context.settings.interval_level, None if posterior else value)
        method = "state-space posterior" if posterior else "bias-corrected bootstrap"
        return Quantity(float(value), unit, context.interval(bounds, method))

    found = {
        "msy": corrected(best.msy, draws.msy, unit),
        "fmsy": corrected(best.fmsy, draws.fmsy, PER_YEAR),
        "bmsy": corrected(best.bmsy, draws.bmsy, unit),
        "r": corrected(2 * best.fmsy, 2 * draws.fmsy, PER_YEAR),
        "k": corrected(best.k, draws.k, unit),
        "b_over_bmsy": corrected(fit.biomass[-1] / best.bmsy, draws.biomass[:, -1] / draws.bmsy),
        "f_over_fmsy": corrected(fit.f[-1] / best.fmsy, draws.f[:, -1] / draws.fmsy),
    }
    names = ("MSY", "Fmsy", "Bmsy", "r", "K", f"B/Bmsy at the start of {last + 1}", f"F/Fmsy in {last}")
    facts = {key: found[key].value for key in ("b_over_bmsy", "f_over_fmsy")}
    summary = (
        f"Biomass at the start of {last + 1} is {number(facts['b_over_bmsy'])} of Bmsy, and F in {last} is "
        f"{number(facts['f_over_fmsy'])} of Fmsy."
    )
    caption = (
        f"Bias-corrected percentile intervals from {len(draws.fmsy)} bootstrap fits. Each starts from the best fit, "
        "so the intervals do not cover a rival optimum, nor process error. Those that 'lrpexpert run' gives do."
    )
    if posterior:
        caption = f"Central intervals from {len(draws.fmsy)} draws of the state-space model's posterior."
    values = {key: dict(zip(("value", "lower", "upper"), (q.value, *ends(q)), strict=True)) for key, q in found.items()}
    section = Section(
        id="production_intervals",
        title="Production model: intervals and residuals",
        paragraphs=[summary],
        values=values | _fit_values(model),
        tables=[
            quantity_table(context, "production_intervals", caption, zip(names, found.values(), strict=True)),
            *_series(model),
        ],
    )
    quantities = {key: replace(quantity, interval=found[key].interval) for key, quantity in plain.items()}
    return Finding(summary, facts, {}, quantities, section=section)


def _fit_values(model: AnyModel) -> dict[str, object]:
    rivals = [
        {"msy": o.msy, "k": o.k, "fmsy": o.fmsy, "objective": o.sse, "log_likelihood_drop": o.log_likelihood_drop}
        for o in model.fit.rivals
    ]
    return {
        "indices": [{"name": i.name, "q": q} for i, q in zip(model.data.indices, model.fit.q, strict=True)],
        "rivals": rivals,
    }


def _series(model: AnyModel) -> list[Table]:
    fit, unit = model.fit, model.data.unit
    residuals = [
        (
            model.data.indices[row].name,
            model.data.years[at],
            model.data.observed[row, at],
            fit.fitted[row, at],
            fit.residuals[row, at],
        )
        for row, at in np.argwhere(~np.isnan(fit.residuals)).tolist()
    ]
    heads = [
        ("index", "Index"),
        ("year", "Year"),
        ("observed", "Observed"),
        ("fitted", "Fitted"),
        ("log_residual", "Log residual"),
    ]
    columns = [
        ("year", "Year"),
        ("catch", "Catch", unit),
        ("biomass", "Biomass on 1 January", unit),
        ("f", "F", PER_YEAR),
    ]
    path = zip(
        [*model.data.years, model.data.years[-1] + 1],
        [*model.data.catch, None],
        fit.biomass,
        [*fit.f, None],
        strict=True,
    )
    return [
        table("production_residuals", "Each index value with its fit.", heads, residuals, export_only=True),
        table("production_series", "The fitted stock by year.", columns, path, export_only=True),
    ]
