"""What an R file holds that can be imported: fitted models, FLStocks and tables, alone or in lists."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lrpexpert.common.errors import InputError, suggest
from lrpexpert.common.text import first_few
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.formats import asap, flr, jabba, sam, vpa, wham
from lrpexpert.importing.gathering import holds_data_at_age, read_together
from lrpexpert.importing.syntax.r_objects import RValue
from lrpexpert.importing.syntax.r_tables import as_table, is_table
from lrpexpert.importing.tables import header_keys, year_column
from lrpexpert.stock.tables.cells import read_whole
from lrpexpert.stock.tables.faults import each_fault, for_flags
from lrpexpert.stock.tables.table import DataTable

TableReader = Callable[[DataTable, str], Iterable[Draft | InputError]]
_EXPORT = (
    'In R, put its series in a table, as in write.csv(data.frame(year = ..., ssb = ...), "stock.csv"), and import that.'
)


class _Format(NamedTuple):
    name: str
    fits: Callable[[RValue], bool]
    read: Callable[[RValue, Path, Options, str], Draft]


_FORMATS = (
    _Format("an FLStock", flr.is_flstock, flr.read_flstock),
    _Format("a SAM fit", sam.is_sam_fit, sam.read_sam_fit),
    _Format("a WHAM fit", wham.is_wham_fit, wham.read_wham_fit),
    _Format("a JABBA fit", jabba.is_jabba_fit, jabba.read_jabba_fit),
    _Format("JABBA input", jabba.is_jabba_input, jabba.read_jabba_input),
    _Format("ASAP results", asap.is_asap, asap.read_asap),
    _Format("the results of the NOAA toolbox's VPA", vpa.is_vpa, vpa.read_vpa),
)


def read_objects(
    top: RValue, path: Path, options: Options, read_table: TableReader
) -> tuple[str, list[Draft | InputError]]:
    """The format, and the stocks in every object that can serve, or in the one that --sheet names."""
    objects = _chosen(dict(_objects(top, "")), path, options)
    reader = _Reader(path, options, read_table, is_alone=sum(map(_can_serve, objects.values())) == 1)
    for name, value in objects.items():
        reader.take(name, value)
    reader.read_tables()
    if not reader.results:
        cause = "is an R data file, but holds no table by year, no FLStock and no fit that is known."
        if reader.passed != [""]:
            cause += f" It holds {_some(reader.passed) or 'nothing'}."
        raise InputError(cause, _EXPORT, path)
    for result in reader.results:
        if reader.passed and isinstance(result, Draft):
            result.left_out.append(f"The objects {_some(reader.passed)}.")
    return (reader.formats.pop() if len(reader.formats) == 1 else "R data"), reader.results


def _some(names: list[str]) -> str:
    return first_few(map(repr, names), 20)


def _format_of(value: RValue) -> _Format | None:
    return next((known for known in _FORMATS if known.fits(value)), None)


def _can_serve(value: RValue) -> bool:
    return _format_of(value) is not None or is_table(value)


def _objects(value: RValue, name: str) -> Iterator[tuple[str, RValue]]:
    """Each object with its name as R would write it, as in `fit$summary`."""
    if value.is_a("spictcls") and is_table(value.part("inp")):
        yield name, value.part("inp")
    elif is_table(value.part("derived_quants")) and is_table(value.part("timeseries")):
        # What r4ss makes of a report. Its other tables repeat the series, under names that would mislead.
        yield name, value.part("timeseries")
    elif _can_serve(value) or not value.is_list:
        yield name, value
    else:
        taken = set()
        for position, (own, item) in enumerate(value.named(), 1):
            label = own if own and own not in taken else str(position)
            taken.add(label)
            yield from _objects(item, f"{name}${label}".removeprefix("$"))


def _chosen(objects: dict[str, RValue], path: Path, options: Options) -> dict[str, RValue]:
    wanted = options.table.sheet
    if not wanted:
        return objects
    chosen = {name: value for name, value in objects.items() if f"${wanted}$" in f"${name}$"}
    if not chosen:
        raise InputError(f"has no object '{wanted}'.", suggest(wanted, list(objects)[:50]), path)
    return chosen


class _Reader:
    def __init__(self, path: Path, options: Options, read_table: TableReader, is_alone: bool) -> None:
        self._path = path
        self._options = options
        self._read_table = read_table
        self._is_alone = is_alone
        self._tables: dict[str, dict[str, DataTable]] = {}  # by the list that holds them
        self.results: list[Draft | InputError] = []
        self.passed: list[str] = []
        self.formats: set[str] = set()

    def _label(self, name: str) -> str:
        return name.rpartition("$")[2] or self._path.stem

    def take(self, name: str, value: RValue) -> None:
        known = _format_of(value)
        if known:
            self.formats.add(known.name)
            try:
                with np.errstate(all="ignore"):  # whatever is not a quantity becomes a gap
                    self.results.append(known.read(value, self._path, self._options, self._label(name)))
            except InputError as error:
                self._fail(name, error)
            return
        try:
            if is_table(value):
                keys = header_keys(self._options)
                table = as_table(value, name or self._path.stem, self._path, self._options.table, keys)
                self._tables.setdefault(name.rpartition("$")[0], {})[name] = table
                return
        except InputError:
            if self._is_alone:
                raise
        self.passed.append(name)

    def read_tables(self) -> None:
        for parent, tables in self._tables.items():
            labelled = {self._label(name): table for name, table in tables.items()}
            if len(tables) > 1 and any(holds_data_at_age(*pair) for pair in labelled.items()):
                draft = Draft(self._label(parent), f"The tables in {self._path.name}", self._options)
                with suppress(InputError):  # they may be of several stocks, so each is then read alone
                    self.results.append(read_together(draft, labelled))
                    self.formats.add("R data")
                    continue
            for name, table in tables.items():
                self._read_alone(name, table)

    def _read_alone(self, name: str, table: DataTable) -> None:
        try:
            results = list(self._read_table(table, self._label(name)))
        except InputError as error:
            results = [error]
        for result in results:
            if isinstance(result, Draft):
                self.results.append(result)
                self.formats.add("R data")
            elif self._is_alone or (result.line is not None and self._is_by_year(table)):
                self._fail(name, result)
        if not any(isinstance(result, Draft) for result in results):
            self.passed.append(name)

    def _is_by_year(self, table: DataTable) -> bool:
        """A table of something else, such as priors, is no fault. A table of series with a bad row is."""
        try:
            year = year_column(table, self._options)
        except InputError:
            return False
        if year is None:
            return False
        years = {read_whole(row.cell(year)) for row in table.rows} - {None}
        return 2 * len(years) > len(table.rows)

    def _fail(self, name: str, error: InputError) -> None:
        error = for_flags(error)
        for fault in each_fault(error):
            if name:
                fault.cause = f"in '{name}': {fault.cause}"
        self.results.append(error)
