"""Fmax, and Fmsy and Fcrash on each credible curve: the points that F_lim should not exceed (NAFO 2004, 2)."""

from functools import partial

from lrpexpert.analyses.age_based.msy import fit_msy
from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.finding import Finding
from lrpexpert.analyses.inputs import absolute_schedule, schedule
from lrpexpert.analyses.recruitment.stock_recruit import Curves, curves
from lrpexpert.analyses.refusals import attempt
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import listing, number
from lrpexpert.estimators.age_based.yield_per_recruit import Schedule, f_01, f_at_survival, f_max
from lrpexpert.estimators.numerics import finite


def ceilings(context: Context) -> Finding:
    fmax = f_max(schedule(context))
    by_curve = dict[str, float]()
    fcrash = None
    inputs = attempt(lambda: (absolute_schedule(context), context.once(curves)))
    if not isinstance(inputs, CannotEstimate):
        by_curve = _credible_fmsy(*inputs)
        fcrash = _lowest_fcrash(*inputs)
    figures = [f"Fmsy on the {title} curve is {number(fmsy)}" for title, fmsy in by_curve.items()]
    figures.insert(0, "Fmax is undefined" if fmax is None else f"Fmax is {number(fmax)}")
    facts = {"fmax": fmax, "lowest_fmsy": min(by_curve.values(), default=None), "figures": listing(figures)}
    facts |= {"lowest_fcrash": fcrash or None, "can_persist": None if fcrash is None else fcrash > 0}
    facts["f01"] = f_01(schedule(context))
    summary = f"To set beside F_lim: {listing(figures)}."
    return Finding(summary, facts, dict.fromkeys(("fmax", "f01", "lowest_fmsy", "lowest_fcrash"), PER_YEAR))


def _lowest_fcrash(life: Schedule, fitted: Curves) -> float | None:
    """Of the credible curves. A hockey stick that never levels off counts too: its slope is all that Fcrash needs."""
    slopes = [fit.curve.a for fit in fitted.credible_fits()]
    stick = fitted.fits["hockey_stick"]
    if not stick.interior and stick.curve.b > fitted.pairs.ssb.mean():
        slopes.append(stick.curve.a)
    return finite(f_at_survival(life, min(slopes))) if slopes else None


def _credible_fmsy(life: Schedule, fitted: Curves) -> dict[str, float]:
    by_curve = {}
    for fit in fitted.credible_fits():
        best = attempt(partial(fit_msy, life, fit))
        if not isinstance(best, CannotEstimate):
            by_curve[fit.curve.form.title] = best.fmsy
    return by_curve
