"""JABBA: its input, as three tables or an R list of them, and its fit.

The input is a table of catches, one of CPUE with a column for each fleet, and one of their errors.
"""

import math
import re
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import Any

from lrpexpert.common.lognormal import cv_of_log_error
from lrpexpert.common.text import listing
from lrpexpert.importing.assembly import Assessment, assemble
from lrpexpert.importing.column_reader import ColumnReader
from lrpexpert.importing.columns import IN_NUMBERS, NamedColumn, total_catch
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.names import counts_fish, may_be_fleet, role_of
from lrpexpert.importing.syntax.r_objects import RValue
from lrpexpert.importing.syntax.r_tables import as_table, is_table
from lrpexpert.importing.tables import header_keys, open_table, report_reading, year_column
from lrpexpert.importing.uncertainty import Cvs, cv_key, cvs_of_log_errors
from lrpexpert.stock.tables.cells import fold
from lrpexpert.stock.tables.table import DataTable

_KINDS = ("catch", "cpue", "se")
_OF_LOGARITHMS = "The CVs of the indices come from JABBA's standard errors, which are those of their logarithms."


def jabba_sets(paths: list[Path]) -> dict[str, dict[str, Path]]:
    """JABBA's files are named catchNAME, cpueNAME and seNAME. Each NAME with the first two is a set."""
    sets: dict[str, dict[str, Path]] = {}
    for path in paths:
        for kind in _KINDS:
            named = re.fullmatch(rf"(?i){kind}[_. -]?(.*)|(.*)[_. -]{kind}", path.stem)
            if named and path.suffix.lower() in (".csv", ".txt", ".xlsx"):
                sets.setdefault((named[1] or named[2] or "").upper(), {})[kind] = path
    return {name: files for name, files in sets.items() if {"catch", "cpue"} <= files.keys()}


def read_jabba_files(name: str, files: dict[str, Path], options: Options) -> Draft:
    draft = Draft(name, f"JABBA input, {listing(path.name for path in files.values())}", options)
    tables = {kind: open_table(files[kind], options) for kind in ("catch", "cpue")}
    if "se" in files:
        with draft.passing_over():
            tables["se"] = open_table(files["se"], options)
    add_input(draft, tables)
    return draft


def is_jabba_input(value: RValue) -> bool:
    return _has_a_row_a_year(value.part("catch")) and _has_a_row_a_year(value.part("cpue"))


def _has_a_row_a_year(table: RValue) -> bool:
    """With the years first. Other programs have lists with the same names, whose columns are not fleets."""
    if not is_table(table) or not table.items:
        return False
    first = table.items[0].numbers() if table.is_list else table.numbers()[: len(table.array())]
    return len(set(first)) == len(first) and all(year is not None and year > 1000 for year in first)


def read_jabba_input(tables: RValue, path: Path, options: Options, name: str) -> Draft:
    draft = Draft(name, f"JABBA input '{name}' in {path.name}", options)
    _add_r_input(draft, tables, path, _KINDS)
    others = [repr(own) for own, _ in tables.named() if own not in (*_KINDS, "yr")]
    if others:
        draft.left_out.append(f"The objects {listing(others[:20])}.")
    return draft


def is_jabba_fit(value: RValue) -> bool:
    return is_jabba_input(value.part("inputseries"))


def read_jabba_fit(fit: RValue, path: Path, options: Options, label: str) -> Draft:
    name = " ".join([*fit.part("assessment").texts()[:1], *fit.part("scenario").texts()[:1]]).strip()
    draft = Draft(name or label, f"JABBA fit '{label}' in {path.name}", options, label)
    # Without errors of the user's, JABBA fills that table with a constant.
    has_errors = fit.part("settings", "SE.I").texts() != ["FALSE"]
    _add_r_input(draft, fit.part("inputseries"), path, _KINDS if has_errors else _KINDS[:2])
    _offer_results(draft, fit)
    shape = fit.part("settings", "BmsyK").number()
    model = "".join(fit.part("settings", "model.type").texts()[:1])
    if model not in ("", "Schaefer") and shape != 0.5:
        draft.note(
            f"JABBA fitted the model '{model}'. lrpexpert refits and projects with Schaefer's, whose Bmsy differs."
        )
    draft.left_out.append("The rest of the fit: its priors, biomass by year and residuals.")
    return draft


def _add_r_input(draft: Draft, tables: RValue, path: Path, kinds: tuple[str, ...]) -> None:
    keys = header_keys(draft.options)
    present = [kind for kind in kinds if is_table(tables.part(kind))]
    add_input(draft, {kind: as_table(tables.part(kind), kind, path, draft.options.table, keys) for kind in present})


def _offer_results(draft: Draft, fit: RValue) -> None:
    """JABBA's own Fmsy, Bmsy and latest state, with their draws where the fit has kept them."""
    unit = draft.keys.get("catch", {}).get("unit", draft.unit("catch", None))
    for name, more in (("fmsy", {}), ("bmsy", {"unit": unit})):
        # A row of medians, and then one of the standard deviations of their logarithms.
        value, log_error, *_ = [*fit.part("refpts", name).numbers(), None, None]
        cv = cv_key(cv_of_log_error(log_error or 0))
        draft.offer_estimate(f"production_{name}", value, f"JABBA's {name.capitalize()}", **more, **cv)
    posterior = _posterior(fit)
    years = fit.part("kobe", "yr").wholes()
    if not posterior or not years or len(draft.unused.get("estimates", {})) < 2:
        return
    draft.tables["posterior"] = [list(posterior), *map(list, zip(*posterior.values(), strict=True))]

    def drawn(column: str) -> dict[str, Any]:
        value = float(f"{median(posterior[column]):.7g}")
        return {"value": value, "draws": {"file": "posterior", "column": column}}

    for column in ("fmsy", "bmsy"):
        estimate = draft.unused["estimates"][f"production_{column}"]
        estimate.pop("cv", None)
        estimate |= drawn(column)
    # Together they are the fitted model with its error, so they are used, where single estimates are only offered.
    draft.keys["estimates"] = draft.unused.pop("estimates")
    draft.note("The limits and the status are from JABBA's own posterior, and not from a refit.")
    process_variances = fit.part("pars_posterior", "sigma2").array()
    if process_variances.size and (process_variances >= 0).all():
        process_cv = min(cv_of_log_error(math.sqrt(median(process_variances))), 1.0)
        draft.keys["settings"] = {"process_cv": round(process_cv, 3)}
        draft.note(f"Projections take JABBA's own process error, a CV of {process_cv:.2f}.")
    draft.keys["current"] = {
        "biomass": {**drawn("biomass"), "unit": unit, "measure": "total_biomass", "year": years[0]},
        "fishing_mortality": {**drawn("f"), "measure": "catch_over_biomass", "year": years[0]},
    }


def _posterior(fit: RValue) -> dict[str, list[float]]:
    f_msy, b_msy = (fit.part("refpts_posterior", name).array() for name in ("Fmsy", "Bmsy"))
    b_ratio, f_ratio = (fit.part("kobe", name).array() for name in ("stock", "harvest"))
    if f_msy.size < 2 or {draws.shape for draws in (f_msy, b_msy, b_ratio, f_ratio)} != {(f_msy.size,)}:
        return {}
    columns = {"fmsy": f_msy, "bmsy": b_msy, "biomass": b_ratio * b_msy, "f": f_ratio * f_msy}
    if not all((draws >= 0).all() for draws in columns.values()):
        return {}
    return {name: [float(f"{draw:.7g}") for draw in draws] for name, draws in columns.items()}


def add_input(draft: Draft, tables: dict[str, DataTable]) -> None:
    catches = _fleets(draft, tables["catch"])
    columns = [column for column in catches if column.why]
    columns += total_catch(draft, [column for column in catches if not column.why], tables["catch"].path)
    errors = {}
    if "se" in tables:
        with draft.passing_over():
            errors = {fold(column.name): column.values for column in _columns(draft, tables["se"])}
    for index in _fleets(draft, tables["cpue"]):
        if fold(index.name) in errors:
            index = replace(index, error=Cvs(cvs_of_log_errors(errors[fold(index.name)]), note=_OF_LOGARITHMS))
        if role_of(index.name) == "catch":
            index = replace(index, why="gives way to the table of catches")
        elif re.search("numbers|abundance", fold(index.name)) and counts_fish(index.name):
            index = replace(index, why=IN_NUMBERS)
        columns.append(replace(index, role="index"))
    assemble(draft, Assessment(columns))


def _fleets(draft: Draft, table: DataTable) -> list[NamedColumn]:
    fleets = []
    for column in _columns(draft, table):
        if not may_be_fleet(column.name) and not draft.options.chooses(column.name):
            column = replace(column, why="is not a fleet, by its name (see --column)")
        fleets.append(column)
    return fleets


def _columns(draft: Draft, table: DataTable) -> list[NamedColumn]:
    year = year_column(table, draft.options)
    table.refuse_misfits()
    if year is None:
        year = 0  # JABBA takes the first column, whatever its name
    reader = ColumnReader(table, year, lenient=False)
    rows = table.by_year(year)
    draft.honour("year")
    columns = []
    for column, name in enumerate(table.header.cells):
        if column != year and name and fold(name) != "x":
            columns.append(reader.read(draft, rows, column, needed=may_be_fleet(name)))
        elif column != year and any(row.cell(column) for row in rows.values()):
            draft.left_out.append(f"Column {column + 1} of {table.path.name}, which has no name.")
    report_reading(draft, table)
    return [column for column in columns if column]
