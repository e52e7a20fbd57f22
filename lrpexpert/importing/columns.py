"""Giving each column of a source its part in the stock file, by its name or by --column."""

import math
import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from statistics import median

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing, year_ranges
from lrpexpert.importing.draft import UNITS, Blank, Draft, Options, distinct
from lrpexpert.importing.names import (
    SERIES_ROLES,
    counts_fish,
    fbar_ages_in,
    names_a_survey,
    recruit_age_in,
    role_of,
    unit_of,
    without_unit,
)
from lrpexpert.importing.uncertainty import ByYear, Draws, Uncertainty
from lrpexpert.stock.tables.cells import fold
from lrpexpert.stock.tables.faults import column_flag

IN_NUMBERS = "is in numbers, and an index must be of biomass (--column index=NAME takes it all the same)"
ONLY_LANDINGS = "Catch is the landings: the source gives no total catch."
# The role that each serves in where nothing better does, what is better, and the note if it serves.
_STAND_INS = {
    "landings": ("catch", "the total catch", ONLY_LANDINGS),
    "full_f": ("fishing_mortality", "mean F", "F is that of fully selected fish, not a mean over ages."),
}
_TOTAL = re.compile(r"(grand)?(totale?s?|tot|sum|all)(of)?(all)?(fleets?|gears?|countries|catch(es)?|landings)?(k?t)?")


@dataclass(frozen=True)
class NamedColumn:
    name: str
    values: ByYear
    error: Uncertainty | None = None
    role: str | None = None  # where the format says more than the name does; empty for none
    unit: str | None = None  # where it is stated apart from the name
    why: str = ""  # why it is not used, unless --column names it
    index_keys: dict[str, object] = field(default_factory=dict)  # such as `timing`
    part_of: str = ""  # the heading of a column that was divided among surveys

    def stated_unit(self) -> str | None:
        return self.unit or unit_of(self.name)

    def is_called(self, name: str) -> bool:
        return fold(name) in (fold(self.name), fold(self.part_of or self.name))

    def own_role(self) -> str | None:
        if self.why:
            return None
        return role_of(self.name) if self.role is None else self.role or None

    def role_with(self, options: Options) -> str | None:
        chosen = (role for role, name in options.columns if role in SERIES_ROLES and self.is_called(name))
        return next(chosen, self.own_role())


def model_index(
    draft: Draft, name: str, values: ByYear, error: Uncertainty | None = None, why: str = "", **index_keys: object
) -> NamedColumn:
    """An index that a model was fitted to. Models do not keep its unit, and do not need it."""
    return NamedColumn(name, values, error, "index", draft.options.index_unit or "index", why, index_keys)


def median_of_draws(
    name: str, by_year: dict[int, list[float]], role: str | None = None, unit: str | None = None
) -> NamedColumn:
    medians = {year: median(draws) for year, draws in by_year.items()}
    return NamedColumn(name, medians, Draws(by_year), role, unit)


def timing_of(fraction: float) -> str:
    """Which biomass a survey at this fraction of the year tracks."""
    if fraction < 0.25:
        return "start"
    return "end" if fraction > 0.75 else "average"


def add_columns(draft: Draft, columns: list[NamedColumn], said: dict[str, str]) -> None:
    """Use each column that its name or a flag explains. `said` holds what the source states about the stock."""
    by_role = _by_role(draft, [column for column in columns if column.values])
    for lesser, (role, better, note) in _STAND_INS.items():
        if lesser in by_role and role not in by_role:
            by_role[role] = by_role.pop(lesser)
            draft.note(note)
        for column in by_role.pop(lesser, []):
            _set_aside(draft, column, f"gives way to {better}")
    biomass = by_role.pop("biomass", [])
    # Beside recruits it may well be the SSB, and beside an index it is a model's estimate.
    if len(biomass) == 1 and not by_role.keys() & {"ssb", "recruits", "index"}:
        name = biomass[0].name
        draft.note(
            f"'{name}' is used as an index of biomass. If it is the SSB, import with {column_flag('ssb', name)}."
        )
        by_role["index"] = [biomass.pop()]
    for role in SERIES_ROLES[:-1]:
        if role in by_role:
            _add_role(draft, role, by_role[role], said)
    _add_indices(draft, by_role.get("index", []))
    for column in biomass:
        _set_aside(draft, column, "may be the SSB, an index or neither (see --column)")
    for column in by_role.get(None, []):
        if names_a_survey(column.name) and counts_fish(column.name, column.unit or ""):
            _set_aside(draft, column, IN_NUMBERS)
        else:
            _set_aside(draft, column, "is not known by its name (see --column)")


def _set_aside(draft: Draft, column: NamedColumn, why: str) -> None:
    """Keep it in the table, where a line in the stock file can take it up."""
    draft.set_apart[draft.keep(column.name, column.values, column.error)] = why


def _by_role(draft: Draft, columns: list[NamedColumn]) -> dict[str | None, list[NamedColumn]]:
    """Flags come first, and a role that a flag fills is closed to other columns."""
    by_role: dict[str | None, list[NamedColumn]] = {}
    taken: list[NamedColumn] = []
    for role, name in draft.options.columns:
        if role not in SERIES_ROLES:
            continue
        exact = [column for column in columns if column.name == name]
        for column in exact or [column for column in columns if column.is_called(name)]:
            taken.append(column)
            if column.role and column.role != role:  # its unit came with the role that the format gave it
                column = replace(column, unit=None)
            by_role.setdefault(role, []).append(column)
            draft.honoured.add((role, name))
    for column in columns:
        if any(column is other for other in taken):
            continue
        known = column.own_role()
        if column.why or draft.options.named(known):
            _set_aside(draft, column, column.why or "gives way to --column")
        elif known in ("index", "biomass") and column.unit and counts_fish("", column.unit):
            _set_aside(draft, column, IN_NUMBERS)
        else:
            by_role.setdefault(known, []).append(column)
    return by_role


def _add_indices(draft: Draft, indices: list[NamedColumn]) -> None:
    if indices[1:] and not draft.options.named("index"):
        names = listing(f"'{column.name}'" for column in indices)
        draft.note(f"The import took {names} as indices. The index methods use the first that is long and current.")
    for column in indices:
        entries = draft.keys.setdefault("indices", [])
        name = distinct(column.name.strip() or "Index", {entry["name"] for entry in entries})
        kept = draft.keep(name, column.values, column.error)
        unit = draft.unit("index", column.stated_unit())
        entries.append({"name": name, "column": kept, "unit": unit, **column.index_keys})


def _add_role(draft: Draft, role: str, rivals: list[NamedColumn], said: dict[str, str]) -> None:
    """Where several columns could serve, all are kept and the choice is left blank."""
    named = {column.stated_unit() for column in rivals}
    unit = said.get(f"{role}_unit") or (named.pop() if len(named) == 1 else None)
    if role in UNITS and unit is not None and unit not in UNITS[role][1]:
        for rival in rivals:
            _set_aside(draft, rival, f"is in {unit}, which does not fit {role}")
        return
    kept = tuple(draft.keep(rival.name, rival.values, rival.error) for rival in rivals)
    column: str | Blank = Blank(f"one of: {', '.join(kept)}", "--column", kept)
    name = ""
    if len(kept) == 1:
        column = kept[0]
        name = rivals[0].name
    if role == "recruits":
        age = int(said["recruit_age"]) if "recruit_age" in said else recruit_age_in(name)
        draft.add_recruits({"column": column}, unit, said.get("recruits_by"), age)
        return
    draft.keys[role] = {"column": column}
    if role in UNITS:
        draft.keys[role]["unit"] = draft.unit(role, unit)
    if role == "fishing_mortality":
        draft.fbar_ages = draft.fbar_ages or fbar_ages_in(name) or fbar_ages_in(said.get("fbar_ages", ""))
    if fold(name) in ("stocksize", "fishingpressure") and not said.keys() & {"size_is", "pressure_is"}:
        draft.note(f"'{name}' is taken for {role}. Check that it is not an index or a ratio.")


def total_catch(draft: Draft, fleets: list[NamedColumn], path: Path, role: str = "catch") -> list[NamedColumn]:
    """The catch of all fleets: a column that is their total already, or else their sum."""
    totals = [fleet for fleet in fleets if _is_sum_of_others(fleet, fleets)]
    totals = totals or [fleet for fleet in fleets if _TOTAL.fullmatch(fold(fleet.name))]
    totals = totals or [fleet for fleet in fleets if role_of(fleet.name) == "catch" and not _is_a_code(fleet.name)]
    if totals or len(fleets) < 2:
        parts = [fleet for fleet in fleets if totals and fleet not in totals]
        parts = [replace(fleet, why=f"is taken for a part of '{totals[0].name}'", part_of="") for fleet in parts]
        return parts + [replace(fleet, role=role) for fleet in totals or fleets]
    stated = {fleet.stated_unit() for fleet in fleets}
    if len(stated - {None}) > 1:
        raise InputError("the columns of catch are in different units.", "Put them in one unit.", path)
    years = sorted({year for fleet in fleets for year in fleet.values})
    draft.note(f"Catch is the sum of {listing(repr(fleet.name) for fleet in fleets)}.")
    partial = [year for year in years if not all(year in fleet.values for fleet in fleets)]
    if partial:
        draft.note(f"A fleet without a catch counts as zero, in {year_ranges(partial)}.")
    total = {year: sum(fleet.values.get(year, 0) for fleet in fleets) for year in years}
    unit = stated.pop() if len(stated) == 1 else None
    return [NamedColumn(role, total, role=role, unit=unit, part_of=fleets[0].part_of)]


def _is_a_code(name: str) -> bool:
    """Alone, `CT` is the catch. Among fleets it is more likely Chinese Taipei, or Connecticut."""
    return len(without_unit(name)[-1]) <= 2


def _is_sum_of_others(fleet: NamedColumn, fleets: list[NamedColumn]) -> bool:
    """In nearly every year, to within rounding: a published total is often revised apart from its parts."""
    others = [other for other in fleets if other is not fleet and any(other.values.values())]
    years = [year for year, value in fleet.values.items() if value > 0]
    if len(others) < 2 or len(years) < 3:
        return False
    agreeing = 0
    for year in years:
        parts = sum(other.values.get(year, 0) for other in others)
        agreeing += math.isclose(fleet.values[year], parts, rel_tol=0.01)
    return agreeing >= 0.8 * len(years)
