"""The age-structured operating model: the at-age vectors, a start, and the curve that the limits came from."""

from dataclasses import replace

import numpy as np

from lrpexpert.analyses.context import required
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.inputs import absolute_schedule
from lrpexpert.analyses.recruitment.stock_recruit import curves
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import show
from lrpexpert.estimators.age_based.yield_per_recruit import (
    Schedule,
    f_at_ssb_per_recruit,
    per_recruit,
)
from lrpexpert.estimators.numerics import log_sd
from lrpexpert.simulation.age_assessor import AgeAssessor
from lrpexpert.simulation.populations import AgeStock, Recruiting
from lrpexpert.simulation.recruitment import repeated
from lrpexpert.stock.units import INDIVIDUALS, conversion
from lrpexpert.studies.operating.age_draws import AgeLimits, replicate_curves
from lrpexpert.studies.operating.model import OperatingModel, Run, Units
from lrpexpert.studies.operating.recruiting import deviations

_FIXED_F_MED = " Fmed has no true value, so today's estimate stands for the truth."


def age_structured(run: Run) -> OperatingModel:
    context, settings = run.context, run.context.settings
    (life, catch_unit), pairs = _schedule(run), context.once(curves).pairs
    notes: list[str] = []
    limits = AgeLimits(run, life, notes)
    drawn, true = replicate_curves(run, limits, notes)
    details = {} if context.stock.scenarios.recruitment == "resampled" else {"curves": drawn.shares()}
    varied = deviations(run, drawn)
    notes[0] = f"{notes[0]} {varied.note}".strip()
    stock, first_year = _start(run, life, drawn.scaled(1 - run.recruitment_fall), notes)

    def assessor() -> AgeAssessor:
        errors = run.errors("assessment", run.years, settings.assessment_cv, settings.assessment_autocorrelation)
        errors *= 1 + run.assessment_bias
        best, needs_bend = repeated(limits.best, run.replicates), limits.follow_the_curve
        assumed = context.once(curves).chosen.assumptions
        return AgeAssessor(pairs.ssb, pairs.recruits, errors, limits.on, needs_bend, best, limits.today(), assumed)

    return OperatingModel(
        kind="age_structured",
        units=Units("SSB", pairs.ssb_unit, catch_unit, PER_YEAR),
        first_year=first_year,
        stock=stock,
        shocks=varied.shocks,
        estimated=limits.today(),
        true=true,
        highest_f=settings.highest_f,
        notes=notes,
        details={"recruitment": {"method": context.stock.scenarios.recruitment, **details, **varied.details}},
        assessor=assessor,
        assessor_note=(
            f"Each assessment sees the numbers at age with a CV of {settings.assessment_cv * run.noisy:g} (it is "
            f"not a VPA), adds the new year classes to the real pairs and refits the {limits.best.form.title} curve. "
            "B50, Bmsy, Fmsy and Fmed are re-estimated; any other limit is held fixed. A refit fails if it no longer "
            "locates them; the last curve and limits then stay in force."
            + (_FIXED_F_MED if limits.fmed and np.ndim(true.f_lim) == 0 else "")
        ),
    )


def _schedule(run: Run) -> tuple[Schedule, str]:
    """The at-age vectors, giving catches in the unit of the stock's own catch where it has one."""
    life, stock = absolute_schedule(run.context), run.context.stock
    if life.ages[0] == 0 and life.maturity[0] * life.stock_weight[0] > 0:
        raise CannotEstimate("Fish of age 0 are mature, so they would be their own parents. Set that maturity to 0.")
    unit = required(stock.ssb, "ssb").unit
    if stock.catch and (factor := conversion(unit, stock.catch.unit)):
        return replace(life, catch_weight=life.catch_weight * factor), stock.catch.unit
    return life, unit


def _start(run: Run, life: Schedule, curve: Recruiting, notes: list[str]) -> tuple[AgeStock, int]:
    stock, top = run.context.stock, run.context.settings.highest_f
    at_age, ssb = required(stock.at_age, "at_age"), required(stock.ssb, "ssb")
    everyone = np.ones(run.replicates)
    if run.study == "risk":  # the start is forgotten, so it need only be a sound one
        shape = per_recruit(life, 0.0).survivors
        return AgeStock.with_ssb(life, curve, shape, 0.0, max(ssb.values) * everyone, top), 1
    if at_age.numbers is None or (at_age.numbers_unit, at_age.numbers_year) == (None, None):
        return _start_from_ssb(run, life, curve, notes)
    if at_age.numbers_unit is None or at_age.numbers_year is None:
        mend = "Add both, as in 'numbers_unit: thousands' and 'numbers_year: 2024' (the numbers are for 1 January)."
        raise stock.error("at_age", "numbers at age need 'numbers_unit' and 'numbers_year'.", mend)
    year, known = at_age.numbers_year, ssb.by_year()
    factor = INDIVIDUALS[at_age.numbers_unit] / INDIVIDUALS[required(stock.recruits, "recruits").unit]
    numbers = factor * np.array(at_age.numbers)
    now = float(numbers @ life.ssb_per_fish(0.0))
    _check_scale(run, now, year)
    sd = np.array([log_sd(cv) for cv in at_age.numbers_cv or np.zeros(len(numbers))])
    drawn = numbers[:, None] * np.exp(sd[:, None] * run.normal("numbers", len(numbers)))
    error = "with their CVs, each age on its own" if at_age.numbers_cv else "taken as exact, since they have no CVs"
    start = f"It starts from the numbers at age on 1 January {year}"
    notes.insert(1, f"{start}, {error}." if run.noisy else f"{start}.")
    waiting = range(year + 1 - int(life.ages[0]), year)
    if not known.keys() >= set(waiting):
        notes.append(f"Year classes before {year} that have no SSB are taken to come from the SSB of {year}.")
    return AgeStock(life, curve, tuple(drawn), tuple(known.get(past, now) * everyone for past in waiting), top), year


def _check_scale(run: Run, now: float, year: int) -> None:
    """A wrong unit is out by a thousand; no stock moves thirtyfold from the SSB of the nearest year."""
    ssb = required(run.context.stock.ssb, "ssb")
    near, value = min(ssb.by_year().items(), key=lambda entry: (entry[1] == 0, abs(entry[0] - year)))
    if not value / 30 < now < value * 30:
        cause = (
            f"the numbers at age give an SSB of {show(now, ssb.unit)}, but in {near} it was {show(value, ssb.unit)}."
        )
        raise run.context.stock.error("at_age", cause, "Check 'numbers_unit' and 'weight_unit'.")


def _start_from_ssb(run: Run, life: Schedule, curve: Recruiting, notes: list[str]) -> tuple[AgeStock, int]:
    """Good enough to compare rules over decades, but not to say what next year's catch will be."""
    if run.study == "project":
        raise CannotEstimate(
            "An age-structured projection starts from numbers at age, and the stock file gives none. 'at_age' needs "
            "the columns 'numbers' and 'numbers_cv' in its table, and the keys 'numbers_unit' and 'numbers_year'."
        )
    ssb, pairs = required(run.context.stock.ssb, "ssb"), run.context.once(curves).pairs
    year, latest = [(year, value) for year, value in ssb.by_year().items() if value > 0][-1]
    top = run.context.settings.highest_f
    f = min(float(f_at_ssb_per_recruit(life, latest / np.median(pairs.recruits[-len(life.ages) :]))), top)
    notes.insert(
        1,
        f"With no numbers at age of a stated year and unit, it starts from the SSB of {year} "
        f"({show(latest, ssb.unit)}) and the steady age structure that recent recruitment implies. The first years "
        "are therefore rough.",
    )
    return AgeStock.with_ssb(life, curve, per_recruit(life, f).survivors, f, np.full(run.replicates, latest), top), year
