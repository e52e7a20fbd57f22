"""A table under its header: columns found by name, rows selected, and numbers read without guessing."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self
from unicodedata import normalize

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing
from lrpexpert.stock import size_limits
from lrpexpert.stock.schema import TableSpec
from lrpexpert.stock.tables.cells import (
    Decimal,
    decimal_marks,
    fold,
    is_missing,
    is_number,
    read_age,
    read_number,
    read_whole,
)
from lrpexpert.stock.tables.grids import Row

YEAR_NAMES = ("year", "years", "yr", "año", "années", "année", "år", "aar", "jahr", "ukioq", "год", "年", "年度")
AGE_NAMES = ("age", "ages", "edad", "idade", "alder", "возраст", "年齢")
_SUMMARIES = frozenset({"total", "sum", "mean", "average", "media", "moyenne", "median", "min", "max"})


@dataclass(frozen=True)
class DataTable:
    path: Path
    header: Row
    rows: list[Row]
    spec: TableSpec
    separator: str | None  # None for a workbook
    # What was seen while reading. Selections from one table share them.
    read_as: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def error(self, row: Row, cause: str, mend: str) -> InputError:
        return InputError(cause, mend, self.path, row.line)

    def name(self, column: int) -> str:
        return self.header.cell(column)

    def names(self) -> list[str]:
        return [name for name in self.header.cells if name]

    def find(self, *names: str, mend: str = "Rename one of them.") -> int | None:
        """The column with one of these names, whatever its case, spacing or accents."""
        folded = set(map(fold, names)) - {""}
        found = [n for n, name in enumerate(self.header.cells) if len(names) == 1 and name == names[0]]
        found = found or [n for n, name in enumerate(self.header.cells) if fold(name) in folded]
        if len(found) > 1:
            twins = listing(f"'{self.name(n)}' (column {n + 1})" for n in found[:5])
            raise self.error(self.header, f"{twins} could each be '{names[0]}'.", mend)
        return found[0] if found else None

    def year_column(self) -> int | None:
        named = self.find(*YEAR_NAMES, mend="Name the right one with 'year_column'.")
        if named is None and not self.name(0):  # R writes the years of a matrix as unnamed row names
            years = [read_whole(row.cell(0)) for row in self.rows]
            return 0 if all(year and 1800 <= year <= 2200 for year in years) else None
        return named

    def where(self, column: int, wanted: str) -> Self:
        """The rows with this text in a column; failing any, those that differ only in case or as 1 from 1.0."""
        wanted, number = normalize("NFC", wanted), read_number(wanted, "point")
        cells = {cell: normalize("NFC", cell) for cell in {row.cell(column) for row in self.rows}}
        chosen = {cell for cell, text in cells.items() if text == wanted}
        chosen = chosen or {cell for cell, text in cells.items() if text.casefold() == wanted.casefold()}
        if number is None:
            alike = {cell for cell in cells if fold(cell) == fold(wanted)}
        else:
            alike = {cell for cell in cells if read_number(cell, "point") == number}
            chosen = chosen or alike
        if chosen and (near := sorted(alike - chosen)):
            self.warnings.append(f"{self.path.name}: rows of '{wanted}' are used, but not those of '{near[0]}'.")
        return replace(self, rows=[row for row in self.rows if row.cell(column) in chosen])

    def keyed_by(self, key: int) -> Self:
        """Without the rows that are not data: units under the header, notes and totals."""
        rows = []
        for row in self.rows:
            label = row.cell(key)
            if label.isdigit() or is_number(label) or read_age(label):
                rows.append(row)
            elif fold(label) in _SUMMARIES:
                self._saw(f"row '{label}' left out")
            elif fold(label) == fold(self.name(key)) != "" and row.cells != self.header.cells:
                raise self.error(row, "a second table starts here.", "Keep one table in each file or sheet.")
            elif row.cells != self.header.cells and any(map(is_number, row.cells)):
                rows.append(row)
        return replace(self, rows=rows)

    def year(self, row: Row, column: int) -> int:
        cell = row.cell(column)
        year = read_whole(cell)
        if year is None or not 0 <= year <= size_limits.LAST_YEAR:
            cause = f"'{cell[:40]}' is not a year." if cell else "this row has no year."
            raise self.error(row, cause, "Write a year such as 1990, or remove the row.")
        return year

    def by_year(self, column: int) -> dict[int, Row]:
        found: dict[int, Row] = {}
        for row in self.keyed_by(column).rows:
            year = self.year(row, column)
            if year in found:
                cause = f"the year {year} is given twice; the first is on line {found[year].line}."
                raise self.error(row, cause, self.mend_for_twins(found[year], row))
            found[year] = row
        return found

    def mend_for_twins(self, first: Row, second: Row) -> str:
        for name, one, other in zip(self.header.cells, first.cells, second.cells, strict=False):
            if name and one != other and not is_number(one) and not is_missing(one):
                return f"Keep one of the rows, or select rows with 'where: {{{name}: {one}}}'."
        return "Keep one of the rows, or select rows with 'where'."

    def numbers(self, rows: Sequence[Row], column: int) -> list[float | None]:
        """The quantities in a column, with None for a gap."""
        decimal = self.decimal([column])
        return [self.number(row, column, decimal) for row in rows]

    def number(self, row: Row, column: int, decimal: Decimal) -> float | None:
        cell = row.cell(column)
        if is_missing(cell) or cell in self.spec.missing:
            return None
        value = read_number(cell, decimal)
        if value is not None and any(value == read_number(code, "point") for code in self.spec.missing):
            return None
        if value is not None and 0 <= value <= size_limits.LARGEST:
            return abs(value)  # not -0.0
        what = f"'{cell[:40]}' in column '{self.name(column)}'"
        if_gap = f"Correct it or, if it marks a gap, add \"missing: ['{cell[:40]}']\" to the stock file."
        if cell.startswith("="):
            raise self.error(row, f"{what} is a formula with no result.", "Open the workbook in Excel and save it.")
        if value is None:
            mark = f" with a decimal {decimal}" if is_number(cell) else ""
            raise self.error(row, f"{what} is not a number{mark}.", if_gap)
        raise self.error(row, f"{what} is {'negative' if value < 0 else 'too large to be real'}.", if_gap)

    def decimal(self, columns: Sequence[int]) -> Decimal:
        """The decimal mark of columns that hold one quantity."""
        mark = self.spec.decimal or self._evident_decimal(columns)
        if mark == "comma":
            self._saw("decimal comma")
        return mark

    def _evident_decimal(self, columns: Sequence[int]) -> Decimal:
        cells = [(row, row.cell(n)) for row in self.rows for n in columns if row.cell(n) not in self.spec.missing]
        shown = decimal_marks(cell for _, cell in cells if type(cell) is str)
        if len(shown) > 1:
            row = max(next(row for row, cell in cells if cell == first) for first in shown.values())
            cause = f"'{shown['point']}' has a decimal point, but '{shown['comma']}' has a decimal comma."
            raise self.error(row, cause, "Write all the numbers in one way.")
        if shown:
            return next(iter(shown))
        for row, cell in cells:
            if not cell.isdigit() and (point := read_number(cell, "point")) != (comma := read_number(cell, "comma")):
                if "," not in cell and self._points_are_decimal():
                    break
                cause = (
                    f"'{cell}' is ambiguous: it is {point:g} with a decimal point and {comma:g} with a decimal comma."
                )
                raise self.error(row, cause, "Say which with 'decimal: point' or 'decimal: comma' in the stock file.")
        return "point"

    def _points_are_decimal(self) -> bool:
        """Whether 1.234 is safe to read as it stands. Spreadsheets that group digits so write ; or tabs."""
        shown = decimal_marks(cell for row in self.rows[:5000] for cell in row.cells if type(cell) is str)
        return "comma" not in shown and ("point" in shown or self.separator in ("comma", "space"))

    def _saw(self, phrase: str) -> None:
        if phrase not in self.read_as:
            self.read_as.append(phrase)
