"""The residuals of the stock-recruit curve that the rules use (O'Brien, Kell and Smith 2003, 3.1.1)."""

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.exhibits import band, level, line, points, table, yearly
from lrpexpert.analyses.finding import Finding
from lrpexpert.analyses.inputs import Scatter
from lrpexpert.analyses.recruitment.stock_recruit import curves
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, percent
from lrpexpert.estimators.diagnostics import runs_p
from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.recruitment.posterior import QuantilePlot, quantile_plot, standardised
from lrpexpert.record import Figure, Panel


def curve_diagnostics(context: Context) -> Finding:
    all_curves = context.once(curves)
    settings = context.settings
    fit = all_curves.chosen
    pairs = all_curves.pairs
    if np.ptp(fit.residuals) < 1e-6:
        raise CannotEstimate("The curve passes through every pair, so there are no residuals to examine.")
    scaled = standardised(fit.innovations)
    fitted = fit.curve.recruits(pairs.ssb)
    plot = quantile_plot(scaled, settings.envelope_level, settings.bootstrap_draws, context.rng("envelope"))
    adjacent = np.diff(pairs.years) == 1
    largest = int(np.abs(scaled).argmax())
    correlation = None
    if adjacent.any():
        correlation = float((scaled[1:] * scaled[:-1])[adjacent].mean() / scaled.var(ddof=1))
    outside = int(((plot.observed < plot.lower) | (plot.observed > plot.upper)).sum())
    facts = {
        "lag_one_correlation": correlation,
        "runs_p": runs_p(scaled),
        "largest_residual": scaled[largest],
        "outside_envelope": outside,
    }
    freed = "," if fit.assumptions.ar1_years is None else ", freed of autocorrelation,"
    summary = (
        f"Of the {len(scaled)} standardised residuals of the {fit.curve.form.title}{freed} {outside} fall "
        f"outside the {percent(settings.envelope_level)} envelope of the q-q plot. The largest is "
        f"{number(float(scaled[largest]), 2)}, for the {pairs.years[largest]} year class."
    )
    if correlation is not None:
        summary += f" The correlation between successive years is {correlation:.2f}."
    columns = [
        ("year_class", "Year class"),
        ("ssb", "SSB", pairs.ssb_unit),
        ("recruits", "Recruits", pairs.recruit_unit),
        ("fitted", "Fitted", pairs.recruit_unit),
        ("log_residual", "Log residual"),
        ("standardised", "Standardised"),
    ]
    rows = zip(pairs.years, pairs.ssb, pairs.recruits, fitted, fit.residuals, scaled, strict=True)
    tables = [table("recruit_residuals", "Residuals by year class.", columns, rows, export_only=True)]
    figures = [_figure(pairs, fitted, scaled, plot)]
    finding = Finding(summary, facts)
    return finding.with_section("curve_diagnostics", "Stock-recruit residuals", tables=tables, figures=figures)


def _figure(pairs: Scatter, fitted: Array, scaled: Array, plot: QuantilePlot) -> Figure:
    label = "Standardised residual"
    zero = level(0, emphasis="faint")
    by_year = yearly(dict(zip(pairs.years.tolist(), scaled.tolist(), strict=True)))
    quantiles = [
        band(plot.expected, plot.lower, plot.upper),
        line(plot.expected, plot.expected, emphasis="faint"),
        points(plot.expected, plot.observed),
    ]
    against_fit = [points(fitted, scaled), *zero]
    panels = [
        Panel(x_label=f"Fitted recruits ({pairs.recruit_unit})", y_label=label, layers=against_fit, log_x=True),
        Panel(x_label=f"SSB ({pairs.ssb_unit})", y_label=label, layers=[points(pairs.ssb, scaled), *zero]),
        Panel(x_label="Year class", x_years=True, y_label=label, layers=by_year + zero),
        Panel(x_label="Normal quantile", y_label=label, layers=quantiles),
    ]
    caption = "Residuals against the fit, SSB and time, and their q-q plot with a pointwise envelope of normal samples."
    return Figure(id="recruit_residuals", caption=caption, panels=panels, columns=2)
