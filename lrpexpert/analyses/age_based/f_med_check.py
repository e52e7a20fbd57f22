"""Fmax, and Fmsy on each credible curve: the points that Fmed should not exceed (NAFO 2004, 2)."""

from functools import partial

from lrpexpert.analyses.age_based.msy import fit_msy
from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.finding import Finding
from lrpexpert.analyses.inputs import absolute_schedule, schedule
from lrpexpert.analyses.recruitment.stock_recruit import curves
from lrpexpert.analyses.refusals import attempt
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import listing, number
from lrpexpert.estimators.age_based.yield_per_recruit import f_max


def f_med_check(context: Context) -> Finding:
    fmax, by_curve = f_max(schedule(context)), _credible_fmsy(context)
    figures = [f"Fmsy on the {title} curve is {number(fmsy)}" for title, fmsy in by_curve.items()]
    figures.insert(0, "Fmax is undefined" if fmax is None else f"Fmax is {number(fmax)}")
    facts = {"fmax": fmax, "lowest_fmsy": min(by_curve.values(), default=None), "figures": listing(figures)}
    summary = f"To set beside Fmed: {listing(figures)}."
    return Finding(summary, facts, dict.fromkeys(("fmax", "lowest_fmsy"), PER_YEAR))


def _credible_fmsy(context: Context) -> dict[str, float]:
    inputs = attempt(lambda: (absolute_schedule(context), context.once(curves)))
    if isinstance(inputs, CannotEstimate):
        return {}
    (life, found), by_curve = inputs, {}
    for fit in (found.fits[model] for model in found.credible):
        best = attempt(partial(fit_msy, life, fit))
        if not isinstance(best, CannotEstimate):
            by_curve[fit.curve.form.title] = best.fmsy
    return by_curve
