"""Draws of series, from long tables with a row for each draw and year."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from lrpexpert.common.errors import InputError
from lrpexpert.common.files import real_path
from lrpexpert.common.text import first_few, first_free, year_ranges
from lrpexpert.common.yamlfile import Place, dotted
from lrpexpert.stock import size_limits, slips
from lrpexpert.stock.schema import SeriesSpec
from lrpexpert.stock.tables.long_tables import LongColumn, LongTables
from lrpexpert.stock.tables.sources import Sources
from lrpexpert.stock.uncertainty import SeriesDraws


def read_draws(series: dict[Place, SeriesSpec], sources: Sources) -> dict[Place, SeriesDraws]:
    """For each series that has them."""
    tables = LongTables(sources)
    names: dict[Path, str] = {}
    first_in_file: dict[Path, tuple[Place, list[str]]] = {}
    draws = {}
    for place, spec in series.items():
        if spec.draws is None:
            continue
        column = tables.read(spec.draws, (*place, "draws"))
        sources.warn(*slips.in_heading(dotted(place), column.heading, spec.unit))
        _check_count(column, place, sources)
        _refuse_repeats(column)
        years, matrix = _as_matrix(column, spec, place, sources)
        file = real_path(column.path)
        if file not in names:
            # Files of one name in different folders are not paired. A folder would change when the stock file moves.
            names[file] = first_free(column.path.name, lambda name: name in names.values(), "{} ({})")
            first_in_file[file] = (place, column.labels)
        _check_pairing(column, place, *first_in_file[file], sources)
        draws[place] = SeriesDraws.of(names[file], years, matrix)
    return draws


def _check_count(column: LongColumn, place: Place, sources: Sources) -> None:
    count = len(column.labels)
    key = (*place, "draws", "draw_column")
    if count > 1 and count == len(column.lines) and len(set(column.years.tolist())) > 1:
        cause = f"every row of {column.path.name} is another draw of '{dotted(place)}'."
        raise sources.error(key, cause, "Name the column that is the same in all the years of one draw.")
    if count > size_limits.DRAWS:
        cause = f"'{dotted(place)}' has {count:,} draws, past the limit of {size_limits.DRAWS:,}."
        raise sources.error(key, cause, "Thin them: a few thousand are enough.")
    if count < 2:
        cause = f"'{dotted(place)}' has only one draw in {column.path.name}."
        raise sources.error(key, cause, "Name the column that numbers the draws.")


def _refuse_repeats(column: LongColumn) -> None:
    cells = column.draws * (size_limits.LAST_YEAR + 1) + column.years
    order = np.argsort(cells, kind="stable")
    repeats = order[1:][np.diff(cells[order]) == 0]
    if not repeats.size:
        return
    row = repeats.min()
    first = np.flatnonzero(cells == cells[row])[0]
    cause = (
        f"draw {column.labels[column.draws[row]]} has the year {column.years[row]} twice; "
        f"the first is on line {column.lines[first]}."
    )
    mend = "Keep one of them."
    if repeats.size > 1:
        cause += f" In all, {repeats.size:,} rows are repeats."
        mend = "Number the draws through all chains, or select one quantity, area or age with 'where' under 'draws'."
    raise InputError(cause, mend, column.path, int(column.lines[row]))


def _as_matrix(
    column: LongColumn, spec: SeriesSpec, place: Place, sources: Sources
) -> tuple[list[int], NDArray[np.float64]]:
    """The years that have draws, and those draws. A year that is blank in every draw is one that the series lacks."""
    count = len(column.labels)
    filled = ~np.isnan(column.values)
    draws_in_year = np.bincount(column.years[filled], minlength=size_limits.LAST_YEAR + 1)
    partial = np.flatnonzero((draws_in_year > 0) & (draws_in_year < count)).tolist()
    in_use = [year for year in partial if spec.uses(year)]
    if in_use:
        raise _gap(column, in_use, int((count - draws_in_year[in_use]).sum()))
    years = np.flatnonzero(draws_in_year == count)
    if not years.size:
        cause = f"column '{column.heading}' of {column.path.name} has no draws in the years of '{dotted(place)}'."
        raise sources.error((*place, "draws"), cause, "Name the column that holds them.")
    rows = draws_in_year[column.years] == count
    tiny = np.flatnonzero(rows & (column.values > 0) & (column.values < 1 / size_limits.LARGEST**2))
    if tiny.size:
        cause = f"the draw in column '{column.heading}' is too small to be real."
        raise InputError(cause, "Write 0 for a zero.", column.path, int(column.lines[tiny[0]]))
    matrix = np.empty((count, years.size))
    matrix[column.draws[rows], np.searchsorted(years, column.years[rows])] = column.values[rows]
    return years.tolist(), matrix


def _gap(column: LongColumn, years: list[int], gaps: int) -> InputError:
    blanks = np.flatnonzero(np.isnan(column.values) & np.isin(column.years, years))
    if blanks.size:
        row = blanks[0]
        cause = f"draw {column.labels[column.draws[row]]} has no value of '{column.heading}' in {column.years[row]}."
    else:
        present = column.draws[column.years == years[0]]
        draw = np.setdiff1d(np.arange(len(column.labels)), present)[0]
        row = np.flatnonzero(column.draws == draw)[0]
        cause = f"draw {column.labels[draw]}, which starts on this line, has no row for {years[0]}."
    if gaps > 1:
        cause += f" In all, the draws have {gaps:,} gaps, in {year_ranges(years)}."
    mend = "Draws may have no gap: fill it, or remove every row of a failed draw."
    return InputError(cause, mend, column.path, int(column.lines[row]))


def _check_pairing(column: LongColumn, place: Place, other: Place, other_labels: list[str], sources: Sources) -> None:
    if column.labels == other_labels:
        return
    unpaired = set(column.labels) ^ set(other_labels)
    labels = [label for label in (*other_labels, *column.labels) if label in unpaired]
    cause = (
        f"'{dotted(other)}' and '{dotted(place)}' share {column.path.name}, so they are paired by draw, "
        f"but only one of them has draw {first_few(labels, 3)}."
    )
    mend = "Give both the same draws. If they come from different models, put them in separate files."
    raise sources.error((*place, "draws"), cause, mend)
