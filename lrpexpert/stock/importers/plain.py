"""Any table, by the names of its columns: series for one stock or many, vectors at age, or survey sets."""

from collections.abc import Iterator
from typing import Any

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing
from lrpexpert.stock import units
from lrpexpert.stock.at_age import QUANTITIES
from lrpexpert.stock.importers.assessment import quantity_in, stated_keys
from lrpexpert.stock.importers.columns import add_columns, role_of
from lrpexpert.stock.importers.draft import Blank, Draft, Options, distinct
from lrpexpert.stock.importers.tables import ColumnReader, chosen_column, facts, split, stock_column
from lrpexpert.stock.tables.age_tables import rows_by_age
from lrpexpert.stock.tables.cells import fold, is_missing, is_number
from lrpexpert.stock.tables.table import DataTable

STRATUM_NAMES = ("stratum", "strat", "strata", "estrato", "strate")


def read_series(
    table: DataTable, year: int, options: Options, metadata: DataTable | None
) -> Iterator[Draft | InputError]:
    table = table.keyed_by(year)
    stock = stock_column(table, options)
    parts = split(table, [] if stock is None else [stock])
    reader = ColumnReader(table, year, lenient=len(parts) > 1)
    described = _described(metadata, options) if metadata else {}
    for labels, part in parts.items():
        label = labels[0] if labels else table.path.stem
        try:
            if labels and is_missing(label):
                raise part.error(part.rows[0], "this row names no stock.", "Fill in the stock on every row.")
            said = (facts(described[label]) if label in described else {}) | facts(part)
            source = f"{table.path.name}, rows of {label}" if labels else table.path.name
            draft = Draft(said.get("name", label), source, options, label)
            if unit := said.get("units"):
                draft.left_out.append(f"The unit '{unit}', since nothing says which columns it is for.")
            add_columns(draft, list(reader.all(draft, part, stock)), said)
            yield draft
        except InputError as error:
            yield error


def _described(metadata: DataTable, options: Options) -> dict[str, DataTable]:
    if (stock := stock_column(metadata, options)) is None:
        raise InputError("has no column of stocks.", "Name it as in the table of series.", metadata.path)
    return {labels[0]: part for labels, part in split(metadata, [stock]).items()}


def read_vectors(table: DataTable, age: int, options: Options) -> Draft:
    draft = Draft(table.path.stem, table.path.name, options)
    draft.doubt(table.warnings)
    rows, plus_age = rows_by_age(table, age)
    found: dict[str, int] = {}
    for column, name in enumerate(table.header.cells):
        quantity = "numbers_cv" if fold(name) == "numberscv" else quantity_in(name.split("(")[0])
        if quantity in (*QUANTITIES, "numbers", "numbers_cv") and quantity not in found:
            found[quantity] = column
        elif name and column != age:
            draft.left_out.append(f"Column '{name}'.")
    if lacking := [name for name in QUANTITIES if name not in found]:
        cause = f"is a table by age, but has no column named {listing(lacking, 'or')}."
        raise InputError(cause, "Rename its columns, or name them under 'at_age' in a stock file.", table.path)
    ages = sorted(rows)
    columns = [table.numbers([rows[age] for age in ages], column) for column in found.values()]
    labels = [f"{age}{'+' * (age == plus_age)}" for age in ages]
    draft.tables["at_age"] = [["age", *found], *map(list, zip(labels, *columns, strict=True))]
    weights = {units.unit_in_name(table.name(found[name])) for name in ("stock_weight", "catch_weight")}
    unit = weights.pop() if len(weights) == 1 and weights <= units.WEIGHT_TONNES.keys() else None
    draft.keys["at_age"] = {"file": "at_age"} | stated_keys(draft, ages, unit, plus_age in ages[-1:])
    return draft


def read_sets(table: DataTable, year: int, stratum: int, options: Options) -> Draft:
    draft = Draft(table.path.stem, table.path.name, options)
    draft.doubt(table.warnings)
    table = table.keyed_by(year)
    kept = {
        distinct(fold(name) or "column", table.header.cells[:n]): n
        for n, name in enumerate(table.header.cells)
        if name and n not in (year, stratum) and all(_is_quantity(row.cell(n)) for row in table.rows)
    }
    columns = [table.numbers(table.rows, n) for n in kept.values()]
    keys = [[table.year(row, year) for row in table.rows], [row.cell(stratum) for row in table.rows]]
    draft.tables["sets"] = [["year", "stratum", *kept], *map(list, zip(*keys, *columns, strict=True))]
    blank = Blank(f"one of: {', '.join(kept)}")
    catch = chosen_column(table, "catch", options)
    catches = [name for name, n in kept.items() if (role_of(name) == "catch" if catch is None else n == catch)]
    named: dict[str, Any] = {
        "stratum_area": "stratumarea" if "stratumarea" in kept else "area" if "area" in kept else blank,
        "catch": catches[0] if len(catches) == 1 else Blank(blank.hint, "--column"),
    }
    draft.keys["survey_sets"] = {"file": "sets", "area_unit": Blank("km2 or nmi2"), "columns": named}
    if others := [
        name for n, name in enumerate(table.header.cells) if name and n not in (year, stratum, *kept.values())
    ]:
        draft.left_out.append(f"Columns that are not quantities: {', '.join(others)}.")
    return draft


def _is_quantity(cell: str) -> bool:
    return is_missing(cell) or (is_number(cell) and not cell.startswith(("-", "−")))
