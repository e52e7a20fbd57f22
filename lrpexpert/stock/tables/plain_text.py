"""A large text table as arrays, for files such as R writes: a row on each line, each with the same number of cells.

The general reader still finds the header and says what a label means. Where it might read a cell differently, or
would have something to say, this raises `NotPlain` and leaves the file to it.
"""

import io
import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count, islice
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lrpexpert.common.errors import InputError
from lrpexpert.common.reading import decode
from lrpexpert.stock import size_limits
from lrpexpert.stock.schema import TableSpec
from lrpexpert.stock.tables.cells import decimal_marks, is_missing, is_number, read_number, stored_text
from lrpexpert.stock.tables.grids import SEPARATORS, Row
from lrpexpert.stock.tables.layout import read_table
from lrpexpert.stock.tables.packed import unpack
from lrpexpert.stock.tables.table import DataTable, marks_a_forecast
from lrpexpert.stock.tables.workbooks import is_workbook

_TOP_LINES = 400  # more than the general reader searches for a header
_Rows = NDArray[np.int64]


class NotPlain(Exception):
    """The general reader is needed."""


class PlainTable:
    """Each cell is held as a number. In a column of text, that is the place of the cell among its labels."""

    def __init__(self, content: bytes, path: Path, spec: TableSpec, keys: Sequence[str]) -> None:
        content = unpack(content, path)
        if is_workbook(content):
            raise NotPlain
        text, encoding = decode(content, path, spec.encoding)
        content = text.encode(errors="replace").replace(b"\r\n", b"\n").rstrip(b"\n") + b"\n"
        del text  # a second copy of a large file
        self.top = _top(content, path, spec, keys)
        self.top.read_as[0] = encoding
        self.row_count = content.count(b"\n") - self.top.header.line
        width = len(self.top.header.cells)
        if self.top.header.line + self.row_count >= size_limits.ROWS or self.row_count * width > size_limits.CELLS // 2:
            raise NotPlain
        self._labels: dict[int, dict[str, int]] = {}
        for column in range(width):
            cells = self.top.cells_in(column) - set(spec.missing)
            if not all(is_number(cell) or is_missing(cell) for cell in cells):
                self._labels[column] = defaultdict(count().__next__)
        self._decimal = _decimal(self.top)
        self._cells = self._parse(content.split(b"\n", self.top.header.line)[-1])
        words = [*self.top.header.cells, *(label for labels in self._labels.values() for label in labels)]
        is_unusual = any('"' in word or marks_a_forecast(word) for word in words)
        if is_unusual or self._cells.shape != (self.row_count, width):
            raise NotPlain

    def _parse(self, body: bytes) -> NDArray[np.float64]:
        separator = SEPARATORS[self.top.separator or ""]
        unusual = [b"\r", b"#"]
        if separator == " ":
            unusual.append(b"\t")
        if self._decimal == "comma":
            unusual.append(b".")
        if any(mark in body for mark in unusual):
            raise NotPlain
        if self._decimal == "comma":
            body = body.replace(b",", b".")
        # A search for gaps is slow, and most tables have none, so each spelling is tried only when it is needed.
        gaps = ["NA", *self.top.spec.missing]
        if separator != " ":
            gaps.append("")
        for gap in gaps:
            with suppress(NotPlain):
                return self._load(body, separator)
            body = _gap(gap, separator).sub(b"nan" if gap else f"{separator}nan".encode(), body)
        return self._load(body, separator)

    def _load(self, body: bytes, separator: str) -> NDArray[np.float64]:
        converters: Any = {column: labels.__getitem__ for column, labels in self._labels.items()}
        try:
            return np.loadtxt(
                io.BytesIO(body), delimiter=separator, quotechar='"', converters=converters, encoding="utf-8", ndmin=2
            )
        except ValueError:
            raise NotPlain from None

    def distinct(self, rows: _Rows, column: int) -> tuple[list[str], _Rows]:
        """The different cells in these rows of a column, and the place of each row's cell among them."""
        numbers, places = np.unique(self._cells[rows, column], return_inverse=True)
        if column in self._labels:
            labels = list(self._labels[column])
            cells = [labels[int(number)].strip() for number in numbers]
            is_as_written = self._decimal == "point" or not any("." in cell for cell in cells)
        else:
            cells = [stored_text(number) for number in numbers.tolist()]
            is_as_written = all(number.is_integer() for number in numbers.tolist())
        if not is_as_written or any(map(is_missing, cells)):
            raise NotPlain
        return cells, places

    def where(self, rows: _Rows, column: int, wanted: str) -> _Rows:
        cells, places = self.distinct(rows, column)
        choices = replace(self.top, rows=[Row(place, [cell]) for place, cell in enumerate(cells)], warnings=[])
        chosen = choices.where(0, wanted).rows
        if not chosen or choices.warnings:
            raise NotPlain
        return rows[np.isin(places, [row.line for row in chosen])]

    def numbers(self, rows: _Rows, column: int) -> NDArray[np.float64]:
        """The quantities in these rows of a column, with NaN for a gap."""
        values: NDArray[np.float64] = self._cells[rows, column]
        for code in self.top.spec.missing:
            values[values == read_number(code, "point")] = np.nan
        if column in self._labels or (values < 0).any() or (values > size_limits.LARGEST).any():
            raise NotPlain
        try:
            if self.top.decimal([column]) != self._decimal and (values % 1 > 0).any():
                raise NotPlain
        except InputError:
            raise NotPlain from None
        return np.abs(values)  # not -0.0


def _gap(spelling: str, separator: str) -> re.Pattern[bytes]:
    """A whole cell so spelt, or the separator before an empty one. A search that starts with a letter is quickest."""
    between = re.escape(separator)
    word = re.escape(spelling)
    cell = f"{word}(?<={between}{word})" if word else between
    return re.compile(f"{cell}(?=[{between}\n])".encode())


def _top(content: bytes, path: Path, spec: TableSpec, keys: Sequence[str]) -> DataTable:
    """The header and the first rows, as the general reader sees them."""
    lines = b"".join(islice(io.BytesIO(content), _TOP_LINES))
    try:
        top = read_table(lines, path, spec.model_copy(update={"encoding": "UTF-8"}), keys)
    except InputError:
        raise NotPlain from None
    if top.warnings or b"\r" in lines or top.rows[0].line != top.header.line + 1:
        raise NotPlain
    return top


def _decimal(top: DataTable) -> str:
    """The one mark of the table, if it is stated, is shown, or cannot be a thousands separator."""
    shown = list(decimal_marks(cell for row in top.rows for cell in row.cells))
    if top.spec.decimal:
        shown = [top.spec.decimal]
    if top.separator == "comma" and "comma" not in shown:
        return "point"
    if len(shown) != 1 or top.separator == "comma":
        raise NotPlain
    return shown[0]
