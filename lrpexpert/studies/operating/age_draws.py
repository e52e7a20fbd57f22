"""The stock-recruit curve that each replicate follows, and the limits that would be true on it."""

from dataclasses import astuple, replace
from typing import Any

import numpy as np

from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.inputs import scatter
from lrpexpert.analyses.recruitment.b50_uncertainty import averaged
from lrpexpert.analyses.recruitment.stock_recruit import curve_draws, curves
from lrpexpert.analyses.refusals import outcome, result_or_raise
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.estimators.age_based.msy import fmsy_and_ssb, fmsy_many
from lrpexpert.estimators.age_based.yield_per_recruit import Schedule, f_at_survival, f_replacement
from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.recruitment.curves import Curve, MixedCurves
from lrpexpert.estimators.widening import widened_rows
from lrpexpert.simulation.age_assessor import usable
from lrpexpert.simulation.control import Points
from lrpexpert.simulation.recruitment import observed_level, repeated
from lrpexpert.stock.measures import Measure
from lrpexpert.studies.operating.model import Run
from lrpexpert.studies.operating.recruiting import averaged_curves


class AgeLimits:
    """Today's limits, and what their methods would give on other curves."""

    def __init__(self, run: Run, life: Schedule, notes: list[str]) -> None:
        found = run.context.once(curves)
        self.life, self.best, self.pairs = life, found.chosen.curve, found.pairs
        self.f_lim = run.limit("f_lim", Measure.FBAR, PER_YEAR, notes)
        self.b_lim = run.limit("b_lim", Measure.SSB, found.pairs.ssb_unit, notes)
        self.fmsy, self.fmed = run.basis.follows("f_lim", "msy.fmsy"), run.basis.follows("f_lim", "f_med.f_med")
        self.b50, self.bmsy = run.basis.follows("b_lim", "stock_recruit.b50"), run.basis.follows("b_lim", "msy.bmsy")
        self.follow_the_curve = self.fmsy or self.b50 or self.bmsy
        # Even where another limit has been adopted.
        self.has_bmsy = run.basis.fitted("f_lim") == "msy.fmsy" or run.basis.fitted("b_lim") == "msy.bmsy"

    def today(self) -> Points:
        return Points(*(None if value is None else float(value) for value in astuple(self.on(self.best))))

    def on(self, curve: Curve, survival: Array | None = None) -> Points:
        f_lim: Any = self.f_lim
        b_lim: Any = self.b_lim
        bmsy = None
        if self.has_bmsy:
            fmsy, bmsy = fmsy_and_ssb(self.life, curve)
            best_fmsy, best_bmsy = fmsy_and_ssb(self.life, self.best)
            if self.fmsy:
                f_lim = f_lim * fmsy / best_fmsy
            if self.bmsy and b_lim:
                b_lim = b_lim * bmsy / best_bmsy
        if self.fmed and survival is not None:
            fmed = f_replacement(self.life, self.pairs.ssb, self.pairs.recruits)
            f_lim = f_lim * f_at_survival(self.life, survival) / fmed
        if self.b50 and b_lim:
            b_lim = b_lim * curve.b50 / self.best.b50
        return Points(f_lim, b_lim, bmsy)

    def on_each(self, drawn: MixedCurves) -> Points:
        """A limit that does not move with the curve stays one number."""
        by_group = [astuple(self.on(group)) for group in drawn.groups]
        return Points(
            *(np.concatenate(parts) if np.ndim(parts[0]) else parts[0] for parts in zip(*by_group, strict=True))
        )


def replicate_curves(run: Run, limits: AgeLimits, notes: list[str]) -> tuple[MixedCurves, Points]:
    """Each replicate's curve before any fall in recruitment, and its true limits after it."""
    best, pairs = limits.best, limits.pairs
    if run.context.stock.scenarios.recruitment == "resampled":
        notes.insert(0, "Recruitment is as observed, whatever the SSB, but falls in proportion below the lowest SSB.")
        return MixedCurves((repeated(observed_level(pairs.ssb, pairs.recruits), run.replicates),)), limits.today()
    honest = run.noisy and run.context.settings.intervals == "honest"
    if run.study == "risk" and run.noisy and not run.context.settings.change_point:
        drawn, note = averaged_curves(run)
        if not honest:
            notes.insert(0, note)
            return drawn, limits.today()
    elif not best.b > 0:
        raise CannotEstimate(
            "The Ricker curve bends upward, so the stock would grow without limit. Use sr_model: hockey_stick."
        )
    elif run.noisy:
        refitted = run.context.once(curve_draws)[0]
        good = usable(refitted, limits.on(refitted))
        drawn = MixedCurves((refitted.take(good if honest else run.rows(good, notes)),))
        note = f"Recruitment follows the {best.form.title} curve. Each replicate follows one bootstrap curve."
    else:
        drawn, note = (
            MixedCurves((repeated(best, run.replicates),)),
            f"Recruitment follows the {best.form.title} curve.",
        )
    if honest:
        drawn = _widened(run, limits, drawn, notes)
        note = "Each replicate follows one of the curves that these data allow, once runs of years are allowed for."
    if run.noisy and limits.follow_the_curve:
        note += " It is judged against that curve's own limits."
    if not run.context.once(curves).chosen.interior:
        note += " The data do not locate the bend, so results beyond the observed SSB are a guess."
    notes.insert(0, note)
    true = limits.on_each(drawn.scaled(1 - run.recruitment_fall))
    if limits.bmsy and run.recruitment_fall:  # B_lim must not follow a failing stock down, as Bmsy does
        true = replace(true, b_lim=limits.on_each(drawn).b_lim)
    if honest and limits.fmed:
        true = replace(true, f_lim=_f_med_of_each(run, limits, drawn))
    return drawn, true


def _widened(run: Run, limits: AgeLimits, refitted: MixedCurves, notes: list[str]) -> MixedCurves:
    """The posterior's curves, or refitted ones where those are more extreme, as for the limit's own interval."""
    posterior = run.context.once(averaged).curves
    highest_ssb = scatter(run.context).ssb.max()
    by_fmsy = run.context.settings.change_point or (limits.fmsy and not limits.b50)

    def ranked_by(group: Curve) -> Any:
        # Many curves tie. Rounding keeps them tied, so that their order does not depend on the unit of SSB.
        return np.round(fmsy_many(limits.life, group) if by_fmsy else group.b50 / highest_ssb, 9)

    rows = widened_rows(posterior.each(ranked_by), np.nan_to_num(refitted.each(ranked_by), nan=np.inf))
    drawn = MixedCurves(posterior.groups + refitted.groups).take(rows)
    good = drawn.each(lambda group: usable(group, limits.on(group)))
    shuffled = run.context.rng(f"{run.study} curves").permutation(len(good))
    return drawn.take(shuffled[run.rows(good[shuffled], notes)])


def _f_med_of_each(run: Run, limits: AgeLimits, drawn: MixedCurves) -> Array:
    """The draws behind Fmed's interval, dealt out so that the more productive curves get the higher values."""
    f_med = result_or_raise(outcome(run.context, "f_med_uncertainty.f_med"))
    assert f_med.draws is not None and limits.f_lim is not None
    ssb = np.broadcast_to(limits.pairs.ssb[:, None], (len(limits.pairs.ssb), run.replicates))
    ranks = np.log(drawn.recruits(ssb)).mean(axis=0).argsort().argsort()
    values = np.quantile(f_med.draws, (ranks + 0.5) / run.replicates, method="nearest")
    return np.asarray(np.minimum(values, run.context.settings.highest_f) * limits.f_lim / f_med.value)
