"""Any table, by the names of its columns: series for one stock or many, vectors at age, or survey sets."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing
from lrpexpert.importing.assessment import age_label, quantity_in, stated_keys
from lrpexpert.importing.columns import NamedColumn, add_columns
from lrpexpert.importing.draft import Blank, Draft, Options, distinct
from lrpexpert.importing.names import is_uncertainty, role_of
from lrpexpert.importing.tables import (
    FACT_OF,
    YEAR_CLASS_NAMES,
    ColumnReader,
    chosen_column,
    facts,
    is_summary,
    naming_stock,
    observed_rows,
    report_reading,
    split,
    stock_column,
)
from lrpexpert.stock import units
from lrpexpert.stock.at_age import QUANTITIES
from lrpexpert.stock.tables.age_tables import rows_by_age
from lrpexpert.stock.tables.cells import fold, is_missing, is_number, read_number
from lrpexpert.stock.tables.table import DataTable

STRATUM_NAMES = ("stratum", "strat", "strata", "estrato", "strate")
_FACTS_USED = ("name", "ssb_unit", "recruits_unit", "catch_unit", "recruit_age", "units", "f_msy", "b_msy", "ssb_msy")
# A stacked table has all its numbers in one column, and says in another what each is.
_VALUE_NAMES = ("value", "value valeur", "valeur", "data", "estimate", "est")
_QUANTITY_NAMES = ("variable", "quantity", "metric", "parameter", "qname", "indicator", "series", "label", "name")


def read_series(
    table: DataTable, year: int, options: Options, metadata: DataTable | None, name: str
) -> Iterator[Draft | InputError]:
    """A draft for each stock. `name` serves where the table names none."""
    table = table.keyed_by(year)
    stock = stock_column(table, options)
    parts = split(table, [] if stock is None else [stock])
    reader = ColumnReader(table, year, len(parts) > 1, 0.95 if is_summary(table) else None)
    described = _described(metadata, options) if metadata else {}
    for labels, part in parts.items():
        label = labels[0] if labels else name
        try:
            if labels and part.rows and is_missing(label):
                raise part.error(part.rows[0], "this row names no stock.", "Fill in the stock on every row.")
            draft = Draft(label, f"{table.path.name}, rows of {label}" if labels else table.path.name, options, label)
            if metadata and label not in described:
                draft.left_out.append(f"{metadata.path.name}, which has no row for this stock.")
            _read_stock(draft, reader, part, stock, facts(described[label]) if label in described else {})
            yield draft
        except InputError as error:
            yield naming_stock(error, label, len(parts))


def _read_stock(draft: Draft, reader: ColumnReader, part: DataTable, stock: int | None, said: dict[str, str]) -> None:
    skip = [] if stock is None else [stock]
    draft.honour("stock")
    if stacking := _stacking(reader.whole):
        columns = _stacked_columns(draft, reader, part, *stacking, skip)
    else:
        said |= facts(part)
        used = set(_FACTS_USED) & said.keys()
        skip += [n for n, name in enumerate(part.header.cells) if FACT_OF.get(fold(name)) in used]
        columns = reader.all(draft, part, tuple(skip))
    draft.name = said.get("name", draft.name)
    if unit := said.get("units"):
        draft.left_out.append(f"The unit '{unit}', since nothing says which columns it is for.")
    if is_summary(part):
        said["recruits_by"] = "calendar_year"
    elif fold(part.name(reader.year)) in map(fold, YEAR_CLASS_NAMES):
        said["recruits_by"] = "year_class"
    add_columns(draft, columns, said)
    _offer_estimates(draft, said)
    report_reading(draft, part)


def _stacking(table: DataTable) -> tuple[int, int] | None:
    """The column that names each quantity, and the column of values."""
    folded = [fold(name) for name in table.header.cells]
    values = [n for n, name in enumerate(folded) if name in map(fold, _VALUE_NAMES)]
    labels = [folded.index(name) for name in _QUANTITY_NAMES if name in folded]
    labels = [n for n in labels if any(role_of(cell) for cell in {row.cell(n) for row in table.rows})]
    return (labels[0], values[0]) if labels and len(values) == 1 else None


def _stacked_columns(
    draft: Draft, reader: ColumnReader, part: DataTable, quantity: int, value: int, skip: list[int]
) -> list[NamedColumn]:
    part.refuse_misfits()
    unit = part.find("unit", "units", "unit unité")
    columns = []
    for (name, *stated), rows in split(part, [quantity] if unit is None else [quantity, unit]).items():
        if is_uncertainty(name) and not draft.options.chooses(name):
            draft.left_out.append(f"The rows of '{name}'.")
            continue
        needed = draft.options.chooses(name) or role_of(name) is not None
        if found := reader.read(draft, observed_rows(draft, rows, reader.year), value, needed):
            in_unit = units.standard_unit(stated[0]) if stated and not is_missing(stated[0]) else None
            columns.append(replace(found, name=name, unit=in_unit))
    used = (reader.year, quantity, value, unit, *skip)
    if others := [name for n, name in enumerate(part.header.cells) if name and n not in used]:
        draft.left_out.append(f"The columns {listing(map(repr, others))}.")
    reader.check_dating(draft, part)
    return columns


def _offer_estimates(draft: Draft, said: dict[str, str]) -> None:
    """Columns of Fmsy and Bmsy that hold one value throughout."""
    values = {fact: read_number(said.get(fact, ""), "point") for fact in ("f_msy", "b_msy", "ssb_msy")}
    age_based = "ssb" in draft.keys
    draft.offer_estimate("sr_fmsy" if age_based else "production_fmsy", values["f_msy"], "The table's Fmsy")
    draft.offer_bmsy(values["ssb_msy"] or values["b_msy"], "The table's Bmsy", "ssb" if age_based else "")
    draft.left_out += [
        f"The reference point '{said[fact]}', which is not a plain number."
        for fact, value in values.items()
        if fact in said and value is None
    ]


def _described(metadata: DataTable, options: Options) -> dict[str, DataTable]:
    metadata.refuse_misfits()
    if (stock := stock_column(metadata, options)) is None:
        raise InputError("has no column of stocks.", "Name it as in the table of series.", metadata.path)
    return {labels[0]: part for labels, part in split(metadata, [stock]).items()}


def read_vectors(table: DataTable, age: int, options: Options) -> Draft:
    draft = Draft(table.path.stem, table.path.name, options)
    rows, plus_age = rows_by_age(table, age)
    found: dict[str, int] = {}
    for column, name in enumerate(table.header.cells):
        quantity = "numbers_cv" if fold(name) == "numberscv" else quantity_in(name.split("(")[0])
        if quantity in (*QUANTITIES, "numbers", "numbers_cv") and quantity not in found:
            found[quantity] = column
        elif column != age and (name or any(row.cell(column) for row in rows.values())):
            draft.left_out.append(f"Column '{name or column + 1}'.")
    if lacking := [name for name in QUANTITIES if name not in found]:
        cause = f"is a table by age, but has no column named {listing(lacking, 'or')}."
        raise InputError(cause, "Rename its columns, or name them under 'at_age' in a stock file.", table.path)
    ages = sorted(rows)
    columns = [table.numbers([rows[age] for age in ages], column) for column in found.values()]
    labels = [age_label(age, plus_age) for age in ages]
    draft.tables["at_age"] = [["age", *found], *map(list, zip(labels, *columns, strict=True))]
    weights = {units.unit_in_name(table.name(found[name])) for name in ("stock_weight", "catch_weight")}
    unit = weights.pop() if len(weights) == 1 and weights <= units.WEIGHT_TONNES.keys() else None
    draft.keys["at_age"] = {"file": "at_age"} | stated_keys(draft, ages, unit, plus_age in ages[-1:])
    report_reading(draft, table)
    return draft


def read_sets(table: DataTable, year: int, stratum: int, options: Options) -> Draft:
    draft = Draft(table.path.stem, table.path.name, options)
    draft.honour("year", "catch")
    table = table.keyed_by(year)
    kept, others = {}, []
    for n, name in enumerate(table.header.cells):
        if n in (year, stratum):
            continue
        if name and all(_is_quantity(row.cell(n)) for row in table.rows):
            kept[distinct(fold(name) or "column", table.header.cells[:n])] = n
        elif any(row.cell(n) for row in table.rows):
            others.append(name or f"column {n + 1}")
    columns = [table.numbers(table.rows, n) for n in kept.values()]
    keys = [[table.year(row, year) for row in table.rows], [row.cell(stratum) for row in table.rows]]
    draft.tables["sets"] = [["year", "stratum", *kept], *map(list, zip(*keys, *columns, strict=True))]
    blank = Blank(f"one of: {', '.join(kept)}", choices=tuple(kept))
    catch = chosen_column(table, "catch", options)
    catches = [name for name, n in kept.items() if (role_of(name) == "catch" if catch is None else n == catch)]
    named: dict[str, Any] = {
        "stratum_area": next((name for name in ("stratumarea", "area") if name in kept), blank),
        "catch": catches[0] if len(catches) == 1 else replace(blank, flag="--column"),
    }
    area_unit = Blank("km2 or nmi2", choices=tuple(units.SQUARE_KILOMETRES))
    draft.keys["survey_sets"] = {"file": "sets", "area_unit": area_unit, "columns": named}
    report_reading(draft, table)
    if others:
        draft.left_out.append(f"Columns that are not quantities: {', '.join(others)}.")
    return draft


def _is_quantity(cell: str) -> bool:
    return is_missing(cell) or (is_number(cell) and not cell.startswith(("-", "−")))
