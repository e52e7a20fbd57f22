"""Age-structured equilibrium: a stock-recruit curve joined to yield and SSB per recruit (NEFSC 2002, 2.1.2).

The stock settles where the curve meets the replacement line of each F. Fmsy is the first peak of the yield there, and
Fcrash is the F at which SSB per recruit is 1 / a.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lrpexpert.common.errors import CannotEstimate
from lrpexpert.estimators.age_based.yield_per_recruit import (
    F_GRID,
    HIGHEST_F,
    Schedule,
    f_at_ssb_per_recruit,
    f_spr,
    per_recruit,
)
from lrpexpert.estimators.numerics import Array, finite, first_peak, floats, positive
from lrpexpert.estimators.recruitment.curves import Curve


@dataclass(frozen=True)
class Equilibrium:
    ssb: Array
    recruits: Array
    catch: Array


@dataclass(frozen=True)
class Msy:
    fmsy: float
    bmsy: float  # SSB
    msy: float
    fcrash: float | None  # None where no F that was tried collapses the stock


def equilibrium(schedule: Schedule, curve: Curve, f: ArrayLike) -> Equilibrium:
    """The steady state at each F, where the curve meets the replacement line (NEFSC 2002, 2.1.2).

    Args:
        schedule: The vectors at age, from `make_schedule`.
        curve: A stock-recruit curve. Its recruits × the schedule's weights must be in its unit of SSB.
        f: One mean F, or an array of them.

    Example:
        >>> from lrpexpert.estimators import make_schedule
        >>> m, ones, kg = [0.2] * 4, [1] * 4, [0.2, 1, 2, 3]
        >>> life = make_schedule([1, 2, 3, 4], m, ones, [0, 0, 1, 1], kg, kg, fbar_ages=(2, 4), plus_group=True)
        >>> equilibrium(life, Curve("hockey_stick", a=1, b=100), [0, 0.2]).ssb.round().tolist()
        [1042.0, 364.0]
    """
    life = per_recruit(schedule, f)
    ssb = curve.equilibrium_ssb(life.ssb_per_recruit)
    recruits = ssb / np.maximum(life.ssb_per_recruit, 1e-300)
    return Equilibrium(ssb, recruits, recruits * life.yield_per_recruit)


def fmsy_many(schedule: Schedule, curves: Curve) -> Array:
    """Fmsy of each curve: the first peak of equilibrium yield.

    It is 0 where the stock cannot persist unfished, infinity where yield never falls, and NaN where the
    curve has no equilibrium.
    """
    yields = equilibrium(schedule, curves.take((..., None)), F_GRID).catch
    peak = first_peak(lambda f: equilibrium(schedule, curves, f).catch, F_GRID, yields)
    peak = np.where(yields[..., 1] > 0, np.where(np.isnan(peak), np.inf, peak), 0.0)
    return np.where(np.isnan(yields[..., 0]), np.nan, peak)


def fmsy_and_ssb(schedule: Schedule, curves: Curve) -> tuple[Array, Array]:
    """Fmsy of each curve, and the SSB there. Where Fmsy is not finite, the SSB is the unfished one."""
    fmsy = fmsy_many(schedule, curves)
    return fmsy, equilibrium(schedule, curves, np.where(np.isfinite(fmsy), fmsy, 0)).ssb


def age_msy(schedule: Schedule, curve: Curve) -> Msy:
    """Fmsy, Bmsy, MSY and Fcrash of one curve (NEFSC 2002, 2.1.2).

    On a hockey stick Fmsy is the lower of Fmax and Fcrash.

    Args:
        schedule: The vectors at age, from `make_schedule`.
        curve: A stock-recruit curve. Its recruits × the schedule's weights must be in its unit of SSB.

    Example:
        >>> from lrpexpert.estimators import make_schedule
        >>> m, ones, kg = [0.2] * 4, [1] * 4, [0.2, 1, 2, 3]
        >>> life = make_schedule([1, 2, 3, 4], m, ones, [0, 0, 1, 1], kg, kg, fbar_ages=(2, 4), plus_group=True)
        >>> round(age_msy(life, Curve("beverton_holt", a=1, b=100)).fmsy, 3)
        0.175
    """
    fmsy = float(fmsy_many(schedule, curve))
    if np.isnan(fmsy):
        raise CannotEstimate("The curve has no compensation, so the stock has no equilibrium.")
    if fmsy == 0:
        raise CannotEstimate("On this curve the stock does not replace itself even with no fishing.")
    if fmsy == np.inf:
        raise CannotEstimate(f"Equilibrium yield is still rising at F = {HIGHEST_F:g}, so it has no maximum.")
    best = equilibrium(schedule, curve, fmsy)
    return Msy(fmsy, float(best.ssb), float(best.catch), finite(f_at_ssb_per_recruit(schedule, 1 / floats(curve.a))))


@dataclass(frozen=True)
class MsyProxy:
    f: float
    bmsy: float  # SSB
    msy: float


def msy_proxy(schedule: Schedule, recruits: float, percent: float = 40) -> MsyProxy:
    """SSB and yield from a steady recruitment at F%SPR, with no curve (NEFSC 2002, 2.1.1).

    Args:
        schedule: The vectors at age, from `make_schedule`.
        recruits: The recruitment that stands for that at MSY.
        percent: The percentage of unfished SSB per recruit that sets F.

    Example:
        >>> from lrpexpert.estimators import make_schedule
        >>> m, ones, kg = [0.2] * 4, [1] * 4, [0.2, 1, 2, 3]
        >>> life = make_schedule([1, 2, 3, 4], m, ones, [0, 0, 1, 1], kg, kg, fbar_ages=(2, 4), plus_group=True)
        >>> round(msy_proxy(life, recruits=100).bmsy)
        417
    """
    f = f_spr(schedule, percent)
    steady = float(positive(recruits, "recruitment"))
    life = per_recruit(schedule, f)
    return MsyProxy(f, steady * float(life.ssb_per_recruit), steady * float(life.yield_per_recruit))


def f_comfie(fmed: float, fmax: float, fmsy: float | None = None) -> float:
    """The least of Fmed, Fmsy and Fmax (ICES 1996, 4.2).

    Args:
        fmed: Fmed.
        fmax: Fmax, or F0.1 where Fmax is undefined.
        fmsy: Fmsy, if there is one.

    Example:
        >>> f_comfie(fmed=0.39, fmax=0.28, fmsy=0.31)
        0.28
    """
    return float(positive([fmed, fmax, fmax if fmsy is None else fmsy], "F").min())
