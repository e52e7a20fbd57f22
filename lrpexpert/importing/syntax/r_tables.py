"""R's data frames and matrices, and SPiCT's list, as tables."""

from collections.abc import Iterable
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.importing.syntax.r_objects import RValue
from lrpexpert.stock.schema import TableSpec
from lrpexpert.stock.tables.cells import fold, stored_text
from lrpexpert.stock.tables.grids import Row, Sheet, within_limits
from lrpexpert.stock.tables.layout import table_of_sheet
from lrpexpert.stock.tables.table import DataTable


def is_table(value: RValue) -> bool:
    is_matrix = not value.is_list and len(value.attribute("dim").items) == 2 and bool(_column_names(value))
    return value.is_a("data.frame") or is_matrix or bool(value.part("obsC").items)


def as_table(value: RValue, name: str, path: Path, spec: TableSpec, keys: Iterable[str]) -> DataTable:
    columns = _list_columns(value, path) if value.is_list else _matrix_columns(value)
    height = max((len(cells) for _, cells in columns), default=0)
    padded = [cells + [""] * (height - len(cells)) for _, cells in columns]
    # The header is line 0, so that a line in a message is the row's number in R.
    rows = [Row(0, [heading for heading, _ in columns])]
    rows += (Row(line, list(cells)) for line, cells in enumerate(zip(*padded, strict=True), 1))
    return table_of_sheet(Sheet(list(within_limits(rows, path)), []), path, spec, keys, f"'{name}'")


def _cells(vector: RValue) -> list[str]:
    levels = vector.attribute("levels").texts()
    if vector.is_a("factor"):
        return [levels[int(code) - 1] if code and 1 <= code <= len(levels) else "" for code in vector.numbers()]
    if vector.is_list or vector.is_a("Date") or vector.is_a("POSIXct") or vector.attribute("dim").items[1:]:
        return ["(not a number)"] * len(vector.items)
    texts = {item: stored_text(item) for item in set(vector.items)}  # a long table repeats most of its cells
    return [texts[item] for item in vector.items]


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
    names = _column_names(matrix)
    cells = [stored_text(item) for item in matrix.items]
    height = len(cells) // len(names)
    if matrix.attribute("dim").numbers() != [height, len(names)] or len(cells) % len(names):
        return []
    columns = [(name, cells[n * height : (n + 1) * height]) for n, name in enumerate(names)]
    row_names = matrix.attribute("dimnames").items[0].texts()
    return [("", row_names), *columns] if row_names else columns
