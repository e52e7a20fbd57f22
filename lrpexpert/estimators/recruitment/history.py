"""Reference points read from a stock's own history, with no stock-recruit curve.

Bloss records how far the stock has fallen, and not where harm begins. Gloss is read at the edge of the data, and its
Floss stands for Fcrash, not Fmsy. SB50/90 is precise, but measures the range of the data more than the stock.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lrpexpert.common.errors import CannotEstimate
from lrpexpert.estimators.diagnostics import lowess
from lrpexpert.estimators.numerics import Array, Seed, floats, resample
from lrpexpert.estimators.recruitment.stock_recruit import checked_pairs


@dataclass(frozen=True)
class Low:
    year: int
    biomass: float
    recovered_by: int | None = None


@dataclass(frozen=True)
class Gloss:
    value: float  # recruits per unit of SSB
    ssb: float  # the lowest that has a recruitment
    draws: Array


def _lows(years: ArrayLike, biomass: ArrayLike) -> list[Low]:
    """The years with some biomass, the lowest first."""
    when = floats(years)
    amount = floats(biomass)
    if when.ndim != 1 or when.shape != amount.shape or len(set(when)) < len(when) or np.any(amount < 0):
        raise CannotEstimate("Biomass needs one value of zero or more for each year, and no year twice.")
    if not np.any(amount > 0):
        raise CannotEstimate("Biomass is not above zero in any year.")
    return [Low(int(when[at]), float(amount[at])) for at in np.lexsort((when, amount)) if amount[at] > 0]


def b_loss(years: ArrayLike, biomass: ArrayLike) -> Low:
    """The lowest biomass observed above zero (NAFO 2004, 3.1).

    Args:
        years: The years, each once.
        biomass: SSB or an index in each of them.

    Example:
        >>> years, ssb = range(2001, 2011), [50, 30, 20, 35, 60, 70, 80, 75, 70, 10]
        >>> b_loss(years, ssb).year
        2010
    """
    return _lows(years, biomass)[0]


def b_recover(
    years: ArrayLike, biomass: ArrayLike, factor: float = 2, within: int = 10, held: int = 5, percentile: float = 50
) -> Low:
    """The lowest biomass from which there was a rapid and sustained recovery (NAFO 2004, 4.2.1).

    The report gives no numbers. Here the stock must reach `factor` times that biomass `within` so many years,
    without first falling lower, and stay there for `held` years in a row, each of them observed. It must also
    start that run at or above this `percentile` of its history, since a collapsed stock that merely
    doubles has not recovered.

    Args:
        years: The years, each once.
        biomass: SSB or an index in each of them.
        factor: The growth that counts as recovery.
        within: The most years that it may take.
        held: The years for which it must last.
        percentile: The percentile of the history that it must reach.

    Example:
        >>> years, ssb = range(2001, 2011), [50, 30, 20, 35, 60, 70, 80, 75, 70, 10]
        >>> b_recover(years, ssb)
        Low(year=2003, biomass=20.0, recovered_by=2005)
    """
    lows = _lows(years, biomass)
    series = dict(zip(floats(years).tolist(), floats(biomass).tolist(), strict=True))
    usual = float(np.percentile(floats(biomass), percentile))
    for low in lows:
        for year in range(low.year + 1, low.year + within + 1):
            if series.get(year, np.inf) < low.biomass:
                break
            stayed = all(series.get(later, 0) >= factor * low.biomass for later in range(year, year + held))
            if stayed and series[year] >= usual:
                return Low(low.year, low.biomass, year)
    raise CannotEstimate(
        f"The stock has never grown {factor:g}-fold within {within} years, to at least percentile {percentile:g} "
        f"of its history, and stayed up for {held}. So it has no recovery on record."
    )


def g_loss(ssb: ArrayLike, recruits: ArrayLike, span: float = 0.75, draws: int = 1000, seed: Seed = 0) -> Gloss:
    """Expected recruitment at the lowest SSB, over that SSB (O'Brien, Kell and Smith 2003, 3.1.2).

    The expectation is a lowess smooth of log recruits on log SSB. The draws are from its resampled residuals.

    Args:
        ssb: The SSB that produced each year class.
        recruits: The recruits of each year class, in the same order.
        span: The share of the pairs in each local fit.
        draws: The number of draws.
        seed: A whole number, or a NumPy generator, for the random draws.

    Example:
        >>> ssb, recruits = [10, 20, 30, 40, 60, 80, 100, 120], [21, 38, 62, 79, 96, 104, 98, 102]
        >>> round(g_loss(ssb, recruits).value, 1)
        2.1
    """
    spawners, young = checked_pairs(ssb, recruits)
    order = np.lexsort((young, spawners))
    x = np.log(spawners[order])
    y = np.log(young[order])
    with np.errstate(all="ignore"):
        smoother = np.column_stack([lowess(x, unit, span) for unit in np.eye(len(x))])  # it is linear in y
    if not np.allclose(smoother.sum(axis=1), 1) or np.sum(x == x[0]) > span * len(x):
        raise CannotEstimate("Too many year classes share one SSB for recruitment to be smoothed.")
    residuals = y - smoother @ y
    residuals = (residuals - residuals.mean()) * np.sqrt(len(x) / max(len(x) - np.trace(smoother), 1))
    log_g = smoother[0] @ y - x[0]
    errors = resample(residuals, draws, np.random.default_rng(seed)) @ smoother[0]
    return Gloss(float(np.exp(log_g)), float(spawners.min()), np.exp(log_g + errors))


def serebryakov(ssb: ArrayLike, recruits: ArrayLike) -> float:
    """SB50/90: the median recruitment over the 90th percentile of R/S. NAFO 2004, 3.7 discourages its use.

    Args:
        ssb: The SSB that produced each year class.
        recruits: The recruits of each year class, in the same order.

    Example:
        >>> ssb, recruits = [10, 20, 30, 40, 60, 80, 100, 120], [21, 38, 62, 79, 96, 104, 98, 102]
        >>> round(serebryakov(ssb, recruits))
        42
    """
    spawners, young = checked_pairs(ssb, recruits)
    return float(np.median(young) / np.percentile(young / spawners, 90))
