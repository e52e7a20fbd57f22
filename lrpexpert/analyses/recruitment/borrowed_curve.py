"""B50, Fmsy and Bmsy from one posterior of the stock-recruit curve, with a prior on B50/B0 from other stocks."""

import math
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.draws import even_order
from lrpexpert.analyses.finding import DrawnCurves, DrawnPairs, Finding, Quantity
from lrpexpert.analyses.inputs import Scatter, absolute_schedule, scatter
from lrpexpert.analyses.recruitment.borrowed_curve_exhibits import borrowed_section
from lrpexpert.analyses.refusals import Outcome, attempt, result_or_raise, value
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, show
from lrpexpert.estimators.age_based.yield_per_recruit import Schedule, f_max, f_spr_if_any
from lrpexpert.estimators.numerics import Array, floats
from lrpexpert.estimators.recruitment.borrowing import FORMS_WITH_A_PRIOR, B50Prior, BorrowedCurves, b50_with_prior

_NAMES = {"b50": "B50", "fmsy": "Fmsy", "bmsy": "Bmsy"}
_NUDGE = 0.2  # in log recruits per spawner, to find how an estimate follows them


def borrowed_curve(context: Context) -> Finding:
    life = absolute_schedule(context)
    pairs = scatter(context)
    prior = _prior(context)
    posterior = b50_with_prior(pairs.years, pairs.ssb, pairs.recruits, life, prior)
    # One order for all three, so that a row is one curve. Any run of rows is spread through the posterior of B50.
    by_b50 = np.argsort(np.round(posterior.b50 / pairs.ssb.max(), 9), kind="stable")
    order = by_b50[even_order(len(by_b50), "biomass limit")]
    nudged = cache(partial(_nudged, pairs, life, prior))
    quantities: dict[str, Outcome] = {}
    for name in _NAMES:
        unit = PER_YEAR if name == "fmsy" else pairs.ssb_unit
        refit = partial(_refit, name, pairs, nudged)
        quantities[name] = attempt(partial(_quantity, context, getattr(posterior, name)[order], unit, refit))
    if isinstance(quantities["fmsy"], CannotEstimate):
        quantities["bmsy"] = quantities["fmsy"]
    b50 = result_or_raise(quantities["b50"]).value
    facts = _facts(context, pairs, prior, posterior, b50)
    facts["fmsy"] = value(quantities["fmsy"])
    facts["fmax"] = f_max(life)
    facts["f40"] = f_spr_if_any(life, 40)
    units = dict.fromkeys(("b50", "b50_below_the_data", "b0", "lowest_ssb", "highest_ssb"), pairs.ssb_unit)
    units |= dict.fromkeys(("fmsy", "fmax", "f40"), PER_YEAR)
    summary = (
        f"With a prior from other stocks, B50 is {show(b50, pairs.ssb_unit)}. The prior puts it at "
        f"{number(prior.median, 2)} of the unfished SSB, and the posterior at {number(facts['share'], 2)}."
    )
    named = {_NAMES[name]: quantity for name, quantity in quantities.items()}
    section = borrowed_section(context, summary, facts, named, prior, posterior)
    return Finding(summary, facts, units, quantities, section=section, curves=DrawnCurves(posterior.curves, order))


def _prior(context: Context) -> B50Prior:
    settings = context.settings
    if settings.change_point:
        raise CannotEstimate("The setting change_point imposes B50, so there is nothing to borrow.")
    forms = FORMS_WITH_A_PRIOR if settings.sr_model == "auto" else (settings.sr_model,)
    return B50Prior(
        median=settings.prior_b50_over_b0,
        sd=settings.prior_b50_over_b0_sd,
        b0_median=settings.prior_b0,
        b0_sd=settings.prior_b0_sd,
        correlation=settings.prior_correlation,
        correlation_sd=settings.prior_correlation_sd,
        forms=dict.fromkeys(forms, 1.0),
    )


def _quantity(context: Context, draws: Array, unit: str, refit: Callable[[DrawnPairs], Array]) -> Quantity:
    median = float(np.median(draws))
    if not 0 < median < math.inf:
        raise CannotEstimate("On most of the posterior's curves, equilibrium yield has no peak.")
    interval = context.interval_of(draws, "posterior, with a prior from other stocks")
    return Quantity(median, unit, interval, draws=draws, refit=refit)


def _facts(context: Context, pairs: Scatter, prior: B50Prior, posterior: BorrowedCurves, b50: float) -> dict[str, Any]:
    log_shares = np.log(posterior.b50 / posterior.b0)
    share = math.exp(np.median(log_shares))
    # Data that show no plateau fix the share, but not B0. Data that show no fall fix B0, but not the share.
    variance = max(log_shares.var(), np.log(posterior.b50).var())
    return {
        "b50": b50,
        "b50_below_the_data": b50 if b50 < pairs.ssb.min() else None,
        "b0": float(np.median(posterior.b0)),
        "share": share,
        "shift": abs(math.log(share / prior.median)) / prior.sd,
        "variance_left": float(variance) / prior.sd**2,
        "lowest_ssb": float(pairs.ssb.min()),
        "highest_ssb": float(pairs.ssb.max()),
        "recruit_age_given": required(context.stock.recruits, "recruits").age is not None,
    }


def _nudged(pairs: Scatter, life: Schedule, prior: B50Prior) -> list[BorrowedCurves]:
    """The posterior with fewer recruits in every year, and with more."""
    factors = np.exp([-_NUDGE, _NUDGE])
    return [b50_with_prior(pairs.years, pairs.ssb, pairs.recruits * factor, life, prior) for factor in factors]


def _refit(name: str, pairs: Scatter, nudged: Callable[[], list[BorrowedCurves]], drawn: DrawnPairs) -> Array:
    """A multiple of the estimate on each row, from that row's level of SSB and of recruits per spawner.

    A posterior for each row would take minutes. What is left out is noise from year to year, and the scatter about the
    curve holds that already.
    """
    log_ssb = np.log(drawn.ssb / pairs.ssb).mean(axis=1)
    log_survival = np.log(drawn.recruits / pairs.recruits).mean(axis=1) - log_ssb
    fewer, more = (np.median(getattr(posterior, name)) for posterior in nudged())
    log_change = np.log(more / fewer) / (2 * _NUDGE) * log_survival
    if name == "fmsy":
        return floats(np.exp(log_change))
    return floats(np.exp(log_change + log_ssb))
