"""A table with a row for each age, and a column for each quantity."""

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing
from lrpexpert.importing.at_age import stated_keys
from lrpexpert.importing.draft import Draft
from lrpexpert.importing.matrix import age_label
from lrpexpert.importing.names import quantity_in
from lrpexpert.importing.tables import report_reading
from lrpexpert.stock import units
from lrpexpert.stock.at_age import QUANTITIES
from lrpexpert.stock.tables.age_tables import rows_by_age
from lrpexpert.stock.tables.cells import fold
from lrpexpert.stock.tables.table import AGE_NAMES, DataTable


def is_vectors(table: DataTable) -> bool:
    return table.find(*AGE_NAMES) is not None and table.year_column() is None and len(_quantities(table)) > 2


def _quantities(table: DataTable) -> dict[str, int]:
    columns: dict[str, int] = {}
    for column, name in enumerate(table.header.cells):
        quantity = "numbers_cv" if fold(name) == "numberscv" else quantity_in(name)
        if quantity in (*QUANTITIES, "numbers", "numbers_cv"):
            columns.setdefault(quantity, column)
    return columns


def add_vectors(draft: Draft, table: DataTable) -> None:
    table.refuse_misfits()
    age = table.find(*AGE_NAMES) or 0
    rows, plus_age = rows_by_age(table, age)
    columns = _quantities(table)
    lacking = [name for name in QUANTITIES if name not in columns]
    if lacking:
        cause = f"is a table by age, but has no column named {listing(lacking, 'or')}."
        raise InputError(cause, "Rename its columns, or name them under 'at_age' in a stock file.", table.path)
    ages = sorted(rows)
    values = {}
    for quantity, column in columns.items():
        try:
            values[quantity] = table.numbers([rows[age] for age in ages], column)
        except InputError as error:
            if quantity in QUANTITIES:
                raise
            draft.pass_over(error)
    for column, name in enumerate(table.header.cells):
        if column not in (age, *columns.values()) and (name or any(row.cell(column) for row in rows.values())):
            draft.left_out.append(f"Column '{name or column + 1}'.")
    labels = [age_label(age, plus_age) for age in ages]
    draft.tables["at_age"] = [["age", *values], *map(list, zip(labels, *values.values(), strict=True))]
    weights = {units.unit_in_name(table.name(columns[name])) for name in ("stock_weight", "catch_weight")}
    unit = weights.pop() if len(weights) == 1 and weights <= units.WEIGHT_TONNES.keys() else None
    draft.keys["at_age"] = {"file": "at_age"} | stated_keys(draft, ages, unit, plus_age in ages[-1:])
    if "numbers" in values:
        draft.left_out.append(
            "The year and unit of the numbers at age. For a projection, add 'numbers_year' and 'numbers_unit' "
            "under 'at_age'."
        )
    report_reading(draft, table)
