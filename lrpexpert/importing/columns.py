"""Giving each column of a source its part in the stock file, by its name or by --column."""

from dataclasses import dataclass

from lrpexpert.common.text import listing
from lrpexpert.importing.draft import ONLY_LANDINGS, UNITS, Blank, ByYear, Draft, cv_key
from lrpexpert.importing.names import SERIES_ROLES, fbar_ages_in, recruit_age_in, role_of, unit_of
from lrpexpert.stock.tables.cells import fold


@dataclass(frozen=True)
class NamedColumn:
    name: str
    values: ByYear
    cv: float | None = None  # of the latest value
    role: str | None = None  # where the format says more than the name does
    timing: str | None = None
    unit: str | None = None  # where it is stated apart from the name

    def stated_unit(self) -> str | None:
        return self.unit or unit_of(self.name)


def add_columns(draft: Draft, columns: list[NamedColumn], said: dict[str, str]) -> None:
    """Use each column that its name or a flag explains. `said` holds what the source states about the stock."""
    by_role = _by_role(draft, columns)
    _stand_in(draft, by_role, "landings", "catch", ONLY_LANDINGS)
    _stand_in(draft, by_role, "full_f", "fishing_mortality", "F is that of fully selected fish, not a mean over ages.")
    biomass = by_role.pop("biomass", [])
    # Beside recruits it may well be the SSB, and beside an index it is a model's estimate.
    if len(biomass) == 1 and not by_role.keys() & {"ssb", "recruits", "index"}:
        name = biomass[0].name
        draft.note(f"'{name}' is used as an index of biomass. If it is the SSB, import with --column ssb={name}.")
        by_role["index"], biomass = biomass, []
    for role in SERIES_ROLES[:-1]:
        if role in by_role:
            add_role(draft, role, by_role[role], said)
    _add_indices(draft, by_role.get("index", []))
    for column in biomass:
        draft.set_aside(column.name, column.values, "may be the SSB, an index or neither (see --column)")
    for column in by_role.get(None, []):
        draft.set_aside(column.name, column.values, "is not known by its name (see --column)")


def _by_role(draft: Draft, columns: list[NamedColumn]) -> dict[str | None, list[NamedColumn]]:
    """Flags come first, and a role that a flag fills is closed to other columns."""
    by_role: dict[str | None, list[NamedColumn]] = {}
    taken: list[NamedColumn] = []
    for role, name in draft.options.columns:
        if role not in SERIES_ROLES:
            continue
        exact = [column for column in columns if column.name == name]
        for column in exact or [column for column in columns if fold(column.name) == fold(name)]:
            by_role.setdefault(role, []).append(column)
            draft.honoured.add((role, name))
            taken.append(column)
    chosen = {role for role, _ in draft.options.columns}
    for column in columns:
        if any(column is other for other in taken):
            continue
        known = column.role or role_of(column.name)
        if known in chosen:
            draft.set_aside(column.name, column.values, "gives way to --column")
        else:
            by_role.setdefault(known, []).append(column)
    return by_role


def _stand_in(draft: Draft, by_role: dict[str | None, list[NamedColumn]], lesser: str, role: str, note: str) -> None:
    columns = by_role.pop(lesser, [])
    if columns and role not in by_role:
        by_role[role] = columns
        draft.note(note)
        return
    for column in columns:
        draft.set_aside(
            column.name, column.values, f"gives way to {'the total catch' if role == 'catch' else 'mean F'}"
        )


def _add_indices(draft: Draft, indices: list[NamedColumn]) -> None:
    if indices[1:] and all(role != "index" for role, _ in draft.options.columns):
        names = listing(f"'{column.name}'" for column in indices)
        draft.note(f"The import took {names} as indices, in the source's order. The first serves the index methods.")
    for column in indices:
        timing = {"timing": column.timing} if column.timing else {}
        draft.add_index(column.name, column.values, column.stated_unit(), **timing, **cv_key(column.cv))


def add_role(draft: Draft, role: str, rivals: list[NamedColumn], said: dict[str, str]) -> None:
    """Where several columns could serve, all are kept and the choice is left blank."""
    named = {column.stated_unit() for column in rivals}
    unit = said.get(f"{role}_unit") or (named.pop() if len(named) == 1 else None)
    if role in UNITS and unit is not None and unit not in UNITS[role][1]:
        for rival in rivals:
            draft.set_aside(rival.name, rival.values, f"is in {unit}, which does not fit {role}")
        return
    kept = tuple(draft.keep(rival.name, rival.values) for rival in rivals)
    column: str | Blank = Blank(f"one of: {', '.join(kept)}", "--column", kept)
    name, cv = "", None
    if len(kept) == 1:
        column, name, cv = kept[0], rivals[0].name, rivals[0].cv
    if role == "recruits":
        age = int(said["recruit_age"]) if "recruit_age" in said else recruit_age_in(name)
        draft.add_recruits({"column": column} | cv_key(cv), unit, said.get("recruits_by"), age)
        return
    draft.add(role, column, unit, cv)
    if role == "fishing_mortality":
        draft.fbar_ages = fbar_ages_in(name)
    if fold(name) in ("stocksize", "fishingpressure") and not said.keys() & {"size_is", "pressure_is"}:
        draft.note(f"'{name}' is taken for {role}. Check that it is not an index or a ratio.")


def apply_choices(draft: Draft) -> None:
    """--column for the formats that give their own roles: it can name any column that reached the table of series."""
    chosen: dict[str, list[str]] = {}
    for role, name in draft.options.columns:
        found = [column for column, heading in draft.headings.items() if fold(name) in (fold(heading), fold(column))]
        if found and role in SERIES_ROLES and (role, name) not in draft.honoured:
            chosen.setdefault(role, []).append(found[0])
            draft.honoured.add((role, name))
    for role, columns in chosen.items():
        before = _in_use(draft)
        if role == "index":
            known = {index["column"]: index for index in draft.keys.get("indices", [])}
            draft.keys["indices"] = [
                known.get(column) or {"name": draft.headings[column], "column": column, "unit": draft.unit(role, None)}
                for column in columns
            ]
        elif role == "recruits" and draft.keys.get(role, {}).get("column") != columns[0]:
            draft.add_recruits({"column": columns[0]}, None, None, None)
        elif draft.keys.get(role, {}).get("column") != columns[0]:
            draft.add(role, columns[0])
        if role == "ssb" and before != _in_use(draft) and draft.keys.pop("adopted", None):
            draft.left_out.append("The source's Blim, which is for another column than the one that --column names.")
        for column in before - _in_use(draft):
            draft.set_apart[column] = "gives way to --column"
        for column in columns:
            draft.set_apart.pop(column, None)


def _in_use(draft: Draft) -> set[str]:
    parts = [draft.keys.get(role, {}) for role in SERIES_ROLES[:-1]] + draft.keys.get("indices", [])
    return {part["column"] for part in parts if isinstance(part.get("column"), str)}
