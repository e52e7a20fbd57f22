"""Fmax, and Fmsy and Fcrash on each credible curve: the points that F_lim should not exceed (NAFO 2004, 2)."""

from contextlib import suppress

from lrpexpert.analyses.age_based.msy import fit_msy
from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.finding import Finding
from lrpexpert.analyses.inputs import absolute_schedule, schedule
from lrpexpert.analyses.recruitment.stock_recruit import Curves, curves
from lrpexpert.common.errors import CannotEstimate, MissingData
from lrpexpert.common.text import listing, number, rounded
from lrpexpert.estimators.age_based.yield_per_recruit import Schedule, f_01, f_at_survival, f_max
from lrpexpert.estimators.numerics import finite


def ceilings(context: Context) -> Finding:
    fmax = f_max(schedule(context))
    fmsy_by_curve = {}
    fcrash = None
    with suppress(CannotEstimate, MissingData):  # with no stock-recruit curve, there is only Fmax
        life = absolute_schedule(context)
        fitted = context.once(curves)
        fmsy_by_curve = _credible_fmsy(life, fitted)
        fcrash = _lowest_fcrash(life, fitted)
    clauses = ["Fmax is undefined" if fmax is None else f"Fmax is {number(fmax)}"]
    clauses += [f"Fmsy on the {title} curve is {number(fmsy)}" for title, fmsy in fmsy_by_curve.items()]
    rates = {
        "fmax": fmax,
        "f01": f_01(schedule(context)),
        "lowest_fmsy": min(fmsy_by_curve.values(), default=None),
        "lowest_fcrash": fcrash or None,
    }
    facts = rates | {"can_persist": None if fcrash is None else fcrash > 0, "figures": listing(clauses)}
    facts["lowest_figure"] = _lowest_figure(fmax, fmsy_by_curve)
    return Finding(f"To set beside F_lim: {listing(clauses)}.", facts, dict.fromkeys(rates, PER_YEAR))


def _lowest_figure(fmax: float | None, fmsy_by_curve: dict[str, float]) -> str | None:
    """Where they tie, as a hockey stick's Fmsy can with Fmax, it is Fmax."""
    rates = {} if fmax is None else {"Fmax": fmax}
    rates |= {f"Fmsy from a {title} stock-recruit curve": fmsy for title, fmsy in fmsy_by_curve.items()}
    if not rates:
        return None
    lowest = min(rates, key=lambda name: rounded(rates[name], 2))
    return f"{lowest} ({number(rates[lowest], 2)})"


def _lowest_fcrash(life: Schedule, fitted: Curves) -> float | None:
    """Of the credible curves. A hockey stick that never levels off counts too: its slope is all that Fcrash needs."""
    slopes = [fit.curve.a for fit in fitted.credible_fits()]
    stick = fitted.fits["hockey_stick"]
    if not stick.interior and stick.curve.b > fitted.pairs.ssb.mean():
        slopes.append(stick.curve.a)
    if not slopes:
        return None
    return finite(f_at_survival(life, min(slopes)))


def _credible_fmsy(life: Schedule, fitted: Curves) -> dict[str, float]:
    by_curve = {}
    for fit in fitted.credible_fits():
        with suppress(CannotEstimate):
            by_curve[fit.curve.form.title] = fit_msy(life, fit).fmsy
    return by_curve
