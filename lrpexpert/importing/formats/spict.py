"""SPiCT's input: catches `obsC` at the times `timeC`, and each index `obsI` at its own `timeI`.

Its web form has a row for each observation instead, with the start and end of its period and its fleet.
"""

import math
import re
from collections import Counter
from statistics import fmean

from lrpexpert.common.text import listing, year_ranges
from lrpexpert.importing.columns import NamedColumn, add_columns, timing_of
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.tables import report_reading, split
from lrpexpert.importing.uncertainty import ByYear
from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.cells import fold
from lrpexpert.stock.tables.faults import Faults
from lrpexpert.stock.tables.table import DataTable

_OBSERVATIONS = re.compile(r"obs([cie]\d*)")
_BY_FLEET = ("timestart", "timeend", "fleet", "obs")


def is_spict(table: DataTable) -> bool:
    return _is_by_fleet(table) or any(_OBSERVATIONS.fullmatch(fold(name)) for name in table.names())


def _is_by_fleet(table: DataTable) -> bool:
    return set(_BY_FLEET) <= set(map(fold, table.names()))


def read_spict(table: DataTable, options: Options, name: str) -> Draft:
    table.refuse_misfits()
    draft = Draft(name, f"SPiCT input, {table.path.name}", options)
    columns = []
    used = set()
    faults = Faults()
    if _is_by_fleet(table):
        start, end, fleet, observed = (table.find(name) or 0 for name in _BY_FLEET)
        used = {start, end, fleet, observed}
        columns = _fleets(draft, table.keyed_by(start), start, end, fleet, observed)
    for column, heading in enumerate(table.header.cells):
        observations = _OBSERVATIONS.fullmatch(fold(heading))
        if observations:
            with faults.gathering():
                time = _time_column(table, heading, observations[1])
                used |= {column, time}
                columns += _series(draft, table, heading, column, time, observations[1][0])
    faults.raise_any()
    times = {fold(table.name(column)) for column in used}
    draft.honoured.update((role, name) for role, name in options.columns if role == "year" and fold(name) in times)
    others = [table.name(n) or str(n + 1) for n in range(len(table.header.cells)) if n not in used]
    if others:
        draft.left_out.append(f"The columns {listing(map(repr, others))}.")
    add_columns(draft, columns, {})
    report_reading(draft, table)
    return draft


def _time_column(table: DataTable, heading: str, suffix: str) -> int:
    for column in (table.find(f"time{suffix}"), table.find(f"time{suffix[0]}")):
        if column is not None:
            return column
    year = table.year_column()
    if year is None:
        raise table.error(table.header, f"'{heading}' has no times.", f"Add the column 'time{heading[3:]}'.")
    return year


def _fleets(draft: Draft, table: DataTable, start: int, end: int, fleet: int, observed: int) -> list[NamedColumn]:
    """An index is taken at a moment. Catch, and any effort after it, is taken over a period."""
    columns = []
    kinds = []
    for (label,), rows in sorted(split(table, [fleet]).items()):
        kind = "i"
        if rows.numbers(rows.rows, start) != rows.numbers(rows.rows, end):
            kind = "e" if "c" in kinds else "c"
        if kind == "c":
            draft.note(f"Fleet {label} is taken for the catch, as the first whose rows cover periods.")
        kinds.append(kind)
        columns += _series(draft, rows, f"Fleet {label}", observed, start, kind)
    return columns


def _series(draft: Draft, table: DataTable, name: str, column: int, time: int, kind: str) -> list[NamedColumn]:
    values = _by_time(table, column, time)
    if not values:
        return []
    if any(math.floor(moment) != moment for moment in values) or table.name(time) != "timeC":
        draft.note(f"'{name}' is dated by '{table.name(time)}'.")
    if kind != "i":
        return [NamedColumn(name, _yearly_totals(draft, name, values), role="catch" if kind == "c" else None)]
    seasons: dict[float, dict[float, float]] = {0: values}
    if len({math.floor(moment) for moment in values}) < len(values):
        seasons = {}
        for moment, value in values.items():
            seasons.setdefault(round(moment % 1, 6), {})[moment] = value
        draft.note(f"'{name}' has several values a year, so each time of year is an index of its own.")
    indices = []
    for fraction, season in sorted(seasons.items()):
        by_year = {math.floor(moment): value for moment, value in season.items()}
        timing = timing_of(fmean(moment % 1 for moment in season))
        label = f"{name} at {fraction:g}" if len(seasons) > 1 else name
        indices.append(NamedColumn(label, by_year, role="index", index_keys={"timing": timing}))
    return indices


def _by_time(table: DataTable, column: int, time: int) -> dict[float, float]:
    rows = table.keyed_by(time).rows
    values: dict[float, float] = {}
    for row, moment, value in zip(rows, table.numbers(rows, time), table.numbers(rows, column), strict=True):
        if value is None:
            continue
        if moment is None or moment > size_limits.LAST_YEAR:
            raise table.error(row, f"'{table.name(column)}' has no usable time here.", "Write one such as 1990.75.")
        if moment in values:
            raise table.error(
                row, f"the time {moment:g} is given twice.", "Correct it, or give each series its columns."
            )
        values[moment] = value
    return values


def _yearly_totals(draft: Draft, name: str, values: dict[float, float]) -> ByYear:
    """Catches by season are summed. Years may be divided differently, but a year with a season missing is left out."""
    seasons: dict[int, list[float]] = {}
    for moment in sorted(values):
        seasons.setdefault(math.floor(moment), []).append(moment)
    counts = Counter(map(len, seasons.values()))
    if max(counts) == 1:
        return {year: values[moments[0]] for year, moments in seasons.items()}
    divided = [year for year, moments in seasons.items() if len(moments) > 1]

    def is_whole(year: int) -> bool:
        moments = seasons[year]
        if len(moments) == 1:  # yearly catches may come before seasonal ones, but a lone later one is a first season
            return year < divided[0] and moments[0] == year
        return all(abs(moment - year - n / len(moments)) < 0.02 for n, moment in enumerate(moments))

    draft.note(f"'{name}' is summed over the seasons of each year.")
    partial = [year for year in seasons if not is_whole(year)]
    if partial:
        draft.left_out.append(f"'{name}' in {year_ranges(partial)}, where a season is missing.")
    return {year: sum(values[moment] for moment in moments) for year, moments in seasons.items() if is_whole(year)}
