"""The stock-recruit curve that each replicate follows, and the limits that would be true on it."""

from dataclasses import astuple, replace
from functools import cached_property
from typing import Any

import numpy as np

from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.draws import on_every_row
from lrpexpert.analyses.inputs import scatter
from lrpexpert.analyses.recruitment.b50_uncertainty import averaged
from lrpexpert.analyses.recruitment.stock_recruit import STANDARD_MODELS, curve_draws, curves
from lrpexpert.analyses.refusals import value
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import listing
from lrpexpert.estimators.age_based.msy import fmsy_and_ssb, fmsy_many
from lrpexpert.estimators.age_based.yield_per_recruit import Schedule, f_at_survival, f_replacement
from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.recruitment.curves import Curve, MixedCurves
from lrpexpert.estimators.widening import widened_rows
from lrpexpert.simulation.age_assessor import usable
from lrpexpert.simulation.control import Points
from lrpexpert.simulation.recruitment import bootstrap_forms, repeated
from lrpexpert.stock.measures import Measure
from lrpexpert.studies.operating.model import Run, dealt_by_rank, usable_rows
from lrpexpert.studies.operating.posterior_curves import posterior_in_use


class AgeLimits:
    """Today's limits, and what their methods would give on other curves."""

    def __init__(self, run: Run, life: Schedule, notes: list[str]) -> None:
        self.context = run.context
        self.life = life
        self.pairs = scatter(run.context)
        self.f_lim = run.limit("f_lim", Measure.FBAR, PER_YEAR, notes)
        self.b_lim = run.limit("b_lim", Measure.SSB, self.pairs.ssb_unit, notes)
        self.follows_fmsy = run.basis.follows("f_lim", "msy.fmsy")
        self.follows_fmed = run.basis.follows("f_lim", "f_med.f_med")
        self.follows_b50 = run.basis.follows("b_lim", "stock_recruit.b50")
        self.follows_bmsy = run.basis.follows("b_lim", "msy.bmsy")
        self.follow_the_curve = self.follows_fmsy or self.follows_b50 or self.follows_bmsy
        # Even where another limit has been adopted.
        self.has_bmsy = run.basis.fitted("f_lim") == "msy.fmsy" or run.basis.fitted("b_lim") == "msy.bmsy"
        self.posterior = posterior_in_use(run)
        analysis = run.basis.rules.models["age_structured"].curves_from
        self.follows_posterior_fmsy = run.basis.follows("f_lim", f"{analysis}.fmsy")

    @property
    def best(self) -> Curve:
        return self.context.once(curves).chosen.curve

    @cached_property
    def _best_msy(self) -> tuple[Array, Array]:
        return fmsy_and_ssb(self.life, self.best)

    def today(self) -> Points:
        bmsy = float(self._best_msy[1]) if self.has_bmsy else self._median("bmsy")
        return Points(self.f_lim, self.b_lim, bmsy)

    def _median(self, name: str) -> float | None:
        return value(self.posterior.quantities[name]) if self.posterior else None

    def on_the_posterior(self, drawn: MixedCurves) -> Points:
        """B50 does not move with a fall in recruitment, so the draws of B_lim serve as they are."""
        fmsy, bmsy = drawn.each(lambda group: np.array(fmsy_and_ssb(self.life, group)))
        f_lim: Any = self.f_lim
        if self.follows_posterior_fmsy and f_lim:
            f_lim = f_lim * fmsy / self._median("fmsy")
        return Points(f_lim, self.b_lim, bmsy if self._median("bmsy") else None)

    def on(self, curve: Curve, survival: Array | None = None) -> Points:
        f_lim: Any = self.f_lim
        b_lim: Any = self.b_lim
        bmsy: Any = self._median("bmsy")
        if self.has_bmsy:
            fmsy, bmsy = fmsy_and_ssb(self.life, curve)
            best_fmsy, best_bmsy = self._best_msy
            if self.follows_fmsy:
                f_lim = f_lim * fmsy / best_fmsy
            if self.follows_bmsy and b_lim:
                b_lim = b_lim * bmsy / best_bmsy
        if self.follows_fmed and survival is not None:
            fmed = f_replacement(self.life, self.pairs.ssb, self.pairs.recruits)
            f_lim = f_lim * f_at_survival(self.life, survival) / fmed
        if self.follows_b50 and b_lim:
            b_lim = b_lim * curve.b50 / self.best.b50
        return Points(f_lim, b_lim, bmsy)

    def on_each(self, drawn: MixedCurves) -> Points:
        """A limit that does not move with the curve stays one number."""
        by_group = [astuple(self.on(group)) for group in drawn.groups]
        points = []
        for values in zip(*by_group, strict=True):
            points.append(np.concatenate(values) if np.ndim(values[0]) else values[0])
        return Points(*points)


def replicate_curves(run: Run, limits: AgeLimits, notes: list[str]) -> tuple[MixedCurves, str]:
    """Each replicate's curve before any fall in recruitment, and a sentence on them."""
    settings = run.context.settings
    best = limits.best
    honest = run.noisy and settings.intervals == "honest"
    note = f"Recruitment follows the {best.form.title} curve."
    if run.study == "risk" and run.noisy and not settings.change_point:
        drawn, note = _of_every_form(run)
    elif not best.b > 0:
        raise CannotEstimate(
            "The Ricker curve bends upward, so the stock would grow without limit. Use sr_model: hockey_stick."
        )
    elif run.noisy:
        refitted = run.context.once(curve_draws)[0]
        good = usable(refitted, limits.on(refitted))
        drawn = MixedCurves((refitted.take(good if honest else usable_rows(good, run.replicates, notes)),))
        note += " Each replicate follows one bootstrap curve."
    else:
        drawn = MixedCurves((repeated(best, run.replicates),))
    if honest:
        drawn = _widened(run, limits, drawn, notes)
        note = "Each replicate follows one of the curves that these data allow, once runs of years are allowed for."
    if run.noisy and limits.follow_the_curve:
        note += " It is judged against that curve's own limits."
    if not run.context.once(curves).chosen.interior:
        note += " The data do not locate the bend, so results beyond the observed SSB are a guess."
    return drawn, note


def _of_every_form(run: Run) -> tuple[MixedCurves, str]:
    """Curves whose form is uncertain too, and a sentence on them."""
    pairs = scatter(run.context)
    imposed = run.context.settings.sr_model
    models: tuple[str, ...] = STANDARD_MODELS
    how = "the credible curve that fits best"
    if imposed != "auto":
        models = (imposed,)
        how = "the curve that sr_model names, where credible,"
    mixed = bootstrap_forms(models, pairs.ssb, pairs.recruits, run.replicates, run.context.rng("forms"))
    winners = listing(f"the {group.form.title} in {len(group.a)}" for group in mixed.groups)
    return mixed, f"Each replicate follows {how} in its own resample of the pairs: {winners}."


def _widened(run: Run, limits: AgeLimits, refitted: MixedCurves, notes: list[str]) -> MixedCurves:
    """The posterior's curves, or refitted ones where those are more extreme, as for the limit's own interval."""
    posterior = run.context.once(averaged).curves
    highest_ssb = limits.pairs.ssb.max()
    by_fmsy = run.context.settings.change_point or (limits.follows_fmsy and not limits.follows_b50)

    def ranked_by(group: Curve) -> Any:
        # Many curves tie. Rounding keeps them tied, so that their order does not depend on the unit of SSB.
        return np.round(fmsy_many(limits.life, group) if by_fmsy else group.b50 / highest_ssb, 9)

    rows = widened_rows(posterior.each(ranked_by), np.nan_to_num(refitted.each(ranked_by), nan=np.inf))
    drawn = MixedCurves(posterior.groups + refitted.groups).take(rows)
    good = drawn.each(lambda group: usable(group, limits.on(group)))
    shuffled = run.context.rng(f"{run.study} curves").permutation(len(good))
    return drawn.take(shuffled[usable_rows(good[shuffled], run.replicates, notes)])


def rows_to_match(run: Run, limits: AgeLimits, drawn: MixedCurves, own: Points) -> Array:
    """The consultation's rows, dealt out so that each replicate's limit is about that of its own curve."""
    if limits.b_lim and (limits.follows_b50 or limits.follows_bmsy):
        return _dealt(run, "b_lim", own.b_lim / limits.b_lim)
    if limits.follows_fmsy:
        return _dealt(run, "f_lim", own.f_lim)
    if limits.follows_fmed:  # the more productive curves get the higher values
        ssb = np.broadcast_to(limits.pairs.ssb[:, None], (len(limits.pairs.ssb), run.replicates))
        return _dealt(run, "f_lim", np.log(drawn.recruits(ssb) / ssb).mean(axis=0))
    return run.rows()


def _dealt(run: Run, key: str, own: Array) -> Array:
    limit = run.basis.limits[key]
    draws = None if limit.draws is None else on_every_row(run.basis.consultation.context, limit.draws)
    if draws is None:
        return run.rows()
    if limit.assessment_errors is not None:  # the curves are of the best estimates, without those
        draws = draws / limit.assessment_errors
    # As above, ties must stay ties in any unit.
    return dealt_by_rank(run.rows(), np.round(draws / limit.value, 9), np.round(own, 9))


def limits_after_a_fall(run: Run, limits: AgeLimits, drawn: MixedCurves, own: Points) -> Points:
    """Those of each curve, once its recruitment has fallen."""
    if not run.recruitment_fall:
        return own
    fallen = limits.on_each(drawn.scaled(1 - run.recruitment_fall))
    if limits.follows_bmsy:  # B_lim must not follow a failing stock down, as Bmsy does
        return replace(fallen, b_lim=own.b_lim)
    return fallen
