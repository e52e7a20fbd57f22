"""Any table, by the names of its columns: series for one stock or many, or survey sets."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from lrpexpert.common.errors import InputError
from lrpexpert.importing.assembly import Assessment, assemble
from lrpexpert.importing.by_year_and_age import age_column, read_by_year_and_age
from lrpexpert.importing.column_reader import ColumnReader
from lrpexpert.importing.draft import Blank, Draft, Options, distinct
from lrpexpert.importing.facts import FACT_OF, OF_ANY_TABLE, facts
from lrpexpert.importing.layouts import series_in, stacking_of
from lrpexpert.importing.names import role_of
from lrpexpert.importing.reshaping import without_footer
from lrpexpert.importing.tables import (
    YEAR_CLASS_NAMES,
    all_stock_columns,
    chosen_column,
    naming_stock,
    report_reading,
    spelt_alike,
    split,
    stock_columns,
    summary_of,
    year_column,
)
from lrpexpert.stock import units
from lrpexpert.stock.tables.cells import fold, is_missing, is_number
from lrpexpert.stock.tables.table import DataTable

_STRATUM_NAMES = ("stratum", "strat", "strata", "estrato", "strate")


def read_series(
    table: DataTable, year: int, options: Options, metadata: DataTable | None, name: str
) -> Iterator[Draft | InputError]:
    """A draft for each stock. `name` serves where the table names none."""
    table = without_footer(table, year).keyed_by(year)
    keys = all_stock_columns(table, year, options)
    parts = split(spelt_alike(table, keys, year), keys)
    reader = _reader(table, year, options, lenient=len(parts) > 1)
    described = _described(metadata, options) if metadata else {}
    for labels, part in parts.items():
        label = " ".join(labels).strip() if labels else name
        try:
            if labels and part.rows and is_missing(labels[0]):
                raise part.error(part.rows[0], "this row names no stock.", "Fill in the stock on every row.")
            draft = Draft(label, f"{table.path.name}, rows of {label}" if labels else table.path.name, options, label)
            draft.honour("stock")
            assessment = Assessment()
            description = described.get(labels) or described.get(labels[:1] or (name,))
            if description:
                assessment.said = facts(description)
            elif metadata:
                draft.left_out.append(f"{metadata.path.name}, which has no row for this stock.")
            _read_rows(draft, reader, part, keys, name, assessment)
            draft.name = assessment.said.get("name", draft.name)
            assemble(draft, assessment)
            if assessment.surveys and not draft.keys:
                cause = "holds a survey's numbers by year and age, but no weights to make an index of biomass."
                mend = "Put it in a folder with wstock.csv, a table of weights by year and age, and import the folder."
                raise InputError(cause, mend, table.path)
            report_reading(draft, part)
            yield draft
        except InputError as error:
            yield naming_stock(error, label, len(parts))


def add_table_of_series(draft: Draft, table: DataTable, name: str, into: Assessment) -> None:
    """One of several tables of a single stock."""
    year = year_column(table, draft.options) or 0
    table = without_footer(table, year).keyed_by(year)
    _read_rows(draft, _reader(table, year, draft.options, lenient=False), table, [], name, into)


def _reader(table: DataTable, year: int, options: Options, lenient: bool) -> ColumnReader:
    level = (options.interval_level or 0.95) if summary_of(table) else None
    return ColumnReader(table, year, lenient, level)


def _read_rows(
    draft: Draft, reader: ColumnReader, part: DataTable, keys: list[int], name: str, into: Assessment
) -> None:
    age = age_column(part, reader.year)
    if age is not None:
        read_by_year_and_age(draft, part, reader.year, age, name, into)
        return
    said = {} if stacking_of(reader.whole) else facts(part)
    used = OF_ANY_TABLE.keys() & said.keys()
    skip = keys + [n for n, heading in enumerate(part.header.cells) if FACT_OF.get(fold(heading)) in used]
    into.columns += series_in(draft, reader, part, skip, name)
    into.said |= said
    if "units" in into.said:
        draft.left_out.append(f"The unit '{into.said['units']}', since nothing says which columns it is for.")
    if summary_of(part):
        into.said["recruits_by"] = "calendar_year"
    elif fold(part.name(reader.year)) in map(fold, YEAR_CLASS_NAMES):
        into.said["recruits_by"] = "year_class"


def _described(metadata: DataTable, options: Options) -> dict[tuple[str, ...], DataTable]:
    metadata.refuse_misfits()
    keys = stock_columns(metadata, options)
    if not keys:
        raise InputError("has no column of stocks.", "Name it as in the table of series.", metadata.path)
    return split(metadata, keys)


def stratum_column(table: DataTable, year: int | None) -> int | None:
    """Only in a table of survey sets. One with an estimate for each stratum and year holds series."""
    stratum = table.find(*_STRATUM_NAMES)
    if stratum is None or year is None:
        return None
    has_area = any("area" in fold(name) for name in table.names())
    has_sets = len({(row.cell(year), row.cell(stratum)) for row in table.rows}) < len(table.rows)
    has_estimates = any(role_of(name) in ("index", "biomass", "ssb") for name in table.names())
    return stratum if has_area or has_sets or not has_estimates else None


def read_sets(table: DataTable, year: int, stratum: int, options: Options) -> Draft:
    draft = Draft(table.path.stem, table.path.name, options)
    draft.honour("year", "catch")
    table = table.keyed_by(year)
    kept = {}
    others = []
    for n, name in enumerate(table.header.cells):
        if n in (year, stratum):
            continue
        if name and all(map(_is_quantity, table.cells_in(n))):
            kept[distinct(fold(name) or "column", table.header.cells[:n])] = n
        elif any(table.cells_in(n)):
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
