"""Making the new source's draft hold what last year's stock file held, and nothing else."""

from pathlib import Path
from typing import Any

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import first_few
from lrpexpert.common.yamlfile import Place
from lrpexpert.importing.draft import Blank, Draft
from lrpexpert.importing.writing import openings
from lrpexpert.stock.model import SERIES
from lrpexpert.stock.schema import IndexSpec, RecruitsSpec, SeriesSpec
from lrpexpert.stock.tables.cells import fold
from lrpexpert.stock.tables.sources import inherit
from lrpexpert.stock.units import unit_in_name
from lrpexpert.updating.account import Account
from lrpexpert.updating.finding import column_in, column_of
from lrpexpert.updating.last_year import LastYear
from lrpexpert.updating.likeness import changed, label_at

_YEARLY_ERRORS = {"cv_column", "interval", "draws"}


def shape_as_last_year(draft: Draft, last: LastYear, source: Path, account: Account) -> None:
    """A series that came from another table than the assessment's is left out, for `carrying` to bring along."""
    series = last.keys.series()
    entries = {place: _entry_for(draft, place, spec) for place, spec in series.items()}
    renewed = {_table_of(last, series[place]) for place, entry in entries.items() if entry}
    for place, entry in entries.items():
        spec = series[place]
        table = _table_of(last, spec)
        is_the_main_table = spec.file is None and spec.column is not None
        if entry:
            _complete(entry, spec, draft, label_at(last.keys, place), source)
        elif is_the_main_table or (table and table in renewed) or _has_the_role(draft, place, spec):
            raise _gone(draft, last, place, source)
    if not any(entries.values()) and not (last.keys.at_age and "at_age" in draft.keys):
        raise InputError(f"has none of the series of {last.path.name}.", "Check that it is the same stock.", source)
    _keep_only(draft, entries, last, account)
    _fill_at_age(draft, last)
    for opening in openings(draft.keys):
        raise changed(source, f"does not give {opening.place} ({opening.blank.hint}), and nor does last year's file.")


def _table_of(last: LastYear, series: SeriesSpec) -> str | None:
    if series.values is not None:
        return None
    if series.column is None and series.draws:
        return series.draws.file
    return inherit(series, last.keys.data).file


def _has_the_role(draft: Draft, place: Place, series: SeriesSpec) -> bool:
    """Whether the source has its own version of a series that stood in a table. Last year's must not stay then."""
    return series.values is None and place[0] != "indices" and place[0] in draft.keys


def _entry_for(draft: Draft, place: Place, series: SeriesSpec) -> dict[str, Any] | None:
    """The draft's keys for one of last year's series."""
    column = column_of(draft, series)
    if place == ("area_occupied",) and column:
        return {"column": column, "unit": series.unit}
    if place[0] == "indices":
        entries: list[dict[str, Any]] = draft.keys.get("indices", [])
        name = fold(getattr(series, "name", None) or "")
        by_column = [entry for entry in entries if column and entry.get("column") == column]
        by_name = [entry for entry in entries if fold(entry["name"]) == name]
        return next((dict(entry) for entry in by_column + by_name), None)
    entry: dict[str, Any] | None = draft.keys.get(str(place[0]))
    if entry and (series.column is None or (column and entry.get("column") == column)):
        return entry
    return None


def _complete(entry: dict[str, Any], series: SeriesSpec, draft: Draft, label: str, source: Path) -> None:
    """What the source does not say is as it was last year."""
    heading = draft.headings.get(entry.get("column", ""), "")
    # The same heading suggested the same unit last year, and the analyst wrote another.
    is_overruled = fold(heading) == fold(series.column or "") and unit_in_name(heading) == entry.get("unit", "")
    is_unstated = isinstance(entry.get("unit"), Blank) or (isinstance(series, IndexSpec) and entry["unit"] == "index")
    if is_unstated or is_overruled:
        entry["unit"] = series.unit
    had_an_error = series.cv_column or series.interval or series.draws
    if not had_an_error or _YEARLY_ERRORS & entry.keys():
        return
    cvs = column_in(draft, series.cv_column)
    lower = series.interval and column_in(draft, series.interval.lower)
    upper = series.interval and column_in(draft, series.interval.upper)
    if cvs:
        entry["cv_column"] = cvs
    elif series.interval and lower and upper:
        entry["interval"] = {"lower": lower, "upper": upper, "level": series.interval.level}
    else:
        raise changed(source, f"has no yearly errors for {label}, and last year's assessment had.")


def _gone(draft: Draft, last: LastYear, place: Place, source: Path) -> InputError:
    """A heading often holds the unit or the age, and then that is what has changed."""
    series = last.keys.series()[place]
    label = label_at(last.keys, place)
    cause = f"has no column '{series.column}', from which {label} was read last year."
    if series.column is None:
        cause = f"does not give {label}, which last year's assessment did."
    instead = {} if place[0] == "indices" else draft.keys.get(str(place[0]), {})
    heading = draft.headings.get(instead.get("column", ""))
    if heading and instead.get("unit", series.unit) != series.unit:
        cause += f" It has '{heading}', whose unit is {instead['unit']} and not {series.unit}."
    elif heading and isinstance(series, RecruitsSpec) and instead.get("age") != series.age:
        cause += f" It has '{heading}', whose recruit age is {instead.get('age')} and not {series.age}."
    elif draft.headings:
        quoted = [f"'{name}'" for name in draft.headings.values()]
        cause += f" Its columns are {first_few(quoted, 12)}."
    return changed(source, cause)


def _keep_only(draft: Draft, entries: dict[Place, dict[str, Any] | None], last: LastYear, account: Account) -> None:
    unused = []
    for key in (*SERIES, "at_age", "survey_sets"):
        if key in draft.keys and getattr(last.keys, key) is None:
            unused.append(key)
            del draft.keys[key]
    indices = []
    for (part, *position), entry in entries.items():
        if entry and part == "indices":
            indices.append(entry | {"name": last.keys.index_names()[int(position[0])]})
        elif entry:
            draft.keys[str(part)] = entry
    in_use = {index.get("column") for index in indices}
    unused += [index["name"] for index in draft.keys.get("indices", []) if index.get("column") not in in_use]
    draft.keys["indices"] = indices
    for name in unused:
        sentence = f"The source also has '{name}', which last year's file did not use."
        draft.left_out.append(sentence)
        account.left_behind.append(sentence)


def _fill_at_age(draft: Draft, last: LastYear) -> None:
    if last.keys.at_age is None or "at_age" not in draft.keys:
        return
    at_age = draft.keys["at_age"]
    for key, value in last.keys.at_age.model_dump(exclude_none=True).items():
        if isinstance(at_age.get(key), Blank) and not isinstance(value, dict):
            at_age[key] = value
    for key in ("natural_mortality", "maturity"):
        quantity = getattr(last.keys.at_age, key)
        if isinstance(at_age.get(key), Blank) and quantity and quantity.value is not None:
            at_age[key] = quantity.value
