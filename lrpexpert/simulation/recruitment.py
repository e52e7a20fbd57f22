"""The stock-recruit curves that replicates follow."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from lrpexpert.estimators.numerics import Array, resample
from lrpexpert.estimators.recruitment.curves import Curve, MixedCurves
from lrpexpert.estimators.recruitment.stock_recruit import fit_many


def bootstrap_forms(models: Sequence[str], ssb: Array, recruits: Array, draws: int, rng: Generator) -> MixedCurves:
    """Resample the pairs, fit each form to each sample, and keep the best (Buckland's model averaging).

    The forms have as many parameters as one another, so the least sum of squares is the least AIC. A curve
    that does not bend within its sample, or whose maximum is above any recruitment seen, would be pure
    extrapolation, and cannot win. The hockey stick always can, since its bend is held within the data.
    """
    picked = resample(np.arange(len(ssb)), draws, rng)
    picked[np.ptp(ssb[picked], axis=1) == 0] = np.arange(len(ssb))  # one SSB alone gives no curve
    spawners = ssb[picked]
    log_recruits = np.log(recruits[picked])
    curves = []
    scores = []
    for model in dict.fromkeys([*models, "hockey_stick"]):
        with np.errstate(all="ignore"):
            curve, interior = fit_many(model, spawners, log_recruits)
            rss = ((log_recruits - np.log(curve.take((..., None)).recruits(spawners))) ** 2).sum(axis=-1)
            credible = interior & curve.peaks_within(recruits) & np.isfinite(rss)
        if model not in models:
            rss = np.full(draws, 1e300)  # a last resort
        curves.append(curve)
        scores.append(np.where(credible | (model == "hockey_stick"), rss, np.inf))
    best = np.argmin(scores, axis=0)
    return MixedCurves(tuple(curve.take(best == i) for i, curve in enumerate(curves) if (best == i).any()))


def observed_level(ssb: Array, recruits: Array) -> Curve:
    """Recruitment that ignores SSB within the data, and falls in proportion below the lowest SSB seen."""
    return Curve("hockey_stick", np.exp(np.log(recruits).mean()) / ssb.min(), ssb.min())


def observed_survival(ssb: Array, recruits: Array, highest_ssb: float) -> Curve:
    """Recruitment in proportion to SSB, up to the highest seen: beyond that the stock would grow without limit."""
    return Curve("hockey_stick", np.exp(np.log(recruits / ssb).mean()), highest_ssb)


@dataclass(frozen=True)
class Rescaled:
    """Curves with both axes stretched, by one factor for all or by one for each."""

    curves: MixedCurves
    ssb_scale: Any
    recruit_scale: Any

    def recruits(self, ssb: Any) -> Array:
        return np.asarray(self.curves.recruits(ssb / self.ssb_scale) * self.recruit_scale)


def repeated(curve: Curve, replicates: int) -> Curve:
    return Curve(curve.model, *(None if p is None else np.full(replicates, p) for p in (curve.a, curve.b, curve.c)))


def centred_residuals(curves: MixedCurves, ssb: Array, recruits: Array, replicates: int) -> Array:
    """Log residuals (replicates × pairs) about each replicate's curve.

    They are centred, or they would pull every curve back to the data and undo its uncertainty.
    """
    residuals = np.log(recruits[:, None] / curves.recruits(ssb[:, None].repeat(replicates, axis=1))).T
    return np.asarray(residuals - residuals.mean(axis=-1, keepdims=True))
