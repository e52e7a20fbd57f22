"""Tables from ICES's Stock Assessment Graphs. Their SSB and F columns hold whatever the descriptions say."""

import re
from collections.abc import Iterator

from lrpexpert.common.errors import InputError
from lrpexpert.stock import units
from lrpexpert.stock.importers.columns import NamedColumn, add_role
from lrpexpert.stock.importers.draft import UNITS, Draft, Options
from lrpexpert.stock.importers.tables import ColumnReader, facts, split, stock_column
from lrpexpert.stock.tables.cells import fold, read_number
from lrpexpert.stock.tables.table import DataTable

_COMPONENTS = ("AssessmentYear", "Purpose", "StockSizeDescription", "AssessmentKey", "AssessmentComponent")
_COLUMNS = {
    "size": ("SSB", "StockSize"),
    "recruits": ("Recruitment",),
    "pressure": ("F", "FishingPressure"),
    "catches": ("Catches",),
    "landings": ("Landings",),
}
# R turns a column of 'F' into FALSE.
_TRUE_F = re.compile(r"(fishingpressure)?(f|false|fbar|fishingmortality)(ages\d+)?")


def is_sag(table: DataTable) -> bool:
    names = set(map(fold, table.names()))
    marks = {"assessmentyear", "assessmentkey", "stocksize", "stocksizedescription", "recruitmentage"}
    return bool(names & {"fishstock", "stockkeylabel"} or (names & marks and "stockcode" in names))


def read_sag(table: DataTable, options: Options, points: DataTable | None = None) -> Iterator[Draft | InputError]:
    """A draft for each assessment. `points` is SAG's table of reference points, which may also come alone."""
    year = table.year_column()
    parts = _assessments(table if year is None else table.keyed_by(year), options, _COMPONENTS)
    known = _assessments(points, options, _COMPONENTS[:1]) if points else {}
    reader = None if year is None else ColumnReader(table, year, lenient=len(parts) > 1)
    for labels, part in parts.items():
        try:
            said = (facts(known[labels[:2]]) if labels[:2] in known else {}) | facts(part)
            purpose = [said["purpose"]] if said.get("purpose", "Advice") != "Advice" else []
            name = " ".join([labels[0], *filter(None, [said.get("assessment_year")]), *purpose])
            draft = Draft(name, f"ICES Stock Assessment Graphs, {table.path.name}", options)
            if reader:
                _add_series(draft, reader, part, said)
            _add_b_lim(draft, said, has_series=reader is not None)
            yield draft
        except InputError as error:
            yield error


def _assessments(table: DataTable, options: Options, components: tuple[str, ...]) -> dict[tuple[str, ...], DataTable]:
    columns = [stock_column(table, options), *(table.find(name) for name in components)]
    if columns[0] is None:
        raise InputError("has no column of stock codes.", "Name it with --column stock=NAME.", table.path)
    return split(table, [column for column in columns if column is not None])


def _add_series(draft: Draft, reader: ColumnReader, part: DataTable, said: dict[str, str]) -> None:
    rows = part.by_year(reader.year)
    places = {key: part.find(*names) for key, names in _COLUMNS.items()}
    found = {key: reader.read(draft, rows, place) for key, place in places.items() if place is not None}
    said = {"catch_unit": said.get("units", ""), "recruits_by": "calendar_year"} | said
    if size := found.get("size"):
        _add_size(draft, size, said, described=part.find("StockSizeDescription") is not None)
    if recruits := found.get("recruits"):
        add_role(draft, "recruits", [recruits], said)
    if pressure := found.get("pressure"):
        undescribed = pressure.name if part.find("FishingPressureDescription") is None else "not described"
        meaning, unit = said.get("pressure_is", undescribed), said.get("pressure_unit", "per year")
        if _TRUE_F.fullmatch(fold(meaning)) and unit == "per year":
            add_role(draft, "fishing_mortality", [pressure], said)
        else:
            stated = meaning if unit == "per year" else f"{meaning}, {unit}"
            draft.set_aside(pressure.name, pressure.values, f"is not known to be a rate of F ({stated})")
    catches, landings = found.get("catches"), found.get("landings")
    if catch := catches or landings:
        add_role(draft, "catch", [catch], said)
    if catches and landings:
        draft.set_aside(landings.name, landings.values, "gives way to the total catch")
    elif landings:
        draft.notes.append("Catch is the landings: the source gives no total catch.")
    draft.left_out.append("Intervals, discards and any other columns.")


def _add_size(draft: Draft, size: NamedColumn, said: dict[str, str], described: bool) -> None:
    meaning = said.get("size_is", "" if described or fold(size.name) != "ssb" else "SSB")
    unit = said.get("ssb_unit")
    unit = "index" if unit and re.search("relative|ratio", fold(unit)) else unit
    if fold(meaning) in ("ssb", "stocksizessb") and unit in (None, *UNITS["ssb"][1]):
        draft.add("ssb", draft.keep("ssb", size.values), unit)
    elif re.search("index|indices", fold(meaning)):
        draft.add_index(meaning, size.values, unit)
        draft.notes.append(f"The stock size is not SSB but '{meaning}', and is used as an index of biomass.")
    else:
        draft.set_aside(size.name, size.values, f"is neither SSB by weight nor an index ({meaning or 'not described'})")


def _add_b_lim(draft: Draft, said: dict[str, str], has_series: bool) -> None:
    if "b_lim" not in said:
        return
    value = read_number(said["b_lim"], "point") or read_number(said["b_lim"], "comma")
    unit = draft.keys.get("ssb", {}).get("unit") if has_series else draft.unit("ssb", None)
    if value and value > 0 and unit and (not has_series or unit in units.TONNES):
        draft.keys["adopted"] = {"b_lim": {"value": value, "unit": unit, "reason": "The Blim that ICES lists."}}
    draft.left_out.append(
        "ICES's other reference points. Its Flim leads to Blim, and is not NAFO's F_lim, which is Fmsy."
    )
