"""A table as it was saved: its header found, its rows selected and its numbers read without guessing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Self

from lrpexpert.common.errors import InputError, suggest
from lrpexpert.common.reading import decode
from lrpexpert.common.text import listing
from lrpexpert.stock import limits
from lrpexpert.stock.cells import Decimal, decimal_marks, fold, is_missing, is_number, read_age, read_number, read_whole
from lrpexpert.stock.grids import SEPARATORS, Row, is_workbook, text_rows, workbook_sheets
from lrpexpert.stock.schema import TableSpec

YEAR_NAMES = ("year", "years", "yr", "año", "années", "année", "år", "aar", "jahr", "ukioq", "год", "年", "年度")
AGE_NAMES = ("age", "ages", "edad", "idade", "alder", "возраст", "年齢")
_SUMMARIES = frozenset({"total", "sum", "mean", "average", "media", "moyenne", "median", "min", "max"})
_HEADER_WITHIN = 200  # rows


@dataclass(frozen=True)
class Table:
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
        rows = [row for row in self.rows if row.cell(column) == wanted]
        if not rows:
            number, cells = read_number(wanted, "point"), {row.cell(column) for row in self.rows}
            alike = {cell for cell in cells if cell.casefold() == wanted.casefold()}
            alike |= {cell for cell in cells if number is not None and read_number(cell, "point") == number}
            rows = [row for row in self.rows if row.cell(column) in alike]
        return replace(self, rows=rows)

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
        if year is None or not 0 <= year <= limits.LAST_YEAR:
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
        if value is not None and 0 <= value <= limits.LARGEST:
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
            row = max((next(row for row, cell in cells if cell == first) for first in shown.values()))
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


def read_table(content: bytes, path: Path, spec: TableSpec, keys: Iterable[str]) -> Table:
    """The table whose header is the row that names one of the `keys`, such as the year column."""
    folded = frozenset(map(fold, keys)) - {""}
    if is_workbook(content, path):
        sheet, rows = _choose_sheet(workbook_sheets(content, path), path, spec.sheet, folded)
        separator, read_as = None, [f"workbook, sheet '{sheet}'"]
    else:
        text, encoding = decode(content, path, spec.encoding)
        separator = spec.separator or _separator(text, path, folded)
        rows, read_as = list(text_rows(text, separator, path)), [encoding, f"separated by {separator}s"]
    at = _named_header(rows, folded)
    at = _plain_header(rows) if at is None else at
    if at is None or at == len(rows) - 1:
        raise InputError("holds no table.", "It needs a row of column names, then rows of numbers.", path)
    if at:
        read_as.append(f"header on line {rows[at].line}")
    return _aligned(Table(path, rows[at], rows[at + 1 :], spec, separator, read_as))


def _choose_sheet(
    sheets: dict[str, list[Row]], path: Path, wanted: str | None, keys: frozenset[str]
) -> tuple[str, list[Row]]:
    if wanted is not None:
        names = [wanted] if wanted in sheets else [name for name in sheets if fold(name) == fold(wanted)]
        if not names:
            raise InputError(f"has no sheet '{wanted}'.", suggest(wanted, sheets), path)
    else:
        names = [name for name, rows in sheets.items() if _named_header(rows, keys) is not None]
        names = names or [name for name, rows in sheets.items() if rows]
    if len(names) > 1:
        cause = f"has tables on several sheets: {listing(map(repr, names))}."
        raise InputError(cause, "Name one with 'sheet' in the stock file.", path)
    return (names[0], sheets[names[0]]) if names else ("", [])


def _separator(text: str, path: Path, keys: frozenset[str]) -> str:
    samples = {}
    for name in SEPARATORS:
        rows: list[Row] = []
        try:
            rows.extend(islice(text_rows(text[:1_000_000], name, path), _HEADER_WITHIN))
        except InputError:
            pass  # it comes again, if this is the separator, when the whole file is read
        if _named_header(rows, keys) is not None:
            return name
        samples[name] = rows
    return next((name for name, rows in samples.items() if _plain_header(rows) is not None), "comma")


def _named_header(rows: list[Row], keys: frozenset[str]) -> int | None:
    """The row that names a key column and has data beneath. A title may name one too, as in 'Year: 2020'."""
    found = None
    for at, row in enumerate(rows[:_HEADER_WITHIN]):
        if any(fold(cell) in keys for cell in row.cells):
            if found is None or _filled(row) >= _filled(rows[found]):
                found = at
        elif found is not None and any(is_number(cell) or read_age(cell) for cell in row.cells[:50]):
            key = next(n for n, cell in enumerate(rows[found].cells) if fold(cell) in keys)
            if any(
                is_number(row.cell(n)) or read_age(row.cell(n))
                for n in {key, key + (len(row.cells) > len(rows[found].cells))}
            ):
                return found
    return None


def _plain_header(rows: list[Row]) -> int | None:
    """Where no name is known: the first row that is about as wide as the row of numbers beneath it."""
    for at, (row, below) in enumerate(zip(rows[:_HEADER_WITHIN], rows[1:], strict=False)):
        if _filled(row) >= max(2, _filled(below) - 1) and _filled(below) > 1 and any(map(is_number, below.cells)):
            return at
    return None


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _aligned(table: Table) -> Table:
    """Make sure that each cell stands under its own name: a shifted row is a silent misread."""
    if table.separator is None:
        return table
    width = len(table.header.cells)
    if _has_row_names(table, width):
        table = replace(table, header=Row(table.header.line, ["", *table.header.cells]))
        width += 1
    named = max(n for n, name in enumerate(table.header.cells) if name) + 1
    for row in table.rows:
        if len(row.cells) == width or not any(map(is_number, row.cells)):
            continue
        cause = f"this row has {len(row.cells)} cells, but the header on line {table.header.line} has {width}."
        if table.separator == "space":
            if is_number(row.cells[0]) or 2 * sum(map(is_number, row.cells)) >= len(row.cells):
                raise table.error(row, cause, "Write NA in each gap, and put names that hold spaces in quotes.")
        elif len(row.cells) > width and any(row.cells[named:]):
            raise table.error(row, cause, f"Look for a stray {table.separator}, as inside a number.")
        elif len(row.cells) < named and not table.warnings:
            table.warnings.append(f"{table.path.name}, line {row.line}: {cause} The last are read as gaps.")
    return table


def _has_row_names(table: Table, width: int) -> bool:
    """R's write.table starts each row with a name that has no heading."""
    if any(len(row.cells) != width + 1 for row in table.rows) or not any(row.cells[-1] for row in table.rows):
        return False
    labels = [row.cells[0] for row in table.rows]
    if not all(label.isascii() and label.isdigit() and len(label) < 9 for label in labels):
        return False
    if all(read_age(name) for name in table.header.cells):  # a matrix of years by ages
        return True
    # Ages or model years also count from 1, so the row numbers must be followed by a year or an age.
    keys = [n + 1 for n, name in enumerate(table.header.cells) if fold(name) in map(fold, YEAR_NAMES + AGE_NAMES)]
    if len(set(labels)) < len(labels) or min(map(int, labels)) >= 1000:
        return False
    return all(row.cells[n].rstrip("+").isdigit() for row in table.rows for n in keys[:1])
