"""What only a state-space fit has to show: priors beside posteriors, one-step residuals and a retrospective."""

from dataclasses import dataclass

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.exhibits import bars, level, line, points, table, year_panel
from lrpexpert.analyses.production.evidence import peels
from lrpexpert.analyses.production.model import state_space_model, state_space_priors
from lrpexpert.common.text import percent
from lrpexpert.estimators.numerics import Array, central_band, normal_density, normal_quantile
from lrpexpert.estimators.production.state_space_checks import one_step_residuals
from lrpexpert.record import Figure, Panel, Table

_MOST_PANELS = 6


@dataclass(frozen=True)
class _Parameter:
    name: str
    unit: str | None
    prior: tuple[float, float]  # the median, and the SD of the logarithm
    value: float
    draws: Array


def _parameters(context: Context) -> list[_Parameter]:
    model = context.once(state_space_model)
    priors = state_space_priors(context)
    fit = model.fit
    draws = fit.draws
    data = model.data
    k_multiple, k_sd = priors.k_over_highest_catch
    k_prior = (k_multiple * data.catch.max(), k_sd)
    parameters = [
        _Parameter("r", PER_YEAR, priors.r, 2 * fit.best.fmsy, 2 * draws.fmsy),
        _Parameter("K", data.unit, k_prior, fit.best.k, draws.k),
        _Parameter("B1/K", None, priors.initial_depletion, fit.best.initial_depletion, draws.biomass[:, 0] / draws.k),
        _Parameter("Process SD", None, priors.process_sd, fit.process_sd, draws.process_sd),
        _Parameter("SD of steps in log F", None, priors.f_step_sd, fit.f_step_sd, draws.f_step_sd),
    ]
    estimated = fit.problem.extra_sd(fit.index_sd)
    drawn = fit.problem.extra_sd(draws.index_sd)
    for row, index in enumerate(data.indices):
        name = f"Error SD, {index.name}"
        if fit.problem.design_sd[row]:
            name = f"Extra error SD, {index.name}"
        parameters.append(_Parameter(name, None, priors.index_sd, estimated[row], drawn[:, row]))
    return parameters


def figures(context: Context) -> list[Figure]:
    return [_priors_figure(context), *_residual_figures(context), *_retrospective(context)]


def priors_table(context: Context) -> Table:
    interval_level = context.settings.interval_level
    rows = []
    for parameter in _parameters(context):
        median, log_sd = parameter.prior
        reach = np.exp(normal_quantile(interval_level) * log_sd)
        prior = (median, median / reach, median * reach)
        posterior = central_band(parameter.draws, interval_level)
        rows.append((parameter.name, *prior, parameter.value, *posterior, parameter.unit))
    columns = [("parameter", "Parameter"), ("prior", "Prior"), ("prior_lower", "From"), ("prior_upper", "To")]
    columns += [("estimate", "Estimate"), ("lower", "From"), ("upper", "To"), ("unit", "Unit")]
    caption = (
        "The state-space model (after Pedersen and Berg 2017): each prior's median and the estimate, each with its "
        f"{percent(interval_level)} interval. Where the two are alike, the data have said little."
    )
    return table("priors", caption, columns, rows)


def _priors_figure(context: Context) -> Figure:
    panels = []
    for parameter in _parameters(context)[:4]:
        median, sd = parameter.prior
        centre = np.log(median)
        logs = np.log(parameter.draws)
        grid = np.linspace(min(centre - 2.5 * sd, logs.min()), max(centre + 2.5 * sd, logs.max()), 90)
        smoothing = max(logs.std() / 3, (grid[1] - grid[0]) / 2)
        posterior = normal_density(grid[:, None], logs[:2000], smoothing).mean(axis=1)
        layers = [
            line(np.exp(grid), normal_density(grid, centre, sd), "Prior"),
            line(np.exp(grid), posterior, "Posterior", "strong"),
        ]
        label = f"{parameter.name} ({parameter.unit})" if parameter.unit else parameter.name
        panels.append(Panel(x_label=label, y_label="Density", layers=layers, log_x=True))
    return Figure(id="priors", caption="The state-space model's priors and posteriors.", panels=panels, columns=2)


def _residual_figures(context: Context) -> list[Figure]:
    model = context.once(state_space_model)
    data = model.data
    years = np.array(data.years)
    names = [*(index.name for index in data.indices), "Catch"]
    seen = [*(years[np.isfinite(row)] for row in data.observed), years[data.catch > 0]]
    panels = []
    for name, when, residuals in zip(names, seen, one_step_residuals(model.fit), strict=True):
        if not len(residuals):
            continue
        predicted = when[-len(residuals) :]  # the first catches have no residual
        layers = [bars(predicted, residuals), *level(0, emphasis="faint")]
        panels.append(year_panel("Standard deviations", layers, title=name))
    caption = "Each value against its prediction from earlier data. These should be without runs, and mostly within 2."
    return [
        Figure(id=f"one_step_{page}", caption=caption, panels=panels[first : first + _MOST_PANELS], columns=2)
        for page, first in enumerate(range(0, len(panels), _MOST_PANELS), 1)
    ]


def _retrospective(context: Context) -> list[Figure]:
    model = context.once(state_space_model)
    peeled = context.once(peels)
    if not len(peeled.years_left_out):
        return []
    fit = model.fit
    panels = []
    shown = 2 * int(peeled.years_left_out.max()) + 5
    for label, full, ends in (
        ("B / Bmsy", fit.biomass / fit.best.bmsy, peeled.b_over_bmsy),
        ("F / Fmsy", fit.f / fit.best.fmsy, peeled.f_over_fmsy),
    ):
        years = model.data.years[0] + np.arange(len(full))
        layers = [
            line(years[-shown:], full[-shown:], "All years", "strong"),
            points(years[-1] - peeled.years_left_out, ends, "Data up to then"),
        ]
        panels.append(year_panel(label, layers))
    caption = "The fit to all years, and the last estimate of each fit that leaves out the later ones."
    return [Figure(id="production_retrospective", caption=caption, panels=panels, columns=2)]
