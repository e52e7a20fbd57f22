"""How far a stock can grow in one generation with no fishing (NAFO 2004, 3.8.2)."""

import math

import numpy as np

from lrpexpert.estimators.age_based.yield_per_recruit import Schedule
from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.recruitment.curves import Curve
from lrpexpert.simulation.populations import AgeStock


def unfished_growth(schedule: Schedule, recruits_per_ssb: Array, past_f: float, years: float) -> Array:
    """The factor by which SSB grows at each R/S, from the age structure that `past_f` leaves.

    Recruitment is proportional to SSB, so the factor is the same from any SSB. A part of a year is
    interpolated on the log scale.
    """
    line = Curve("hockey_stick", recruits_per_ssb, np.inf)
    shape = schedule.survivors(past_f)
    stock = AgeStock.with_ssb(schedule, line, shape, 0.0, np.ones_like(recruits_per_ssb), 0.0)
    for _ in range(math.floor(years)):
        stock = stock.next_year(0.0, 1.0)
    before = stock.biomass(0.0)
    after = stock.next_year(0.0, 1.0).biomass(0.0)
    return np.asarray(before * (after / before) ** (years % 1))
