"""Opening a table for import, and finding which year and stock each row is of."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from lrpexpert.common.errors import InputError, suggest
from lrpexpert.common.text import first_few, listing
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.syntax import markup
from lrpexpert.stock.tables.age_tables import CORNER_NAMES
from lrpexpert.stock.tables.cells import fold, is_number
from lrpexpert.stock.tables.faults import each_fault
from lrpexpert.stock.tables.grids import Row
from lrpexpert.stock.tables.layout import read_with_misfits, table_of_sheet
from lrpexpert.stock.tables.packed import read_unpacked
from lrpexpert.stock.tables.table import DataTable, line_list
from lrpexpert.stock.tables.workbooks import workbook_sheets

YEAR_CLASS_NAMES = ("yearclass", "cohort", "classe d'âge")
# These serve, in this order, where no column is plainly named 'year'.
_OTHER_YEAR_NAMES = (
    "year année",
    "année year",
    "year an",
    "tsyear",
    "fishing year",
    "timeC",
    "time_start",
    *YEAR_CLASS_NAMES,
)
HEADER_KEYS = (*CORNER_NAMES, *_OTHER_YEAR_NAMES)
STOCK_NAMES = ("stock", "stockid", "stockcode", "fishstock", "stockkeylabel", "stockname", "stock stock")
# Where years repeat, these tell stocks or runs apart too. A place does so only beside a species.
_OTHER_STOCKS = re.compile(r"(species|espece|commonname|scenario|run|model)(name|code|id)?")
_PLACES = re.compile(r"(nafo)?(region|area|div|division|zone|component)s?")


def open_table(path: Path, options: Options) -> DataTable:
    """The table in a text file, a workbook or a web page. Its misfit rows are still to be refused."""
    content = read_unpacked(path)
    keys = header_keys(options)
    if markup.is_html(content):
        sheet = markup.html_table(content, path, options.table.encoding)
        return table_of_sheet(sheet, path, options.table, keys, "HTML")
    return read_with_misfits(content, path, options.table, keys)


def tables_of_workbook(content: bytes, path: Path, options: Options) -> dict[str, DataTable]:
    """Each sheet that holds one."""
    tables = {}
    for name, sheet in workbook_sheets(content, path).items():
        with suppress(InputError):
            tables[name] = table_of_sheet(sheet, path, options.table, header_keys(options), f"sheet '{name}'")
    return tables


def header_keys(options: Options) -> tuple[str, ...]:
    return tuple(options.named("year")) or HEADER_KEYS


def report_reading(draft: Draft, table: DataTable) -> None:
    """Tell of all that was doubted or passed over in a table. Call it after the last cell is read."""
    draft.doubt(*table.warnings)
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
    names = options.named(role)
    return _named_column(table, names[0]) if names else None


def _named_column(table: DataTable, name: str) -> int:
    column = table.find(name)
    if column is None:
        raise InputError(f"has no column '{name}'.", suggest(name, table.names()[:100]), table.path)
    return column


def year_column(table: DataTable, options: Options) -> int | None:
    column = chosen_column(table, "year", options)
    if column is None:
        column = table.year_column()
    for name in _OTHER_YEAR_NAMES:
        if column is None:
            column = table.find(name)
    return column


def stock_columns(table: DataTable, options: Options) -> list[int]:
    """The columns that together say which stock a row is of."""
    if options.named("stock"):
        return [_named_column(table, name) for name in options.named("stock")]
    named = [column for column in map(table.find, STOCK_NAMES) if column is not None]
    # In a stock-recruit table, 'stock' may well be the SSB.
    return [column for column in named if not all(map(is_number, table.cells_in(column)))][:1]


def all_stock_columns(table: DataTable, year: int, options: Options) -> list[int]:
    """With species, regions and runs too, where the years would repeat without them."""
    columns = stock_columns(table, options)
    if options.named("stock"):
        return columns
    names = [fold(name) for name in table.header.cells]
    species = [column for column, name in enumerate(names) if re.match("species|espece|commonname", name)]
    added: list[int] = []
    for column, name in enumerate(names):
        could_divide = _OTHER_STOCKS.fullmatch(name) or (species and _PLACES.fullmatch(name))
        keys = [year, *columns, *added]
        if could_divide and _count(table, [*keys, column]) > _count(table, keys):
            added.append(column)
    if added and not columns:  # a region alone would make a poor name
        return list(dict.fromkeys(species[:1] + added))
    return columns + added


def _count(table: DataTable, columns: list[int]) -> int:
    return len({tuple(map(row.cell, columns)) for row in table.rows})


def split(table: DataTable, columns: list[int]) -> dict[tuple[str, ...], DataTable]:
    """A table for each label. A misfit row goes with every label that it holds, since its cells may have shifted."""
    groups: dict[tuple[str, ...], list[Row]] = {}
    for row in table.rows:
        groups.setdefault(tuple(map(row.cell, columns)), []).append(row)
    misfits: dict[tuple[str, ...], list[tuple[Row, InputError]]] = {}
    for row, error in table.misfits:
        owners = [labels for labels in groups if not labels or labels[0] in row.cells]
        for labels in owners or [tuple(row.cell(column) for column in columns)]:
            misfits.setdefault(labels, []).append((row, error))
    return {
        labels: replace(table, rows=groups.get(labels, []), misfits=misfits.get(labels, []))
        for labels in groups | misfits
    }


def spelt_alike(table: DataTable, columns: list[int], year: int) -> DataTable:
    """`Engel` and `ENGEL.` are one label, unless they share a year. `27.1-2` and `27.12` are two."""
    rows = table.rows
    for column in columns:
        first: dict[str, str] = {}
        usual = {}
        for cell in dict.fromkeys(row.cell(column) for row in rows):
            key = fold(re.sub(r"(?<=\d)[\W_]+(?=\d)", "x", cell)) or cell
            usual[cell] = first.setdefault(key, cell)
        if len(first) < len(usual):
            rows = [row.with_cell(column, usual[row.cell(column)]) for row in rows]
    alike = replace(table, rows=rows)
    if rows is table.rows or _count(alike, [year, *columns]) < _count(table, [year, *columns]):
        return table
    return alike


def naming_stock(error: InputError, stock: str, among: int) -> InputError:
    """The fault of one stock `among` so many, saying which."""
    if among > 1:
        each_fault(error)[0].cause += f" So '{stock}' was not imported."
    return error


def summary_of(table: DataTable) -> str | None:
    """'SAM' or 'TAF'. Their summaries are by calendar year with 95% intervals, which a plain table leaves unsaid."""
    # SAM heads its recruits `R(age 1)`, which R's data frames turn into `R.age.1.`.
    if any(re.fullmatch(r"R[(.]age[ .]\d+[).]", name) for name in table.names()):
        return "SAM"
    names = set(map(fold, table.names()))
    if {"year", "rec", "ssb", "fbar"} <= names and (fold(table.path.stem) == "summary" or "reclo" in names):
        return "TAF"
    return None
