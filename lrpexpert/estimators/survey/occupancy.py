"""The area that a stock occupies, from the sets of a stratified survey (NAFO 2004, 4.3.5)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lrpexpert.common.errors import CannotEstimate
from lrpexpert.estimators.numerics import Array, floats, positive


@dataclass(frozen=True)
class Occupancy:
    years: Array
    occupied: Array
    surveyed: Array  # the area of the strata that had a set
    coverage: Array  # `surveyed` as a share of its median over years


def set_areas(years: ArrayLike, strata: ArrayLike, stratum_areas: ArrayLike) -> Array:
    """The area that each set stands for: its stratum's area over that stratum's sets in that year."""
    year, stratum = (np.unique(np.asarray(labels), return_inverse=True)[1] for labels in (years, strata))
    if not year.size:
        raise CannotEstimate("There are no survey sets.")
    _, cell, sets = np.unique(year * (stratum.max() + 1) + stratum, return_inverse=True, return_counts=True)
    return floats(positive(stratum_areas, "stratum area") / sets[cell])


def area_occupied(years: ArrayLike, strata: ArrayLike, stratum_areas: ArrayLike, catches: ArrayLike) -> Occupancy:
    """For each year, the sum over strata of area × the share of sets with a catch (NAFO 2004, 4.3.5).

    Args:
        years: The year of each set.
        strata: Its stratum.
        stratum_areas: The area of that stratum.
        catches: Its catch, with zero for an empty set.

    Example:
        >>> area_occupied([2020] * 3, ["A", "A", "B"], [100, 100, 40], [5, 0, 2]).occupied.tolist()
        [90.0]
    """
    area = set_areas(years, strata, stratum_areas)
    calendar, year = np.unique(np.asarray(years), return_inverse=True)
    surveyed = np.bincount(year, area)
    return Occupancy(
        calendar, np.bincount(year, area * (floats(catches) > 0)), surveyed, surveyed / np.median(surveyed)
    )


@dataclass(frozen=True)
class Concentration:
    """One entry a year. It is NaN in a year when nothing was caught."""

    years: Array
    gini: Array  # 0 where the stock is spread evenly over the area surveyed, near 1 where it is all in one place
    core_area: Array  # the least area that holds the given share of the stock


def concentration(
    years: ArrayLike, strata: ArrayLike, stratum_areas: ArrayLike, catches: ArrayLike, share: float = 0.95
) -> Concentration:
    """The Gini index and the core area (NAFO 2004, 4.3.5).

    Both come from the Lorenz curve of stock against area, with each set standing for its part of its stratum.

    Args:
        years: The year of each set.
        strata: Its stratum.
        stratum_areas: The area of that stratum.
        catches: Its catch, with zero for an empty set.
        share: The share of the stock that the core area holds.

    Example:
        >>> found = concentration([2020] * 2, ["A", "B"], [100, 100], [5, 0])
        >>> found.gini.tolist(), found.core_area.tolist()
        ([0.5], [95.0])
    """
    area = set_areas(years, strata, stratum_areas)
    density = floats(catches)
    when = np.asarray(years)
    if density.shape != area.shape or not np.all(np.isfinite(density) & (density >= 0)) or not 0 < share <= 1:
        raise CannotEstimate("Each set needs a catch of zero or more, and the share must be above 0 and at most 1.")
    calendar = np.unique(when)
    gini, core = np.full((2, len(calendar)), np.nan)
    for at, year in enumerate(calendar):
        sets = np.flatnonzero((when == year) & (density > 0))
        if sets.size:
            sets = sets[np.argsort(-density[sets], kind="stable")]
            covered, held = (np.append(0, np.cumsum(part)) for part in (area[sets], area[sets] * density[sets]))
            held /= held[-1]
            gini[at] = 1 - 2 * np.trapezoid(1 - held, covered / area[when == year].sum())
            core[at] = np.interp(share, held, covered)
    return Concentration(calendar, gini, core)
