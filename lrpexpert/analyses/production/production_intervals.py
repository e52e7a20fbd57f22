"""The production fit in full: bias-corrected intervals as ASPIC gives them, and every residual."""

from dataclasses import replace
from itertools import zip_longest

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.exhibits import table
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.production.model import AnyModel, production_model
from lrpexpert.analyses.refusals import ends, quantity_table, result_or_raise
from lrpexpert.common.text import number
from lrpexpert.estimators.numerics import Array, percentile_interval
from lrpexpert.record import Table


def production_intervals(context: Context) -> Finding:
    uncorrected = context.run("production").quantities
    limits = {key: result_or_raise(quantity) for key, quantity in uncorrected.items()}
    model = production_model(context)
    fit = model.fit
    best = fit.best
    draws = model.draws
    unit = model.data.unit
    last = model.data.years[-1]
    posterior = context.settings.production_model == "state_space"  # a posterior has no bias to correct

    def corrected(value: float, drawn: Array, unit: str = "") -> Quantity:
        if posterior:
            return Quantity(float(value), unit, context.interval_of(drawn, "state-space posterior"))
        bounds = percentile_interval(drawn, context.settings.interval_level, estimate=value)
        return Quantity(float(value), unit, context.interval(bounds, "bias-corrected bootstrap"))

    estimates = {
        "msy": corrected(best.msy, draws.msy, unit),
        "fmsy": corrected(best.fmsy, draws.fmsy, PER_YEAR),
        "bmsy": corrected(best.bmsy, draws.bmsy, unit),
        "r": corrected(2 * best.fmsy, 2 * draws.fmsy, PER_YEAR),
        "k": corrected(best.k, draws.k, unit),
        "b_over_bmsy": corrected(fit.biomass[-1] / best.bmsy, draws.biomass[:, -1] / draws.bmsy),
        "f_over_fmsy": corrected(fit.f[-1] / best.fmsy, draws.f[:, -1] / draws.fmsy),
    }
    names = ("MSY", "Fmsy", "Bmsy", "r", "K", f"B/Bmsy at the start of {last + 1}", f"F/Fmsy in {last}")
    facts = {key: estimates[key].value for key in ("b_over_bmsy", "f_over_fmsy")}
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
    values: dict[str, object] = {}
    for key, estimate in estimates.items():
        lower, upper = ends(estimate)
        values[key] = {"value": estimate.value, "lower": lower, "upper": upper}
    intervals = quantity_table(context, "production_intervals", caption, zip(names, estimates.values(), strict=True))
    quantities = {key: replace(quantity, interval=estimates[key].interval) for key, quantity in limits.items()}
    return Finding(summary, facts, quantities=quantities).with_section(
        "production_intervals",
        "Production model: intervals and residuals",
        values=values | _fit_values(model),
        tables=[intervals, _residuals_table(model), _stock_table(model)],
    )


def _fit_values(model: AnyModel) -> dict[str, object]:
    rivals = [
        {
            "msy": rival.msy,
            "k": rival.k,
            "fmsy": rival.fmsy,
            "objective": rival.sse,
            "log_likelihood_drop": rival.log_likelihood_drop,
        }
        for rival in model.fit.rivals
    ]
    indices = [{"name": index.name, "q": q} for index, q in zip(model.data.indices, model.fit.q, strict=True)]
    return {"indices": indices, "rivals": rivals}


def _residuals_table(model: AnyModel) -> Table:
    fit = model.fit
    data = model.data
    rows = []
    for row, column in np.argwhere(~np.isnan(fit.residuals)).tolist():
        values = (data.observed[row, column], fit.fitted[row, column], fit.residuals[row, column])
        rows.append((data.indices[row].name, data.years[column], *values))
    columns = [
        ("index", "Index"),
        ("year", "Year"),
        ("observed", "Observed"),
        ("fitted", "Fitted"),
        ("log_residual", "Log residual"),
    ]
    return table("production_residuals", "Each index value with its fit.", columns, rows, export_only=True)


def _stock_table(model: AnyModel) -> Table:
    """The last row is the year after the last catch, which has only a biomass."""
    data = model.data
    years = range(data.years[0], data.years[-1] + 2)
    rows = zip_longest(years, data.catch, model.fit.biomass, model.fit.f)
    columns = [
        ("year", "Year"),
        ("catch", "Catch", data.unit),
        ("biomass", "Biomass on 1 January", data.unit),
        ("f", "F", PER_YEAR),
    ]
    return table("production_series", "The fitted stock by year.", columns, rows, export_only=True)
