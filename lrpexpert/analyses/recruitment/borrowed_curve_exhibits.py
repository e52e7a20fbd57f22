"""What a reader sees of the curve with a prior: the prior beside the posterior, and both beside the stock's own SSB."""

import math
from typing import Any

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.exhibits import band, line, points, upright
from lrpexpert.analyses.inputs import Scatter, scatter
from lrpexpert.analyses.refusals import Outcome, quantity_table, reasons
from lrpexpert.common.text import listing, number, percent, show
from lrpexpert.estimators.numerics import central_band, normal_density
from lrpexpert.estimators.recruitment.borrowing import B50Prior, BorrowedCurves
from lrpexpert.estimators.recruitment.curves import FORMS
from lrpexpert.record import Figure, Layer, Panel, Section

_POINTS = 80  # along each line


def borrowed_section(
    context: Context,
    summary: str,
    facts: dict[str, Any],
    named: dict[str, Outcome],
    prior: B50Prior,
    posterior: BorrowedCurves,
) -> Section:
    pairs = scatter(context)
    support = listing(f"{FORMS[model].title} {weight:.0%}" for model, weight in posterior.weights.items())
    method = (
        f"The prior on B50 over the unfished SSB is lognormal, with a median of {number(prior.median, 2)} and a log SD "
        f"of {number(prior.sd, 2)}. A vague one puts the unfished SSB near {number(prior.b0_median, 2)} times the "
        "highest observed. The posterior allows for runs of good and poor year classes, and for the choice of curve "
        f"({support})."
    )
    limits = (
        "The shipped prior is this program's own summary of 22 stocks of bony fish in the north-east Atlantic, each "
        "fished hard enough to show its B50. It is not a published meta-analysis. "
        f"The unfished SSB, about {show(facts['b0'], pairs.ssb_unit)}, comes from the vectors at age, which are taken "
        "as exact. They should be those of the years that gave these recruits."
    )
    caption = (
        "(a) The prior and the posterior of B50 beside the range of SSB that gave these year classes. The prior is "
        "drawn for the estimated unfished SSB. The posterior also holds the doubt about that, so it can be the wider. "
        "(b) The posterior's curves through the year classes."
    )
    panels = [_b50_panel(pairs, facts, prior, posterior), _curve_panel(context, pairs, facts["b50"], posterior)]
    return Section(
        id="borrowed_curve",
        title="Stock and recruitment, with a prior from other stocks",
        paragraphs=[summary, method, limits, *reasons(named)],
        values=facts | {"curves": posterior.weights},
        tables=[quantity_table(context, "borrowed_curve", "Posterior medians and central intervals.", named.items())],
        figures=[Figure(id="prior_and_posterior", caption=caption, panels=panels)],
    )


def _b50_panel(pairs: Scatter, facts: dict[str, Any], prior: B50Prior, posterior: BorrowedCurves) -> Panel:
    log_b50 = np.log(posterior.b50)
    centre = math.log(prior.median * facts["b0"])
    smoothing = max(0.25 * float(log_b50.std()), 0.02)
    ends = [centre - 3 * prior.sd, centre + 3 * prior.sd, *np.log([pairs.ssb.min() / 1.2, pairs.ssb.max() * 1.2])]
    under_the_posterior = np.linspace(log_b50.min() - 3 * smoothing, log_b50.max() + 3 * smoothing, _POINTS)
    x = np.union1d(np.linspace(min(ends), max(ends), _POINTS), under_the_posterior)
    density = normal_density(x[:, None], log_b50, smoothing).mean(axis=1)
    observed = [float(pairs.ssb.min()), float(pairs.ssb.max())]
    layers = [
        Layer(kind="region", x=observed, y=[None, None], tone="interval", label="SSB observed"),
        line(np.exp(x), normal_density(x, centre, prior.sd), "Prior"),
        line(np.exp(x), density, "Posterior", "strong"),
        *upright(facts["b50"], "B50"),
    ]
    return Panel(x_label=f"SSB ({pairs.ssb_unit})", y_label="Density of log B50", layers=layers, log_x=True)


def _curve_panel(context: Context, pairs: Scatter, b50: float, posterior: BorrowedCurves) -> Panel:
    level = context.settings.interval_level
    ssb = np.linspace(0, 1.05 * pairs.ssb.max(), _POINTS)
    recruits = posterior.curves.each(lambda group: group.recruits(ssb[:, None])).T
    lower, upper = central_band(recruits, level)
    layers = [
        band(ssb, lower, upper, f"{percent(level)} interval of the curve"),
        line(ssb, np.median(recruits, axis=0), "Median curve", "strong"),
        points(pairs.ssb, pairs.recruits),
        *upright(b50, "B50"),
    ]
    return pairs.panel(layers)
