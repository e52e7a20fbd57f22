"""Stocks that can be fished a year at a time. Replicates are the last axis, and are stepped together.

A population is the state on 1 January, and is never changed: `next_year` gives a new one. An F may have
further axes in front, so that one run tries many values.
"""

from dataclasses import dataclass, replace
from typing import Any, Protocol, Self

import numpy as np

from lrpexpert.estimators.age_based.yield_per_recruit import Schedule
from lrpexpert.estimators.numerics import Array, floats
from lrpexpert.estimators.production import paths, schaefer

_REMNANT = 1e-12  # of K: a collapsed stock keeps this much, so that its index has a logarithm
_FIRST_F = 1e-6
_CLOSE_ENOUGH = 1e-11  # a step in F, as a share of it
_MOST_STEPS = 40


class Population(Protocol):
    def biomass(self, f: Any) -> Array:
        """This year's biomass in the measure of B_lim. F matters where some of it comes before the count."""

    def catch(self, f: Any) -> Array: ...

    def f_for_catch(self, catch: Any) -> Array:
        """The F that takes the catch, or the highest F that the fleet can exert where none does."""

    def next_year(self, f: Any, shock: Any) -> Self:
        """`shock` multiplies whatever is random in this model."""


class Recruiting(Protocol):
    def recruits(self, ssb: Any) -> Array: ...


@dataclass(frozen=True)
class ProductionStock:
    """The Schaefer model of the fit (NEFSC 2002, 2.4.2). A shock multiplies the biomass at the end of the year."""

    r: Array
    k: Array
    start: Array
    highest_f: float

    def _year(self, f: Any) -> schaefer.Year:
        return schaefer.fish_one_year(self.start / self.k, self.r, floats(f))

    def biomass(self, f: Any) -> Array:
        return self.start

    def mean_biomass(self, f: Any) -> Array:
        return floats(self._year(f).mean * self.k)

    def catch(self, f: Any) -> Array:
        return floats(f * self.mean_biomass(f))

    def f_for_catch(self, catch: Any) -> Array:
        with np.errstate(all="ignore"):
            f = paths.f_for_catch(self.start / self.k, self.r, catch / self.k)
        return floats(np.fmin(f, self.highest_f))

    def next_year(self, f: Any, shock: Any) -> Self:
        return replace(self, start=np.maximum(self._year(f).end * shock, _REMNANT) * self.k)


@dataclass(frozen=True)
class AgeStock:
    """Numbers at age with Baranov's catch (NEFSC 2002, 2.4.1). A shock multiplies next year's recruits."""

    schedule: Schedule
    curve: Recruiting
    numbers: tuple[Array, ...]  # one array for each age, so that growing older moves no data
    earlier_ssb: tuple[Any, ...]  # of the past years whose young have yet to recruit, the oldest first
    highest_f: float

    @classmethod
    def with_ssb(cls, schedule: Schedule, curve: Recruiting, shape: Array, f: float, ssb: Array, top: float) -> Self:
        """A stock with the age structure `shape`, which at this F has, and has had, this SSB."""
        scale = ssb / (shape @ schedule.ssb_per_fish(f))
        return cls(schedule, curve, tuple(n * scale for n in shape), (ssb,) * max(int(schedule.ages[0]) - 1, 0), top)

    def _total(self, per_fish: Array) -> Array:
        total = self.numbers[0] * per_fish[..., 0]
        for age in range(1, len(self.numbers)):
            total = total + self.numbers[age] * per_fish[..., age]
        return floats(total)

    def biomass(self, f: Any) -> Array:
        return self._total(self.schedule.ssb_per_fish(f))

    def catch(self, f: Any) -> Array:
        return self._total(self.schedule.yield_per_fish(f))

    def f_for_catch(self, catch: Any) -> Array:
        """By the secant method. Catch rises ever more slowly with F, so the steps close in on it from below."""
        earlier_f = floats(0.0)
        earlier_catch = floats(0.0)
        f = np.full(np.broadcast(catch, self.numbers[-1]).shape, _FIRST_F)
        for _ in range(_MOST_STEPS):
            taken = self.catch(f)
            with np.errstate(all="ignore"):
                step = (catch - taken) * (f - earlier_f) / (taken - earlier_catch)
            step = np.where(np.isfinite(step) & (np.abs(step) > _CLOSE_ENOUGH * f), step, 0.0)
            if not step.any():
                break
            earlier_f = f
            earlier_catch = taken
            f = np.clip(f + step, 0.0, self.highest_f)
        return np.where(catch > 0, np.where(taken > 0, f, self.highest_f), 0.0)

    def next_year(self, f: Any, shock: Any) -> Self:
        survival = np.exp(-self.schedule.total_mortality(f))
        survivors = [numbers * survival[..., age] for age, numbers in enumerate(self.numbers)]
        older = [np.zeros(1), *survivors[:-1]]
        if self.schedule.plus_group:
            older[-1] = older[-1] + survivors[-1]
        # Fish that recruit at age 0 are spawned in the year that they appear, taken to have the same F.
        parents = self if self.schedule.ages[0] else replace(self, numbers=tuple(older))
        spawned_by = (*self.earlier_ssb, parents.biomass(f))
        older[0] = older[0] + self.curve.recruits(spawned_by[0]) * shock
        return replace(self, numbers=tuple(older), earlier_ssb=spawned_by[1:])

    def scaled(self, factor: Array) -> Self:
        numbers = tuple(at_age * factor for at_age in self.numbers)
        earlier_ssb = tuple(ssb * factor for ssb in self.earlier_ssb)
        return replace(self, numbers=numbers, earlier_ssb=earlier_ssb)


@dataclass(frozen=True)
class IndexStock:
    """A survey index that follows the fitted replacement line (NEFSC 2002, 2.4.3). F is relative F.

    The index is the replacement ratio times its mean over the years before. A shock multiplies the ratio.
    """

    earlier: tuple[Array, ...]  # the latest surveys, the oldest first
    window: int  # how many of them the replacement ratio looks back on
    slope: float
    replacement_f: Array
    lowest_f: float  # the line rises without bound as F nears zero, so it is not followed below the data
    highest_f: float
    shock: Array

    def biomass(self, f: Any) -> Array:
        ratio = (np.maximum(f, self.lowest_f) / self.replacement_f) ** self.slope
        return floats(np.mean(self.earlier[-self.window :], axis=0) * ratio * self.shock)

    def catch(self, f: Any) -> Array:
        return floats(f * np.mean(self.earlier[-3:], axis=0))

    def f_for_catch(self, catch: Any) -> Array:
        return floats(np.minimum(catch / np.maximum(self.catch(1.0), 1e-200), self.highest_f))

    def next_year(self, f: Any, shock: Any) -> Self:
        return replace(self, earlier=(*self.earlier[1:], self.biomass(f)), shock=shock)
