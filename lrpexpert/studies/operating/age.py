"""The age-structured operating model: the at-age vectors, a start, and the curve that the limits came from."""

from dataclasses import replace
from typing import Any

import numpy as np

from lrpexpert.analyses.context import required
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.inputs import absolute_schedule, scatter
from lrpexpert.analyses.recruitment.refitting import drawn_pairs
from lrpexpert.analyses.recruitment.stock_recruit import curves
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.estimators.age_based.yield_per_recruit import Schedule
from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.recruitment.curves import MixedCurves
from lrpexpert.simulation.age_assessor import AgeAssessor
from lrpexpert.simulation.control import Points
from lrpexpert.simulation.recruitment import Rescaled, repeated
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.scenarios import WITHOUT_A_CURVE
from lrpexpert.stock.units import conversion
from lrpexpert.studies.operating.age_draws import AgeLimits, limits_after_a_fall, replicate_curves, rows_to_match
from lrpexpert.studies.operating.age_start import start
from lrpexpert.studies.operating.model import OperatingModel, Run, Units
from lrpexpert.studies.operating.posterior_curves import curves_and_rows
from lrpexpert.studies.operating.recruiting import (
    deviations,
    in_place_of_a_curve,
    recruitment_method,
    year_classes_drawn_on,
)


def age_structured(run: Run) -> OperatingModel:
    life, catch_unit = _schedule(run)
    notes: list[str] = []
    limits = AgeLimits(run, life, notes)
    method = recruitment_method(run)
    pairs = year_classes_drawn_on(run, method)
    details: dict[str, Any] = {"method": method, "year_classes": pairs.years.tolist()}
    if method in WITHOUT_A_CURVE:
        line, note = in_place_of_a_curve(run, method, pairs)
        drawn = MixedCurves((repeated(line, run.replicates),))
        own = limits.today()
        rows = run.rows()
    elif limits.posterior:
        drawn, rows, note = curves_and_rows(run, limits.posterior)
        own = limits.on_the_posterior(drawn.scaled(1 - run.recruitment_fall))
        details["curves"] = drawn.shares()
    else:
        drawn, note = replicate_curves(run, limits, notes)
        own = limits.on_each(drawn)
        rows = rows_to_match(run, limits, drawn, own)
        own = limits_after_a_fall(run, limits, drawn, own)
        details["curves"] = drawn.shares()
    varied = deviations(run, method, drawn, pairs)
    recruiting = _on_the_scale_of_each_row(run, drawn.scaled(1 - run.recruitment_fall), rows)
    begun = start(run, life, recruiting, rows)
    model = OperatingModel(
        kind="age_structured",
        units=Units("SSB", pairs.ssb_unit, catch_unit, PER_YEAR),
        first_year=begun.year,
        stock=begun.stock,
        shocks=varied.shocks,
        rows=rows,
        estimated=limits.today(),
        true=_true_limits(run, limits, own, rows, recruiting.ssb_scale),
        highest_f=run.context.settings.highest_f,
        fishing=run.history(Measure.FBAR, PER_YEAR),
        notes=[f"{note} {varied.note}".strip(), *filter(None, [begun.note]), *notes],
        start_is_exact=begun.is_exact,
        details={"recruitment": details | varied.details},
    )
    return _with_assessor(run, limits, model) if run.study == "simulate" else model


def _schedule(run: Run) -> tuple[Schedule, str]:
    """The at-age vectors, giving catches in the unit of the stock's own catch where it has one."""
    life = absolute_schedule(run.context)
    stock = run.context.stock
    if life.ages[0] == 0 and life.maturity[0] * life.stock_weight[0] > 0:
        raise CannotEstimate("Fish of age 0 are mature, so they would be their own parents. Set that maturity to 0.")
    unit = required(stock.ssb, "ssb").unit
    factor = conversion(unit, stock.catch.unit) if stock.catch else None
    if stock.catch and factor:
        return replace(life, catch_weight=life.catch_weight * factor), stock.catch.unit
    return life, unit


def _on_the_scale_of_each_row(run: Run, drawn: MixedCurves, rows: Array) -> Rescaled:
    """Where an assessment's draw has all its SSBs or recruits high, so has its curve."""
    context = run.basis.consultation.context
    has_draws = context.stock.has_ssb_or_recruit_draws()
    if not (has_draws and run.noisy) or run.study == "simulate":  # whose assessor builds on the best estimates
        return Rescaled(drawn, 1.0, 1.0)
    best = scatter(context)
    pairs = context.once(drawn_pairs)
    ssb_scale = np.exp(np.log(pairs.ssb / best.ssb).mean(axis=1))
    recruit_scale = np.exp(np.log(pairs.recruits / best.recruits).mean(axis=1))
    return Rescaled(drawn, ssb_scale[rows], recruit_scale[rows])


def _true_limits(run: Run, limits: AgeLimits, own: Points, rows: Array, ssb_scale: Any) -> Points:
    """Those of the consultation's draws. A closed loop re-estimates them, so there each curve's `own` are the truth."""
    f_lim = run.true_limit("f_lim", limits.f_lim, PER_YEAR, rows)
    b_lim = run.true_limit("b_lim", limits.b_lim, limits.pairs.ssb_unit, rows)
    if run.study == "simulate" and (limits.follows_fmsy or limits.follows_posterior_fmsy):
        f_lim = own.f_lim
    if run.study == "simulate" and (limits.follows_b50 or limits.follows_bmsy):
        b_lim = own.b_lim
    return Points(f_lim, b_lim, None if own.bmsy is None else own.bmsy * ssb_scale)


def _with_assessor(run: Run, limits: AgeLimits, model: OperatingModel) -> OperatingModel:
    settings = run.context.settings
    chosen = run.context.once(curves).chosen

    def assessor() -> AgeAssessor:
        errors = run.errors("assessment", run.years, settings.assessment_cv, settings.assessment_autocorrelation)
        return AgeAssessor(
            limits.pairs.ssb,
            limits.pairs.recruits,
            errors * (1 + run.assessment_bias),
            limits.on,
            limits.follow_the_curve,
            repeated(chosen.curve, run.replicates),
            limits.today(),
            chosen.assumptions,
        )

    note = (
        f"Each assessment sees the numbers at age with a CV of {settings.assessment_cv * run.noisy:g} (it is "
        f"not a VPA), adds the new year classes to the real pairs and refits the {chosen.curve.form.title} curve. "
        "B50, Bmsy, Fmsy and Fmed are re-estimated; any other limit is held fixed. A refit fails if it no longer "
        "locates them; the last curve and limits then stay in force."
    )
    if limits.posterior:
        note += " Limits that come from a posterior are not re-estimated: today's values stay in force."
    if limits.follows_fmed and np.ndim(model.true.f_lim) == 0:
        note += " Fmed has no true value, so today's estimate stands for the truth."
    return replace(model, assessor=assessor, assessor_note=note)
