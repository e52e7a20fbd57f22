"""Years of forecast. Taken for estimates, they would set the status of the stock and bend its curve of recruitment."""

import math
from dataclasses import replace

from lrpexpert.common.text import year_ranges
from lrpexpert.importing.columns import NamedColumn
from lrpexpert.importing.draft import Draft
from lrpexpert.importing.uncertainty import ByYear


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
