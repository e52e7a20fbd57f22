"""Yield and SSB per recruit, and the F reference points that follow from them (ICES 1996, 2.2).

With Z = M + F s at each age, survivors are l(1) = 1 and l(a + 1) = l(a) exp(-Z). A plus group is divided by
1 - exp(-Z). Yield per recruit is the sum of l (F s / Z) (1 - exp(-Z)) × catch weight. SSB per recruit is the sum of
l × maturity × stock weight, after the mortality that comes before spawning. Flow, Fmed and Fhigh are where that is
1 / the 10th, 50th and 90th percentile of R/S, in which a failed year class counts as zero.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lrpexpert.common.errors import CannotEstimate
from lrpexpert.estimators.numerics import Array, bisect, finite, first_peak, floats, positive

HIGHEST_F = 10.0  # no reference point is sought above this
F_GRID = np.append(0, np.geomspace(1e-3, HIGHEST_F, 300))


@dataclass(frozen=True)
class Schedule:
    """Life history and fishing pattern over consecutive ages. F at age is F × selectivity."""

    ages: Array
    natural_mortality: Array
    selectivity: Array
    maturity: Array
    stock_weight: Array
    catch_weight: Array
    plus_group: bool
    f_before_spawning: float = 0.0
    m_before_spawning: float = 0.0

    def total_mortality(self, f: ArrayLike) -> Array:
        """Z, with age as a new last axis."""
        return floats(self.natural_mortality + floats(f)[..., None] * self.selectivity)

    def survivors(self, f: ArrayLike) -> Array:
        """The numbers at each age from one recruit. The plus group is an infinite sum."""
        z = self.total_mortality(f)
        alive = np.exp(z - np.cumsum(z, axis=-1))
        if self.plus_group:
            alive[..., -1] /= -np.expm1(-z[..., -1])
        return floats(alive)

    def yield_per_recruit(self, f: ArrayLike) -> Array:
        return floats((self.survivors(f) * self.yield_per_fish(f)).sum(axis=-1))

    def ssb_per_recruit(self, f: ArrayLike) -> Array:
        return floats((self.survivors(f) * self.ssb_per_fish(f)).sum(axis=-1))

    def yield_per_fish(self, f: ArrayLike) -> Array:
        """Baranov's catch in weight from one fish of each age alive on 1 January."""
        z = np.maximum(self.total_mortality(f), 1e-300)
        return floats(floats(f)[..., None] * self.selectivity / z * -np.expm1(-z) * self.catch_weight)

    def ssb_per_fish(self, f: ArrayLike) -> Array:
        """SSB at spawning time from one fish of each age alive on 1 January."""
        fishing = floats(f)[..., None] * self.selectivity
        before = self.f_before_spawning * fishing + self.m_before_spawning * self.natural_mortality
        return floats(np.exp(-before) * self.maturity * self.stock_weight)


@dataclass(frozen=True)
class PerRecruit:
    yield_per_recruit: Array
    ssb_per_recruit: Array
    survivors: Array  # at each age, from one recruit


def make_schedule(
    ages: ArrayLike,
    natural_mortality: ArrayLike,
    selectivity: ArrayLike,
    maturity: ArrayLike,
    stock_weight: ArrayLike,
    catch_weight: ArrayLike,
    *,
    fbar_ages: tuple[int, int],
    plus_group: bool,
    f_before_spawning: float = 0.0,
    m_before_spawning: float = 0.0,
) -> Schedule:
    """The vectors that the per-recruit equations take (ICES 1996, 2.2), checked.

    Selectivity is rescaled to a mean of one over `fbar_ages`, so that F is their mean F.

    Args:
        ages: Consecutive ages. Each vector has one value for each.
        natural_mortality: M, per year.
        selectivity: The fishing pattern, on any scale.
        maturity: The share that is mature.
        stock_weight: Weight in the stock.
        catch_weight: Weight in the catch, in the same unit.
        fbar_ages: The first and last age of mean F.
        plus_group: Whether the last age holds all older fish.
        f_before_spawning: The share of F that comes before spawning.
        m_before_spawning: The share of M that does.

    Example:
        >>> life = make_schedule([1, 2], [0.2, 0.2], [1, 4], [0, 1], [1, 2], [1, 2], fbar_ages=(2, 2), plus_group=True)
        >>> life.selectivity.tolist()
        [0.25, 1.0]
    """
    age = floats(ages)
    vectors = [floats(v) for v in (natural_mortality, selectivity, maturity, stock_weight, catch_weight)]
    if age.ndim != 1 or np.any(np.diff(age) != 1) or any(v.shape != age.shape for v in vectors):
        raise CannotEstimate("Each at-age vector needs one value for each of a run of consecutive ages.")
    if not all(np.all(np.isfinite(v) & (v >= 0)) for v in vectors):
        raise CannotEstimate("The at-age vectors must hold numbers that are zero or more.")
    m, pattern, mature, in_stock, in_catch = vectors
    reference = pattern[(age >= fbar_ages[0]) & (age <= fbar_ages[1])]
    if not reference.any():
        raise CannotEstimate("Selectivity is zero over the ages that define mean F.")
    if not np.any(mature * in_stock):
        raise CannotEstimate("No age has both maturity and weight, so there is no spawning stock.")
    if plus_group and m[-1] == 0:
        raise CannotEstimate("Natural mortality is zero in the plus group, so an unfished stock would be infinite.")
    pattern = pattern / reference.mean()
    return Schedule(age, m, pattern, mature, in_stock, in_catch, plus_group, f_before_spawning, m_before_spawning)


def per_recruit(schedule: Schedule, f: ArrayLike) -> PerRecruit:
    """Follow one recruit through its life at each F (ICES 1996, 2.2). The plus group is an infinite sum.

    Args:
        schedule: The vectors at age, from `make_schedule`.
        f: One mean F, or an array of them.

    Example:
        >>> from lrpexpert.estimators import make_schedule
        >>> m, ones, kg = [0.2] * 4, [1] * 4, [0.2, 1, 2, 3]
        >>> life = make_schedule([1, 2, 3, 4], m, ones, [0, 0, 1, 1], kg, kg, fbar_ages=(2, 4), plus_group=True)
        >>> per_recruit(life, [0, 0.2]).ssb_per_recruit.round(2).tolist()
        [10.42, 3.64]
    """
    survivors = schedule.survivors(f)
    caught = survivors * schedule.yield_per_fish(f)
    spawning = survivors * schedule.ssb_per_fish(f)
    return PerRecruit(caught.sum(axis=-1), spawning.sum(axis=-1), survivors)


def f_at_ssb_per_recruit(schedule: Schedule, target: ArrayLike) -> Array:
    """The F that gives each target: 0 where no fishing is already too much, infinity where no F is enough."""
    wanted = floats(target)
    f = bisect(lambda f: schedule.ssb_per_recruit(f) - wanted, 0.0, HIGHEST_F)
    return np.where(schedule.ssb_per_recruit(0.0) <= wanted, 0.0, np.where(np.isnan(f), np.inf, f))


def f_at_survival(schedule: Schedule, recruits_per_ssb: ArrayLike) -> Array:
    """The F at which each R/S just replaces the stock."""
    return f_at_ssb_per_recruit(schedule, 1 / np.maximum(floats(recruits_per_ssb), 1e-300))


def f_spr_if_any(schedule: Schedule, percent: float) -> float | None:
    """None where no F cuts SSB per recruit so far."""
    return finite(f_at_ssb_per_recruit(schedule, schedule.ssb_per_recruit(0.0) * percent / 100))


def f_spr(schedule: Schedule, percent: float = 35) -> float:
    """The F that leaves a percentage of the unfished SSB per recruit (NAFO 2004, 6.10).

    Args:
        schedule: The vectors at age, from `make_schedule`.
        percent: That percentage.

    Example:
        >>> from lrpexpert.estimators import make_schedule
        >>> m, ones, kg = [0.2] * 4, [1] * 4, [0.2, 1, 2, 3]
        >>> life = make_schedule([1, 2, 3, 4], m, ones, [0, 0, 1, 1], kg, kg, fbar_ages=(2, 4), plus_group=True)
        >>> round(f_spr(life, 35), 3)
        0.199
    """
    if not 0 < percent < 100:
        raise CannotEstimate("The percentage of unfished SSB per recruit must lie between 0 and 100.")
    f = f_spr_if_any(schedule, percent)
    if f is None:
        raise CannotEstimate(f"No F up to {HIGHEST_F:g} cuts SSB per recruit to {percent:g}%: fish spawn unfished.")
    return f


def f_replacement(schedule: Schedule, ssb: ArrayLike, recruits: ArrayLike, percentile: float = 50) -> float:
    """The F at which SSB per recruit is 1 / a percentile of R/S (ICES 1996, 2.2).

    Args:
        schedule: The vectors at age, from `make_schedule`.
        ssb: The SSB that produced each year class.
        recruits: The recruits of each. Times the schedule's weights, they must be in the unit of `ssb`.
        percentile: 50 for Fmed, 10 for Flow, 90 for Fhigh.

    Example:
        >>> from lrpexpert.estimators import make_schedule
        >>> m, ones, kg = [0.2] * 4, [1] * 4, [0.2, 1, 2, 3]
        >>> life = make_schedule([1, 2, 3, 4], m, ones, [0, 0, 1, 1], kg, kg, fbar_ages=(2, 4), plus_group=True)
        >>> round(f_replacement(life, ssb=[100, 200, 300], recruits=[40, 50, 60]), 3)
        0.178
    """
    survival = floats(recruits) / positive(ssb, "SSB")
    if not (survival.size and np.all(np.isfinite(survival) & (survival >= 0))):
        raise CannotEstimate("Every recruitment must be a number of zero or more.")
    f = float(f_at_survival(schedule, np.percentile(survival, percentile)))
    name = "median R/S" if percentile == 50 else f"{percentile:g}th percentile of R/S"
    if f == 0:
        raise CannotEstimate(f"At the {name} the stock does not replace itself even with no fishing.")
    if f == np.inf:
        raise CannotEstimate(f"At the {name} the stock replaces itself at every F up to {HIGHEST_F:g}.")
    return f


def f_max(schedule: Schedule) -> float | None:
    """The first peak of yield per recruit, or None where it has none (ICES 1996, 2.2).

    Args:
        schedule: The vectors at age, from `make_schedule`.

    Example:
        >>> from lrpexpert.estimators import make_schedule
        >>> m, ones, kg = [0.2] * 4, [1] * 4, [0.2, 1, 2, 3]
        >>> life = make_schedule([1, 2, 3, 4], m, ones, [0, 0, 1, 1], kg, kg, fbar_ages=(2, 4), plus_group=True)
        >>> round(f_max(life), 3)
        0.278
    """
    return finite(first_peak(schedule.yield_per_recruit, F_GRID, schedule.yield_per_recruit(F_GRID)))


def f_01(schedule: Schedule) -> float | None:
    """The first F at which the slope of yield per recruit is a tenth of its slope at the origin (ICES 1996, 2.2).

    Args:
        schedule: The vectors at age, from `make_schedule`.

    Example:
        >>> from lrpexpert.estimators import make_schedule
        >>> m, ones, kg = [0.2] * 4, [1] * 4, [0.2, 1, 2, 3]
        >>> life = make_schedule([1, 2, 3, 4], m, ones, [0, 0, 1, 1], kg, kg, fbar_ages=(2, 4), plus_group=True)
        >>> round(f_01(life), 3)
        0.176
    """

    def slope(f: Array) -> Array:
        return floats(schedule.yield_per_recruit(f + 1e-8) - schedule.yield_per_recruit(f))

    slopes = slope(F_GRID)
    past = np.flatnonzero(slopes < slopes[0] / 10)
    if not past.size:
        return None
    return finite(bisect(lambda f: slope(f) - slopes[0] / 10, F_GRID[past[0] - 1], F_GRID[past[0]]))


def generation_time(schedule: Schedule, f: float = 0.0) -> float:
    """The mean age of spawners, weighted by their biomass (NEFSC 2002, 2.5). Fish in the plus group go on ageing.

    Args:
        schedule: The vectors at age, from `make_schedule`.
        f: The mean F at which the stock is fished.

    Example:
        >>> from lrpexpert.estimators import make_schedule
        >>> m, ones, kg = [0.2] * 4, [1] * 4, [0.2, 1, 2, 3]
        >>> life = make_schedule([1, 2, 3, 4], m, ones, [0, 0, 1, 1], kg, kg, fbar_ages=(2, 4), plus_group=True)
        >>> round(generation_time(life), 1)
        7.8
    """
    ages = schedule.ages.copy()
    if schedule.plus_group:
        ages[-1] += 1 / np.expm1(schedule.total_mortality(f)[-1])
    spawners = schedule.survivors(f) * schedule.maturity * schedule.stock_weight
    return float(np.average(ages, weights=spawners))


def adult_loss(schedule: Schedule) -> float:
    """The share of an unfished spawning stock that dies in a year: 1 - exp(-M), averaged over the SSB at age.

    It turns a lifetime reproductive rate into the annual one that the priors of NEFSC 2002, 2.1.2 are for.

    Args:
        schedule: The vectors at age, from `make_schedule`.

    Example:
        >>> from lrpexpert.estimators import make_schedule
        >>> m, ones, kg = [0.2] * 4, [1] * 4, [0.2, 1, 2, 3]
        >>> life = make_schedule([1, 2, 3, 4], m, ones, [0, 0, 1, 1], kg, kg, fbar_ages=(2, 4), plus_group=True)
        >>> round(adult_loss(life), 3)
        0.181
    """
    spawners = schedule.survivors(0.0) * schedule.ssb_per_fish(0.0)
    return float(np.average(-np.expm1(-schedule.natural_mortality), weights=spawners))
