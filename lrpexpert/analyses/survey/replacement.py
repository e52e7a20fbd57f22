"""The replacement ratio of one index against relative F, with the six-panel plot of NEFSC 2002, 2.3."""

import numpy as np

from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.exhibits import level, line, points, table, upright
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.inputs import on_years
from lrpexpert.analyses.proxy_index import proxy_index, which_index
from lrpexpert.analyses.widening import settling
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, show, year_ranges
from lrpexpert.estimators.diagnostics import lowess, normal_ellipse
from lrpexpert.estimators.monte_carlo import margin
from lrpexpert.estimators.numerics import Array, percentile_interval
from lrpexpert.estimators.survey.replacement import (
    ReplacementFit,
    ReplacementLine,
    bootstrap_replacement,
    fit_replacement,
)
from lrpexpert.record import Figure, Layer, Panel, Section
from lrpexpert.stock.model import Index, Series

_REGRESSIONS = {"robust": "Robust (bisquare)", "ols": "Least squares"}


def replacement_data(context: Context) -> tuple[Series, Index, range, str]:
    """The catch, the index, the years that they span, and the unit of relative F."""
    catch, index = required(context.stock.catch, "catch"), required(proxy_index(context), "indices")
    years = range(min(catch.years[0], index.years[0]), max(catch.years[-1], index.years[-1]) + 1)
    return catch, index, years, f"{catch.unit} per {'index unit' if index.unit == 'index' else index.unit}"


def replacement_fit(context: Context) -> ReplacementFit:
    """Ask for it through `context.once`."""
    (catch, index, years, _), settings = replacement_data(context), context.settings
    options = settings.rel_f_window, settings.replacement_years, settings.bootstrap_draws
    return fit_replacement(
        on_years(catch, years), on_years(index, years), *options, context.rng("randomization"), settling(context)
    )


def chosen_line(context: Context) -> ReplacementLine:
    fit = context.once(replacement_fit)
    return fit.robust if context.settings.replacement_regression == "robust" else fit.ols


def replacement(context: Context) -> Finding:
    fit, (_, index, years, unit) = context.once(replacement_fit), replacement_data(context)
    regression = context.settings.replacement_regression
    lines, chosen = {"robust": fit.robust, "ols": fit.ols}, chosen_line(context)
    value, robust, ols = chosen.relative_f(), fit.robust.relative_f(), fit.ols.relative_f()
    rates = {
        "relative_f": value,
        "lowest_relative_f": fit.relative_f[fit.used].min(),
        "highest_relative_f": fit.relative_f[fit.used].max(),
        "robust": robust,
        "ols": ols,
    }
    disagreement = max(robust, ols) / min(robust, ols) - 1 if robust and ols else None
    facts = rates | {
        "years": fit.used.sum(),
        "slope": chosen.slope,
        "p": fit.p,
        "p_margin": margin(fit.p, context.settings.significance),
        "disagreement": disagreement,
    }
    outcome = f"It is 1 at a relative F of {show(value, unit)}." if value else "It does not fall as relative F rises."
    summary = (
        f"The replacement ratio of {index.name} was regressed on relative F over {fit.used.sum()} years "
        f"({_REGRESSIONS[regression].lower()}; correlation {number(fit.correlation, 2)}). {outcome}"
    )
    notes = [*which_index(context), *_left_out(fit, index, years)]
    quantity: Quantity | CannotEstimate = CannotEstimate("The replacement ratio does not fall as relative F rises.")
    if value:
        total = context.settings.bootstrap_draws
        draws = bootstrap_replacement(fit, regression == "robust", total, context.rng("replacement"))
        if failed := int(np.isnan(draws).sum()):
            notes.append(f"In {failed} of {total} bootstrap draws there was no falling line; they were left out.")
        interval = context.interval(percentile_interval(draws, context.settings.interval_level), "block bootstrap")
        history = {year: f for year, f in zip(years, fit.relative_f.tolist(), strict=True) if f >= 0}
        quantity = Quantity(value, unit, interval, draws=draws, history=history)
    regressions = table(
        "regressions",
        "The line log(replacement ratio) = a + b log(relative F). One that does not fall has no replacement point.",
        [("regression", "Regression"), ("a", "a"), ("b", "b"), ("relative_f", "Relative F at replacement", unit)],
        [(_REGRESSIONS[name], fitted.intercept, fitted.slope, fitted.relative_f()) for name, fitted in lines.items()],
    )
    section = Section(
        id="replacement",
        title="Replacement ratio",
        paragraphs=[summary, *notes],
        values=facts,
        tables=[regressions],
        references=["nefsc2002"],
        figures=[_six_panels(context, fit, chosen)],
    )
    return Finding(summary, facts, dict.fromkeys(rates, unit), {"relative_f": quantity}, tuple(notes), section)


def _left_out(fit: ReplacementFit, index: Index, years: range) -> list[str]:
    calendar, notes = np.array(years), []
    if missed := set(range(index.years[0], index.years[-1])) - set(index.years):
        notes.append(f"There was no survey in {year_ranges(missed)}; windows that hold those years have no mean.")
    if zeros := [year for year, value in index.by_year().items() if value == 0]:
        notes.append(f"The index is zero in {year_ranges(zeros)}: that counts in the means, but its ratio has no log.")
    if (unfished := calendar[fit.relative_f == 0]).size:
        notes.append(f"The catch is zero in {year_ranges(unfished)}, which has no log and is left out of the line.")
    return notes


def _smoothed(years: Array, values: Array) -> list[Layer]:
    known = values > 0
    smooth = np.exp(lowess(years[known], np.log(values[known])))
    return [points(years[known], values[known]), line(years[known], smooth)]


def _six_panels(context: Context, fit: ReplacementFit, fitted: ReplacementLine) -> Figure:
    catch, index, span, unit = replacement_data(context)
    years, survey = np.array(span), on_years(index, span)
    rate, ratio = fit.relative_f[fit.used], fit.ratio[fit.used]
    ends, value = np.array([rate.min(), rate.max()]), fitted.relative_f()
    shown = value if value and ends[0] / 3 <= value <= ends[1] * 3 else None
    both, one = (fit.relative_f > 0) & (survey > 0), level(1, emphasis="faint")
    rel_f, psi, abundance = f"Relative F ({unit})", "Replacement ratio", f"Index ({index.unit})"
    ellipse = np.exp(normal_ellipse(np.log(rate), np.log(ratio)))
    regression = [
        points(rate, ratio),
        line(ends, np.exp(fitted.intercept + fitted.slope * np.log(ends)), emphasis="strong"),
        line(ellipse[0], ellipse[1], emphasis="faint"),
    ]
    phase = [line(fit.relative_f[both], survey[both], emphasis="faint"), points(fit.relative_f[both], survey[both])]
    last = years[both][[0, -1]] - years[0]
    phase.append(
        Layer(
            kind="text", x=fit.relative_f[last].tolist(), y=survey[last].tolist(), texts=[str(y) for y in years[last]]
        )
    )
    landed = Layer(kind="bars", x=list(catch.years), y=list(catch.values))
    panels = [
        Panel(title="A", x_label=rel_f, y_label=psi, layers=regression + one + upright(shown), log_x=True, log_y=True),
        Panel(
            title="B", x_label="Year", x_years=True, y_label=psi, layers=_smoothed(years, fit.ratio) + one, log_y=True
        ),
        Panel(title="C", x_label=rel_f, y_label=abundance, layers=phase + upright(shown), log_x=True, log_y=True),
        Panel(title="D", x_label="Year", x_years=True, y_label=abundance, layers=_smoothed(years, survey), log_y=True),
        Panel(title="E", x_label="Year", x_years=True, y_label=f"Catch ({catch.unit})", layers=[landed]),
        Panel(
            title="F",
            x_label="Year",
            x_years=True,
            y_label=rel_f,
            layers=_smoothed(years, fit.relative_f) + level(shown),
            log_y=True,
        ),
    ]
    caption = (
        f"The replacement ratio method for {index.name} (after NEFSC 2002, 2.3). A: the ratio against relative F, with "
        "the fitted line and a 68% ellipse. B, D, F: trends with lowess smooths. C: the index against relative F, in "
        "time order. E: catch. Straight lines mark a ratio of 1 and the relative F that gives it."
    )
    return Figure(id="replacement", caption=caption, panels=panels, columns=2)
