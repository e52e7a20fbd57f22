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
    """For each year, the sum over strata of area × the share of sets with a catch. Arguments have one entry a set."""
    area = set_areas(years, strata, stratum_areas)
    calendar, year = np.unique(np.asarray(years), return_inverse=True)
    surveyed = np.bincount(year, area)
    return Occupancy(
        calendar, np.bincount(year, area * (floats(catches) > 0)), surveyed, surveyed / np.median(surveyed)
    )
