"""The tables and figures of a production fit."""

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.exhibits import band, bars, level, line, points, table, year_panel
from lrpexpert.analyses.production.model import AnyModel
from lrpexpert.common.text import listing, percent
from lrpexpert.estimators.numerics import central_band, normal_quantile
from lrpexpert.estimators.production.state_space import StateSpaceFit
from lrpexpert.record import Figure, Layer, Table

_INDICES_IN_A_FIGURE = 3
_MOST_OPTIMA = 5


def tables(model: AnyModel) -> list[Table]:
    return [_optima(model), _indices(model)]


def figures(context: Context, model: AnyModel) -> list[Figure]:
    firsts = range(0, len(model.data.indices), _INDICES_IN_A_FIGURE)
    interval_level = context.settings.interval_level
    return [*(_fits(model, first, interval_level) for first in firsts), _trajectory(model, interval_level)]


def _optima(model: AnyModel) -> Table:
    columns = [
        ("msy", "MSY", model.data.unit),
        ("k", "K", model.data.unit),
        ("fmsy", "Fmsy", PER_YEAR),
        ("initial_depletion", "B1/K"),
        ("objective", "Sum of squares"),
        ("log_likelihood_drop", "Log-likelihood below best"),
        ("at_bound", "On a bound"),
    ]
    rows = []
    for optimum in (model.fit.best, *model.fit.rivals)[:_MOST_OPTIMA]:
        estimates = (optimum.msy, optimum.k, optimum.fmsy, optimum.initial_depletion)
        at_bound = ", ".join(optimum.at_bound) or "no"
        rows.append((*estimates, optimum.sse, optimum.log_likelihood_drop, at_bound))
    caption = "Optima of the Schaefer model dB/dt = r B (1 - B/K) - F B, best first. Fmsy = r/2 and Bmsy = K/2."
    return table("optima", caption, columns, rows)


def _indices(model: AnyModel) -> Table:
    columns = [("index", "Index"), ("timing", "Timing"), ("weight", "Weight"), ("years", "Years"), ("q", "q")]
    rows = []
    for index, q, residuals in zip(model.data.indices, model.fit.q, model.fit.residuals, strict=True):
        years = np.isfinite(residuals).sum()
        rmse = np.sqrt(np.nanmean(residuals**2))
        rows.append((index.name, index.timing, index.weight, years, q, rmse))
    caption = f"The fit to each index. Catchability q is in that index's unit per {model.data.unit} of biomass."
    return table("indices", caption, [*columns, ("rmse", "Root mean square log residual")], rows)


def _fits(model: AnyModel, first: int, interval_level: float) -> Figure:
    panels = []
    for row in range(first, min(first + _INDICES_IN_A_FIGURE, len(model.data.indices))):
        index = model.data.indices[row]
        years = model.data.years
        layers = [_observed(model, row, interval_level), line(years, model.fit.fitted[row], "Fitted", "strong")]
        panels.append(year_panel(f"Index ({index.unit})", layers, title=index.name))
        layers = [bars(years, model.fit.residuals[row]), *level(0, emphasis="faint")]
        panels.append(year_panel("Log residual", layers, title=index.name))
    names = listing(index.name for index in model.data.indices[first : first + _INDICES_IN_A_FIGURE])
    caption = f"{names}: the fit of the production model (left), and the residuals (right)."
    if not np.isnan(model.data.log_sds[first : first + _INDICES_IN_A_FIGURE]).all():
        caption += f" Bars on the index are lognormal {percent(interval_level)} intervals from each year's own error."
    return Figure(id=f"production_fit_{first // _INDICES_IN_A_FIGURE + 1}", caption=caption, panels=panels, columns=2)


def _observed(model: AnyModel, row: int, interval_level: float) -> Layer:
    """With a bar in each year that has its own error."""
    years = model.data.years
    values = model.data.observed[row]
    log_sds = model.data.log_sds[row]
    if np.isnan(log_sds).all():
        return points(years, values, "Observed")
    reach = np.exp(normal_quantile(interval_level) * log_sds)
    lower = (values / reach).tolist()
    upper = (values * reach).tolist()
    return Layer(kind="ranges", label="Observed", x=list(years), y=values.tolist(), low=lower, y2=upper)


def _trajectory(model: AnyModel, interval_level: float) -> Figure:
    fit = model.fit
    draws = model.draws
    panels = []
    for label, path, drawn in (
        ("B / Bmsy", fit.biomass / fit.best.bmsy, draws.biomass / draws.bmsy[:, None]),
        ("F / Fmsy", fit.f / fit.best.fmsy, draws.f / draws.fmsy[:, None]),
    ):
        years = model.data.years[0] + np.arange(len(path))
        layers = [line(years, path, emphasis="strong"), *level(1, emphasis="faint")]
        if len(drawn):
            layers.insert(0, band(years, *central_band(drawn, interval_level)))
        panels.append(year_panel(label, layers))
    bands = "bootstrap bands, which take the model as true"
    if isinstance(fit, StateSpaceFit):
        bands = "bands of the posterior"
    caption = f"Biomass on 1 January and F, relative to MSY, with {percent(interval_level)} {bands}."
    return Figure(id="production_trajectory", caption=caption, panels=panels, columns=2)
