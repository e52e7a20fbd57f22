"""A file's bytes as rows of cells, before any row is taken for the header."""

import csv
import io
import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from lrpexpert.common.errors import InputError
from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.cells import Merged, is_number

# In the order in which they are tried: a comma or a space may also stand inside a number.
SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
_WORD = re.compile(r'"([^"]*)"|([^ \t\r\n]+)')


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def with_cell(self, column: int, cell: str) -> "Row":
        return Row(self.line, [cell if n == column else own for n, own in enumerate(self.cells)])


class Merge(NamedTuple):
    lines: range
    columns: range


class Sheet(NamedTuple):
    rows: list[Row]
    merges: list[Merge]


def text_rows(text: str, separator: str, path: Path, comments: list[int] | None = None) -> Iterator[Row]:
    """The rows that hold anything. The lines of comments are added to `comments`."""
    lines = _without_comments(text, separator, [] if comments is None else comments)
    if separator == "space":
        return within_limits((Row(n, _words(line)) for n, line in enumerate(lines, 1)), path)
    return within_limits(_delimited(lines, SEPARATORS[separator], path), path)


def _without_comments(text: str, separator: str, comments: list[int]) -> Iterator[str]:
    # '#,Year' and '#N/A,1990' are rows; '# landings, revised' and '#1990,12' are comments.
    rows = ("#N/A",) if separator == "space" else ("#N/A", "#" + SEPARATORS[separator])
    for number, line in enumerate(io.StringIO(text, None), 1):
        if line.startswith("#") and not line.startswith(rows):
            comments.append(number)
            yield "\n"
        else:
            yield line


def _words(line: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(line)]


def split_at_spaces(row: Row, width: int) -> Row:
    """A row of a tab-separated table that was typed with spaces, if that gives it just the cells that it lacks."""
    if len(row.cells) >= width or any(" " in cell and is_number(cell) for cell in row.cells):  # 12 345 may be one
        return row
    words = _words(" ".join(row.cells))
    if len(words) == width and sum(map(is_number, words)) * 2 > width and all(row.cells):
        return Row(row.line, words)
    return row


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
        raise too_large(path)


def too_large(path: Path) -> InputError:
    cause = f"passes the limit of {size_limits.ROWS:,} rows or {size_limits.CELLS:,} cells."
    return InputError(cause, "Keep only the rows and columns that you need.", path)


def within_limits(rows: Iterable[Row], path: Path) -> Iterator[Row]:
    cells = 0
    for row in rows:
        cells += len(row.cells)
        if row.line > size_limits.ROWS or cells > size_limits.CELLS:
            raise too_large(path)
        if any(row.cells):
            yield row


def spread_merges(rows: list[Row], merges: list[Merge], width: int) -> list[Row]:
    """The rows beneath a header, with the value of each merged cell in the rows that it covers."""
    if not merges:
        return rows
    lines = [row.line for row in rows]
    cells = {row.line: row.cells + [""] * (width - len(row.cells)) for row in rows}
    for merge in merges:
        if merge.lines.start not in cells or merge.columns.start >= width:
            continue
        value = cells[merge.lines.start][merge.columns.start]
        for line in lines[bisect_left(lines, merge.lines.start) : bisect_left(lines, merge.lines.stop)]:
            if is_number(value):
                for column in range(merge.columns.start, min(merge.columns.stop, width)):
                    cells[line][column] = Merged(value)
            else:
                cells[line][merge.columns.start] = value
    return [Row(line, cells[line]) for line in lines]
