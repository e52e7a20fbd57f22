"""What the fits of SAM and WHAM have in common, as models that are written with TMB."""

import math

import numpy as np

from lrpexpert.common.lognormal import cv_of_log_error
from lrpexpert.importing.columns import NamedColumn
from lrpexpert.importing.draft import Draft
from lrpexpert.importing.matrix import Matrix
from lrpexpert.importing.syntax.r_objects import Array, RValue
from lrpexpert.importing.uncertainty import Cvs, cvs_of_log_errors
from lrpexpert.stock import size_limits


class Reported:
    """The quantities that have a standard error: TMB's `sdreport`, or the matrix that `summary` makes of it."""

    def __init__(self, report: RValue) -> None:
        names = report.part("value").attribute("names").texts()
        values = report.part("value").array()
        errors = report.part("sd").array()
        labels = report.labels()
        if len(labels) == 2 and len(labels[1]) >= 2 and labels[0]:
            names = labels[0]
            values, errors = report.array().T[:2]
        if not values.shape == errors.shape == (len(names),):
            names = []
        self._names = np.array(names, dtype=str)
        self._values = values.ravel()[: len(names)]
        self._errors = errors.ravel()[: len(names)]

    def logarithms(self, name: str) -> Array:
        return np.extract(self._names == name, self._values)

    def series(self, name: str, heading: str, role: str, years: list[int]) -> NamedColumn:
        """A series that is reported as logarithms, from the first of `years`."""
        values = {}
        errors = {}
        for year, logarithm, error in zip(
            years, self.logarithms(name), self._errors[self._names == name], strict=False
        ):
            if abs(logarithm) < math.log(size_limits.LARGEST):
                values[year] = math.exp(logarithm)
                errors[year] = float(error)
        return NamedColumn(heading, values, Cvs(cvs_of_log_errors(errors)), role)

    def log_errors(self, values: Array, *names: str) -> Array | None:
        """Those of a run of values within an array. It is found by its values, since versions differ in layout."""
        if not (values > 0).all():
            return None
        for name in names:
            logarithms = self.logarithms(name)
            for start in np.flatnonzero(np.abs(logarithms - math.log(values[0])) < 1e-6):
                run = slice(start, start + len(values))
                if len(logarithms[run]) == len(values) and np.allclose(logarithms[run], np.log(values), atol=1e-6):
                    return np.extract(self._names == name, self._errors)[run]
        return None


def years_in(vector: RValue) -> list[int]:
    """Nothing, unless they are consecutive years within the limits."""
    years = vector.wholes()
    if not years or len(years) > size_limits.YEARS or years[0] < 0 or years[-1] > size_limits.LAST_YEAR:
        return []
    return years if years == list(range(years[0], years[0] + len(years))) else []


def by_year(arrays: dict[str, Array], years: list[int], ages: list[int], plus_age: int | None) -> dict[str, Matrix]:
    matrices = {name: Matrix.of_array(array, years, ages, plus_age) for name, array in arrays.items()}
    return {name: matrix for name, matrix in matrices.items() if matrix.values}


def cvs_of(log_errors: Array) -> Array:
    cvs: Array = np.vectorize(cv_of_log_error, otypes=[float])(log_errors)
    return cvs


def weighted_by_fleet(values: Array, f: Array) -> Array:
    """The mean over fleets, each by its share of the catch at that age. Both are by year, age and fleet."""
    years = min(len(values), len(f))
    if values.shape[2] == 1:
        return values[:, :, 0]
    if values.shape[1:] != f.shape[1:]:
        return np.empty(0)
    values = values[:years]
    shares = np.where(f[:years].sum(axis=2, keepdims=True) > 0, f[:years], np.isfinite(values))
    means: Array = np.where(shares > 0, values * shares, 0).sum(axis=2) / shares.sum(axis=2)
    return means


def note_convergence(draft: Draft, fit: RValue) -> None:
    if fit.part("opt", "convergence").number():
        draft.doubt("its optimiser did not report convergence.")
    if fit.part("sdrep", "pdHess").texts() == ["FALSE"]:
        draft.doubt("its Hessian is not positive definite, so its errors cannot be trusted.")
