"""The keys that carry each series' error into the stock file. Only what the stock file will accept is written."""

import math
from typing import Any

from lrpexpert.common.lognormal import cv_of_log_error, log_sd_of_bounds
from lrpexpert.common.text import year_ranges
from lrpexpert.importing.draft import Blank, Draft
from lrpexpert.importing.uncertainty import Bounds, ByYear, Cvs, Draws, cv_key
from lrpexpert.stock import size_limits

_HIGHEST_CV = 2.0  # a larger one is more likely in percent, or says only that nothing is known
_YEARS_TO_BORROW = 2  # the latest value may take the CV of one this many years before


def add_error_keys(draft: Draft) -> None:
    """Call it last, once the columns in use are settled."""
    drawn = {}
    for series in draft.series_with_error():
        column = series["column"]
        error = draft.errors[column]
        if isinstance(error, Draws):
            drawn[column] = error
            series["draws"] = {"file": "draws", "column": column, "draw_column": "draw"}
            continue
        if isinstance(error, Cvs):
            cvs = _add_cvs(draft, series, error)
        else:
            cvs = _add_bounds(draft, series, error)
        if not cvs:
            continue
        _add_latest_cv(draft, series, cvs)
        draft.error_headings = [name for name in draft.error_headings if name not in error.headings]
        if error.note:
            draft.note(error.note)
    if drawn:
        draft.tables["draws"] = _table_of_draws(draft, drawn)
    if draft.error_headings:
        draft.left_out.append(f"Intervals and errors: {', '.join(dict.fromkeys(draft.error_headings))}.")


def _add_cvs(draft: Draft, series: dict[str, Any], error: Cvs) -> ByYear:
    column = series["column"]
    given = {year: cv for year, cv in error.by_year.items() if year in draft.columns[column] and cv > 0}
    cvs = {year: float(f"{cv:.4g}") for year, cv in given.items() if cv <= _HIGHEST_CV}
    if 2 * len(cvs) < len(given):
        draft.left_out.append(
            f"The CVs of '{draft.headings[column]}', most of which are above {_HIGHEST_CV:g}. "
            "If they are in percent, end the name of their column with %."
        )
        return {}
    if len(cvs) < len(given):
        years = year_ranges(given.keys() - cvs.keys())
        draft.left_out.append(f"The CV of '{draft.headings[column]}' in {years}, which is above {_HIGHEST_CV:g}.")
    if cvs:
        series["cv_column"] = draft.keep(f"{column[:30]}_cv", cvs)
    return cvs


def _add_bounds(draft: Draft, series: dict[str, Any], error: Bounds) -> ByYear:
    """Returns the CV that each year's bounds imply."""
    column = series["column"]
    heading = draft.headings[column]
    values = draft.columns[column]
    given = [year for year in values if year in error.lower and year in error.upper]
    given = [year for year in given if error.lower[year] != error.upper[year]]
    sound = [year for year in given if error.lower[year] <= values[year] <= error.upper[year] and values[year] > 0]
    if 2 * len(sound) < len(given):
        sound = []
    if len(sound) < len(given):
        years = year_ranges(set(given) - set(sound))
        draft.left_out.append(f"The bounds of '{heading}' in {years}, since they do not hold its values.")
    if not sound:
        return {}
    level = draft.settle("interval_level", error.level, Blank(""))
    if isinstance(level, Blank):
        draft.left_out.append(
            f"The bounds of '{heading}', since nothing gives their level. Give it as in --interval-level 0.95."
        )
        return {}
    lower = {year: max(error.lower[year], 0.0) for year in sound}
    upper = {year: error.upper[year] for year in sound}
    negative = [year for year in sound if error.lower[year] < 0]
    if negative:
        draft.note(f"The lower bound of '{heading}' is below zero in {year_ranges(negative)}, and is written as 0.")
    series["interval"] = {
        "lower": draft.keep(f"{column[:30]}_lower", lower),
        "upper": draft.keep(f"{column[:30]}_upper", upper),
        "level": level,
    }
    return {year: cv_of_log_error(log_sd_of_bounds(lower[year], values[year], upper[year], level)) for year in sound}


def _add_latest_cv(draft: Draft, series: dict[str, Any], cvs: ByYear) -> None:
    heading = draft.headings[series["column"]]
    latest = max(draft.columns[series["column"]].keys() - set(series.get("exclude_years", ())))
    known = max((year for year in cvs if year <= latest), default=0)
    if latest - known > _YEARS_TO_BORROW:
        draft.note(f"The source gives no error for the latest value of '{heading}', that of {latest}.")
        return
    series |= cv_key(cvs[known])
    if known < latest:
        draft.note(f"'{heading}' has no error in {latest}, so it takes the CV of {known}. The true one may be larger.")


def _table_of_draws(draft: Draft, drawn: dict[str, Draws]) -> list[list[object]]:
    years = sorted({year for column in drawn for year in draft.columns[column]})
    count = min(len(values) for draws in drawn.values() for values in draws.by_year.values())
    # A row is about 20 bytes for each series.
    most_rows = min(size_limits.ROWS, size_limits.TABLE_BYTES // (20 * len(drawn) + 20))
    most = min(size_limits.DRAWS, most_rows // len(years) - 1)
    step = math.ceil(count / most)
    if step > 1:
        draft.note(f"One in {step} of the {count:,} draws is kept, to stay within the limits of a table.")
    rows: list[list[object]] = [["draw", "year", *drawn]]
    for position in range(0, count, step):
        for year in years:
            cells = [_draw(draws, year, position) for draws in drawn.values()]
            rows.append([position + 1, year, *cells])
    return rows


def _draw(draws: Draws, year: int, position: int) -> float | None:
    if year not in draws.by_year:
        return None
    return float(f"{draws.by_year[year][position]:.7g}")
