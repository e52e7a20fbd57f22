"""The error of a series, in the three forms that assessments give: a CV for each year, bounds, or draws."""

from collections.abc import Mapping
from dataclasses import dataclass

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


Uncertainty = Cvs | Bounds | Draws


def scaled(values: ByYear, factor: float) -> ByYear:
    return {year: value * factor for year, value in values.items()}


def cvs_of_log_errors(errors: Mapping[int, float]) -> ByYear:
    return {year: cv_of_log_error(error) for year, error in errors.items() if error > 0}


def cvs_of_errors(errors: Mapping[int, float], values: Mapping[int, float]) -> ByYear:
    """From standard errors that are in the unit of the values."""
    return {year: error / values[year] for year, error in errors.items() if error > 0 and values.get(year)}


def cv_key(cv: float | None) -> dict[str, float]:
    """The key `cv`, where there is one to give."""
    return {"cv": float(f"{cv:.4g}")} if cv is not None and 0 < cv <= 100 else {}
