"""One column of a long table, with the draw and year of each row.

A plain file is read as arrays. Any other, and any with a faulty cell, goes to the general reader, which is twenty
times slower. Both give the same result.
"""

import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from lrpexpert.common.errors import InputError
from lrpexpert.common.yamlfile import Place, dotted
from lrpexpert.stock import size_limits
from lrpexpert.stock.schema import SeriesDrawsSpec
from lrpexpert.stock.tables.cells import is_missing, read_whole
from lrpexpert.stock.tables.faults import Faults
from lrpexpert.stock.tables.plain_text import NotPlain, PlainTable
from lrpexpert.stock.tables.sources import Sources, form_of, year_headings
from lrpexpert.stock.tables.table import DataTable


@dataclass(frozen=True)
class LongColumn:
    """Each array has an entry for each row."""

    path: Path
    heading: str
    labels: list[str]  # of the draws, in order
    lines: NDArray[np.int64]
    draws: NDArray[np.int64]  # places in `labels`
    years: NDArray[np.int64]
    values: NDArray[np.float64]  # NaN for a blank


class LongTables:
    """Splits each file once, however many series it holds."""

    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._plain: dict[tuple[object, ...], PlainTable | None] = {}

    def read(self, spec: SeriesDrawsSpec, place: Place) -> LongColumn:
        path, content = self._sources.content(spec, place)
        form = (path, *form_of(spec, year_headings(spec)))
        if form not in self._plain:
            self._plain[form] = None
            with suppress(NotPlain):
                self._plain[form] = PlainTable(content, path, spec, year_headings(spec))
        plain = self._plain[form]
        if plain:
            with suppress(NotPlain):
                return self._read_plain(plain, spec, place)
        return self._read_any(spec, place)

    def _columns(self, table: DataTable, spec: SeriesDrawsSpec, place: Place) -> tuple[int, int, int]:
        """Those of the years, the draws' labels and the values."""
        years = self._sources.year_column(table, spec.year_column, place)
        draws = self._sources.column(table, spec.draw_column, (*place, "draw_column"))
        values = self._sources.column(table, spec.column, (*place, "column"))
        if len({years, draws, values}) < 3:
            cause = (
                f"'{dotted(place)}' takes the years, the draws' numbers and the values from fewer than three columns."
            )
            raise self._sources.error(place, cause, "Correct 'column' or 'draw_column'.")
        return years, draws, values

    def _read_any(self, spec: SeriesDrawsSpec, place: Place) -> LongColumn:
        table = self._sources.table(spec, place, year_headings(spec))
        year_column, draw_column, value_column = self._columns(table, spec, place)
        table = table.keyed_by(year_column)
        if not table.rows:
            raise table.error(
                table.header, "there are no draws under this header.", "Give a row for each draw and year."
            )
        years = []
        faults = Faults()
        for row in table.rows:
            try:
                years.append(table.year(row, year_column))
            except InputError as error:
                faults.add(error)
            if is_missing(row.cell(draw_column)):
                cause = f"this row has nothing in column '{table.name(draw_column)}'."
                faults.add(table.error(row, cause, "Say on every row which draw it belongs to."))
        faults.raise_any()
        table.warn_of_forecasts()
        labels, draws = _in_order([row.cell(draw_column) for row in table.rows])
        return LongColumn(
            path=table.path,
            heading=table.name(value_column),
            labels=labels,
            lines=np.array([row.line for row in table.rows]),
            draws=draws,
            years=np.array(years),
            values=np.array(table.numbers(table.rows, value_column), dtype=float),
        )

    def _read_plain(self, table: PlainTable, spec: SeriesDrawsSpec, place: Place) -> LongColumn:
        rows = np.arange(table.row_count)
        for name, wanted in spec.where.items():
            rows = table.where(rows, self._sources.column(table.top, name, (*place, "where")), wanted)
        year_column, draw_column, value_column = self._columns(table.top, spec, place)
        year_cells, year_places = table.distinct(rows, year_column)
        years = [read_whole(cell) for cell in year_cells]
        draw_cells, draw_places = table.distinct(rows, draw_column)
        if any(year is None or not 0 <= year <= size_limits.LAST_YEAR for year in years):
            raise NotPlain
        values = table.numbers(rows, value_column)
        labels, draws = _in_order(draw_cells)
        self._sources.remember(table.top)
        return LongColumn(
            path=table.top.path,
            heading=table.top.name(value_column),
            labels=labels,
            lines=rows + table.top.header.line + 1,
            draws=draws[draw_places],
            years=np.array(years)[year_places],
            values=values,
        )


def _in_order(cells: list[str]) -> tuple[list[str], NDArray[np.int64]]:
    """The distinct labels in order, and the place of each cell among them. 1 and 1.0 are one draw."""
    numbers = {cell: read_whole(cell) for cell in set(cells)}
    if None in numbers.values():
        label_of = {cell: str(cell) for cell in numbers}
        labels = sorted(label_of.values(), key=_counting_order)
    else:
        label_of = {cell: str(number) for cell, number in numbers.items()}
        labels = sorted(set(label_of.values()), key=int)
    places = {label: place for place, label in enumerate(labels)}
    return labels, np.array([places[label_of[cell]] for cell in cells])


def _counting_order(label: str) -> tuple[str, str]:
    """So that 'iter2' comes before 'iter10'."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), label), label
