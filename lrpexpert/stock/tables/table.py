"""A table under its header: columns found by name, rows selected, and numbers read without guessing."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self
from unicodedata import normalize

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing, year_ranges
from lrpexpert.stock import size_limits
from lrpexpert.stock.schema import TableSpec
from lrpexpert.stock.tables.cells import (
    Decimal,
    EmptyResult,
    Merged,
    Uncalculated,
    decimal_marks,
    fold,
    is_missing,
    is_number,
    read_age,
    read_number,
    read_whole,
)
from lrpexpert.stock.tables.faults import Faults, UnsettledError, column_flag, together
from lrpexpert.stock.tables.grids import Row

YEAR_NAMES = ("year", "years", "yr", "año", "années", "année", "år", "aar", "jahr", "ukioq", "год", "年", "年度")
AGE_NAMES = ("age", "ages", "edad", "idade", "alder", "возраст", "年齢")
_SUMMARIES = frozenset({"total", "sum", "mean", "average", "media", "moyenne", "median", "min", "max"})
# How Stock Synthesis, and tables in English, French and Spanish, mark a row that is not an estimate of the past.
_NOT_OBSERVED = re.compile(
    r"virg(in)?|init|fore|(shortterm)?forecast(s|ed)?|proj|project(ion|ed)s?|prevision|proyeccion|intermediateyear"
)
# Columns that divide a year among several rows, even where they hold numbers.
_PARTS = re.compile(r"seas(on)?|saison|step|quarter|qtr|month|semester|area|region|fleet|sex|gender|age|iter|run|model")


def marks_a_forecast(text: str) -> bool:
    """Whether a cell, or the name of a column of yes and no, can mark a row as no estimate of the past."""
    return _NOT_OBSERVED.fullmatch(fold(text).removeprefix("is")) is not None


def line_list(lines: Iterable[int]) -> str:
    """'line 3', or 'lines 3-5, 9'."""
    numbers = list(lines)
    ranges = year_ranges(numbers).split(", ")
    shown = ", ".join(ranges[:10]) + (" and others" if ranges[10:] else "")
    return f"lines {shown}" if numbers[1:] else f"line {shown}"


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
    left_out: list[str] = field(default_factory=list)
    misfits: list[tuple[Row, InputError]] = field(default_factory=list)  # not among `rows`
    other_sheets: list[str] = field(default_factory=list)
    above: list[Row] = field(default_factory=list)  # the rows above the header

    def error(self, row: Row, cause: str, mend: str) -> InputError:
        return InputError(cause, mend, self.path, row.line)

    def unsettled(self, row: Row, cause: str, mend: str) -> UnsettledError:
        return UnsettledError(cause, mend, self.path, row.line)

    def refuse_misfits(self) -> None:
        if self.misfits:
            raise together([error for _, error in self.misfits])

    def leave_out(self, rows: str) -> None:
        """Every row that holds anything is either used or reported here."""
        if rows not in self.left_out:
            self.left_out.append(rows)

    def name(self, column: int) -> str:
        return self.header.cell(column)

    def names(self) -> list[str]:
        return [name for name in self.header.cells if name]

    def cells_in(self, column: int) -> set[str]:
        """The different cells of a column."""
        return {row.cell(column) for row in self.rows}

    def find(self, *names: str, mend: str = "Rename one of them.", with_flag: str = "") -> int | None:
        """The column with one of these names, whatever its case, spacing or accents."""
        folded = set(map(fold, names)) - {""}
        matching = [n for n, name in enumerate(self.header.cells) if len(names) == 1 and name == names[0]]
        matching = matching or [n for n, name in enumerate(self.header.cells) if fold(name) in folded]
        if len(matching) > 1:
            twins = listing(f"'{self.name(n)}' (column {n + 1})" for n in matching[:5])
            raise self.unsettled(self.header, f"{twins} could each be '{names[0]}'.", mend).on_import(with_flag or mend)
        return matching[0] if matching else None

    def year_column(self) -> int | None:
        mend = "Name the right one with 'year_column'."
        with_flag = "Name the right one with --column year=NAME."
        named = self.find(*YEAR_NAMES, mend=mend, with_flag=with_flag)
        if named is None and not self.name(0):  # R writes the years of a matrix as unnamed row names
            years = [read_whole(row.cell(0)) for row in self.rows]
            return 0 if all(year and 1800 <= year <= 2200 for year in years) else None
        return named

    def other_years(self, year: int) -> list[int]:
        """Columns of times that disagree with the years, and so may date some of the other columns."""
        of_years = []
        for column, name in enumerate(self.header.cells):
            if column == year or not re.search("year(?!class)|^yr|time|annee", fold(name)):
                continue
            pairs = [(read_number(row.cell(column), "point"), read_whole(row.cell(year))) for row in self.rows]
            times = [(time, own) for time, own in pairs if time is not None]
            varies = len({time for time, _ in times}) == len(times) > 1
            if varies and all(1800 <= time <= 2200 for time, _ in times) and any(int(t) != own for t, own in times):
                of_years.append(column)
        return of_years

    def not_observed(self) -> dict[int, str]:
        """The lines that are marked as a forecast or an equilibrium, each with its mark."""
        labels = {cell for row in self.rows for cell in row.cells if cell[:1].isalpha()}
        marks = {label for label in labels if _NOT_OBSERVED.fullmatch(fold(label))}
        marked = {row.line: cell for row in self.rows for cell in row.cells if cell in marks} if marks else {}
        for column, name in enumerate(self.header.cells):  # or a column 'forecast' says yes or no
            if marks_a_forecast(name):
                marked |= {row.line: name for row in self.rows if row.cell(column).lower() in ("1", "true", "yes")}
        return marked

    def where(self, column: int, wanted: str) -> Self:
        """The rows with this text in a column; failing any, those that differ only in case or as 1 from 1.0."""
        wanted = normalize("NFC", wanted)
        number = read_number(wanted, "point")
        cells = {cell: normalize("NFC", cell) for cell in self.cells_in(column)}
        chosen = {cell for cell, text in cells.items() if text == wanted}
        chosen = chosen or {cell for cell, text in cells.items() if text.casefold() == wanted.casefold()}
        if number is None:
            alike = {cell for cell in cells if fold(cell) == fold(wanted)}
        else:
            alike = {cell for cell in cells if read_number(cell, "point") == number}
            chosen = chosen or alike
        near = sorted(alike - chosen)
        if chosen and near:
            self.warnings.append(f"{self.path.name}: rows of '{wanted}' are used, but not those of '{near[0]}'.")
        unlabelled = [row.line for row in self.rows if not row.cell(column) and any(map(is_number, row.cells))]
        if chosen and wanted and unlabelled:
            self.warnings.append(
                f"{self.path.name}: '{self.name(column)}' is empty on {line_list(unlabelled)}, so 'where' skips them."
            )
        return replace(self, rows=[row for row in self.rows if row.cell(column) in chosen])

    def keyed_by(self, key: int) -> Self:
        """Without the rows that are not data: units under the header, notes and totals."""
        rows = []
        text = []
        faults = Faults()
        for row in self.rows:
            label = row.cell(key)
            if label.isdigit() or is_number(label) or read_age(label) or isinstance(label, Uncalculated):
                rows.append(row)
            elif fold(label) in _SUMMARIES:
                self.leave_out(f"row '{label}'")
            elif row.cells == self.header.cells:
                text.append(row.line)
            elif fold(label) == fold(self.name(key)) != "":
                raise self.error(row, "a second table starts here.", "Keep one table in each file or sheet.")
            elif any(map(is_number, row.cells)):
                rows.append(row)
            elif self._hides_numbers(row):
                cause = "this row holds numbers, but they are not separated as the header's names are."
                faults.add(self.error(row, cause, "Put each in a cell of its own, with NA for a gap."))
            else:
                text.append(row.line)
        faults.raise_any()
        if text:
            self.leave_out(f"text on {line_list(text)}")
        return replace(self, rows=rows)

    def _hides_numbers(self, row: Row) -> bool:
        words = [word for word in re.split(r"[\s;,|]+", " ".join(row.cells)) if word]
        numbers = sum(is_number(word) or is_missing(word) for word in words)
        has_year = any(re.fullmatch(r"(1[89]|20)\d\d", word) for word in words)
        return len(words) > 1 and has_year and (numbers == len(words) or (numbers > 1 and 2 * numbers > len(words)))

    def year(self, row: Row, column: int) -> int:
        cell = row.cell(column)
        year = read_whole(cell)
        if cell in ("2,000", "2.000") and any((read_whole(other.cell(column)) or 0) > 1000 for other in self.rows):
            return 2000  # the one year that is also whole when its thousands separator is taken for a decimal mark
        if year is None or not 0 <= year <= size_limits.LAST_YEAR:
            cause = f"'{cell[:40]}' is not a year." if cell else "this row has no year."
            raise self.error(row, cause, "Write a year such as 1990, or remove the row.")
        return year

    def by_year(self, column: int) -> dict[int, Row]:
        row_of: dict[int, Row] = {}
        twins = []
        faults = Faults()
        for row in self.keyed_by(column).rows:
            with faults.gathering():
                year = self.year(row, column)
                if row_of.setdefault(year, row) is not row:
                    twins.append((year, row))
        if twins:
            year, row = twins[0]
            cause = f"the year {year} is given twice; the first is on line {row_of[year].line}."
            others = {other for other, _ in twins} - {year}
            if others:
                cause += f" Also repeated: {year_ranges(others)}."
            faults.add(self.twins(row_of[year], row, cause, many=len(twins) > 1))
        faults.raise_any()
        self.warn_of_forecasts()
        return row_of

    def warn_of_forecasts(self) -> None:
        marked = self.not_observed()
        if marked:
            self.warnings.append(
                f"{self.path.name} has rows marked {listing(sorted(set(marked.values())))} ({line_list(marked)}), "
                "which are read as data. Leave them out with 'where' or 'years'."
            )

    def twins(self, first: Row, second: Row, cause: str, many: bool = False) -> InputError:
        """The error for two rows of one year or age. They are seldom a slip, and more often parts of a whole."""
        stocks = "If they are different stocks, use"
        for name, one, other in zip(self.header.cells, first.cells, second.cells, strict=False):
            is_label = not is_number(one) and not is_missing(one)
            if name and one != other and (is_label or _PARTS.fullmatch(fold(name))):
                mend = f"The table has a row for each '{name}'. Combine them first if they are seasons or areas."
                error = self.unsettled(second, cause, f"{mend} To use one alone, add 'where: {{{name}: {one}}}'.")
                return error.on_import(f"{mend} {stocks} {column_flag('stock', name)}.")
        if not many:
            mend = "Correct whichever is mistyped. If both are parts of a whole, combine them."
            return self.error(second, cause, mend)
        mend = "It seems to hold seasons, or several tables one under another. Combine seasons first"
        error = self.unsettled(second, cause, f"{mend}; select one table with 'where', or give it its own file.")
        return error.on_import(f"{mend}, and give each table its own file. {stocks} --column stock=NAME.")

    def numbers(self, rows: Sequence[Row], column: int, decimal: Decimal | None = None) -> list[float | None]:
        """The quantities in a column, with None for a gap."""
        decimal = decimal or self.decimal([column])
        values = []
        faults = Faults()
        for row in rows:
            try:
                values.append(self.number(row, column, decimal))
            except InputError as error:
                faults.add(error)
        faults.raise_any()
        return values

    def number(self, row: Row, column: int, decimal: Decimal) -> float | None:
        cell = row.cell(column)
        if isinstance(cell, EmptyResult):
            self.warnings.append(
                f"{self.path.name}: formulas in column '{self.name(column)}' have an empty result, and are read as "
                "gaps. If they should have values, open the workbook in Excel and save it."
            )
        if is_missing(cell) or cell in self.spec.missing:
            return None
        value = read_number(cell, decimal)
        if value is not None and any(value == read_number(code, "point") for code in self.spec.missing):
            return None
        if value is not None and 0 <= value <= size_limits.LARGEST and not isinstance(cell, Merged):
            return abs(value)  # not -0.0
        raise self._not_a_quantity(row, column, value, decimal)

    def _not_a_quantity(self, row: Row, column: int, value: float | None, decimal: Decimal) -> InputError:
        cell = row.cell(column)
        what = f"'{cell[:40]}' in column '{self.name(column)}'"
        if isinstance(cell, Uncalculated):
            cause = f"{what} is a formula with no result: the workbook has not been calculated."
            return self.error(row, cause, "Open the workbook in Excel and save it.")
        if isinstance(cell, Merged):
            return self.error(row, f"{what} is merged over several cells.", "Give each cell its own value.")
        if value is not None:
            cause = f"{what} is {'negative' if value < 0 else 'too large to be real'}."
        elif is_number(cell):
            cause = f"{what} is not a number with a decimal {decimal}."
        else:
            cause = f"{what} is not a number."
        mend = f"Correct it or, if it marks a gap, add \"missing: ['{cell[:40]}']\" to the stock file."
        return self.unsettled(row, cause, mend).on_import("Correct it or, if it marks a gap, name it with --missing.")

    def decimal(self, columns: Sequence[int]) -> Decimal:
        """The decimal mark of columns that hold one quantity."""
        mark = self.spec.decimal or self._evident_decimal(columns)
        if mark == "comma" and "decimal comma" not in self.read_as:
            self.read_as.append("decimal comma")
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
            if type(cell) is not str or cell.isdigit():
                continue
            point = read_number(cell, "point")
            comma = read_number(cell, "comma")
            if point is None or comma is None or point == comma:
                continue
            if "," not in normalize("NFKC", cell) and self._points_are_decimal():
                break
            cause = f"'{cell}' is ambiguous: it is {point:g} with a decimal point and {comma:g} with a decimal comma."
            error = self.unsettled(row, cause, "Say which with 'decimal: point' or 'decimal: comma' in the stock file.")
            raise error.on_import("Say which with --decimal point or --decimal comma.", "decimal", ["point", "comma"])
        return "point"

    def _points_are_decimal(self) -> bool:
        """Whether 1.234 is safe to read as it stands. Spreadsheets that group digits so write ; or tabs."""
        shown = decimal_marks(cell for row in self.rows[:5000] for cell in row.cells if type(cell) is str)
        return "comma" not in shown and ("point" in shown or self.separator in ("comma", "space"))
