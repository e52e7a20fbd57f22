"""One quantity by year and age, whatever format it came from."""

import math
from dataclasses import dataclass, replace

from lrpexpert.importing.syntax.r_objects import Array
from lrpexpert.importing.uncertainty import ByYear
from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.age_tables import AgeTable
from lrpexpert.stock.tables.faults import Faults

# Each with the rate of mortality that it is a share of.
SPAWNING_SHARES = {"f_before_spawning": "selectivity", "m_before_spawning": "natural_mortality"}


@dataclass(frozen=True)
class Matrix:
    """One quantity by year and age. A gap is absent."""

    values: dict[tuple[int, int], float]
    years: list[int]
    ages: list[int]
    unit: str | None = None
    plus_age: int | None = None

    @classmethod
    def constant(cls, value: float, like: "Matrix") -> "Matrix":
        return cls({(year, age): value for year in like.years for age in like.ages}, like.years, like.ages)

    @classmethod
    def of_array(cls, array: Array, years: list[int], ages: list[int], plus_age: int | None) -> "Matrix":
        """From a row for each year. Rows past the last year are a forecast; what is not a quantity is a gap."""
        values = {}
        for year, row in zip(years, array.tolist(), strict=False):
            for age, value in zip(ages, row, strict=True):
                if 0 <= value <= size_limits.LARGEST:
                    values[year, age] = value
        return cls(values, years[: len(array)], ages, plus_age=plus_age)

    @classmethod
    def of_table(cls, table: AgeTable, unit: str | None = None) -> "Matrix":
        table.table.refuse_misfits()
        values = {}
        faults = Faults()
        for cell in table.cells:
            with faults.gathering():
                value = table.value(*cell)
                if value is not None:
                    values[cell] = value
        faults.raise_any()
        return cls(values, table.years, table.ages, unit, table.plus_age)

    def up_to(self, last: int) -> "Matrix":
        values = {cell: value for cell, value in self.values.items() if cell[0] <= last}
        return replace(self, values=values, years=[year for year in self.years if year <= last])

    def at_age(self, age: int) -> ByYear:
        return {year: self.values[year, age] for year in self.years if (year, age) in self.values}

    def has(self, year: int, ages: list[int]) -> bool:
        return all((year, age) in self.values for age in ages)

    def mean_over(self, span: tuple[int, int]) -> ByYear:
        ages = list(range(span[0], span[1] + 1))
        return {year: total / len(ages) for year, total in sum_over(ages, self.years, self).items()}

    def rows(self) -> list[list[object]]:
        rows: list[list[object]] = [["year", *(age_label(age, self.plus_age) for age in self.ages)]]
        for year in self.years:
            rows.append([year, *(self.values.get((year, age)) for age in self.ages)])
        return rows


def sum_over(ages: list[int], years: list[int], *factors: Matrix) -> ByYear:
    """The sum over ages of a product, in the years that have all of it."""
    totals = {}
    for year in years:
        if all(factor.has(year, ages) for factor in factors):
            totals[year] = sum(math.prod(factor.values[year, age] for factor in factors) for age in ages)
    return totals


def quantities_by_year(years: list[int], array: Array) -> ByYear:
    """As `Matrix.of_array`, for a series."""
    pairs = zip(years, array.tolist(), strict=False)
    return {year: value for year, value in pairs if 0 <= value <= size_limits.LARGEST}


def age_label(age: int, plus_age: int | None) -> str:
    return f"{age}+" if age == plus_age else str(age)
