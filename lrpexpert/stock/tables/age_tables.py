"""One quantity by year and age, as an assessment writes it: years down and ages across, or the reverse."""

import re
from dataclasses import dataclass

from lrpexpert.common.text import listing
from lrpexpert.common.yamlfile import Place
from lrpexpert.stock import size_limits
from lrpexpert.stock.schema import YearTableSpec
from lrpexpert.stock.tables.cells import Decimal, fold, read_age
from lrpexpert.stock.tables.grids import Row
from lrpexpert.stock.tables.sources import Sources
from lrpexpert.stock.tables.table import AGE_NAMES, YEAR_NAMES, DataTable

CORNER_NAMES = (*YEAR_NAMES, *AGE_NAMES, "year/age", "age/year")


@dataclass(frozen=True)
class AgeTable:
    table: DataTable
    years: list[int]
    ages: list[int]
    plus_age: int | None  # the age that is written with a +
    cells: dict[tuple[int, int], tuple[Row, int]]
    decimal: Decimal

    def value(self, year: int, age: int) -> float | None:
        return self.table.number(*self.cells[year, age], self.decimal)


def read_age_table(spec: YearTableSpec, place: Place, sources: Sources) -> AgeTable:
    table = sources.table(spec, place, [spec.year_column] if spec.year_column else CORNER_NAMES)
    years = sources.column(table, spec.year_column, place) if spec.year_column else None
    by_age = as_age_table(table, years)
    if by_age is None:
        mend = "It needs a column of years and a column for each age. For a single column, name it with 'column'."
        raise sources.error(place, f"{spec.file} is not a table of years by ages.", mend)
    return by_age


def as_age_table(table: DataTable, year_column: int | None = None) -> AgeTable | None:
    labels = {n: read_age(name) for n, name in enumerate(table.header.cells) if n != year_column}
    across = {n: label for n, label in labels.items() if label}
    if not across:
        return None
    for n, name in enumerate(table.header.cells):
        if n not in across and n != year_column and re.match(r"[\d+>≥]|plus", name.lower()):
            # Leaving it out would silently lose an age, most often the plus group.
            raise table.error(table.header, f"'{name}' heads a column, but is not an age.", "Write it as 8, or 8+.")
    corner = 0 if not table.name(0) or fold(table.name(0)) in map(fold, CORNER_NAMES) else None
    if all(number > size_limits.AGES for number, _ in across.values()):  # the years run across
        down = table.find(*AGE_NAMES)
        down = corner if down is None else down
        if down is None:
            return None
        rows, plus_age = rows_by_age(table, down)
        columns = _distinct(table, {n: label[0] for n, label in across.items()})
        cells = {(year, age): (row, n) for year, n in columns.items() for age, row in rows.items()}
    else:
        down = table.year_column() if year_column is None else year_column
        down = corner if down is None and table.name(0) else down
        if down is None:
            return None
        columns = _distinct(table, {n: label[0] for n, label in across.items()})
        plus_age = next((age for age, plus in across.values() if plus), None)
        cells = {(year, age): (row, n) for year, row in table.by_year(down).items() for age, n in columns.items()}
    years = sorted({year for year, _ in cells})
    ages = sorted({age for _, age in cells})
    if not cells:
        return None
    if ages[-1] > size_limits.AGES:
        raise table.error(table.header, f"age {ages[-1]} is past the limit of {size_limits.AGES}.", "Check the header.")
    marked = [age for age, plus in across.values() if plus]
    totals = [age for age in (*marked, plus_age) if age is not None and age != ages[-1]]
    if totals:
        cause = f"'{totals[0]}+' is not the oldest age, so it is a total and not a plus group."
        raise table.error(table.header, cause, "Remove it.")
    unused = [name for n, name in enumerate(table.header.cells) if name and n != down and n not in across]
    if unused:
        table.leave_out(f"column {listing(map(repr, unused))}")
    return AgeTable(table, years, ages, plus_age, cells, table.decimal(list(across)))


def age_in(table: DataTable, row: Row, column: int) -> tuple[int, bool]:
    """And whether it is written with a +."""
    label = read_age(row.cell(column))
    if label is None or label[0] > size_limits.AGES:
        mend = f"Write a whole number up to the limit of {size_limits.AGES}, such as 3 or 8+."
        raise table.error(row, f"'{row.cell(column)[:40]}' is not an age.", mend)
    return label


def rows_by_age(table: DataTable, column: int) -> tuple[dict[int, Row], int | None]:
    """The row of each age, and the age that is written with a +."""
    rows: dict[int, Row] = {}
    plus_age = None
    for row in table.keyed_by(column).rows:
        age, plus = age_in(table, row, column)
        if age in rows:
            cause = f"age {age} is given twice; the first is on line {rows[age].line}."
            raise table.twins(rows[age], row, cause)
        rows[age] = row
        plus_age = age if plus else plus_age
    return rows, plus_age


def _distinct(table: DataTable, labels: dict[int, int]) -> dict[int, int]:
    columns: dict[int, int] = {}
    for column, label in labels.items():
        if label in columns:
            cause = f"'{table.name(columns[label])}' and '{table.name(column)}' both head a column for {label}."
            raise table.error(table.header, cause, "Keep one of them.")
        columns[label] = column
    return columns
