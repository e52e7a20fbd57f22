"""Opening a table for import, splitting it by stock, and reading what it says about each."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path

from lrpexpert.common.errors import InputError, suggest
from lrpexpert.common.text import first_few, listing, year_ranges
from lrpexpert.importing.columns import NamedColumn
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.names import is_uncertainty, role_of
from lrpexpert.importing.syntax import markup
from lrpexpert.importing.uncertainty import latest_cv
from lrpexpert.stock import size_limits, units
from lrpexpert.stock.tables.age_tables import CORNER_NAMES
from lrpexpert.stock.tables.cells import Decimal, fold, is_missing, is_number, read_whole
from lrpexpert.stock.tables.faults import Faults, each_fault
from lrpexpert.stock.tables.grids import Row
from lrpexpert.stock.tables.layout import read_with_misfits, table_of_sheet
from lrpexpert.stock.tables.packed import read_unpacked
from lrpexpert.stock.tables.table import DataTable, line_list

YEAR_CLASS_NAMES = ("yearclass", "cohort", "classe d'âge")
# These serve, in this order, where no column is plainly named 'year'.
_OTHER_YEAR_NAMES = ("year année", "année year", "year an", "tsyear", "fishing year", "timeC", *YEAR_CLASS_NAMES)
HEADER_KEYS = (*CORNER_NAMES, *_OTHER_YEAR_NAMES)
STOCK_NAMES = ("stock", "stockid", "stockcode", "fishstock", "stockkeylabel", "stockname", "stock stock")
# Columns that describe a whole stock, as the RAM Legacy database and ICES name them.
_FACTS = {
    "name": "name stocklong",
    "ssb_unit": "ssbunit ssbunits stocksizeunits",
    "recruits_unit": "runit runits recruitunit recruitsunit recruitmentunit recruitmentunits unitofrecruitment",
    "catch_unit": "catchunit catchunits catcheslandingsunits catcheslandingsunit catchesladingsunits",
    "recruit_age": "rage rageyr recruitage recruitmentage",
    "assessment_year": "assessmentyear",
    "purpose": "purpose",
    "units": "units",
    "size_is": "stocksizedescription",
    "pressure_is": "fishingpressuredescription",
    "pressure_unit": "fishingpressureunits",
    "b_lim": "blim",
    "f_msy": "fmsy",
    "b_msy": "bmsy",
    "ssb_msy": "ssbmsy sbmsy",
    "assessment_key": "assessmentkey",
    "interval_is": "confidenceintervaldefinition",
}
FACT_OF = {name: fact for fact, names in _FACTS.items() for name in names.split()}


def open_table(path: Path, options: Options) -> DataTable:
    """The table in a text file, a workbook or a web page. Its misfit rows are still to be refused."""
    content, keys = read_unpacked(path), header_keys(options)
    if markup.is_html(content):
        sheet = markup.html_table(content, path, options.table.encoding)
        return table_of_sheet(sheet, path, options.table, keys, "HTML")
    return read_with_misfits(content, path, options.table, keys)


def header_keys(options: Options) -> tuple[str, ...]:
    return tuple(name for role, name in options.columns if role == "year") or HEADER_KEYS


def report_reading(draft: Draft, table: DataTable) -> None:
    """Tell of all that was doubted or passed over in a table. Call it after the last cell is read."""
    draft.doubt(table.warnings)
    passed = list(table.left_out)
    if table.above:
        passed.insert(0, f"{line_list(row.line for row in table.above)}, above the header")
    if table.other_sheets:
        passed.append(f"the sheets {listing(map(repr, table.other_sheets))}")
    if passed:
        draft.left_out.append(f"In {table.path.name}: {'; '.join(passed)}.")


def report_files(draft: Draft, folder: Path, paths: list[Path]) -> None:
    names = [path.relative_to(folder).as_posix() for path in paths]
    if names:
        draft.left_out.append(f"Files that are not used: {first_few(names, 30)}.")


def chosen_column(table: DataTable, role: str, options: Options) -> int | None:
    """The column that --column gives this role."""
    name = next((name for chosen, name in options.columns if chosen == role), None)
    if name is not None and table.find(name) is None:
        raise InputError(f"has no column '{name}'.", suggest(name, table.names()[:100]), table.path)
    return None if name is None else table.find(name)


def year_column(table: DataTable, options: Options) -> int | None:
    column = chosen_column(table, "year", options)
    if column is None:
        column = table.year_column()
    for name in _OTHER_YEAR_NAMES:
        if column is None:
            column = table.find(name)
    return column


def stock_column(table: DataTable, options: Options) -> int | None:
    if (chosen := chosen_column(table, "stock", options)) is not None:
        return chosen
    found = (table.find(name) for name in STOCK_NAMES)
    # In a stock-recruit table, 'stock' may well be the SSB.
    return next((n for n in found if n is not None and not all(is_number(row.cell(n)) for row in table.rows)), None)


def split(table: DataTable, columns: list[int]) -> dict[tuple[str, ...], DataTable]:
    """A table for each label. A misfit row goes with every label that it holds, since its cells may have shifted."""
    groups: dict[tuple[str, ...], list[Row]] = {}
    for row in table.rows:
        groups.setdefault(tuple(row.cell(column) for column in columns), []).append(row)
    misfits: dict[tuple[str, ...], list[tuple[Row, InputError]]] = {}
    for row, error in table.misfits:
        owners = [labels for labels in groups if not labels or labels[0] in row.cells]
        for labels in owners or [tuple(row.cell(column) for column in columns)]:
            misfits.setdefault(labels, []).append((row, error))
    return {
        labels: replace(table, rows=groups.get(labels, []), misfits=misfits.get(labels, []))
        for labels in groups | misfits
    }


def naming_stock(error: InputError, stock: str, among: int) -> InputError:
    """The fault of one stock `among` so many, saying which."""
    if among > 1:
        each_fault(error)[0].cause += f" So '{stock}' was not imported."
    return error


def observed_rows(draft: Draft, table: DataTable, year: int) -> dict[int, Row]:
    """The row of each year, without those that are marked as a forecast or an equilibrium."""
    table.refuse_misfits()
    marked = table.not_observed()
    if marked:
        marks = listing(sorted(set(marked.values())))
        if len(marked) == len(table.rows):
            raise table.error(table.rows[0], f"every row is marked {marks}.", "Give the estimates of past years.")
        years = (read_whole(row.cell(year)) for row in table.rows if row.line in marked)
        draft.note(f"Rows marked {marks} are not data, and were left out: {year_ranges(filter(None, years))}.")
    return replace(table, rows=[row for row in table.rows if row.line not in marked]).by_year(year)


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
    level: float | None = None  # of the intervals, where the format has one
    _decimals: dict[int, Decimal] = field(default_factory=dict)

    def read(self, draft: Draft, rows: dict[int, Row], column: int, needed: bool = True) -> NamedColumn | None:
        """None for a column without values, and for one that is reported instead."""
        name = self.whole.name(column)
        try:
            if column not in self._decimals:
                self._decimals[column] = self.whole.decimal([column])
            read = self.whole.numbers(list(rows.values()), column, self._decimals[column])
        except InputError as error:
            if needed and not (self.lenient and column in self._decimals):
                raise
            why = f"line {error.line}: {error.cause}" if needed else "it does not hold quantities alone."
            draft.left_out.append(f"Column '{name}': {why}")
            return None
        values = {year: value for year, value in zip(rows, read, strict=True) if value is not None}
        if not values:
            return None
        cv = (
            latest_cv(draft, self.whole, column, rows[max(values)], self._decimals[column], self.level)
            if needed
            else None
        )
        return NamedColumn(name, values, cv)

    def all(self, draft: Draft, part: DataTable, skip: tuple[int, ...] = ()) -> list[NamedColumn]:
        """Each column that holds quantities. The others are reported, apart from those in `skip`."""
        faults, rows = Faults(), {}
        try:
            rows = observed_rows(draft, part, self.year)
        except InputError as error:  # go on with the other rows, to find their faults too
            faults.add(error)
            rows = {row.line: row for row in part.keyed_by(self.year).rows}
        found, bounds = [], []
        for column in range(max((len(row.cells) for row in rows.values()), default=0)):
            name = part.name(column)
            if column in (self.year, *skip) or all(is_missing(row.cell(column)) for row in rows.values()):
                continue
            if not name:
                draft.left_out.append(f"Column {column + 1} of {part.path.name}, which has no name.")
            elif is_uncertainty(name) and not draft.options.chooses(name):
                bounds.append(name)
            else:
                needed = draft.options.chooses(name) or role_of(name) is not None
                with faults.gathering():
                    found.append(self.read(draft, rows, column, needed))
        faults.raise_any()
        if bounds:
            draft.left_out.append(f"Intervals and errors: {', '.join(dict.fromkeys(bounds))}.")
        self.check_dating(draft, part)
        return [column for column in found if column]

    def check_dating(self, draft: Draft, part: DataTable) -> None:
        draft.honour("year")
        chosen = any(role == "year" for role, _ in draft.options.columns)
        for other in part.other_years(self.year):
            disagreement = f"'{part.name(other)}' holds other years than '{part.name(self.year)}'"
            if not chosen:
                cause = f"{disagreement}, and nothing says which of them dates each column."
                raise part.error(part.header, cause, "Put each year on one row, or choose with --column year=NAME.")
            draft.doubt([f"{disagreement}, which was used to date every column."])


def is_summary(table: DataTable) -> bool:
    """SAM's and TAF's summaries are by calendar year with 95% intervals, which a plain table leaves unsaid."""
    return is_sam_summary(table) or is_taf_summary(table)


def is_sam_summary(table: DataTable) -> bool:
    """SAM heads its recruits `R(age 1)`, which R's data frames turn into `R.age.1.`."""
    return any(re.fullmatch(r"R[(.]age[ .]\d+[).]", name) for name in table.names())


def is_taf_summary(table: DataTable) -> bool:
    names = set(map(fold, table.names()))
    return {"year", "rec", "ssb", "fbar"} <= names and (fold(table.path.stem) == "summary" or "reclo" in names)
