"""The series in the rows of one stock, however they are laid out: a row for each year, survey, quantity or draw."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import groupby
from statistics import median

from lrpexpert.common.text import first_few, listing, year_ranges
from lrpexpert.importing.column_reader import ColumnReader
from lrpexpert.importing.columns import NamedColumn, median_of_draws, total_catch
from lrpexpert.importing.draft import Draft
from lrpexpert.importing.forecasts import observed_rows, without_forecast
from lrpexpert.importing.names import VALUE_NAMES, counts_fish, is_uncertainty, names_a_survey, role_of, unit_of
from lrpexpert.importing.tables import spelt_alike, split
from lrpexpert.stock import units
from lrpexpert.stock.tables.cells import fold, is_missing, is_number, read_whole
from lrpexpert.stock.tables.grids import Row
from lrpexpert.stock.tables.table import DataTable

# A stacked table has all its numbers in one column, and says in another what each is.
QUANTITY_NAMES = (
    "variable",
    "quantity",
    "metric",
    "parameter",
    "qname",
    "slot",
    "indicator",
    "series",
    "label",
    "name",
)
DRAW_NAME = re.compile(r"(mcmc)?(iter(ation)?|draw|sample|sim(ulation)?|rep(licate)?|boot(strap)?|mcmc)(no|id)?")
_FLEET = re.compile(r"(fleet|fishery|gear|country|flotte|engin)(name|type|code|id)?")
_SURVEY = re.compile(r"(survey|index|series|vessel|ship|season|navire|saison|releve)(name|type|code|id)?")
_CODED = re.compile(r"(fleet|gear|vessel|ship)(type|code|id)?|survey(code|id)")  # a number in these is a label
_LARGEST_ERROR = 2.0


def series_in(draft: Draft, reader: ColumnReader, part: DataTable, skip: list[int], name: str) -> list[NamedColumn]:
    """`name` is that of the file, sheet or R object."""
    stacking = stacking_of(reader.whole)
    if stacking:
        return _stacked(draft, reader, part, *stacking, skip)
    value = value_column(part)
    unit = ""
    in_units = [n for n, heading in enumerate(part.header.cells) if units.standard_unit(heading) in units.TONNES]
    if value is None and len(in_units) == 1:
        value = in_units[0]
        unit = f" ({part.name(value)})"
    is_unnamed = not any(map(draft.options.explains, part.names()))
    if value is not None and is_unnamed and role_of(name):
        draft.note(f"'{part.name(value)}' is taken for what the table is named, '{name}'.")
        part = _renamed(part, value, name + unit)
    columns = _by_rows(draft, reader, part, skip)
    if _holds_errors(name, columns):
        why = f"seems to hold errors, since its table is named '{name}' (see --column)"
        return [replace(column, why=why) for column in columns]
    return columns


def value_column(table: DataTable) -> int | None:
    values = [n for n, name in enumerate(table.header.cells) if fold(name) in VALUE_NAMES]
    return values[0] if len(values) == 1 else None


def unit_column(table: DataTable) -> int | None:
    """FLR has both `units`, and a `unit` that is a sex."""
    column = table.find("units")
    if column is None and table.find("qname", "slot") is None:
        column = table.find("unit", "unit unité")
    return column


def _renamed(table: DataTable, column: int, name: str) -> DataTable:
    return replace(table, header=table.header.with_cell(column, name))


def _holds_errors(name: str, columns: list[NamedColumn]) -> bool:
    """JABBA and others keep the errors of their indices in a twin table, under the same headings."""
    if not is_uncertainty(name) or any(column.error for column in columns):
        return False
    return all(median(column.values.values()) < _LARGEST_ERROR for column in columns)


def stacking_of(table: DataTable) -> tuple[int, int] | None:
    """The column that names each quantity, and the column of values; None unless the table is stacked."""
    value = value_column(table)
    if value is None:
        return None
    folded = [fold(name) for name in table.header.cells]
    for label in (folded.index(name) for name in QUANTITY_NAMES if name in folded):
        if any(map(role_of, table.cells_in(label))):
            return label, value
    return None


def _stacked(
    draft: Draft, reader: ColumnReader, part: DataTable, quantity: int, value: int, skip: list[int]
) -> list[NamedColumn]:
    part.refuse_misfits()
    unit = unit_column(part)
    keys = [quantity] if unit is None else [quantity, unit]
    used = {reader.year, value, *keys, *skip, *_draw_columns(part, reader.year), *_label_columns(part, [*keys, *skip])}
    others = [n for n in range(len(part.header.cells)) if n not in used and n not in reader.errors]
    columns = []
    for (name, *stated), rows in split(part, keys).items():
        years_repeat = len(rows.cells_in(reader.year)) < len(rows.rows)
        if not draft.options.explains(name) and (is_uncertainty(name) or not name or years_repeat):
            draft.left_out.append(f"The rows of '{name}'.")
            continue
        for column in _by_rows(draft, reader, _renamed(rows, value, name), [*skip, *keys, *others]):
            if stated and not is_missing(stated[0]):
                column = replace(column, unit=units.standard_unit(stated[0]))
            columns.append(column)
    names = [repr(part.name(column)) for column in others if part.name(column)]
    if names:
        draft.left_out.append(f"The columns {listing(names)}.")
    return columns


def _by_rows(draft: Draft, reader: ColumnReader, part: DataTable, skip: list[int]) -> list[NamedColumn]:
    draw_columns = _draw_columns(part, reader.year)
    if draw_columns:
        return _medians_of_draws(draft, reader, part, draw_columns, skip)
    labels = _label_columns(part, skip)
    if labels:
        return _by_survey(draft, reader, part, labels, skip)
    columns = reader.all(draft, part, tuple(skip))
    if any(role_of(column.name) in ("index", "biomass") or draft.options.chooses(column.name) for column in columns):
        _warn_of_changes(draft, part, reader.year, skip)
    return columns


def _draw_columns(table: DataTable, year: int) -> list[int]:
    """The column that numbers the draws, and that of the chain if there is one."""
    names = [fold(name) for name in table.header.cells]
    draws = [n for n, name in enumerate(names) if DRAW_NAME.fullmatch(name) and len(table.cells_in(n)) > 1]
    if not draws or len(table.cells_in(year)) == len(table.rows):
        return []
    return draws + [n for n, name in enumerate(names) if name == "chain"]


def _medians_of_draws(
    draft: Draft, reader: ColumnReader, part: DataTable, draw_columns: list[int], skip: list[int]
) -> list[NamedColumn]:
    part.refuse_misfits()
    draft.honour("year")
    part = without_forecast(draft, part, reader.year)
    by_draw = split(part, draw_columns)
    # Sorted, so that the quantities of a stacked table are paired whatever the order of their rows.
    rows_by_draw = [_by_year(by_draw[labels], reader.year) for labels in sorted(by_draw)]
    columns = []
    for column in reader.quantities(draft, part, (*skip, *draw_columns)):
        if not reader.is_needed(part, column, draft.options):
            draft.left_out.append(f"The draws of '{part.name(column)}', which is not known by its name (see --column).")
            continue
        by_year = defaultdict(list)
        for rows in rows_by_draw:
            values = part.numbers(list(rows.values()), column, reader.decimal(column))
            for year, value in zip(rows, values, strict=True):
                if value is not None:
                    by_year[year].append(value)
        whole = {year: values for year, values in sorted(by_year.items()) if len(values) == len(by_draw)}
        if len(whole) < len(by_year):
            years = year_ranges(by_year.keys() - whole.keys())
            draft.doubt(f"some draws lack '{part.name(column)}' in {years}, so it is left out there.")
        if whole:
            columns.append(median_of_draws(part.name(column), whole))
    draft.note(f"Each series is the median of {len(by_draw):,} draws.")
    return columns


def _by_year(draw: DataTable, year: int) -> dict[int, Row]:
    rows = {draw.year(row, year): row for row in draw.rows}
    if len(rows) < len(draw.rows):
        return draw.by_year(year)  # which says what is wrong
    return rows


def _label_columns(table: DataTable, skip: list[int]) -> list[int]:
    """The columns that say which survey, gear or fleet a row is of, where there are several."""
    labels = []
    for column, name in enumerate(map(fold, table.header.cells)):
        if column in skip or not (_FLEET.fullmatch(name) or _SURVEY.fullmatch(name)):
            continue
        cells = {cell for cell in table.cells_in(column) if not is_missing(cell)}
        is_text = not any(map(is_number, cells))
        is_code = _CODED.fullmatch(name) and all(read_whole(cell) is not None for cell in filter(is_number, cells))
        if len(cells) > 1 and (is_text or is_code):
            labels.append(column)
    return labels


def _by_survey(
    draft: Draft, reader: ColumnReader, part: DataTable, labels: list[int], skip: list[int]
) -> list[NamedColumn]:
    """An index is one series only while its gear stays the same. Catch is added up over fleets."""
    parts_by_heading = defaultdict(list)
    for cells, rows in split(spelt_alike(part, labels, reader.year), labels).items():
        label = " ".join(cell for cell in cells if not is_missing(cell)) or "unlabelled"
        for column in reader.all(draft, rows, (*skip, *labels)):
            parts_by_heading[column.name].append(replace(column, name=label, part_of=column.name))
    keys = [part.name(column) for column in labels]
    chosen = {fold(name): role for role, name in draft.options.columns}
    columns = []
    for heading, parts in parts_by_heading.items():
        role = chosen.get(fold(heading)) or role_of(heading)
        parts = [replace(one, unit=unit_of(heading)) for one in parts]
        joined = _joined(heading, parts)
        if role in ("index", "biomass") or (role is None and (names_a_survey(heading) or not joined)):
            columns += _indices(draft, heading, parts, keys, is_index=role is not None)
        elif role in ("catch", "landings") and all(_FLEET.fullmatch(fold(key)) for key in keys) and _is_shared(parts):
            columns += total_catch(draft, parts, part.path, role)
        elif joined:
            columns.append(joined)
        else:
            observed_rows(draft, part, reader.year)  # which says that a year is given twice
    return columns


def _is_shared(parts: list[NamedColumn]) -> bool:
    """Whether fleets have catches of their own in one year, as against a total that is repeated on all their rows."""
    by_year = defaultdict(list)
    for part in parts:
        for year, value in part.values.items():
            by_year[year].append(value)
    shared = [values for values in by_year.values() if len(values) > 1]
    is_repeated = len(shared) > 2 and all(len(set(values)) == 1 for values in shared)
    return bool(shared) and not is_repeated


def _joined(heading: str, parts: list[NamedColumn]) -> NamedColumn | None:
    """One series, unless two rows of a year disagree. A table of surveys may repeat the catch on each row."""
    if len(parts) == 1:
        return NamedColumn(heading, parts[0].values, parts[0].error)
    values: dict[int, float] = {}
    for part in parts:
        for year, value in part.values.items():
            if values.setdefault(year, value) != value:
                return None
    return NamedColumn(heading, dict(sorted(values.items())))


def _indices(
    draft: Draft, heading: str, parts: list[NamedColumn], keys: list[str], is_index: bool
) -> list[NamedColumn]:
    parts = sorted(parts, key=lambda part: (-max(part.values), -len(part.values)))
    if is_index and len(parts) > 1:
        spans = first_few((f"{part.name} {min(part.values)}-{max(part.values)}" for part in parts), 10)
        draft.note(
            f"'{heading}' is divided by {listing(map(repr, keys))} into {spans}. They are not on one scale, so each "
            "is an index of its own, with the latest first. To join them, convert the older ones first."
        )
    columns = []
    for part in parts:
        role = "index" if is_index and not counts_fish(part.name) else ""
        columns.append(replace(part, name=f"{heading} {part.name}", role=role))
    return columns


def _warn_of_changes(draft: Draft, part: DataTable, year: int, skip: list[int]) -> None:
    """A label that changes once or twice, and stays changed, may be a gear under another name."""
    rows = sorted(part.rows, key=lambda row: read_whole(row.cell(year)) or 0)
    for column, name in enumerate(part.header.cells):
        cells = [row.cell(column) for row in rows]
        if column in skip or not name or any(is_number(cell) or is_missing(cell) for cell in cells):
            continue
        runs = [list(run) for _, run in groupby(rows, key=lambda row: row.cell(column))]
        if 1 < len(runs) <= 3 and min(map(len, runs)) > 1:
            changes = listing(f"to {run[0].cell(column)} in {run[0].cell(year)}" for run in runs[1:])
            draft.doubt(f"'{name}' changes {changes}. If that changed the scale of an index, name the column 'gear'.")
