"""The error of a series, in the three forms that assessments give: a CV for each year, bounds, or draws."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from statistics import NormalDist, median

from lrpexpert.common.lognormal import cv_of_log_error

ByYear = dict[int, float]


@dataclass(frozen=True)
class Cvs:
    by_year: ByYear
    headings: tuple[str, ...] = ()  # the columns of the source that gave them
    note: str = ""  # how they were derived


@dataclass(frozen=True)
class Bounds:
    lower: ByYear
    upper: ByYear
    level: float | None  # None where the source does not say
    headings: tuple[str, ...] = ()
    note: str = ""


@dataclass(frozen=True)
class Draws:
    """The draws of each year. Those of one source are in one order, which pairs its series."""

    by_year: dict[int, list[float]]

    def medians(self) -> ByYear:
        return {year: median(draws) for year, draws in self.by_year.items()}


Uncertainty = Cvs | Bounds | Draws


def cv_of_bounds(lower: float, value: float, upper: float, level: float) -> float:
    """That of the lognormal with the same width. Where the lower bound is 0, only the upper half tells."""
    z = NormalDist().inv_cdf((1 + level) / 2)
    if lower > 0:
        return cv_of_log_error(math.log(upper / lower) / (2 * z))
    return cv_of_log_error(math.log(upper / value) / z)


def cvs_of_log_errors(errors: Mapping[int, float]) -> ByYear:
    return {year: cv_of_log_error(error) for year, error in errors.items() if error > 0}


def cvs_of_errors(errors: Mapping[int, float], values: Mapping[int, float]) -> ByYear:
    """From standard errors that are in the unit of the values."""
    return {year: error / values[year] for year, error in errors.items() if error > 0 and values.get(year)}
