"""A folder of assessment output, as ICES's TAF keeps it: a summary, and a year-by-age table for each quantity."""

import math
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.stock.at_age import QUANTITIES
from lrpexpert.stock.importers.assessment import Matrix, add_at_age, add_recruits_at_age, quantity_in
from lrpexpert.stock.importers.columns import NamedColumn, add_columns, role_of
from lrpexpert.stock.importers.draft import Draft, Options
from lrpexpert.stock.importers.tables import ColumnReader, open_table, year_column
from lrpexpert.stock.tables.age_tables import AgeTable, as_age_table
from lrpexpert.stock.tables.cells import fold, is_number
from lrpexpert.stock.tables.table import DataTable

_USED = (*QUANTITIES, "numbers", "f_before_spawning", "m_before_spawning")


def is_summary(table: DataTable) -> bool:
    """TAF's summary is by calendar year, which a plain table leaves unsaid."""
    names = set(map(fold, table.names()))
    return {"year", "rec", "ssb", "fbar"} <= names and (fold(table.path.stem) == "summary" or "reclo" in names)


def read_folder(folder: Path, paths: list[Path], options: Options) -> Draft:
    place = folder.resolve()
    name = (place.parent if place.name in ("output", "data") else place).name or "stock"
    draft = Draft(name, f"Assessment tables in {name}", options)
    matrices: dict[str, Matrix] = {}
    series: list[DataTable] = []
    for path in paths:
        quantity = quantity_in(path.stem)
        try:
            table = open_table(path, options)
            by_age = as_age_table(table) if quantity in _USED or _has_ages(table) else None
        except InputError as error:
            if quantity in _USED or fold(path.stem) == "summary" or role_of(path.stem):
                raise
            draft.left_out.append(f"{path.name}: {error.cause}")
            continue
        if by_age and quantity in _USED and quantity not in matrices:
            matrices[quantity] = _matrix(by_age)
        elif not by_age and year_column(table, options) is not None and any(map(role_of, table.names())):
            series.append(table)
        else:
            draft.left_out.append(f"{path.relative_to(folder).as_posix()}, which is not a table that is used.")
    _add_series(draft, series, matrices.get("numbers"))
    add_at_age(draft, matrices)
    return draft


def _has_ages(table: DataTable) -> bool:
    return sum(is_number(name.rstrip("+")) for name in table.names()) > 1


def _matrix(table: AgeTable) -> Matrix:
    values = {at: value for at in table.cells if (value := table.value(*at)) is not None}
    return Matrix(values, table.years, table.ages, plus_age=table.plus_age)


def _add_series(draft: Draft, tables: list[DataTable], numbers: Matrix | None) -> None:
    summary = next(filter(is_summary, tables), None)
    columns: list[NamedColumn] = []
    for table in tables:
        if summary and table is not summary:
            draft.left_out.append(f"{table.path.name}, since {summary.path.name} gives the series.")
        else:
            columns += ColumnReader(table, year_column(table, draft.options) or 0, lenient=False).all(draft, table)
    said = {"recruits_by": "calendar_year"} if summary else {}
    recruits = [column for column in columns if role_of(column.name) == "recruits"]
    if numbers and len(recruits) == 1 and (age := _age_of(recruits[0], numbers)) is not None:
        said = {"recruits_by": "calendar_year", "recruit_age": str(age)}
        draft.notes.append(f"Recruits are of age {age}: they equal that column of the numbers at age.")
    add_columns(draft, columns, said)
    if numbers and "recruits" not in draft.keys:
        add_recruits_at_age(draft, numbers)
    elif numbers:
        draft.left_out.append("Numbers at age, since another table gives the recruits.")


def _age_of(recruits: NamedColumn, numbers: Matrix) -> int | None:
    def matches(age: int) -> bool:
        both = [(value, numbers.values[y, age]) for y, value in recruits.values.items() if (y, age) in numbers.values]
        return len(both) > 2 and all(math.isclose(*pair, rel_tol=1e-3) for pair in both)

    found = list(filter(matches, numbers.ages))
    return found[0] if len(found) == 1 else None
