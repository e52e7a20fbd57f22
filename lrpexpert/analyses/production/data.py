"""A stock's catch and indices, joined by year for a production model."""

from dataclasses import dataclass

import numpy as np

from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.inputs import on_years
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import year_ranges
from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.production.aspic import BiomassIndex
from lrpexpert.stock.model import Index


@dataclass(frozen=True)
class ProductionData:
    years: range
    unit: str
    catch: Array
    indices: tuple[Index, ...]  # those that can be fitted
    observed: Array  # indices × years
    log_sds: Array  # indices × years: each value's own error, or NaN
    notes: tuple[str, ...]

    @property
    def series(self) -> list[BiomassIndex]:
        rows = zip(self.indices, self.observed, self.log_sds, strict=True)
        return [BiomassIndex(values, index.timing, index.weight, log_sds) for index, values, log_sds in rows]

    @property
    def surveyed(self) -> Array:
        """The place, among the years, of each that has a value of some index."""
        return np.flatnonzero(np.isfinite(self.observed).any(axis=0))


def production_data(context: Context) -> ProductionData:
    """Ask for it through `context.once`."""
    stock = context.stock
    catch = required(stock.catch, "catch")
    required(stock.indices or None, "indices")
    years = range(catch.years[0], catch.years[-1] + 1)
    gaps = set(years) - set(catch.years)
    if gaps:
        raise CannotEstimate(
            f"The production model needs a catch in every year, and {year_ranges(gaps)} has none. "
            "Fill them in (0 if nothing was caught), or fit an unbroken run with 'years: [first, last]'."
        )
    notes = []
    indices = []
    observed = []
    log_sds = []
    for index in stock.indices:
        values = on_years(index, years)
        notes += _years_left_out(index, years, values)
        if index.weight == 0:
            notes.append(f"{index.name} was not fitted: it has no weight.")
        elif (values > 0).sum() < 2:
            notes.append(f"{index.name} was not fitted: it has fewer than two values.")
        else:
            indices.append(index)
            observed.append(np.where(values > 0, values, np.nan))
            known = index.log_sds()
            log_sds.append(np.where(values > 0, [known.get(year, np.nan) for year in years], np.nan))
            notes += _years_without_error(index, years, values, log_sds[-1])
    if not indices:
        raise CannotEstimate("No index has two or more values above zero within the years of catch.")
    return ProductionData(
        years, catch.unit, on_years(catch, years), tuple(indices), np.array(observed), np.array(log_sds), tuple(notes)
    )


def _years_without_error(index: Index, years: range, values: Array, log_sds: Array) -> list[str]:
    unknown = np.array(years)[(values > 0) & np.isnan(log_sds)]
    if not index.has_yearly_error() or not unknown.size:
        return []
    if np.isnan(log_sds).all():
        return [f"{index.name}: its error is not known in any year that is fitted, so its years count alike."]
    return [f"{index.name}: no error is known for {year_ranges(unknown)}, so the median of the other years is taken."]


def _years_left_out(index: Index, years: range, values: Array) -> list[str]:
    notes = []
    outside = set(index.years) - set(years)
    if outside:
        notes.append(f"{index.name}: left out {year_ranges(outside)}, outside the years of catch.")
    zeros = [year for year, value in zip(years, values, strict=True) if value == 0]
    if zeros:
        notes.append(f"{index.name}: left out {year_ranges(zeros)}, because a zero has no logarithm.")
    return notes
