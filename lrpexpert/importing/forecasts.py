"""Years of forecast. Taken for estimates, they would set the status of the stock and bend its curve of recruitment."""

import math
from dataclasses import replace

from lrpexpert.common.text import listing, year_ranges
from lrpexpert.importing.columns import NamedColumn
from lrpexpert.importing.draft import Draft
from lrpexpert.importing.uncertainty import ByYear
from lrpexpert.stock.tables.cells import read_whole
from lrpexpert.stock.tables.grids import Row
from lrpexpert.stock.tables.table import DataTable


def observed_rows(draft: Draft, table: DataTable, year: int) -> dict[int, Row]:
    """The row of each year, without those that are marked as a forecast or an equilibrium."""
    table.refuse_misfits()
    return without_forecast(draft, table, year).by_year(year)


def without_forecast(draft: Draft, table: DataTable, year: int) -> DataTable:
    marked = table.not_observed()
    if marked:
        marks = listing(sorted(set(marked.values())))
        if len(marked) == len(table.rows):
            raise table.error(table.rows[0], f"every row is marked {marks}.", "Give the estimates of past years.")
        years = (read_whole(row.cell(year)) for row in table.rows if row.line in marked)
        draft.note(f"Rows marked {marks} are not data, and were left out: {year_ranges(filter(None, years))}.")
    return replace(table, rows=[row for row in table.rows if row.line not in marked])


def up_to(draft: Draft, columns: list[NamedColumn], last: int | None, marked_by: str = "") -> list[NamedColumn]:
    """The columns without the years after `last`, if it is known."""
    if last is None:
        return columns
    later = set()
    kept = []
    for column in columns:
        later |= {year for year in column.values if year > last}
        kept.append(replace(column, values={year: value for year, value in column.values.items() if year <= last}))
    if later:
        draft.note(f"Years after {last} are a forecast{marked_by}, and were left out: {year_ranges(later)}.")
    return kept


def last_before_unmarked_forecast(draft: Draft, series: dict[str | None, ByYear]) -> int | None:
    """An assessment gives SSB up to the year after its last catch. `series` are by role."""
    catch = series.get("catch") or series.get("landings")
    ssb = series.get("ssb")
    if not catch or not ssb or not min(ssb) <= max(catch) < max(ssb) - 1:
        return None
    last = max(catch) + 1
    recruits = series.get("recruits", {})
    before, final = (recruits.get(year) for year in (max(ssb) - 1, max(ssb)))
    if before and final and math.isclose(before, final, rel_tol=1e-4):
        return last
    draft.doubt(
        f"SSB runs to {max(ssb)}, but the catch ends in {max(catch)}. If the years after {last} are a forecast, "
        f"add 'years: [{min(ssb)}, {last}]' under each series that has them."
    )
    return None
