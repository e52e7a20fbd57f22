"""From a file to a `DataTable`: its sheet or separator, its header, and each cell under its own name."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import islice, pairwise
from pathlib import Path

from lrpexpert.common.errors import InputError, suggest
from lrpexpert.common.reading import decode
from lrpexpert.common.text import listing
from lrpexpert.stock import size_limits
from lrpexpert.stock.schema import TableSpec
from lrpexpert.stock.tables.cells import fold, is_number, read_age
from lrpexpert.stock.tables.grids import SEPARATORS, Row, check_size, is_workbook, text_rows, workbook_sheets
from lrpexpert.stock.tables.table import YEAR_NAMES, DataTable

_HEADER_WITHIN = 200  # rows


def read_table(content: bytes, path: Path, spec: TableSpec, keys: Iterable[str]) -> DataTable:
    """The table whose header is the row that names one of the `keys`, such as the year column."""
    folded = frozenset(map(fold, keys)) - {""}
    if is_workbook(content, path):
        sheet, rows = _choose_sheet(workbook_sheets(content, path), path, spec.sheet, folded)
        separator, read_as = None, [f"workbook, sheet '{sheet}'"]
    else:
        text, encoding = decode(content, path, spec.encoding)
        check_size(text, path)
        separator = spec.separator or _separator(text, path, folded)
        rows, read_as = list(text_rows(text, separator, path)), [encoding, f"separated by {separator}s"]
    at = _named_header(rows, folded)
    at = _plain_header(rows) if at is None else at
    if at is None or at == len(rows) - 1:
        raise InputError("holds no table.", "It needs a row of column names, then rows of numbers.", path)
    if _filled(rows[at]) > size_limits.COLUMNS:
        raise InputError(
            f"passes the limit of {size_limits.COLUMNS:,} columns.", "Keep only those that you need.", path
        )
    if at:
        read_as.append(f"header on line {rows[at].line}")
    return _aligned(DataTable(path, rows[at], rows[at + 1 :], spec, separator, read_as))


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
        with suppress(InputError):  # it comes again, if this is the separator, when the whole file is read
            rows.extend(islice(text_rows(text[:1_000_000], name, path), _HEADER_WITHIN))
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
        elif found is not None:
            key = next(n for n, cell in enumerate(rows[found].cells) if fold(cell) in keys)
            beneath = row.cells[key : key + 1 + (len(row.cells) > len(rows[found].cells))]  # allow for R's row names
            if any(is_number(cell) or read_age(cell) for cell in beneath):
                return found
    return None


def _plain_header(rows: list[Row]) -> int | None:
    """Where no name is known: the first row that is about as wide as the row beneath, best a row of numbers."""
    fitting = [
        (not any(map(is_number, below.cells)), at)
        for at, (row, below) in enumerate(pairwise(rows[:_HEADER_WITHIN]))
        if _filled(below) > 1 and _filled(row) + (not row.cells[0]) >= max(2, _filled(below) - 1)
    ]
    return min(fitting)[1] if fitting else None


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _aligned(table: DataTable) -> DataTable:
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


def _has_row_names(table: DataTable, width: int) -> bool:
    """R's write.table starts each row with a name that has no heading."""
    if any(len(row.cells) != width + 1 for row in table.rows) or not any(row.cells[-1] for row in table.rows):
        return False
    labels = [row.cells[0] for row in table.rows]
    if not all(label.isascii() and label.isdigit() and len(label) < 9 for label in labels):
        return False
    if all(read_age(name) for name in table.header.cells):  # a matrix of years by ages
        return True
    if len(set(labels)) < len(labels) or min(map(int, labels)) >= 1000:
        return False
    if table.separator != "comma":
        return True
    # An unquoted decimal comma also makes one cell too many, so here the evidence must be complete.
    year = table.find(*YEAR_NAMES)
    counted = labels == [str(n + 1) for n in range(len(labels))]
    return counted and year is not None and all(len(row.cells[year + 1]) == 4 for row in table.rows)
