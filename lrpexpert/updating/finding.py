"""Finding last year's stock in the new source, with the options that last year's import had."""

import re
from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from lrpexpert.common.errors import InputError, suggest
from lrpexpert.common.reading import folder_contents, is_folder
from lrpexpert.common.text import first_few
from lrpexpert.common.yamlfile import Place, dotted
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.recognise import Imported, UnknownColumnsError, read_source
from lrpexpert.importing.remembered import from_keys
from lrpexpert.stock.schema import SeriesSpec, StockFile
from lrpexpert.stock.tables.cells import fold
from lrpexpert.updating.last_year import LastYear


def _undated(name: str) -> str:
    return fold(re.sub(r"(?<!\d)(19|20)\d\d(?!\d)", "", name))


def _names_of(last: LastYear) -> set[str]:
    """Whatever a source may call this stock."""
    names = [last.keys.name, last.stem]
    if last.keys.data:
        names += last.keys.data.where.values()
        names.append(Path(last.keys.data.file).stem.removesuffix("-series"))
    return {_undated(name) for name in names} - {""}


def source_in(new: Path, last: LastYear) -> Path:
    """In a folder with a file or a folder for each stock, this stock's. Otherwise the whole of it."""
    if not is_folder(new):
        return new
    names = _names_of(last)
    own = [path for path in folder_contents(new) if names & {_undated(path.stem), _undated(path.name)}]
    if len(own) > 1:
        cause = f"has several sources for {last.keys.name}: {first_few([path.name for path in own], 5)}."
        raise InputError(cause, "Keep one of them there, or update this stock on its own.", new)
    return own[0] if own else new


def column_in(draft: Draft, name: str | None) -> str | None:
    """The column of the new table of series that last year's file called by this name."""
    if name in draft.columns:
        return name
    for column, heading in draft.headings.items():
        if name and fold(name) in (fold(column), fold(heading)):
            return column
    return None


def column_of(draft: Draft, series: SeriesSpec) -> str | None:
    """A series that is some rows of a long table gets a column named after those rows."""
    if series.where:
        return column_in(draft, " ".join(series.where.values()))
    return column_in(draft, series.column)


class NewSources:
    """A source that holds many stocks is read once for each set of options."""

    def __init__(self) -> None:
        self._read: dict[str, Imported] = {}

    def draft_for(self, last: LastYear, source: Path, must_be_named: bool) -> Draft:
        """With last year's columns in last year's roles, where the source still has them."""
        options = _options_of(last)
        of_no_series = tuple((role, name) for role, name in options.columns if role in ("year", "stock"))
        try:
            draft = self._draft(last, source, options, must_be_named)
        except InputError as fault:
            if "has no column" not in str(fault) or options.columns == of_no_series:
                raise
            # The reader would blame --column, which `update` does not have. `reading` says which series has gone.
            draft = self._draft(last, source, replace(options, columns=of_no_series), must_be_named)
        roles = _roles(last.keys, draft)
        if all(_has_role(draft, role, column) for role, column in roles):
            return draft
        columns = of_no_series + tuple((role, draft.headings[column]) for role, column in roles)
        return self._draft(last, source, replace(options, columns=columns), must_be_named)

    def _draft(self, last: LastYear, source: Path, options: Options, must_be_named: bool) -> Draft:
        key = f"{source} {options}"
        if key not in self._read:
            try:
                self._read[key] = read_source(source, options)
            except UnknownColumnsError as unknown:
                if not _roles(last.keys, unknown.draft):
                    raise
                return unknown.draft
        imported = self._read[key]
        drafts = imported.drafts
        is_one_of_many = len(drafts) > 1 or imported.errors or imported.empty
        if is_one_of_many or must_be_named:
            drafts = _named(last, drafts)
        if len(drafts) == 1:
            draft = deepcopy(drafts[0])
            if last.keys.data and last.keys.data.where:  # the new file has no 'where' to find it by next year
                draft.options = replace(draft.options, stocks=(draft.name,))
            return draft
        for error in imported.errors:
            if fold(last.keys.name) in fold(str(error)):
                raise error
        names = [draft.name for draft in drafts or imported.drafts]
        cause = f"has {len(drafts) or 'no'} stocks called '{last.keys.name}'."
        raise InputError(cause, suggest(last.keys.name, names, f"It has {first_few(names, 8)}."), source)


def _named(last: LastYear, drafts: list[Draft]) -> list[Draft]:
    same_name = [draft for draft in drafts if draft.name == last.keys.name]
    names = _names_of(last)
    return same_name or [draft for draft in drafts if names & {_undated(draft.name), _undated(draft.stem)}]


def _options_of(last: LastYear) -> Options:
    keys = last.keys
    try:
        options = from_keys(keys.imported_with)
    except ValidationError as error:
        place = dotted(("imported_with", *error.errors()[0]["loc"]))
        cause = f"'{place}' is not as 'import' wrote it."
        raise last.stock.error("imported_with", cause, "Correct it, or remove it.") from None
    said: dict[str, Any] = {}
    if keys.ssb:
        said["ssb_unit"] = keys.ssb.unit
    if keys.catch:
        said["catch_unit"] = keys.catch.unit
    if keys.recruits:
        said |= {"recruit_unit": keys.recruits.unit, "recruits_by": keys.recruits.by, "recruit_age": keys.recruits.age}
    if keys.at_age:
        said |= keys.at_age.model_dump(include={"weight_unit", "plus_group", "fbar_ages"})
    levels = {series.interval.level for series in keys.series().values() if series.interval}
    if len(levels) == 1:
        said["interval_level"] = levels.pop()
    options = replace(options, **said)
    if keys.data:
        options = _with_table_keys(options, keys)
    return options


def _with_table_keys(options: Options, keys: StockFile) -> Options:
    """A stock file that was written by hand says itself how its table is read."""
    assert keys.data is not None
    how = keys.data.model_dump(include={"sheet", "encoding", "separator", "decimal", "missing"}, exclude_unset=True)
    columns = list(options.columns)
    if keys.data.year_column:
        columns.append(("year", keys.data.year_column))
    columns += [("stock", heading) for heading in keys.data.where]
    return replace(options, table=options.table.model_copy(update=how), columns=tuple(columns))


def _role_at(place: Place) -> str:
    return "index" if place[0] == "indices" else str(place[0])


def _roles(keys: StockFile, draft: Draft) -> list[tuple[str, str]]:
    """Each of last year's series that --column can name, with its column in the draft."""
    roles = []
    for place, series in keys.series().items():
        column = column_of(draft, series)
        if column and place != ("area_occupied",):
            roles.append((_role_at(place), column))
    return roles


def _has_role(draft: Draft, role: str, column: str) -> bool:
    entries = draft.keys.get("indices", []) if role == "index" else [draft.keys.get(role, {})]
    return any(entry.get("column") == column for entry in entries)
