"""The columns of numbers in the rows of one stock, each with its error."""

from dataclasses import dataclass, field, replace

from lrpexpert.common.errors import InputError
from lrpexpert.importing.columns import NamedColumn
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.error_columns import ErrorColumns
from lrpexpert.importing.forecasts import observed_rows
from lrpexpert.importing.names import SERIES_ROLES, role_of
from lrpexpert.stock.tables.cells import Decimal, is_missing, is_number
from lrpexpert.stock.tables.faults import Faults
from lrpexpert.stock.tables.grids import Row
from lrpexpert.stock.tables.table import DataTable

# Each of these serves only where the table has none of the others.
_GIVES_WAY_TO = {"landings": {"catch"}, "full_f": {"fishing_mortality"}, "biomass": {"ssb", "recruits", "index"}}


@dataclass
class ColumnReader:
    """Reads the columns of each stock in a table, with the decimal mark that the whole table shows."""

    whole: DataTable
    year: int
    lenient: bool  # among many stocks, one bad column is left out and reported rather than stopping them all
    level: float | None = None  # of the intervals, where the format has one
    _decimals: dict[int, Decimal] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.errors = ErrorColumns(self.whole, self.year)

    def decimal(self, column: int) -> Decimal:
        if column not in self._decimals:
            self._decimals[column] = self.whole.decimal([column])
        return self._decimals[column]

    def read(self, draft: Draft, rows: dict[int, Row], column: int, needed: bool = True) -> NamedColumn | None:
        """None for a column without values, and for one that is reported instead."""
        name = self.whole.name(column)
        try:
            read = self.whole.numbers(list(rows.values()), column, self.decimal(column))
        except InputError as error:
            if needed and not (self.lenient and column in self._decimals):
                raise
            why = f"line {error.line}: {error.cause}" if needed else "it does not hold quantities alone."
            draft.left_out.append(f"Column '{name}': {why}")
            return None
        values = {year: value for year, value in zip(rows, read, strict=True) if value is not None}
        if not values:
            return None
        return NamedColumn(name, values, self.errors.error_of(column, values, rows, self.decimal(column), self.level))

    def is_needed(self, part: DataTable, column: int, options: Options) -> bool:
        """Whether the stock file would use the column. A fault in any other never stops an import."""
        if options.chooses(part.name(column)):
            return True
        role = role_of(part.name(column))
        chosen = {chosen_role for chosen_role, _ in options.columns}
        if role is None or role in chosen:
            return False
        if role == "index" and not any(map(is_number, part.cells_in(column))):
            return False  # it holds the names of surveys
        return role in SERIES_ROLES or not _GIVES_WAY_TO[role] & {*chosen, *map(role_of, part.names())}

    def quantities(self, draft: Draft, part: DataTable, skip: tuple[int, ...]) -> list[int]:
        """The columns that could hold a series. The others are reported, apart from those in `skip`."""
        columns = []
        for column in range(max((len(row.cells) for row in part.rows), default=0)):
            name = part.name(column)
            if column in (self.year, *skip) or all(map(is_missing, part.cells_in(column))):
                continue
            if not name:
                draft.left_out.append(f"Column {column + 1} of {part.path.name}, which has no name.")
            elif column in self.errors and not draft.options.chooses(name):
                draft.error_headings.append(name)
            else:
                columns.append(column)
        return columns

    def all(self, draft: Draft, part: DataTable, skip: tuple[int, ...] = ()) -> list[NamedColumn]:
        """Each column that holds quantities, in a table with one row a year. They are named by `part`."""
        faults = Faults()
        try:
            rows = observed_rows(draft, part, self.year)
        except InputError as error:  # go on with the other rows, to find their faults too
            faults.add(error)
            rows = {row.line: row for row in part.keyed_by(self.year).rows}
        columns = []
        for column in self.quantities(draft, part, skip):
            with faults.gathering():
                read = self.read(draft, rows, column, self.is_needed(part, column, draft.options))
                if read:
                    columns.append(replace(read, name=part.name(column)))
        faults.raise_any()
        self.check_dating(draft, part)
        return columns

    def check_dating(self, draft: Draft, part: DataTable) -> None:
        draft.honour("year")
        for other in part.other_years(self.year):
            disagreement = f"'{part.name(other)}' holds other years than '{part.name(self.year)}'"
            if not draft.options.named("year"):
                cause = f"{disagreement}, and nothing says which of them dates each column."
                raise part.error(part.header, cause, "Put each year on one row, or choose with --column year=NAME.")
            draft.doubt(f"{disagreement}, which was used to date every column.")
