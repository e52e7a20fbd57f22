"""A file's bytes as rows of cells, before any row is taken for the header."""

import csv
import io
import re
import warnings
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from lrpexpert.common.errors import InputError
from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.cells import Stored

# In the order in which they are tried: a comma or a space may also stand inside a number.
SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
_WORD = re.compile(r'"([^"]*)"|([^ \t\r\n]+)')


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def is_workbook(content: bytes, path: Path) -> bool:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an old or password-protected Excel workbook.", "Save it as .xlsx or as CSV.", path)
    return content.startswith(b"PK\x03\x04")


def text_rows(text: str, separator: str, path: Path) -> Iterator[Row]:
    """The rows that hold anything, apart from comments."""
    # '#,Year' and '#N/A,1990' are rows; '# landings, revised' and '#1990,12' are comments.
    rows = ("#N/A",) if separator == "space" else ("#N/A", "#" + SEPARATORS[separator])
    lines = ("\n" if line[0] == "#" and not line.startswith(rows) else line for line in io.StringIO(text, None))
    if separator == "space":
        split = (Row(n, [quoted or bare for quoted, bare in _WORD.findall(line)]) for n, line in enumerate(lines, 1))
        return _within_limits(split, path)
    return _within_limits(_delimited(lines, SEPARATORS[separator], path), path)


def _delimited(lines: Iterable[str], delimiter: str, path: Path) -> Iterator[Row]:
    ended = False

    def watched() -> Iterator[str]:
        nonlocal ended
        yield from lines
        ended = True

    reader = csv.reader(watched(), delimiter=delimiter, skipinitialspace=True)
    unclosed = "a quotation mark is never closed, or a cell is far too long."
    line = 1
    try:
        for cells in reader:
            # Either way an open quotation mark has swallowed rows.
            if ended or (reader.line_num > line and any(_holds_rows(cell, delimiter) for cell in cells)):
                raise InputError(unclosed, "Remove the stray mark.", path, line)
            yield Row(line, [cell.strip() for cell in cells])
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(unclosed, "Check that it is a table, and remove any stray mark.", path, line) from None


def _holds_rows(cell: str, delimiter: str) -> bool:
    return re.search(rf"\n\d+{re.escape(delimiter)}\d", cell) is not None


def check_size(text: str, path: Path) -> None:
    """Counting is far quicker than splitting, so a huge table is refused at once."""
    if max(map(text.count, "\r\n")) > size_limits.ROWS or max(map(text.count, "\t;,|")) > size_limits.CELLS:
        raise _too_large(path)


def _too_large(path: Path) -> InputError:
    cause = f"passes the limit of {size_limits.ROWS:,} rows or {size_limits.CELLS:,} cells."
    return InputError(cause, "Keep only the rows and columns that you need.", path)


def _within_limits(rows: Iterable[Row], path: Path) -> Iterator[Row]:
    cells = 0
    for row in rows:
        cells += len(row.cells)
        if row.line > size_limits.ROWS or cells > size_limits.CELLS:
            raise _too_large(path)
        if any(row.cells):
            yield row


def workbook_sheets(content: bytes, path: Path) -> dict[str, list[Row]]:
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(part.file_size for part in archive.infolist()) > size_limits.WORKBOOK_UNPACKED_BYTES:
                cause = f"unpacks to more than the limit of {size_limits.WORKBOOK_UNPACKED_BYTES // 2**20} MB."
                raise InputError(cause, "Save the sheet that you need on its own.", path)
        sheets = _sheets(content, path, results=False)
        if any(cell.startswith("=") for rows in sheets.values() for row in rows for cell in row.cells):
            results = _sheets(content, path, results=True)
            sheets = {name: _with_results(rows, results[name]) for name, rows in sheets.items()}
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError("is not a readable .xlsx workbook.", "Save it again as .xlsx or as CSV.", path) from error
    return sheets


def _with_results(formulas: list[Row], results: list[Row]) -> list[Row]:
    """A formula that was never calculated stays as text, so that it is refused rather than taken for a gap."""
    by_line = {row.line: row.cells for row in results}
    merged = []
    for line, cells in formulas:
        both = zip_longest(cells, by_line.get(line, []), fillvalue="")
        # A formula that mentions "" can have an empty result.
        merged.append(Row(line, [result or ("" if '""' in cell else cell) for cell, result in both]))
    return merged


def _sheets(content: bytes, path: Path, results: bool) -> dict[str, list[Row]]:
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which we do not read
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=results)
        try:
            return {sheet.title: list(_within_limits(_sheet_rows(sheet), path)) for sheet in book.worksheets}
        finally:
            book.close()


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state the size of a sheet wrongly
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        yield Row(line, [_cell_text(value) for value in values])


def _cell_text(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Stored(repr(value))
    return "" if value is None else str(value).strip()
