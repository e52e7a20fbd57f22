"""The mathematics: pure functions on arrays that return frozen dataclasses.

The names listed here are public. A function raises `CannotEstimate`, with the reason, where the data
cannot support it.
"""

from lrpexpert.common.errors import CannotEstimate
from lrpexpert.estimators.curves import Curve
from lrpexpert.estimators.msy import age_msy, equilibrium
from lrpexpert.estimators.occupancy import area_occupied
from lrpexpert.estimators.production import BiomassIndex, bootstrap_production, fit_production
from lrpexpert.estimators.replacement import bootstrap_replacement, fit_replacement
from lrpexpert.estimators.stock_recruit import b50_interval, bootstrap_curve, compensation_tests, fit_curve
from lrpexpert.estimators.yield_per_recruit import f_01, f_max, f_replacement, f_spr, make_schedule, per_recruit

__all__ = [
    "BiomassIndex",
    "CannotEstimate",
    "Curve",
    "age_msy",
    "area_occupied",
    "b50_interval",
    "bootstrap_curve",
    "bootstrap_production",
    "bootstrap_replacement",
    "compensation_tests",
    "equilibrium",
    "f_01",
    "f_max",
    "f_replacement",
    "f_spr",
    "fit_curve",
    "fit_production",
    "fit_replacement",
    "make_schedule",
    "per_recruit",
]
