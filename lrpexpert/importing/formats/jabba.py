"""JABBA's input: a table of catches, one of CPUE with a column for each fleet, and one of their errors."""

import re
from dataclasses import replace
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing, year_ranges
from lrpexpert.importing.columns import NamedColumn, add_columns
from lrpexpert.importing.draft import Draft, Options, cv_of_log_error
from lrpexpert.importing.names import may_be_fleet, role_of
from lrpexpert.importing.tables import ColumnReader, open_table, report_reading, year_column
from lrpexpert.stock.tables.cells import fold
from lrpexpert.stock.tables.table import DataTable

_KINDS = ("catch", "cpue", "se")


def jabba_sets(paths: list[Path]) -> dict[str, dict[str, Path]]:
    """JABBA's files are named catchNAME, cpueNAME and seNAME. Each NAME with the first two is a set."""
    sets: dict[str, dict[str, Path]] = {}
    for path in paths:
        for kind in _KINDS:
            found = re.fullmatch(rf"(?i){kind}[_. -]?(.*)|(.*)[_. -]{kind}", path.stem)
            if found and path.suffix.lower() in (".csv", ".txt", ".xlsx"):
                sets.setdefault((found[1] or found[2] or "").upper(), {})[kind] = path
    return {name: files for name, files in sets.items() if {"catch", "cpue"} <= files.keys()}


def read_jabba(name: str, files: dict[str, Path], options: Options) -> Draft:
    draft = Draft(name, f"JABBA input, {listing(path.name for path in files.values())}", options)
    tables = {kind: open_table(files[kind], options) for kind in ("catch", "cpue")}
    columns = _catch(draft, _fleets(draft, tables["catch"]), files["catch"])
    errors = {}
    if "se" in files:
        try:
            errors = {fold(column.name): column.values for column in _columns(draft, open_table(files["se"], options))}
        except InputError as error:
            draft.pass_over(error)
    for index in _fleets(draft, tables["cpue"]):
        error_of_log = errors.get(fold(index.name), {}).get(max(index.values))
        cv = cv_of_log_error(error_of_log) if error_of_log else index.cv
        if role_of(index.name) == "catch":
            draft.set_aside(index.name, index.values, f"gives way to {files['catch'].name}")
        else:
            columns.append(replace(index, role="index", cv=cv))
    if errors:
        draft.note("Each cv comes from the index's latest standard error, which is that of its logarithm.")
        draft.left_out.append("The standard errors of earlier years.")
    add_columns(draft, columns, {})
    return draft


def _fleets(draft: Draft, table: DataTable) -> list[NamedColumn]:
    fleets = []
    for column in _columns(draft, table):
        if may_be_fleet(column.name) or draft.options.chooses(column.name):
            fleets.append(column)
        else:
            draft.set_aside(column.name, column.values, "is not a fleet, by its name (see --column)")
    return fleets


def _columns(draft: Draft, table: DataTable) -> list[NamedColumn]:
    year = year_column(table, draft.options)
    table.refuse_misfits()
    if year is None:
        year = 0  # JABBA takes the first column, whatever its name
    reader, rows = ColumnReader(table, year, lenient=False), table.by_year(year)
    draft.honour("year")
    found = []
    for column, name in enumerate(table.header.cells):
        if column != year and name and fold(name) != "x":
            found.append(reader.read(draft, rows, column))
        elif column != year and any(row.cell(column) for row in rows.values()):
            draft.left_out.append(f"Column {column + 1} of {table.path.name}, which has no name.")
    report_reading(draft, table)
    return [column for column in found if column]


def _catch(draft: Draft, fleets: list[NamedColumn], path: Path) -> list[NamedColumn]:
    """JABBA sums the columns of catch, unless one of them is plainly the total."""
    totals = [fleet for fleet in fleets if fold(fleet.name) == "total" or role_of(fleet.name) == "catch"]
    if len(fleets) < 2 or totals:
        return [replace(fleet, role="catch") if fleet in (totals or fleets) else fleet for fleet in fleets]
    years = sorted({year for fleet in fleets for year in fleet.values})
    draft.note(f"Catch is the sum of {listing(repr(fleet.name) for fleet in fleets)}.")
    if partial := [year for year in years if not all(year in fleet.values for fleet in fleets)]:
        draft.note(f"A fleet without a catch counts as zero, in {year_ranges(partial)}.")
    total = {year: sum(fleet.values.get(year, 0) for fleet in fleets) for year in years}
    units = {fleet.stated_unit() for fleet in fleets}
    if len(units - {None}) > 1:
        raise InputError("the columns of catch are in different units.", "Put them in one unit.", path)
    return [NamedColumn("catch", total, role="catch", unit=units.pop() if len(units) == 1 else None)]
