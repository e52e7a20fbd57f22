"""The replacement ratio of one index against relative F, with the six-panel plot of NEFSC 2002, 2.3."""

from typing import NamedTuple

import numpy as np

from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.draws import series_draws
from lrpexpert.analyses.exhibits import bars, level, line, points, table, upright, year_panel
from lrpexpert.analyses.finding import Finding, Quantity, factor_between
from lrpexpert.analyses.inputs import on_years
from lrpexpert.analyses.proxy_index import proxy_index, which_index
from lrpexpert.analyses.widening import settling
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, show, year_ranges
from lrpexpert.estimators.diagnostics import lowess, normal_ellipse
from lrpexpert.estimators.monte_carlo import margin
from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.survey.replacement import (
    ReplacementFit,
    ReplacementLine,
    bootstrap_replacement,
    fit_replacement,
    relative_f,
)
from lrpexpert.record import Figure, Layer, Panel, Table
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import Index, Series

_REGRESSIONS = {"robust": "Robust (bisquare)", "ols": "Least squares"}


class ReplacementData(NamedTuple):
    catch: Series
    survey: Index
    years: range  # all that the two span
    unit: str  # of relative F


def replacement_data(context: Context) -> ReplacementData:
    catch = required(context.stock.catch, "catch")
    index = required(proxy_index(context), "indices")
    first = min(catch.years[0], index.years[0])
    last = max(catch.years[-1], index.years[-1])
    index_unit = "index unit" if index.unit == "index" else index.unit
    return ReplacementData(catch, index, range(first, last + 1), f"{catch.unit} per {index_unit}")


def replacement_fit(context: Context) -> ReplacementFit:
    """Ask for it through `context.once`."""
    data = replacement_data(context)
    settings = context.settings
    return fit_replacement(
        on_years(data.catch, data.years),
        on_years(data.survey, data.years),
        settings.rel_f_window,
        settings.replacement_years,
        settings.bootstrap_draws,
        context.rng("randomization"),
        settling(context),
    )


def relative_f_errors(context: Context) -> dict[int, Array]:
    """By year, draws of the true relative F over the observed, where the surveys behind it have an error."""
    data = replacement_data(context)
    window = context.settings.rel_f_window
    drawn = series_draws(context, data.survey, Measure.INDEX)
    on_all_years = np.full((len(drawn), len(data.years)), np.nan)
    on_all_years[:, np.array(data.survey.years) - data.years[0]] = drawn
    errors = {}
    for year, draws in zip(data.years, relative_f(1.0, on_all_years, window).T, strict=True):
        if np.isfinite(draws).all():
            errors[year] = draws / np.median(draws)  # as for any series, the value is the median of its draws
    return errors


def chosen_line(context: Context) -> ReplacementLine:
    fit = context.once(replacement_fit)
    if context.settings.replacement_regression == "robust":
        return fit.robust
    return fit.ols


def replacement(context: Context) -> Finding:
    fit = context.once(replacement_fit)
    _, index, years, unit = replacement_data(context)
    regression = context.settings.replacement_regression
    chosen = chosen_line(context)
    value = chosen.relative_f()
    robust = fit.robust.relative_f()
    ols = fit.ols.relative_f()
    rates = {
        "relative_f": value,
        "lowest_relative_f": fit.relative_f[fit.used].min(),
        "highest_relative_f": fit.relative_f[fit.used].max(),
        "robust": robust,
        "ols": ols,
    }
    disagreement = None
    if robust and ols:
        disagreement = factor_between(robust, ols) - 1
    facts = rates | {
        "years": fit.used.sum(),
        "slope": chosen.slope,
        "p": fit.p,
        "p_margin": margin(fit.p, context.settings.significance),
        "disagreement": disagreement,
    }
    outcome = "It does not fall as relative F rises."
    if value:
        outcome = f"It is 1 at a relative F of {show(value, unit)}."
    summary = (
        f"The replacement ratio of {index.name} was regressed on relative F over {fit.used.sum()} years "
        f"({_REGRESSIONS[regression].lower()}; correlation {number(fit.correlation, 2)}). {outcome}"
    )
    notes = [*which_index(context), *_left_out(fit, index, years)]
    quantity: Quantity | CannotEstimate = CannotEstimate("The replacement ratio does not fall as relative F rises.")
    if value:
        total = context.settings.bootstrap_draws
        draws = bootstrap_replacement(fit, regression == "robust", total, context.rng("replacement"))
        failed = int(np.isnan(draws).sum())
        if failed:
            notes.append(f"In {failed} of {total} bootstrap draws there was no falling line; they were left out.")
        interval = context.interval_of(draws, "block bootstrap")
        history = {year: f for year, f in zip(years, fit.relative_f.tolist(), strict=True) if f >= 0}
        quantity = Quantity(value, unit, interval, draws=draws, history=history)
    finding = Finding(summary, facts, dict.fromkeys(rates, unit), {"relative_f": quantity}, notes)
    tables = [_regressions(fit, unit)]
    figures = [_six_panels(context, fit, chosen)]
    return finding.with_section(
        "replacement", "Replacement ratio", tables=tables, figures=figures, references=["nefsc2002"]
    )


def _regressions(fit: ReplacementFit, unit: str) -> Table:
    caption = (
        "The line log(replacement ratio) = a + b log(relative F). One that does not fall has no replacement point."
    )
    columns = [("regression", "Regression"), ("a", "a"), ("b", "b"), ("relative_f", "Relative F at replacement", unit)]
    lines = {"robust": fit.robust, "ols": fit.ols}
    rows = [(_REGRESSIONS[name], fitted.intercept, fitted.slope, fitted.relative_f()) for name, fitted in lines.items()]
    return table("regressions", caption, columns, rows)


def _left_out(fit: ReplacementFit, index: Index, years: range) -> list[str]:
    notes = []
    missed = set(range(index.years[0], index.years[-1])) - set(index.years)
    if missed:
        notes.append(f"There was no survey in {year_ranges(missed)}; windows that hold those years have no mean.")
    zeros = [year for year, value in index.by_year().items() if value == 0]
    if zeros:
        notes.append(f"The index is zero in {year_ranges(zeros)}: that counts in the means, but its ratio has no log.")
    unfished = np.array(years)[fit.relative_f == 0]
    if unfished.size:
        notes.append(f"The catch is zero in {year_ranges(unfished)}, which has no log and is left out of the line.")
    return notes


def _smoothed(years: Array, values: Array) -> list[Layer]:
    known = values > 0
    smooth = np.exp(lowess(years[known], np.log(values[known])))
    return [points(years[known], values[known]), line(years[known], smooth)]


def _regression_layers(fit: ReplacementFit, fitted: ReplacementLine) -> list[Layer]:
    relative_f = fit.relative_f[fit.used]
    ratio = fit.ratio[fit.used]
    ends = np.array([relative_f.min(), relative_f.max()])
    ellipse = np.exp(normal_ellipse(np.log(relative_f), np.log(ratio)))
    return [
        points(relative_f, ratio),
        line(ends, np.exp(fitted.intercept + fitted.slope * np.log(ends)), emphasis="strong"),
        line(ellipse[0], ellipse[1], emphasis="faint"),
    ]


def _phase_layers(years: Array, relative_f: Array, survey: Array) -> list[Layer]:
    """The index against relative F in time order, with the first and last years named."""
    known = (relative_f > 0) & (survey > 0)
    ends = np.flatnonzero(known)[[0, -1]]
    names = [str(year) for year in years[ends]]
    return [
        line(relative_f[known], survey[known], emphasis="faint"),
        points(relative_f[known], survey[known]),
        Layer(kind="text", x=relative_f[ends].tolist(), y=survey[ends].tolist(), texts=names),
    ]


def _f_to_mark(fit: ReplacementFit, fitted: ReplacementLine) -> float | None:
    """Relative F at replacement, unless it is so far from the data that it would squash them."""
    value = fitted.relative_f()
    observed = fit.relative_f[fit.used]
    if value and observed.min() / 3 <= value <= observed.max() * 3:
        return value
    return None


def _six_panels(context: Context, fit: ReplacementFit, fitted: ReplacementLine) -> Figure:
    catch, index, span, unit = replacement_data(context)
    years = np.array(span)
    survey = on_years(index, span)
    at_replacement = _f_to_mark(fit, fitted)
    ratio_of_one = level(1, emphasis="faint")
    regression = _regression_layers(fit, fitted) + ratio_of_one + upright(at_replacement)
    phase = _phase_layers(years, fit.relative_f, survey) + upright(at_replacement)
    f_label = f"Relative F ({unit})"
    ratio_label = "Replacement ratio"
    index_label = f"Index ({index.unit})"
    panels = [
        Panel(title="A", x_label=f_label, y_label=ratio_label, layers=regression, log_x=True, log_y=True),
        year_panel(ratio_label, _smoothed(years, fit.ratio) + ratio_of_one, title="B", log_y=True),
        Panel(title="C", x_label=f_label, y_label=index_label, layers=phase, log_x=True, log_y=True),
        year_panel(index_label, _smoothed(years, survey), title="D", log_y=True),
        year_panel(f"Catch ({catch.unit})", [bars(catch.years, catch.values)], title="E"),
        year_panel(f_label, _smoothed(years, fit.relative_f) + level(at_replacement), title="F", log_y=True),
    ]
    caption = (
        f"The replacement ratio method for {index.name} (after NEFSC 2002, 2.3). A: the ratio against relative F, with "
        "the fitted line and a 68% ellipse. B, D, F: trends with lowess smooths. C: the index against relative F, in "
        "time order. E: catch. Straight lines mark a ratio of 1 and the relative F that gives it."
    )
    return Figure(id="replacement", caption=caption, panels=panels, columns=2)
