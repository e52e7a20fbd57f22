"""A large text table as arrays, for files such as R writes: a row on each line, each with the same number of cells.

The general reader still finds the header and says what a label means. Where it might read a cell differently, or
would have something to say, this raises `NotPlain` and leaves the file to it.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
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
_BLOCK = 2**18  # bytes
_QUOTE = ord('"')
_Rows = NDArray[np.int64]


class NotPlain(Exception):
    """The general reader is needed."""


class PlainTable:
    def __init__(self, content: bytes, path: Path, spec: TableSpec, keys: Sequence[str]) -> None:
        content, encoding = _as_utf8(content, path, spec)
        self.top = _top(content, path, spec, keys, encoding)
        start = _after_lines(content, self.top.header.line)
        end = len(content)
        while content[end - 1] in b"\r\n":
            end -= 1
        if self.top.separator == "space" and b"\t" in content:
            raise NotPlain
        self._bytes = np.frombuffer(content, np.uint8)[start:end]
        if len(self._bytes) < _WIDEST_CELL:
            raise NotPlain
        self._split(ord(SEPARATORS[self.top.separator or ""]), len(self.top.header.cells))
        self._unquote()
        self._distinct: dict[int, tuple[list[str], _Rows]] = {}

    def _positions(self, byte: int) -> NDArray[np.int32]:
        """Where a byte is. Searching a block at a time saves memory."""
        blocks = []
        for start in range(0, len(self._bytes), _BLOCK):
            in_block = np.flatnonzero(self._bytes[start : start + _BLOCK] == byte)
            blocks.append(in_block.astype(np.int32) + start)
        return np.concatenate(blocks)

    def _at(self, positions: NDArray[np.int32]) -> NDArray[np.uint8]:
        """An empty last cell starts past the end, and gets the separator before it."""
        return self._bytes.take(positions, mode="clip")

    def _split(self, separator: int, width: int) -> None:
        """Where each cell starts and ends, by column and row."""
        newlines = self._positions(ord("\n"))
        separators = self._positions(separator)
        self.row_count = len(newlines) + 1
        if self.top.header.line + self.row_count >= size_limits.ROWS or len(separators) > size_limits.CELLS // 2:
            raise NotPlain
        if len(separators) != self.row_count * (width - 1):
            raise NotPlain
        has_return = self._at(newlines - 1) == ord("\r")
        if np.count_nonzero(has_return) != len(self._positions(ord("\r"))):
            raise NotPlain
        self._ends = np.empty((width, self.row_count), np.int32)
        self._ends[:-1] = separators.reshape(self.row_count, width - 1).T
        self._ends[-1] = np.append(newlines - has_return, len(self._bytes))
        self._starts = np.empty_like(self._ends)
        self._starts[0] = np.append(0, newlines + 1)
        self._starts[1:] = self._ends[:-1] + 1
        # A row with a cell too many, and another with one too few, put some cell's end before its start.
        shortest = 1 if separator == ord(" ") else 0
        if (self._ends - self._starts).min() < shortest or (self._at(self._starts[0]) == ord("#")).any():
            raise NotPlain

    def _unquote(self) -> None:
        quotes = len(self._positions(_QUOTE))
        for starts, ends in zip(self._starts, self._ends, strict=True):
            if quotes:
                quoted = (self._at(starts) == _QUOTE) & (self._at(ends - 1) == _QUOTE) & (ends - starts >= 2)
                starts += quoted
                ends -= quoted
                quotes -= 2 * int(np.count_nonzero(quoted))
        if quotes:
            raise NotPlain

    def _cells(self, rows: _Rows, column: int) -> NDArray[np.uint8]:
        """A row of bytes for each cell, padded with zeros to at least eight."""
        starts = self._starts[column][rows]
        lengths = self._ends[column][rows] - starts
        width = int(lengths.max(initial=8))
        if width > _WIDEST_CELL:
            raise NotPlain
        windows = sliding_window_view(self._bytes, width)
        cells: NDArray[np.uint8] = windows[np.minimum(starts, len(windows) - 1)]
        for row in np.flatnonzero(starts >= len(windows)):  # too near the end for a whole window
            cells[row, : lengths[row]] = self._bytes[starts[row] : starts[row] + lengths[row]]
        for position in range(int(lengths.min(initial=width)), width):
            cells[:, position] *= lengths > position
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
        return bool(self._forecasts[rows].any())

    @cached_property
    def _forecasts(self) -> NDArray[np.bool_]:
        marked = np.full(self.row_count, any(map(marks_a_forecast, self.top.header.cells)))
        for column, starts in enumerate(self._starts):
            worded = np.flatnonzero(~_is_digit(self._at(starts)))
            words, places = _distinct(self._cells(worded, column))
            marked[worded] |= np.array([marks_a_forecast(word) for word in words], bool)[places]
        return marked

    def numbers(self, rows: _Rows, column: int) -> NDArray[np.float64]:
        """The quantities in these rows of a column, with NaN for a gap."""
        cells = self._cells(rows, column)
        codes = self.top.spec.missing
        is_number = _is_digit(cells[:, 0]) | _is_digit(cells[:, 1])
        for code in codes:
            is_number &= _as_text(cells) != code.encode()
        if not is_number.all():
            others, _ = _distinct(cells[~is_number])
            if not all(is_missing(cell) or cell in codes for cell in others):
                raise NotPlain
            cells = cells[is_number]
        decimal = self._decimal(cells)
        if decimal == "comma":
            cells[cells == ord(",")] = ord(".")
        values = np.full(len(rows), np.nan)
        try:
            with np.errstate(over="ignore"):
                values[is_number] = _as_text(cells).astype(np.float64)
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
        stated = self.top.spec.decimal
        marks = cells.tobytes().translate(None, b"0123456789eE+-\0")
        if not marks:
            return stated or "point"
        mark: Decimal = "comma" if marks.startswith(b",") else "point"
        if marks.strip(b"," if mark == "comma" else b".") or stated not in (None, mark):
            raise NotPlain
        if stated is None:
            sample = _as_text(cells)[:: 1 + len(cells) // 500].tolist()
            if list(decimal_marks(cell.decode() for cell in sample)) != [mark]:
                raise NotPlain
        return mark


def _is_digit(characters: NDArray[np.uint8]) -> NDArray[np.bool_]:
    return (characters >= ord("0")) & (characters <= ord("9"))


def _as_utf8(content: bytes, path: Path, spec: TableSpec) -> tuple[bytes, str]:
    """The text, and the name of the encoding that it had."""
    content = unpack(content, path)
    if is_workbook(content):
        raise NotPlain
    if spec.encoding is None and content.isascii() and b"\0" not in content and not content.endswith(b"\x1a"):
        return content, "UTF-8"
    text, encoding = decode(content, path, spec.encoding)
    return text.encode(errors="replace"), encoding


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
    lines = content[: _after_lines(content, _TOP_LINES)]
    if lines.count(b"\r") != lines.count(b"\r\n"):
        raise NotPlain
    try:
        top = read_table(lines, path, in_utf8, keys)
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
