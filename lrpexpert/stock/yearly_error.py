"""A series' error in each year, checked against its values.

A fault in a year that the stock file leaves out does not stop the run. That year then has no error.
"""

import math
from collections.abc import Collection
from statistics import median

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import number, year_ranges
from lrpexpert.common.yamlfile import Place, dotted
from lrpexpert.stock import size_limits
from lrpexpert.stock.schema import SeriesSpec
from lrpexpert.stock.tables.cells import read_number
from lrpexpert.stock.tables.faults import Faults, UnsettledError
from lrpexpert.stock.tables.sources import Sources
from lrpexpert.stock.uncertainty import Bounds, SeriesDraws

# A survey's design CV is near 1 when one set holds the whole catch. One from a model can be somewhat higher.
_HIGH_CV = 2.0
_IMPOSSIBLE_CV = 5.0
_OTHER_UNIT = 3.0  # fold; a best fit and the median of a posterior differ by far less
_APART = 1.2  # fold; beyond this they are likely to be from two assessments
_SLIP_OF_UNIT = 300  # fold, between a bound and its value in most years
_FEW_DRAWS = 50
_ROUNDING = 1.02
_TAKEN_AS_EXACT = "That is taken as no error at all. Leave the cell blank where the error is not known."


class _Columns:
    """The columns beside a series' values."""

    def __init__(self, spec: SeriesSpec, place: Place, sources: Sources) -> None:
        self._spec = spec
        self._place = place
        self._sources = sources
        self.table, years = sources.table_by_year(spec, place)
        self.rows = self.table.by_year(years)
        values = sources.column(self.table, spec.column or "", (*place, "column"))
        self._holds = {years: "years", values: "values"}

    def read(self, name: str, key: Place, holds: str) -> dict[int, float]:
        """The cells that are not blank, by year."""
        column = self._sources.column(self.table, name, (*self._place, *key))
        if column in self._holds:
            cause = f"'{name}' is the column of {self._holds[column]}."
            raise self._sources.error((*self._place, *key), cause, f"Name the column of {holds}.")
        self._holds[column] = holds
        decimal = self.table.decimal([column])
        cells = {}
        faults = Faults()
        for year, row in sorted(self.rows.items()):
            try:
                cell = self.table.number(row, column, decimal)
            except UnsettledError as error:
                if key[-1] == "lower" and (read_number(row.cell(column), decimal) or 0) < 0:
                    error.mend = f"Write 0 for a bound below zero. {error.mend.replace('Correct it or, if', 'If')}"
                if key[-1] == "cv_column" and row.cell(column).endswith("%"):
                    error.mend = "Write a CV of 20% as 0.2."
                if self._spec.uses(year):
                    faults.add(error)
                continue
            if cell is not None:
                cells[year] = cell
        faults.raise_any()
        return cells

    def check_years(self, years: Collection[int], values: dict[int, float], key: str, what: str) -> None:
        name = dotted(self._place)
        if not values.keys() & years:
            cause = f"{self.table.path.name} has no {what} in any year in which '{name}' has a value."
            raise self._sources.error((*self._place, key), cause, f"Fill them in, or remove '{key}'.")
        spare = [year for year in years if year not in values and self._spec.uses(year)]
        if spare:
            self._sources.warn(f"'{name}' has no value in {year_ranges(spare)}, so the {what} there are not used.")

    def error(self, year: int, cause: str, mend: str) -> InputError:
        return self.table.error(self.rows[year], cause, mend)


def read_cvs(spec: SeriesSpec, values: dict[int, float], place: Place, sources: Sources) -> dict[int, float]:
    if spec.cv_column is None:
        return {}
    columns = _Columns(spec, place, sources)
    cvs = columns.read(spec.cv_column, ("cv_column",), "CVs")
    columns.check_years(cvs, values, "cv_column", "CVs")
    cvs = {year: cv for year, cv in cvs.items() if year in values}
    used = {year: cv for year, cv in cvs.items() if spec.uses(year)}
    high = [year for year, cv in used.items() if cv > _HIGH_CV]
    if high and median(used.values()) > _HIGH_CV:
        cause = (
            f"the CVs in column '{spec.cv_column}' run from {number(min(used.values()))} to "
            f"{number(max(used.values()))}, so they seem to be in percent, or to be standard errors."
        )
        mend = "Write a CV of 20% as 0.2, and divide a standard error by its value."
        raise columns.error(high[0], cause, mend)
    faults = Faults()
    for year in high:
        if used[year] > _IMPOSSIBLE_CV:
            cause = (
                f"the CV of {year} in column '{spec.cv_column}' is {number(used[year])}, which seems to be in percent."
            )
            faults.add(columns.error(year, cause, "Write a CV of 20% as 0.2."))
    faults.raise_any()
    if high:
        sources.warn(
            f"'{dotted(place)}' has a CV above {_HIGH_CV:g} in {year_ranges(high)}. A CV of 2% is written 0.02."
        )
    exact = [year for year, cv in used.items() if cv == 0 and values[year] > 0]
    if exact:
        sources.warn(f"'{dotted(place)}' has a CV of 0 in {year_ranges(exact)}. {_TAKEN_AS_EXACT}")
    return {year: cv for year, cv in cvs.items() if cv <= _IMPOSSIBLE_CV}


def read_bounds(spec: SeriesSpec, values: dict[int, float], place: Place, sources: Sources) -> Bounds | None:
    if spec.interval is None:
        return None
    columns = _Columns(spec, place, sources)
    lower = columns.read(spec.interval.lower, ("interval", "lower"), "lower bounds")
    upper = columns.read(spec.interval.upper, ("interval", "upper"), "upper bounds")
    columns.check_years(lower.keys() | upper.keys(), values, "interval", "bounds")
    years = [year for year in values if year in lower or year in upper]
    if all(lower.get(year, 0) > upper.get(year, math.inf) for year in years):
        cause = f"'{spec.interval.lower}' is above '{spec.interval.upper}' in every year."
        raise sources.error((*place, "interval"), cause, "Swap 'lower' and 'upper'.")
    sound = []
    faults = Faults()
    for year in years:
        fault = _fault_in_bounds(lower.get(year), values[year], upper.get(year))
        if fault is None:
            sound.append(year)
        elif spec.uses(year):
            cause, mend = fault
            faults.add(columns.error(year, f"'{dotted(place)}' in {year}: {cause}", mend))
    faults.raise_any()
    if not sound:
        return None
    positive = [year for year in sound if values[year] > 0]
    _check_unit_of_bounds([values[year] / lower[year] for year in positive if lower[year] > 0], "lower", place, sources)
    _check_unit_of_bounds([upper[year] / values[year] for year in positive], "upper", place, sources)
    exact = [year for year in positive if spec.uses(year) and values[year] in (lower[year], upper[year])]
    if max(values) in exact:  # in other years it is often the rounding, and decides nothing
        sources.warn(f"'{dotted(place)}' equals one of its bounds in {max(values)}, so it has no error on that side.")
    return Bounds(
        level=spec.interval.level,
        lower={year: lower[year] for year in sound},
        upper={year: upper[year] for year in sound},
    )


def _check_unit_of_bounds(factors: list[float], end: str, place: Place, sources: Sources) -> None:
    if factors and median(factors) > _SLIP_OF_UNIT:
        cause = f"the {end} bounds of '{dotted(place)}' are about {number(median(factors), 2)}-fold from its values."
        raise sources.error((*place, "interval", end), cause, "Give the bounds in the unit of the values.")


def _fault_in_bounds(lower: float | None, value: float, upper: float | None) -> tuple[str, str] | None:
    """The cause and the mend."""
    if lower is None:
        return "there is an upper bound, but no lower one.", "Give both, or neither."
    if upper is None:
        return "there is a lower bound, but no upper one.", "Give both, or neither."
    if lower > upper:
        return f"the lower bound, {lower:.10g}, is above the upper, {upper:.10g}.", "Correct them."
    if not lower <= value <= upper:
        cause = f"the value, {value:.10g}, is outside its bounds, {lower:.10g} to {upper:.10g}."
        return cause, "Give the bounds themselves, in the unit of the value."
    if 0 < lower < 1 / size_limits.LARGEST:
        return "the lower bound is too small to be real.", "Write 0."
    return None


def check_draws(spec: SeriesSpec, draws: SeriesDraws, values: dict[int, float], place: Place, sources: Sources) -> None:
    """Draws must be of the same thing as the values that are in use."""
    name = dotted(place)
    years = [year for year in draws.years if year in values]
    if not years:
        sources.warn(f"The draws of '{name}' are for {year_ranges(draws.years)}, none of its years, and are not used.")
        return
    medians = draws.quantiles(0.5)
    ratios = [medians[year] / values[year] for year in years if values[year] > 0]
    if ratios and not 1 / _OTHER_UNIT < median(ratios) < _OTHER_UNIT:
        cause = f"the draws of '{name}' are about {number(median(ratios), 2)} times its values."
        mend = "Give both in the same unit, or remove the series' own 'column' to use the median of the draws."
        raise sources.error((*place, "draws"), cause, mend)
    lower = draws.quantiles(0.025)
    upper = draws.quantiles(0.975)
    outside = [year for year in years if not lower[year] / _ROUNDING <= values[year] <= upper[year] * _ROUNDING]
    check = "Check that both come from one assessment, and are dated alike."
    if outside:
        sources.warn(f"'{name}' lies outside the central 95% of its draws in {year_ranges(outside)}. {check}")
    elif ratios and not 1 / _APART < median(ratios) < _APART:
        times = number(median(ratios), 2)
        sources.warn(f"The draws of '{name}', which give its risks, are about {times} times its values. {check}")
    later = [year for year in draws.years if year > max(values) and spec.uses(year)]
    if later:
        sources.warn(f"'{name}' has no value in {year_ranges(later)}, so its draws there are not used.")
    if draws.count < _FEW_DRAWS:
        sources.warn(f"'{name}' has only {draws.count} draws, so its risks and intervals are rough.")
    skipped = [year for year in values if years[0] < year < years[-1] and year not in medians]
    if skipped:
        sources.warn(f"'{name}' has no draws in {year_ranges(skipped)}, though it has them before and after.")
