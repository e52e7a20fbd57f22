"""Posterior intervals, by MCMC, for the stock-recruit curve that the rules use."""

import numpy as np

from lrpexpert.analyses.age_based.msy import msy_draws
from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.inputs import absolute_schedule
from lrpexpert.analyses.recruitment.stock_recruit import curves, no_optimum
from lrpexpert.analyses.refusals import Outcome, attempt, ends, quantity_table, reasons, result_or_raise, value
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.recruitment.posterior import CHAINS, sample_posterior

_NAMES = {"b50": "B50", "fmsy": "Fmsy", "bmsy": "Bmsy"}


def curve_posterior(context: Context) -> Finding:
    all_curves = context.once(curves)
    settings = context.settings
    fit = all_curves.chosen
    unit = all_curves.pairs.ssb_unit
    if fit.b50 is None:
        raise no_optimum(fit)
    posterior = sample_posterior(
        fit,
        settings.mcmc_steps,
        context.rng("posterior"),
        highest_r_hat=settings.mcmc_r_hat,
        least_effective_size=settings.mcmc_effective_size,
        bound_level=settings.mcmc_bound_level,
    )
    steady = attempt(lambda: msy_draws(absolute_schedule(context), posterior.curves))
    quantities: dict[str, Outcome] = {
        "b50": attempt(lambda: _median(context, posterior.curves.b50, unit)),
        "fmsy": attempt(lambda: _median(context, result_or_raise(steady)[0], PER_YEAR)),
        "bmsy": attempt(lambda: _median(context, result_or_raise(steady)[1], unit)),
    }
    facts = {"r_hat": posterior.r_hat, "effective_size": round(posterior.effective_size)}
    summary = (
        f"The posterior of the {fit.curve.form.title} comes from {CHAINS} chains of {settings.mcmc_steps} steps. "
        f"They converged: R-hat is {posterior.r_hat:.3f} and the effective sample size {facts['effective_size']}."
    )
    named = {_NAMES[key]: quantity for key, quantity in quantities.items()}
    values: dict[str, object] = dict(facts)
    for key, quantity in quantities.items():
        lower, upper = ends(quantity)
        values[key] = {"median": value(quantity), "lower": lower, "upper": upper}
    tables = [quantity_table(context, "posterior", "Posterior medians and central intervals.", named.items())]
    finding = Finding(summary, facts, quantities=quantities, notes=reasons(named))
    return finding.with_section("curve_posterior", "Posterior intervals", values=values, tables=tables)


def _median(context: Context, drawn: Array, unit: str) -> Quantity:
    draws = np.where(np.isnan(drawn), np.inf, drawn)  # a curve with no peak puts it beyond every finite value
    median = float(np.quantile(draws, 0.5, method="lower"))
    if not 0 < median < np.inf:
        raise CannotEstimate("On most of the posterior's curves it does not exist.")
    return Quantity(median, unit, context.interval_of(draws, "posterior"), draws=draws)
