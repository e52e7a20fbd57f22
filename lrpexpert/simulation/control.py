"""Harvest control rules: from a stock and its reference points to this year's F and catch."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lrpexpert.estimators.frameworks import leaf
from lrpexpert.estimators.numerics import Array
from lrpexpert.simulation.populations import Population

EDGES = ("lower", "middle", "upper")


@dataclass(frozen=True)
class Points:
    """Reference points: each is a number, one number a replicate, or None where the stock has none."""

    f_lim: Any = None
    b_lim: Any = None
    bmsy: Any = None


@dataclass(frozen=True)
class ControlRule:
    """Give one of `catch`, `f` and `f_lim_fraction`."""

    catch: float | None = None
    f: float | None = None
    f_lim_fraction: float | None = None
    edge: str | None = None  # of the leaf, whose middle is the straight ramp; None keeps F constant
    b_trigger: float | None = None
    trigger_fraction: float | None = None  # of Bmsy, where there is no `b_trigger`
    catch_change: float | None = None
    f_error: Any = 1.0  # in each replicate, the F that results over the F that is aimed at
    b_error: Any = 1.0  # and the true biomass over the assessed one, which is all that the rule can go by

    def advise(self, stock: Population, points: Points, last_catch: Any) -> tuple[Array, Array]:
        """The F and the catch that are set. The catch may be more than the stock can give."""
        everyone = np.ones_like(stock.biomass(0.0))
        share = everyone
        if self.catch is not None:
            catch = self.catch * everyone
            f = stock.f_for_catch(catch)
        else:
            target = self.f if self.f is not None else self.f_lim_fraction * points.f_lim
            if self.edge:
                share = self._share(stock.biomass(target) / self.b_error, points, self.edge)
            f = target * share * self.f_error
            catch = stock.catch(f)
        if self.catch_change is None or last_catch is None:
            return f, catch
        held = np.clip(catch, last_catch * (1 - self.catch_change), last_catch * (1 + self.catch_change))
        # Below B_trigger the cap would delay a cut, or tie a reopened fishery to its first tiny catch.
        held = np.where((share >= 1) & (last_catch > 0), held, catch)
        return np.where(held == catch, f, stock.f_for_catch(held)), held

    def _share(self, biomass: Array, points: Points, edge: str) -> Array:
        trigger = self.b_trigger or self.trigger_fraction * points.bmsy
        # Where an estimate puts the trigger at or below B_lim, the rule is a step at B_lim.
        return leaf(biomass, points.b_lim, np.maximum(trigger, points.b_lim * (1 + 1e-9)))[EDGES.index(edge)]
