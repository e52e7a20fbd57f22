"""An assessment in several files: ICES's TAF tables, a Lowestoft set, SAM's data, or any mix of them."""

import math
from dataclasses import dataclass, field
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing
from lrpexpert.importing import derived
from lrpexpert.importing.assessment import (
    SPAWNING_SHARES,
    Matrix,
    add_at_age,
    add_recruits_at_age,
    quantity_in,
    quantity_in_title,
)
from lrpexpert.importing.columns import NamedColumn, add_columns
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.formats import lowestoft
from lrpexpert.importing.formats.lowestoft_fleets import add_fleets
from lrpexpert.importing.names import role_of
from lrpexpert.importing.tables import (
    ColumnReader,
    is_summary,
    open_table,
    report_files,
    report_reading,
    year_column,
)
from lrpexpert.stock.at_age import QUANTITIES
from lrpexpert.stock.tables.age_tables import AgeTable, as_age_table
from lrpexpert.stock.tables.cells import fold, is_number
from lrpexpert.stock.tables.faults import Faults
from lrpexpert.stock.tables.table import DataTable

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".html", ".htm", ".gz")
_USED = (*QUANTITIES, "numbers", *SPAWNING_SHARES)


@dataclass
class _Parts:
    matrices: dict[str, Matrix] = field(default_factory=dict)
    series: list[DataTable] = field(default_factory=list)
    surveys: list[Path] = field(default_factory=list)
    lowestoft: bool = False


def assessment_name(folder: Path) -> str:
    place = folder.resolve()
    return (place.parent if place.name in ("output", "data", "res") else place).name or "stock"


def read_index(index: Path, options: Options) -> Draft:
    draft = Draft(
        lowestoft.index_title(index, options) or index.stem, f"Lowestoft files listed in {index.name}", options
    )
    draft.left_out.append("Any file that the index does not list. To take in F, N and surveys, import the folder.")
    return _assemble(draft, _lowestoft_parts(draft, index, {}))


def read_folder(folder: Path, paths: list[Path], kinds: dict[Path, str], options: Options) -> Draft:
    """`kinds` has those of the `paths` that are Lowestoft files."""
    name = assessment_name(folder)
    draft = Draft(name, f"{'Lowestoft files' if kinds else 'Assessment tables'} in {name}", options, name)
    indexes = [path for path, kind in kinds.items() if kind == "index"]
    if len(indexes) > 1:
        names = listing(path.name for path in indexes)
        raise InputError(f"holds several index files: {names}.", "Import one of them.", folder)
    if indexes:
        draft.name = lowestoft.index_title(indexes[0], options) or name
    parts = _lowestoft_parts(draft, indexes[0] if indexes else None, kinds) if kinds else _Parts()
    unread, faults = [], Faults()
    for path in paths:
        with faults.gathering():
            if path not in kinds and not _take_table(draft, path, parts):
                unread.append(path)
    faults.raise_any()
    report_files(draft, folder, unread)
    return _assemble(draft, parts)


def _lowestoft_parts(draft: Draft, index: Path | None, kinds: dict[Path, str]) -> _Parts:
    listed = lowestoft.listed_files(index, draft) if index else []
    kinds = kinds | {path: lowestoft.kind_of(path, draft.options) or "other" for path in listed}
    files = lowestoft.identify_listed([path for path in listed if kinds[path] != "survey"], draft) if listed else {}
    others = [path for path in kinds if path not in files.values()]
    lowestoft.identify_others([path for path in others if kinds[path] == "data"], files, draft)
    draft.left_out += [f"{path.name}: it is not a file that is used." for path in others if kinds[path] == "other"]
    surveys = [path for path in others if kinds[path] == "survey"]
    surveys.sort(key=lambda path: fold(path.stem) not in ("survey", "fleet"))
    return _Parts(lowestoft.read_matrices(files, draft), [], surveys, lowestoft=True)


def _take_table(draft: Draft, path: Path, parts: _Parts) -> bool:
    """Whether the file is accounted for. Only a bad table of series stops the import."""
    quantity = quantity_in(path.stem)
    if path.suffix.lower() not in TABLE_SUFFIXES and quantity not in _USED:
        return False
    try:
        table = open_table(path, draft.options)
        if path.suffix.lower() in (".html", ".htm"):  # SAM numbers its pages, and titles them
            quantity = quantity or quantity_in_title(" ".join(cell for row in table.above for cell in row.cells))
        by_age = as_age_table(table, year_column(table, Options())) if _has_ages(table) or quantity in _USED else None
        if by_age and quantity in _USED and quantity not in parts.matrices:
            parts.matrices[quantity] = _matrix(by_age)
            report_reading(draft, table)
            return True
        if by_age is None and year_column(table, draft.options) is not None and _is_wanted(table, draft.options):
            parts.series.append(table)
            return True
    except InputError as error:
        if quantity not in _USED and (fold(path.stem) == "summary" or role_of(path.stem)):
            raise
        if quantity in _USED:
            draft.pass_over(error)
            return True
    return False


def _has_ages(table: DataTable) -> bool:
    return sum(is_number(name.rstrip("+")) for name in table.names()) > 1


def _is_chosen(table: DataTable, options: Options) -> bool:
    chosen = {fold(name) for role, name in options.columns if role not in ("year", "stock")}
    return bool(chosen & set(map(fold, table.names())))


def _is_wanted(table: DataTable, options: Options) -> bool:
    return _is_chosen(table, options) or any(map(role_of, table.names()))


def _matrix(table: AgeTable) -> Matrix:
    table.table.refuse_misfits()
    values, faults = {}, Faults()
    for at in table.cells:
        with faults.gathering():
            if (value := table.value(*at)) is not None:
                values[at] = value
    faults.raise_any()
    return Matrix(values, table.years, table.ages, plus_age=table.plus_age)


def _assemble(draft: Draft, parts: _Parts) -> Draft:
    matrices = parts.matrices
    numbers = matrices.get("numbers")
    _add_series(draft, parts.series, numbers)
    if parts.lowestoft and "catch" not in draft.keys:
        derived.add_catch(draft, matrices)
    elif "landings" in matrices:
        draft.left_out.append("The landings file, since a table gives the catch.")
    if "catch_numbers" in matrices:
        draft.left_out.append("Catch numbers at age: lrpexpert starts from an assessment's results, and runs no VPA.")
    if numbers and "recruits" in draft.keys:
        draft.left_out.append("Numbers at age, since another table gives the recruits.")
    elif numbers:
        add_recruits_at_age(draft, numbers)
    if numbers and parts.lowestoft and "ssb" not in draft.keys:
        derived.add_ssb(draft, matrices)
    if "selectivity" in matrices and "fishing_mortality" not in draft.keys:
        derived.add_mean_f(draft, matrices["selectivity"])
    for path in parts.surveys:
        add_fleets(draft, path, matrices.get("stock_weight"))
    add_at_age(draft, matrices)
    return draft


def _add_series(draft: Draft, tables: list[DataTable], numbers: Matrix | None) -> None:
    summary = next(filter(is_summary, tables), None)
    columns: list[NamedColumn] = []
    for table in tables:
        if summary and table is not summary and not _is_chosen(table, draft.options):
            draft.left_out.append(f"{table.path.name}, since {summary.path.name} gives the series.")
            continue
        reader = ColumnReader(table, year_column(table, draft.options) or 0, False, 0.95 if table is summary else None)
        try:
            columns += reader.all(draft, table)
        except InputError as error:
            if table is summary or len(tables) == 1 or _is_chosen(table, draft.options):
                raise
            draft.pass_over(error)
        report_reading(draft, table)
    said = {"recruits_by": "calendar_year"} if summary else {}
    recruits = [column for column in columns if role_of(column.name) == "recruits"]
    if numbers and len(recruits) == 1 and (age := _age_of(recruits[0], numbers)) is not None:
        said = {"recruits_by": "calendar_year", "recruit_age": str(age)}
        draft.note(f"Recruits are of age {age}: they equal that column of the numbers at age.")
    if columns:
        add_columns(draft, columns, said)


def _age_of(recruits: NamedColumn, numbers: Matrix) -> int | None:
    def matches(age: int) -> bool:
        both = [(value, numbers.values[y, age]) for y, value in recruits.values.items() if (y, age) in numbers.values]
        return len(both) > 2 and all(math.isclose(*pair, rel_tol=1e-3) for pair in both)

    found = list(filter(matches, numbers.ages))
    return found[0] if len(found) == 1 else None
