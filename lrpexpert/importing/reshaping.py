"""Tables that are brought to a row for each year before they are read."""

import re
from dataclasses import replace

from lrpexpert.importing.draft import Options
from lrpexpert.stock.tables.cells import fold, is_number
from lrpexpert.stock.tables.grids import Row, within_limits
from lrpexpert.stock.tables.table import DataTable, line_list

_YEAR = r"(?:1[89]|2[01])\d\d"
_SUMMARY = re.compile(r"(arith(metic)?|geo(metric)?)?(mean|average|total|sum|moyenne|media|gm|am)(of)?\d*")
_FEWEST_YEARS = 3


def without_footer(table: DataTable, year: int) -> DataTable:
    """Without rows such as `Mean 1979-2014`, nor a block of something else under a heading of its own."""
    end = max((n for n, row in enumerate(table.rows, 1) if re.fullmatch(rf"{_YEAR}(\.0*)?", row.cell(year))), default=0)
    if not end:
        return table
    rows = table.rows[:end]
    footer = []
    is_other_block = False
    for row in table.rows[end:]:
        is_heading = sum(map(bool, row.cells)) == 1 and row.cells[0][:1].isalpha()
        has_year = re.match(_YEAR, row.cell(year)) is not None  # such as `2020*`, which must not go unread
        if _SUMMARY.fullmatch(fold(row.cell(year))):
            table.leave_out(f"row '{row.cell(year)}', below the years")
        elif is_other_block and not has_year and any(map(is_number, row.cells)):
            footer.append(row.line)
        else:
            rows.append(row)
        is_other_block = is_other_block or is_heading
    if footer:
        table.leave_out(f"{line_list(footer)}, below the years")
    return replace(table, rows=rows)


def with_years_down(table: DataTable, options: Options) -> DataTable:
    """The table itself, unless its years run across it."""
    return _transposed(table, options) or _draws_by_year(table, options) or table


def _transposed(table: DataTable, options: Options) -> DataTable | None:
    """From a row for each series, and a column for each year."""
    years = {}
    for column, name in enumerate(table.header.cells[1:], 1):
        year = re.fullmatch(f"X?({_YEAR})", name)
        if not year:
            return None
        years[column] = year[1]
    if len(years) < _FEWEST_YEARS or not any(options.explains(row.cell(0)) for row in table.rows):
        return None
    table.refuse_misfits()
    for row in table.rows:
        is_header = not options.explains(row.cell(0)) and all(re.fullmatch(_YEAR, cell) for cell in row.cells[1:4])
        if is_header and row.cells[3:] and list(filter(None, row.cells[1:])) != list(years.values()):
            raise table.error(row, "a second table starts here, with other years.", "Keep one table in each file.")
    table.read_as.append("years across; a line in a message is the number of a column")
    rows = [Row(column + 1, [year, *(row.cell(column) for row in table.rows)]) for column, year in years.items()]
    return replace(table, header=Row(1, ["year", *(row.cell(0) for row in table.rows)]), rows=rows)


def _draws_by_year(table: DataTable, options: Options) -> DataTable | None:
    """From a row for each draw, and columns such as `SSB_1990`."""
    columns: dict[str, dict[str, int]] = {}
    for column, name in enumerate(table.header.cells):
        dated = re.fullmatch(rf"(.*?[^\W_])[\W_]*({_YEAR})\W?", name[:200])
        if dated and options.explains(dated[1]):
            columns.setdefault(dated[1], {})[dated[2]] = column
    years = sorted({year for by_year in columns.values() for year in by_year})
    is_numbers = all(is_number(cell) for row in table.rows[:20] for cell in row.cells if cell)
    if len(years) < _FEWEST_YEARS or len(table.rows) < 20 or not is_numbers or table.year_column() is not None:
        return None
    table.refuse_misfits()
    table.warnings.append("each row is taken as a draw. Nothing marks a burn-in or a forecast, so all were read.")
    table.leave_out(f"any column but those of {', '.join(columns)} by year")
    rows = []
    for row in table.rows:
        for year in years:
            cells = [row.cell(by_year[year]) if year in by_year else "" for by_year in columns.values()]
            rows.append(Row(row.line, [str(row.line), year, *cells]))
    header = Row(table.header.line, ["draw", "year", *columns])
    return replace(table, header=header, rows=list(within_limits(rows, table.path)))
