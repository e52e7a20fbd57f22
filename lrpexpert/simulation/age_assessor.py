"""The assessment inside a closed loop on an age-structured stock: the truth seen with bias and noise, not a VPA."""

from collections.abc import Callable
from dataclasses import astuple, dataclass, replace
from typing import Any

import numpy as np

from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.recruitment.curves import Curve
from lrpexpert.estimators.recruitment.likelihood import PLAIN, Assumptions
from lrpexpert.estimators.recruitment.stock_recruit import fit_many
from lrpexpert.simulation.closed_loop import Assessment, History
from lrpexpert.simulation.control import Points


def usable(curve: Curve, points: Points) -> Array:
    """The replicates whose curve has an equilibrium and whose reference points are all positive numbers."""
    good = np.asarray(curve.b > 0)
    for value in astuple(points):
        if value is not None:
            good = good & np.isfinite(value) & (value > 0)
    return good


@dataclass
class AgeAssessor:
    """Adds the new year classes to the real pairs and refits the curve.

    A replicate whose refit fails keeps its last curve and limits, but still gets new numbers at age.
    """

    ssb: Array  # the real pairs
    recruits: Array
    errors: Array  # years × replicates: estimated over true numbers
    estimate: Callable[[Curve, Array], Points]  # from the curves and the median R/S
    needs_bend: bool  # whether a limit comes from the curve, which must then have an interior optimum
    curve: Curve  # the latest, one for each replicate
    points: Points
    assumptions: Assumptions = PLAIN
    pairs_added: int = 0

    def assess(self, history: History) -> Assessment:
        years = len(history.f)
        failed = None
        age = int(history.stocks[0].schedule.ages[0])
        classes = range(years + 1 - max(age, 1))
        if len(classes) > self.pairs_added:
            ssb = [history.stocks[year].biomass(history.f[year]) * self.errors[year] for year in classes]
            recruits = [history.stocks[year + age].numbers[0] * self.errors[year + age] for year in classes]
            failed = self._refit(_after(self.ssb, ssb), _after(self.recruits, recruits))
            self.pairs_added = len(classes)
        believed = replace(history.stocks[-1].scaled(self.errors[years]), curve=self.curve)
        return Assessment(believed, self.points, failed)

    def _refit(self, ssb: Array, recruits: Array) -> Array:
        assumed = self.assumptions
        if assumed.ar1_years is not None:  # the simulated year classes follow on from the real ones
            real = np.asarray(assumed.ar1_years)
            assumed = replace(assumed, ar1_years=np.append(real, real[-1] + 1 + np.arange(ssb.shape[1] - len(real))))
        with np.errstate(all="ignore"):
            curve, interior = fit_many(self.curve.model, ssb, np.log(recruits), assumed)
            points = self.estimate(curve, np.median(recruits / ssb, axis=-1))
        good = usable(curve, points) & (interior | (not self.needs_bend))

        def kept(news: tuple[Any, ...], olds: tuple[Any, ...]) -> list[Any]:
            return [None if old is None else np.where(good, new, old) for new, old in zip(news, olds, strict=True)]

        self.curve = Curve(curve.model, *kept(astuple(curve)[1:], astuple(self.curve)[1:]))
        self.points = Points(*kept(astuple(points), astuple(self.points)))
        return np.asarray(~good)


def _after(real: Array, simulated: list[Array]) -> Array:
    """Replicates × pairs."""
    return np.hstack([np.tile(real, (len(simulated[0]), 1)), np.maximum(np.transpose(simulated), 1e-12 * real.min())])
