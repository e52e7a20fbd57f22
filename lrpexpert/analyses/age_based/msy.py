"""Fmsy, Bmsy and Fcrash from the chosen stock-recruit curve and the at-age vectors."""

import numpy as np

from lrpexpert.analyses.age_based.per_recruit import f_label, marks_figure
from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.exhibits import line, table, upright
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.inputs import absolute_schedule
from lrpexpert.analyses.recruitment.curve_assumptions import assumption_notes
from lrpexpert.analyses.recruitment.stock_recruit import Curves, curve_draws, curves, no_optimum, refitted
from lrpexpert.analyses.widening import has_no_width
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, show
from lrpexpert.estimators.age_based.msy import Msy, age_msy, equilibrium, fmsy_and_ssb
from lrpexpert.estimators.age_based.yield_per_recruit import Schedule, f_01, f_max, f_spr_if_any
from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.recruitment.curves import Curve
from lrpexpert.estimators.recruitment.stock_recruit import CurveFit
from lrpexpert.record import Figure, Panel, Table

_NO_WIDTH = "The interval has no width because Fmsy equals Fmax here, and the at-age vectors are taken as exact."


def fit_msy(life: Schedule, fit: CurveFit) -> Msy:
    if not fit.interior:
        raise no_optimum(fit)
    return age_msy(life, fit.curve)


def msy_draws(life: Schedule, drawn: Curve) -> tuple[Array, Array]:
    """Fmsy and Bmsy on each curve."""
    fmsy, ssb = fmsy_and_ssb(life, drawn)
    return fmsy, np.where(np.isfinite(fmsy), ssb, np.nan)


def msy(context: Context) -> Finding:
    life = absolute_schedule(context)
    fitted = context.once(curves)
    fit = fitted.chosen
    unit = fitted.pairs.ssb_unit
    best = fit_msy(life, fit)
    fmax = f_max(life)
    f40 = f_spr_if_any(life, 40)
    facts = {
        "fmsy": best.fmsy,
        "fcrash": best.fcrash,
        "fmax": fmax,
        "fmsy_over_fcrash": best.fcrash and best.fmsy / best.fcrash,
        "fmsy_over_fmax": fmax and best.fmsy / fmax,
        "f40": f40,
        "fmsy_over_f40": f40 and best.fmsy / f40,
        "recruit_age_given": required(context.stock.recruits, "recruits").age is not None,
    }
    collapse = "No F that was tried collapses it."
    if best.fcrash:
        collapse = f"The stock collapses at F = {number(best.fcrash)}."
    summary = (
        f"On the {fit.curve.form.title} curve, equilibrium yield peaks at F = {number(best.fmsy)}, with an SSB of "
        f"{show(best.bmsy, unit)}. {collapse}"
    )
    fmsy_draws, bmsy_draws = msy_draws(life, context.once(curve_draws)[0])
    notes = []
    failed = np.isnan(fmsy_draws).sum()
    if failed:
        notes.append(f"{failed} of {len(fmsy_draws)} bootstrap curves had no equilibrium and were left out.")
    fmsy_interval = context.interval_of(fmsy_draws, "bootstrap")
    fmsy = Quantity(
        best.fmsy,
        PER_YEAR,
        fmsy_interval,
        interval_note=_NO_WIDTH if has_no_width(fmsy_interval) else None,
        draws=fmsy_draws,
        widened_by="msy_uncertainty.fmsy",
        refit=lambda pairs: msy_draws(life, refitted(fit, pairs))[0],
    )
    bmsy = Quantity(
        best.bmsy,
        unit,
        context.interval_of(bmsy_draws, "bootstrap"),
        draws=bmsy_draws,
        widened_by="msy_uncertainty.bmsy",
        refit=lambda pairs: msy_draws(life, refitted(fit, pairs))[1],
    )
    units = dict.fromkeys(("fmsy", "fcrash", "fmax", "f40"), PER_YEAR)
    marks = {"F0.1": f_01(life), "Fmax": fmax, "Fmsy": best.fmsy}
    return Finding(summary, facts, units, {"fmsy": fmsy, "bmsy": bmsy}, notes).with_section(
        "msy",
        "Equilibrium yield",
        paragraphs=[summary, *notes, *assumption_notes(context, fitted.fits, fit)],
        values=facts | {"bmsy": best.bmsy, "msy": best.msy},
        tables=[_table(life, fitted)],
        figures=[_figure(context, life, fit.curve, best, unit), marks_figure(context, "msy_per_recruit", marks)],
    )


def _table(life: Schedule, fitted: Curves) -> Table:
    rows = []
    for fit in fitted.fits.values():
        title = fit.curve.form.title
        try:
            best = fit_msy(life, fit)
            rows.append([title, best.fmsy, best.bmsy, best.msy, best.fcrash])
        except CannotEstimate:
            rows.append([title, None, None, None, None])
    unit = fitted.pairs.ssb_unit
    columns = [("curve", "Curve"), ("fmsy", "Fmsy", PER_YEAR), ("bmsy", "SSB at Fmsy", unit), ("msy", "MSY", unit)]
    caption = "Equilibrium reference points on each curve. A curve that does not level off has none."
    return table("msy", caption, [*columns, ("fcrash", "Fcrash", PER_YEAR)], rows)


def _figure(context: Context, life: Schedule, curve: Curve, best: Msy, unit: str) -> Figure:
    top = min(1.1 * (best.fcrash or np.inf), 4 * best.fmsy)
    f = np.sort(np.append(np.linspace(0, top, 100), best.fmsy))
    steady = equilibrium(life, curve, f)
    marks = upright(best.fmsy, "Fmsy")
    if best.fcrash and best.fcrash <= top:
        marks += upright(best.fcrash, "Fcrash")
    panels = [
        Panel(x_label=f_label(context), y_label=f"{name} ({unit})", layers=[line(f, y, emphasis="strong"), *marks])
        for name, y in (("Yield", steady.catch), ("SSB", steady.ssb))
    ]
    caption = f"Equilibrium yield and SSB against F, on the {curve.form.title} curve."
    return Figure(id="equilibrium", caption=caption, panels=panels, columns=2)
