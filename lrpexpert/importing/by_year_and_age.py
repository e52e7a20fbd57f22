"""Long tables with a row for each year and age, such as an FLStock turned into a data frame."""

from lrpexpert.common.text import listing
from lrpexpert.importing.assembly import Assessment
from lrpexpert.importing.columns import timing_of
from lrpexpert.importing.derived import SurveyAtAge
from lrpexpert.importing.draft import Draft
from lrpexpert.importing.forecasts import without_forecast
from lrpexpert.importing.layouts import DRAW_NAME, QUANTITY_NAMES, unit_column, value_column
from lrpexpert.importing.matrix import Matrix
from lrpexpert.importing.names import names_a_survey, quantity_in, unit_of
from lrpexpert.importing.tables import split
from lrpexpert.stock import units
from lrpexpert.stock.tables.age_tables import AgeTable, age_in
from lrpexpert.stock.tables.cells import fold, is_missing, is_number, read_age, read_number
from lrpexpert.stock.tables.grids import Row
from lrpexpert.stock.tables.table import AGE_NAMES, DataTable

_ALL_AGES = "all"  # FLR's age for a total
_TIMING = ("samp_time", "timing")


def age_column(table: DataTable, year: int) -> int | None:
    """The column of ages, where a year has a row for each."""
    age = table.find(*AGE_NAMES)
    if age is None:
        return None
    cells = {(row.cell(year), row.cell(age)) for row in table.rows if read_age(row.cell(age))}
    years = {cell for cell, _ in cells}
    return age if cells and len(cells) >= 2 * len(years) else None


def read_by_year_and_age(draft: Draft, table: DataTable, year: int, age: int, name: str, into: Assessment) -> None:
    """`name` is that of the file, sheet or R object, which says what a column such as `obs` holds."""
    table.refuse_misfits()
    draft.honour("year")
    table = without_forecast(draft, table.keyed_by(year), year)
    reader = _Reader(draft, table, year, age, into)
    value = value_column(table)
    slot = table.find(*QUANTITY_NAMES)
    survey = table.find("survey", "fleet")
    used = {year, age, value, table.find(*_TIMING)}
    if value is not None and slot is not None:
        used |= {slot, unit_column(table)}
        for (label,), rows in split(table, [slot]).items():
            if not reader.take(label, rows, value):
                draft.left_out.append(f"The rows of '{label}'.")
    elif value is not None and survey is not None and _quantity(name) is None:
        used.add(survey)
        for (label,), rows in split(table, [survey]).items():
            reader.take_survey(label, rows, value)
    else:
        if value is not None and not reader.take(name, table, value):
            used.remove(value)
        for column, heading in enumerate(table.header.cells):
            if column not in (*used, survey) and reader.take(heading, table, column):
                used.add(column)
    others = [repr(heading) for column, heading in enumerate(table.header.cells) if heading and column not in used]
    if others:
        draft.left_out.append(f"In '{name}', which is by year and age: {listing(others)}.")


def _quantity(name: str) -> str | None:
    if fold(name) == "catch":
        return "catch_numbers"
    quantity = quantity_in(name)
    return None if quantity in ("not_used", "landings") else quantity


class _Reader:
    def __init__(self, draft: Draft, table: DataTable, year: int, age: int, into: Assessment) -> None:
        self.draft = draft
        self.whole = table
        self.year = year
        self.age = age
        self.into = into

    def take(self, name: str, rows: DataTable, column: int) -> bool:
        """Whether the name is that of something that is used."""
        quantity = _quantity(name)
        if quantity == "catch_numbers" and all(row.cell(self.age) == _ALL_AGES for row in rows.rows):
            quantity = "landings"
        if quantity is None and names_a_survey(name) and any(map(is_number, rows.cells_in(column))):
            self.take_survey(name, rows, column)
            return True
        if quantity is None or quantity in self.into.matrices:
            return False
        unit = self._unit(name, rows)
        if quantity == "selectivity" and unit == "hr":
            return False
        matrix = self._matrix(rows, column, unit)
        if matrix.values:
            self.into.matrices[quantity] = matrix
        return True

    def take_survey(self, name: str, rows: DataTable, column: int) -> None:
        numbers = self._matrix(rows, column, None)
        ages = sorted({age for _, age in numbers.values})
        if not ages:
            return
        timing = "average"
        time = rows.find(*_TIMING)
        fraction = None if time is None else read_number(rows.rows[-1].cell(time), "point")
        if fraction is not None and 0 <= fraction <= 1:
            timing = timing_of(fraction)
        self.into.surveys.append(SurveyAtAge(name, Matrix(numbers.values, numbers.years, ages), timing))

    def _unit(self, name: str, rows: DataTable) -> str | None:
        column = unit_column(rows)
        stated = set() if column is None else rows.cells_in(column)
        if len(stated) != 1 or is_missing(*stated):
            return unit_of(name)
        unit = stated.pop()
        return "individuals" if unit == "1" else units.standard_unit(unit)

    def _matrix(self, rows: DataTable, column: int, unit: str | None) -> Matrix:
        cells: dict[tuple[int, int], Row] = {}
        plus_age = None
        for row in rows.rows:
            age, is_plus = (0, False) if row.cell(self.age) == _ALL_AGES else age_in(rows, row, self.age)
            cell = (rows.year(row, self.year), age)
            if cells.setdefault(cell, row) is not row:
                self._refuse_twins(cells[cell], row, cell)
            if is_plus:
                plus_age = age
        years = sorted({year for year, _ in cells})
        ages = sorted({age for _, age in cells})
        places = {cell: (row, column) for cell, row in cells.items()}
        return Matrix.of_table(AgeTable(rows, years, ages, plus_age, places, self.whole.decimal([column])), unit)

    def _refuse_twins(self, first: Row, second: Row, cell: tuple[int, int]) -> None:
        table = self.whole
        cause = f"age {cell[1]} is given twice in {cell[0]}; the first is on line {first.line}."
        for column, name in enumerate(table.header.cells):
            if (DRAW_NAME.fullmatch(fold(name)) or fold(name) == "unit") and len(table.cells_in(column)) > 1:
                mend = f"Combine the rows of each '{name}' first, or import the FLStock itself, as saveRDS() writes it."
                raise table.error(second, cause, mend)
        raise table.twins(first, second, cause)
