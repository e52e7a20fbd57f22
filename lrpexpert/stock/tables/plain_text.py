"""A large text table as arrays, for files such as R writes: a row on each line, each with the same number of cells.

The general reader still finds the header and says what a label means. Where it might read a cell differently, or
would have something to say, this raises `NotPlain` and leaves the file to it.
"""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from lrpexpert.common.errors import InputError
from lrpexpert.common.reading import decode
from lrpexpert.stock import size_limits
from lrpexpert.stock.schema import TableSpec
from lrpexpert.stock.tables.cells import Decimal, decimal_marks, is_missing, read_number
from lrpexpert.stock.tables.grids import SEPARATORS, Row
from lrpexpert.stock.tables.layout import read_table
from lrpexpert.stock.tables.packed import unpack
from lrpexpert.stock.tables.table import DataTable, marks_a_forecast
from lrpexpert.stock.tables.workbooks import is_workbook

_TOP_LINES = 400  # more than the general reader searches for a header
_WIDEST_CELL = 64  # bytes
_NEWLINE = ord("\n")
_QUOTE = ord('"')
_Rows = NDArray[np.int64]


class NotPlain(Exception):
    """The general reader is needed."""


def _is_among(characters: bytes) -> NDArray[np.bool_]:
    """A table to look bytes up in."""
    return np.isin(np.arange(256), list(characters))


_IN_A_NUMBER = _is_among(b"0123456789.,eE+-\0")  # a zero byte pads a short cell
_DIGITS = _is_among(b"0123456789")


class PlainTable:
    def __init__(self, content: bytes, path: Path, spec: TableSpec, keys: Sequence[str]) -> None:
        content, encoding = _as_utf8(content, path, spec)
        self.top = _top(content, path, spec, keys, encoding)
        separator = SEPARATORS[self.top.separator or ""]
        start = _after_lines(content, self.top.header.line)
        if content.find(b"\n#", start - 1) >= 0 or (separator == " " and b"\t" in content):
            raise NotPlain
        end = len(content)
        while content[end - 1] == _NEWLINE:
            end -= 1
        # The padding lets the last cell be cut out at the same width as the others.
        self._bytes = np.zeros(end - start + 1 + _WIDEST_CELL, np.uint8)
        self._bytes[: end - start] = np.frombuffer(content, np.uint8)[start:end]
        self._bytes[end - start] = _NEWLINE
        self._split(ord(separator), len(self.top.header.cells))
        self._unquote(content.count(b'"', start))
        self._distinct: dict[int, tuple[list[str], _Rows]] = {}

    def _split(self, separator: int, width: int) -> None:
        """Where each cell starts and ends, by row and column."""
        line_ends = np.flatnonzero(self._bytes == _NEWLINE)
        self.row_count = len(line_ends)
        if self.top.header.line + self.row_count >= size_limits.ROWS or self.row_count * width > size_limits.CELLS // 2:
            raise NotPlain
        separators = np.flatnonzero(self._bytes == separator)
        if len(separators) != self.row_count * (width - 1):
            raise NotPlain
        self._ends = np.empty((self.row_count, width), np.int32)
        self._ends[:, :-1] = separators.reshape(self.row_count, width - 1)
        self._ends[:, -1] = line_ends
        self._starts = np.zeros_like(self._ends)
        self._starts.ravel()[1:] = self._ends.ravel()[:-1] + 1
        # A row with a cell too many, and another with one too few, put some cell's end before its start.
        shortest = 1 if separator == ord(" ") else 0
        if (self._ends - self._starts).min() < shortest:
            raise NotPlain

    def _unquote(self, quotes: int) -> None:
        if not quotes:
            return
        quoted = (self._bytes[self._starts] == _QUOTE) & (self._bytes[self._ends - 1] == _QUOTE)
        quoted &= self._ends - self._starts >= 2
        if 2 * np.count_nonzero(quoted) != quotes:
            raise NotPlain
        self._starts += quoted
        self._ends -= quoted

    def _cells(self, rows: _Rows, column: int) -> NDArray[np.uint8]:
        """A row of bytes for each cell, padded with zeros to at least eight."""
        starts = self._starts[rows, column]
        lengths = self._ends[rows, column] - starts
        width = int(lengths.max(initial=8))
        if width > _WIDEST_CELL:
            raise NotPlain
        cells: NDArray[np.uint8] = sliding_window_view(self._bytes, width)[starts]
        cells *= np.arange(width, dtype=np.int32) < lengths[:, None]
        return cells

    def distinct(self, rows: _Rows, column: int) -> tuple[list[str], _Rows]:
        """The different cells in these rows of a column, and the place of each row's cell among them."""
        if column not in self._distinct:
            self._distinct[column] = _distinct(self._cells(np.arange(self.row_count), column))
        cells, places = self._distinct[column]
        present = np.bincount(places[rows], minlength=len(cells)) > 0
        renumbered = np.cumsum(present) - 1
        return [cells[place] for place in np.flatnonzero(present)], renumbered[places[rows]]

    def where(self, rows: _Rows, column: int, wanted: str) -> _Rows:
        cells, places = self.distinct(rows, column)
        choices = replace(self.top, rows=[Row(place, [cell]) for place, cell in enumerate(cells)], warnings=[])
        chosen = choices.where(0, wanted).rows
        if not chosen or choices.warnings or "" in cells:
            raise NotPlain
        return rows[np.isin(places, [row.line for row in chosen])]

    def has_forecasts(self, rows: _Rows) -> bool:
        """Whether any of these rows may be marked as a forecast."""
        for column, name in enumerate(self.top.header.cells):
            worded = rows[~_DIGITS[self._bytes[self._starts[rows, column]]]]
            words, _ = _distinct(self._cells(worded, column))
            if any(map(marks_a_forecast, [name, *words])):
                return True
        return False

    def numbers(self, rows: _Rows, column: int) -> NDArray[np.float64]:
        """The quantities in these rows of a column, with NaN for a gap."""
        cells = self._cells(rows, column)
        codes = self.top.spec.missing
        is_number = _IN_A_NUMBER[cells].all(axis=1) & (_DIGITS[cells[:, 0]] | _DIGITS[cells[:, 1]])
        is_number &= ~np.isin(_as_text(cells), [code.encode() for code in codes])
        others, _ = _distinct(cells[~is_number])
        if not all(is_missing(cell) or cell in codes for cell in others):
            raise NotPlain
        cells = cells[is_number]
        decimal = self._decimal(cells)
        if decimal == "comma":
            cells[cells == ord(",")] = ord(".")
        values = np.full(len(rows), np.nan)
        try:
            values[is_number] = np.fromiter(map(float, _as_text(cells).tolist()), float, len(cells))
        except ValueError:
            raise NotPlain from None
        for code in codes:
            values[values == read_number(code, "point")] = np.nan
        if (values < 0).any() or (values > size_limits.LARGEST).any():
            raise NotPlain
        if decimal == "comma" and "decimal comma" not in self.top.read_as:
            self.top.read_as.append("decimal comma")
        values[values == 0] = 0  # not -0.0
        return values

    def _decimal(self, cells: NDArray[np.uint8]) -> Decimal:
        """The one mark that the cells hold, if it is stated or cannot be a thousands separator."""
        has_point = bool((cells == ord(".")).any())
        has_comma = bool((cells == ord(",")).any())
        stated = self.top.spec.decimal
        if not has_point and not has_comma:
            return stated or "point"
        mark: Decimal = "comma" if has_comma else "point"
        if (has_point and has_comma) or stated not in (None, mark):
            raise NotPlain
        if stated is None:
            sample = _as_text(cells[:: 1 + len(cells) // 500]).tolist()
            if list(decimal_marks(cell.decode() for cell in sample)) != [mark]:
                raise NotPlain
        return mark


def _as_utf8(content: bytes, path: Path, spec: TableSpec) -> tuple[bytes, str]:
    """The text with Unix line ends, and the name of the encoding that it had."""
    content = unpack(content, path)
    if is_workbook(content):
        raise NotPlain
    text, encoding = decode(content, path, spec.encoding)
    if len(text) != len(content) or not text.isascii():
        content = text.encode(errors="replace")
    if b"\r" in content:
        content = content.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return content, encoding


def _after_lines(content: bytes, lines: int) -> int:
    position = 0
    for _ in range(lines):
        position = content.find(b"\n", position) + 1
        if position == 0:
            return len(content)
    return position


def _top(content: bytes, path: Path, spec: TableSpec, keys: Sequence[str], encoding: str) -> DataTable:
    """The header and the first rows, as the general reader sees them."""
    in_utf8 = spec.model_copy(update={"encoding": "UTF-8"})
    try:
        top = read_table(content[: _after_lines(content, _TOP_LINES)], path, in_utf8, keys)
    except InputError:
        raise NotPlain from None
    if top.warnings or top.separator is None or top.rows[0].line != top.header.line + 1:
        raise NotPlain
    top.read_as[0] = encoding
    return top


def _as_text(cells: NDArray[np.uint8]) -> NDArray[np.bytes_]:
    return cells.view(f"S{cells.shape[1]}").ravel()


def _distinct(cells: NDArray[np.uint8]) -> tuple[list[str], _Rows]:
    text = _as_text(cells)
    keys = text.view(np.uint64) if text.itemsize == 8 else text  # numbers sort far faster than text
    distinct, places = np.unique(keys, return_inverse=True)
    return [cell.decode().strip() for cell in distinct.view(text.dtype).tolist()], places
