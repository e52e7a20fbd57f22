"""What an R file holds that can be imported: FLStocks, ASAP's results, and tables, alone or in lists."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from lrpexpert.common.errors import InputError, suggest
from lrpexpert.common.text import first_few
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.formats import asap, flr
from lrpexpert.importing.syntax.r_binary import EXPORT
from lrpexpert.importing.syntax.r_objects import RValue
from lrpexpert.importing.tables import header_keys
from lrpexpert.stock.tables.cells import fold, stored_text
from lrpexpert.stock.tables.grids import Row, Sheet, within_limits
from lrpexpert.stock.tables.layout import table_of_sheet
from lrpexpert.stock.tables.table import DataTable

TableReader = Callable[[DataTable, str], Iterable[Draft | InputError]]


def read_objects(top: RValue, path: Path, options: Options, read_table: TableReader) -> list[Draft | InputError]:
    """The stocks in every object that can serve, or in the one that --sheet names."""
    objects = list(_objects(top, ""))
    if wanted := options.table.sheet:
        names = [name for name, _ in objects]
        objects = [(name, value) for name, value in objects if wanted in (name, *name.split("$"))]
        if not objects:
            raise InputError(f"has no object '{wanted}'.", suggest(wanted, names[:50]), path)
    usable = [(name or path.stem, value) for name, value in objects if _can_serve(value)]
    passed = [name for name, value in objects if not _can_serve(value)]
    if not usable:
        fit_of_sam = any(value.is_a("sam") for _, value in objects)
        mend = 'In R, use write.csv(summary(fit), "stock.csv"), and import that.' if fit_of_sam else EXPORT
        raise InputError("is an R data file, but holds no data frame and no FLStock.", mend, path)
    results: list[Draft | InputError] = []
    for name, value in usable:
        try:
            results += _read(name, value, path, options, read_table)
        except InputError as error:
            if len(usable) == 1:
                raise
            if _is_table(value) and error.line is None:  # a table of something else, not one with a fault in a row
                passed.append(name)
            else:
                results.append(InputError(f"in '{name}', {error.cause}", error.mend, path, error.line))
    if not results:
        raise InputError(f"is an R data file, but none of its tables is by year: {_some(passed)}.", EXPORT, path)
    for result in results:
        if passed and isinstance(result, Draft):
            result.left_out.append(f"The objects {_some(passed)}.")
    return results


def _some(names: list[str]) -> str:
    return first_few(map(repr, names), 20)


def _objects(value: RValue, name: str) -> Iterator[tuple[str, RValue]]:
    """Each object with its name as R would write it, as in `fit$summary`."""
    if _can_serve(value) or not value.is_list or value.is_a("sam"):
        yield name, value
        return
    for position, (own, item) in enumerate(value.named(), 1):
        yield from _objects(item, f"{name}${own or position}".removeprefix("$"))


def _can_serve(value: RValue) -> bool:
    return flr.is_flstock(value) or asap.is_asap(value) or _is_table(value)


def _is_table(value: RValue) -> bool:
    is_matrix = not value.is_list and len(value.attribute("dim").items) == 2 and bool(_column_names(value))
    return value.is_a("data.frame") or is_matrix or bool(value.part("obsC").items)


def _read(name: str, value: RValue, path: Path, options: Options, read_table: TableReader) -> list[Draft | InputError]:
    label = name.rpartition("$")[2]
    if flr.is_flstock(value):
        return [flr.read_flstock(value, path, options, label)]
    if asap.is_asap(value):
        return [asap.read_asap(value, path, options, label)]
    columns = _list_columns(value, path) if value.is_list else _matrix_columns(value)
    height = max((len(cells) for _, cells in columns), default=0)
    # The header is line 0, so that a line in a message is the row's number in R.
    rows = [Row(0, [heading for heading, _ in columns])]
    rows += (Row(n + 1, [cells[n] if n < len(cells) else "" for _, cells in columns]) for n in range(height))
    sheet = Sheet(list(within_limits(rows, path)), [])
    return list(read_table(table_of_sheet(sheet, path, options.table, header_keys(options), f"'{name}'"), label))


def _cells(vector: RValue) -> list[str]:
    levels = vector.attribute("levels").texts()
    if vector.is_a("factor"):
        return [levels[int(code) - 1] if code and 1 <= code <= len(levels) else "" for code in vector.numbers()]
    if vector.is_list or vector.is_a("Date") or vector.is_a("POSIXct") or vector.attribute("dim").items[1:]:
        return ["(not a number)"] * len(vector.items)
    return [stored_text(item) for item in vector.items]


def _list_columns(value: RValue, path: Path) -> list[tuple[str, list[str]]]:
    if not value.is_a("data.frame"):  # SPiCT's list, where several indices are a list within it
        columns = []
        for name, part in value.named():
            if part.is_list and fold(name) in ("obsi", "timei"):
                columns += [(f"{name}{n}", _cells(item)) for n, item in enumerate(part.items, 1)]
            else:
                columns.append((name, _cells(part) if name.startswith(("obs", "time")) else []))
        return columns
    plain = [part for part in value.items if not part.is_list and not part.attribute("dim").items]
    heights = {len(part.items) for part in plain}
    if len(heights) > 1:
        raise InputError("holds a data frame whose columns differ in length.", "Save it again.", path)
    height = max(heights, default=0)
    columns = [(name, _cells(part)[:height]) for name, part in value.named()]
    row_names = value.attribute("row.names").texts()
    counted = row_names[:1] == [""] or row_names == [str(n + 1) for n in range(height)]
    return columns if counted or len(row_names) != height else [("", row_names), *columns]


def _column_names(matrix: RValue) -> list[str]:
    dimnames = matrix.attribute("dimnames")
    return dimnames.items[1].texts() if dimnames.is_list and len(dimnames.items) == 2 else []


def _matrix_columns(matrix: RValue) -> list[tuple[str, list[str]]]:
    names, cells = _column_names(matrix), [stored_text(item) for item in matrix.items]
    height = len(cells) // len(names)
    if matrix.attribute("dim").numbers() != [height, len(names)] or len(cells) % len(names):
        return []
    columns = [(name, cells[n * height : (n + 1) * height]) for n, name in enumerate(names)]
    row_names = matrix.attribute("dimnames").items[0].texts()
    return [("", row_names), *columns] if row_names else columns
