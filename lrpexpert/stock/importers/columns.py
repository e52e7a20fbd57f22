"""What a column holds, as far as its name says."""

import re
from dataclasses import dataclass

from lrpexpert.common.text import listing
from lrpexpert.stock import units
from lrpexpert.stock.importers.draft import UNITS, Blank, ByYear, Draft
from lrpexpert.stock.tables.cells import fold

SERIES_ROLES = ("ssb", "recruits", "fishing_mortality", "catch", "index")
_NAMES = {
    "ssb": "ssb|spawning(stock)?(biomass)?|spawners|biomasa(reproductora|frezante)|biomasse(feconde|reproductrice)",
    "recruits": r"(r|rec|recr|recruits?|recruitment|reclutas|reclutamiento|recrutement|recrutamento)(at)?(age\d+)?",
    "fishing_mortality": r"(f|fbar|meanf|fishingmortality)(ages?)?(\d\d+)?|f1t",
    "catch": "(total)?catch(es)?|removals|yield|tc|capturas?|captures?|prises|fangst",
    "landings": "(total)?landings|tl|desembarques|debarquements",
}
_INDEX_WORDS = re.compile("index|indice|survey|cpue|lpue|spring|summer|fall|autumn|winter|campana|pertow|kgtow")
_NOT_BIOMASS = re.compile("recruit|age|numbers|abundance|temp|catch$|landings$|effort")
_ERROR_WORD = re.compile(
    "lo|hi|low|high|lower|upper|lwr|upr|[lu]c[il]|se|sd|std|var|ci|err|error|sets|tows|hauls|.*(cv|std?dev|stderr|variance)"
)
# In brackets after a name, these make it another quantity, as in `F (F/Fmsy)`.
_TRANSFORMED = re.compile(r"[(\[（].*(msy|%|\b(log\w*|ln|ratio|harvest)\b)", re.IGNORECASE)


@dataclass(frozen=True)
class NamedColumn:
    name: str
    values: ByYear


def words(name: str) -> list[str]:
    return [fold(word) for word in re.split(r"[\W_]+", name) if word]


def is_uncertainty(name: str) -> bool:
    return any(map(_ERROR_WORD.fullmatch, words(re.sub("(?<=[a-z])(?=[A-Z])", " ", name[:200]))))


def role_of(name: str) -> str | None:
    if is_uncertainty(name) or _TRANSFORMED.search(name[:200]):
        return None
    parts = words(re.sub(r"[(\[（].*", "", name[:200]))
    bare = ["".join(parts)]
    if units.unit_at_end(name)[0]:
        bare += ["".join(parts[:-n]) for n in (1, 2, 3) if units.unit_at_end(" ".join(["x", *parts[-n:]]))[0]]
    for role, pattern in _NAMES.items():
        if any(re.fullmatch(pattern, text) for text in bare):
            return role
    if units.unit_in_name(name) in units.INDIVIDUALS and any(re.fullmatch(r"age\d+", text) for text in bare):
        return "recruits"
    return "index" if _INDEX_WORDS.search(fold(name)) and not _NOT_BIOMASS.search(fold(name)) else None


def add_columns(draft: Draft, columns: list[NamedColumn], said: dict[str, str]) -> None:
    """Use each column that its name or a flag explains. `said` holds what the source states about the stock."""
    chosen = {fold(name): role for role, name in draft.options.columns}
    by_role: dict[str | None, list[NamedColumn]] = {}
    for column in columns:
        role = role_of(column.name)
        role = chosen.get(fold(column.name)) or (None if role in chosen.values() else role)
        by_role.setdefault(role, []).append(column)
    landings = by_role.pop("landings", [])
    if landings and "catch" not in by_role:
        by_role["catch"], landings = landings, []
        draft.notes.append("Catch is the landings: the source gives no total catch.")
    for role in SERIES_ROLES[:-1]:
        if role in by_role:
            add_role(draft, role, by_role[role], said)
    order = {name: n for n, name in enumerate(chosen)}
    indices = sorted(by_role.get("index", []), key=lambda column: order.get(fold(column.name), 0))
    if indices[1:] and "index" not in chosen.values():
        names = listing(f"'{column.name}'" for column in indices)
        draft.notes.append(
            f"The import took {names} as indices, in the source's order. The first serves the index methods."
        )
    for column in indices:
        per_tow = "kg/tow" if re.search("kg(per)?tow", fold(column.name)) else None
        draft.add_index(column.name, column.values, per_tow or units.unit_in_name(column.name))
    for column in landings:
        draft.set_aside(column.name, column.values, "gives way to the total catch")
    for column in by_role.get(None, []):
        draft.set_aside(column.name, column.values, "is not known by its name (see --column)")


def add_role(draft: Draft, role: str, rivals: list[NamedColumn], said: dict[str, str]) -> None:
    """Where several columns could serve, all are kept and the choice is left blank."""
    named = {units.unit_in_name(column.name) for column in rivals}
    unit = said.get(f"{role}_unit") or (named.pop() if len(named) == 1 else None)
    if role in UNITS and unit is not None and unit not in UNITS[role][1]:
        for rival in rivals:
            draft.set_aside(rival.name, rival.values, f"is in {unit}, which does not fit {role}")
        return
    kept = [draft.keep(rival.name, rival.values) for rival in rivals]
    column = kept[0] if len(kept) == 1 else Blank(f"one of: {', '.join(kept)}", "--column")
    if role != "recruits":
        draft.add(role, column, unit)
        return
    in_name = re.search(r"age(\d{1,2})(?!\d)", "".join(words(rivals[0].name)[:3])) if len(rivals) == 1 else None
    age = said.get("recruit_age") or (in_name[1] if in_name else None)
    draft.add_recruits({"column": column}, unit, said.get("recruits_by"), None if age is None else int(age))
