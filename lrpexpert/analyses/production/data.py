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
    notes: tuple[str, ...]

    @property
    def series(self) -> list[BiomassIndex]:
        return [BiomassIndex(row, it.timing, it.weight) for it, row in zip(self.indices, self.observed, strict=True)]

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
    if gaps := set(years) - set(catch.years):
        cause = f"production model needs a catch in every year, and {year_ranges(gaps)} has none."
        mend = "Fill them in (0 if nothing was caught), or fit an unbroken run with 'years: [first, last]'."
        if context.settings.edition == 1:
            raise stock.error("catch", f"the {cause}", mend)
        raise CannotEstimate(f"The {cause} {mend}")
    notes: list[str] = []
    usable = [(index, _usable(index, years, notes)) for index in stock.indices]
    indices = tuple(index for index, values in usable if values is not None)
    if not indices:
        raise CannotEstimate("No index has two or more values above zero within the years of catch.")
    observed = np.array([values for _, values in usable if values is not None])
    return ProductionData(years, catch.unit, on_years(catch, years), indices, observed, tuple(notes))


def _usable(index: Index, years: range, notes: list[str]) -> Array | None:
    values = on_years(index, years)
    if outside := set(index.years) - set(years):
        notes.append(f"{index.name}: left out {year_ranges(outside)}, outside the years of catch.")
    if zeros := [year for year, value in zip(years, values, strict=True) if value == 0]:
        notes.append(f"{index.name}: left out {year_ranges(zeros)}, because a zero has no logarithm.")
    if index.weight == 0 or (values > 0).sum() < 2:
        notes.append(f"{index.name} was not fitted: it has {'fewer than two values' if index.weight else 'no weight'}.")
        return None
    return np.where(values > 0, values, np.nan)
