"""Opening a table for import, splitting it by stock, and reading what it says about each."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from lrpexpert.common.errors import InputError, suggest
from lrpexpert.common.reading import read_bytes
from lrpexpert.stock import size_limits, units
from lrpexpert.stock.importers.columns import NamedColumn, is_uncertainty, role_of
from lrpexpert.stock.importers.draft import Draft, Options
from lrpexpert.stock.tables.age_tables import CORNER_NAMES
from lrpexpert.stock.tables.cells import Decimal, fold, is_missing, is_number, read_whole
from lrpexpert.stock.tables.grids import Row
from lrpexpert.stock.tables.layout import read_table
from lrpexpert.stock.tables.table import DataTable

STOCK_NAMES = ("stock", "stockid", "stockcode", "fishstock", "stockkeylabel", "stockname")
# Columns that describe a whole stock, as the RAM Legacy database and ICES name them.
_FACTS = {
    "name": "name stocklong",
    "ssb_unit": "ssbunit ssbunits stocksizeunits",
    "recruits_unit": "runit runits recruitunit recruitsunit recruitmentunit recruitmentunits unitofrecruitment",
    "catch_unit": "catchunit catchunits catcheslandingsunits catchesladingsunits",
    "recruit_age": "rage rageyr recruitage recruitmentage",
    "assessment_year": "assessmentyear",
    "purpose": "purpose",
    "units": "units",
    "size_is": "stocksizedescription",
    "pressure_is": "fishingpressuredescription",
    "pressure_unit": "fishingpressureunits",
    "b_lim": "blim",
}
FACT_OF = {name: fact for fact, names in _FACTS.items() for name in names.split()}


def open_table(path: Path, options: Options) -> DataTable:
    keys = [name for role, name in options.columns if role == "year"] or CORNER_NAMES
    return read_table(read_bytes(path, size_limits.TABLE_BYTES), path, options.table, keys)


def chosen_column(table: DataTable, role: str, options: Options) -> int | None:
    """The column that --column gives this role."""
    name = next((name for chosen, name in options.columns if chosen == role), None)
    if name is not None and table.find(name) is None:
        raise InputError(f"has no column '{name}'.", suggest(name, table.names()[:100]), table.path)
    return None if name is None else table.find(name)


def year_column(table: DataTable, options: Options) -> int | None:
    chosen = chosen_column(table, "year", options)
    return table.year_column() if chosen is None else chosen


def stock_column(table: DataTable, options: Options) -> int | None:
    if (chosen := chosen_column(table, "stock", options)) is not None:
        return chosen
    found = (table.find(name) for name in STOCK_NAMES)
    # In a stock-recruit table, 'stock' may well be the SSB.
    return next((n for n in found if n is not None and not all(is_number(row.cell(n)) for row in table.rows)), None)


def split(table: DataTable, columns: list[int]) -> dict[tuple[str, ...], DataTable]:
    groups: dict[tuple[str, ...], list[Row]] = {}
    for row in table.rows:
        groups.setdefault(tuple(row.cell(column) for column in columns), []).append(row)
    return {labels: replace(table, rows=rows) for labels, rows in groups.items()}


def facts(table: DataTable) -> dict[str, str]:
    """What the rows of one stock agree on, such as a unit."""
    found: dict[str, set[str]] = {}
    for column, name in enumerate(table.header.cells):
        if fact := FACT_OF.get(fold(name)):
            cells = {cell for row in table.rows if not is_missing(cell := row.cell(column))}
            found.setdefault(fact, set()).update(map(units.standard_unit, cells) if "unit" in fact else cells)
    for fact, values in found.items():
        if "unit" in fact and len(values) > 1:
            cause = f"the unit changes within one stock: {', '.join(sorted(values)[:5])}."
            raise table.error(table.rows[0], cause, "Put each series in one unit.")
    agreed = {fact: values.pop() for fact, values in found.items() if len(values) == 1}
    age = read_whole(agreed.pop("recruit_age", ""))
    return agreed | ({"recruit_age": str(age)} if age is not None and 0 <= age <= size_limits.AGES else {})


@dataclass
class ColumnReader:
    """Reads the columns of each stock in a table, with the decimal mark that the whole table shows."""

    whole: DataTable
    year: int
    lenient: bool  # among many stocks, one bad column is left out and reported rather than stopping them all
    _decimals: dict[int, Decimal] = field(default_factory=dict)

    def read(self, draft: Draft, rows: dict[int, Row], column: int, needed: bool = True) -> NamedColumn | None:
        """None for a column without values."""
        try:
            if column not in self._decimals:
                self._decimals[column] = self.whole.decimal([column])
            read = {year: self.whole.number(row, column, self._decimals[column]) for year, row in rows.items()}
        except InputError as error:
            if needed and not (self.lenient and column in self._decimals):
                raise
            why = f"line {error.line}: {error.cause}" if needed else "it does not hold numbers alone."
            draft.left_out.append(f"Column '{self.whole.name(column)}': {why}")
            return None
        values = {year: value for year, value in read.items() if value is not None}
        return NamedColumn(self.whole.name(column), values) if values else None

    def all(self, draft: Draft, part: DataTable, skip: int | None = None) -> Iterator[NamedColumn]:
        rows = part.by_year(self.year)
        draft.doubt(self.whole.warnings)
        chosen = {fold(name) for _, name in draft.options.columns}
        bounds = [name for name in part.names() if is_uncertainty(name) and fold(name) not in chosen]
        if bounds:
            draft.left_out.append(f"Intervals and errors: {', '.join(bounds)}.")
        for column, name in enumerate(part.header.cells):
            if name and column not in (self.year, skip) and name not in bounds and fold(name) not in FACT_OF:
                needed = fold(name) in chosen or role_of(name) is not None
                if found := self.read(draft, rows, column, needed):
                    yield found
