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
from lrpexpert.stock.tables.faults import UnsettledError
from lrpexpert.stock.tables.grids import SEPARATORS, Row, Sheet, check_size, split_at_spaces, spread_merges, text_rows
from lrpexpert.stock.tables.packed import unpack
from lrpexpert.stock.tables.table import YEAR_NAMES, DataTable, line_list
from lrpexpert.stock.tables.workbooks import is_workbook, workbook_sheets

_HEADER_WITHIN = 200  # rows


def read_table(content: bytes, path: Path, spec: TableSpec, keys: Iterable[str]) -> DataTable:
    """The table whose header is the row that names one of the `keys`, such as the year column."""
    table = read_with_misfits(content, path, spec, keys)
    table.refuse_misfits()
    return table


def read_with_misfits(content: bytes, path: Path, spec: TableSpec, keys: Iterable[str]) -> DataTable:
    """The same, but rows that do not fit the header are kept apart: among many stocks, they spoil only their own."""
    folded = frozenset(map(fold, keys)) - {""}
    content = unpack(content, path)
    if is_workbook(content):
        sheets = workbook_sheets(content, path)
        name = _choose_sheet(sheets, path, spec.sheet, folded)
        table = table_of_sheet(sheets.get(name, Sheet([], [])), path, spec, folded, f"workbook, sheet '{name}'")
        table.other_sheets.extend(other for other, sheet in sheets.items() if other != name and sheet.rows)
        return table
    text, encoding = decode(content, path, spec.encoding)
    check_size(text, path)
    separator = spec.separator or _separator(text, path, folded)
    comments: list[int] = []
    rows = list(text_rows(text, separator, path, comments))
    read_as = [encoding, f"separated by {separator}s"]
    if separator == "tab":
        mended = _respaced(rows, folded)
        spaced = [row.line for row, typed in zip(mended, rows, strict=True) if row is not typed]
        if spaced:
            read_as.append(f"by spaces on {line_list(spaced)}")
        rows = mended
    table = _under_header(rows, DataTable(path, Row(0, []), [], spec, separator, read_as), folded)
    if comments:
        table.leave_out(f"comments on {line_list(comments)}")
    return _aligned(table)


def table_of_sheet(sheet: Sheet, path: Path, spec: TableSpec, keys: Iterable[str], read_as: str) -> DataTable:
    """The table in cells that need no separator: those of a workbook, a web page or a data frame."""
    empty = DataTable(path, Row(0, []), [], spec, None, [read_as])
    table = _under_header(sheet.rows, empty, frozenset(map(fold, keys)))
    for merge in sheet.merges:
        if table.header.line in merge.lines and len(merge.columns) > 1 and table.name(merge.columns.start):
            table.warnings.append(
                f"{path.name}: the heading '{table.name(merge.columns.start)}' is merged over "
                f"{len(merge.columns)} columns, and is taken for the first of them."
            )
    return replace(table, rows=spread_merges(table.rows, sheet.merges, len(table.header.cells)))


def _under_header(rows: list[Row], table: DataTable, keys: frozenset[str]) -> DataTable:
    at = _named_header(rows, keys)
    if at is None:
        at = _plain_header(rows)
    if at is None or at == len(rows) - 1:
        raise InputError("holds no table.", "It needs a row of column names, then rows of numbers.", table.path)
    if _filled(rows[at]) > size_limits.COLUMNS:
        cause = f"passes the limit of {size_limits.COLUMNS:,} columns."
        raise InputError(cause, "Keep only those that you need.", table.path)
    if at:
        table.read_as.append(f"header on line {rows[at].line}")
    return replace(table, above=rows[:at], header=rows[at], rows=rows[at + 1 :])


def _respaced(rows: list[Row], keys: frozenset[str]) -> list[Row]:
    """Tabs and spaces look alike in an editor, so rows get typed with the wrong one."""
    start = rows[:_HEADER_WITHIN]
    named = [row for row in start if any(fold(cell) in keys for cell in row.cells)]
    width = max(map(_filled, named or start), default=0)
    return [split_at_spaces(row, width) for row in rows]


def _choose_sheet(sheets: dict[str, Sheet], path: Path, wanted: str | None, keys: frozenset[str]) -> str:
    if wanted is not None:
        names = [wanted] if wanted in sheets else [name for name in sheets if fold(name) == fold(wanted)]
        if not names:
            raise InputError(f"has no sheet '{wanted}'.", suggest(wanted, sheets), path)
    else:
        names = [name for name, sheet in sheets.items() if _named_header(sheet.rows, keys) is not None]
        names = names or [name for name, sheet in sheets.items() if sheet.rows]
    if len(names) > 1:
        cause = f"has tables on several sheets: {listing(map(repr, names))}."
        error = UnsettledError(cause, "Name one with 'sheet' in the stock file.", path)
        raise error.on_import("Name one with --sheet.", "sheet", names)
    return names[0] if names else ""


def _separator(text: str, path: Path, keys: frozenset[str]) -> str:
    samples = {}
    for name in SEPARATORS:
        rows: list[Row] = []
        with suppress(InputError):  # it comes again, if this is the separator, when the whole file is read
            rows.extend(islice(text_rows(text[:1_000_000], name, path), _HEADER_WITHIN))
        if name == "tab":
            rows = _respaced(rows, keys)
        if _named_header(rows, keys) is not None:
            return name
        samples[name] = rows
    return next((name for name, rows in samples.items() if _plain_header(rows) is not None), "comma")


def _named_header(rows: list[Row], keys: frozenset[str]) -> int | None:
    """The row that names a key column and has data beneath. A title may name one too, as in 'Year: 2020'."""
    header = None
    for at, row in enumerate(rows[:_HEADER_WITHIN]):
        if any(fold(cell) in keys for cell in row.cells):
            if header is None or _filled(row) >= _filled(rows[header]):
                header = at
        elif header is not None:
            key = next(n for n, cell in enumerate(rows[header].cells) if fold(cell) in keys)
            beneath = row.cells[key : key + 1 + (len(row.cells) > len(rows[header].cells))]  # allow for R's row names
            if any(is_number(cell) or read_age(cell) for cell in beneath):
                return header
    return None


def _plain_header(rows: list[Row]) -> int | None:
    """Where no name is known: the first row that is about as wide as the row beneath, best one of numbers."""
    first = None
    for at, (row, below) in enumerate(pairwise(rows[:_HEADER_WITHIN])):
        names = _filled(row) if row.cells[0] else _filled(row) + 1  # R leaves the first name empty
        if _filled(below) > 1 and names >= max(2, _filled(below) - 1):
            if any(map(is_number, below.cells)):
                return at
            first = at if first is None else first
    return first


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _aligned(table: DataTable) -> DataTable:
    """Make sure that each cell stands under its own name: a shifted row is a silent misread."""
    width = len(table.header.cells)
    if _has_row_names(table, width):
        table = replace(table, header=Row(table.header.line, ["", *table.header.cells]))
        width += 1
    named = max(n for n, name in enumerate(table.header.cells) if name) + 1
    fitting = []
    short = []
    for row in table.rows:
        mend = None if len(row.cells) == width else _mend_for_misfit(table, row, named)
        if mend:
            table.misfits.append((row, table.error(row, _count(table, row), mend)))
            continue
        fitting.append(row)
        if len(row.cells) < named and any(map(is_number, row.cells)):
            short.append(row)
    if short:
        others = f" So it is on {line_list(row.line for row in short[1:])}." if short[1:] else ""
        table.warnings.append(
            f"{table.path.name}, line {short[0].line}: {_count(table, short[0])} The last are read as gaps.{others}"
        )
    return replace(table, rows=fitting)


def _count(table: DataTable, row: Row) -> str:
    header = table.header
    return f"this row has {len(row.cells)} cells, but the header on line {header.line} has {len(header.cells)}."


def _mend_for_misfit(table: DataTable, row: Row, named: int) -> str | None:
    """For a row with too many or too few cells. None if it does no harm, as a footnote does not."""
    numbers = list(filter(is_number, row.cells))
    if not numbers:
        return None
    if table.separator == "space":
        if is_number(row.cells[0]) or 2 * len(numbers) >= len(row.cells):
            return "Write NA in each gap, and put names that hold spaces in quotes."
    elif len(row.cells) > len(table.header.cells) and any(row.cells[named:]):
        return f"Look for a stray {table.separator}, as inside a number or a name."
    elif table.separator == "tab" and len(row.cells) < named and any(" " in cell for cell in numbers):
        return "Put a tab between its cells, and no space inside a number."
    return None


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
