"""Tables from ICES's Stock Assessment Graphs. Their SSB and F columns hold whatever the descriptions say."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import year_ranges
from lrpexpert.importing.column_reader import ColumnReader
from lrpexpert.importing.columns import IN_NUMBERS, NamedColumn, add_role, adopt_b_lim, set_aside
from lrpexpert.importing.draft import ONLY_LANDINGS, UNITS, Draft, Options
from lrpexpert.importing.names import counts_fish
from lrpexpert.importing.syntax.markup import Element
from lrpexpert.importing.tables import (
    FACT_OF,
    facts,
    naming_stock,
    observed_rows,
    report_reading,
    split,
    stock_columns,
    year_column,
)
from lrpexpert.stock import units
from lrpexpert.stock.tables.cells import Stored, fold, is_missing, read_number, read_whole
from lrpexpert.stock.tables.grids import Row, within_limits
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
_TRUE_F = re.compile(r"(fishingpressure)?(mean)?(f|false|fbar|fishingmortality)?((ages?)?\d+)?")
_SSB = re.compile(r"\bssb\b|spawning[ -](stock )?biomass", re.IGNORECASE)
_NOT_A_WEIGHT = re.compile(r"/|msy|relative|ratio\b|index|indices", re.IGNORECASE)


def is_sag(table: DataTable) -> bool:
    names = set(map(fold, table.names()))
    marks = {"assessmentyear", "assessmentkey", "stocksize", "stocksizedescription", "recruitmentage"}
    return bool(names & {"fishstock", "stockkeylabel"} or (names & marks and "stockcode" in names))


def xml_table(root: Element, path: Path, options: Options) -> DataTable:
    """The upload form, or a reply of the web service, as a table: a row for each element that has a `Year`."""
    records = list(_records(root, {}, path))
    names = list(dict.fromkeys(name for _, record in records for name in record))
    if not {"stockcode", "fishstock", "stockkeylabel"} & set(map(fold, names)):
        cause = "is XML, but not that of ICES's Stock Assessment Graphs, with a StockCode and a Year in each record."
        raise InputError(cause, "Export the table by year as CSV.", path)
    rows = (Row(line, [record.get(name, "") for name in names]) for line, record in records)
    return DataTable(path, Row(root.line, names), list(within_limits(rows, path)), options.table, None, ["XML"])


def _records(element: Element, above: dict[str, str], path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    own: dict[str, str] = {}
    for child in element.children:
        text = child.text.strip()
        if child.children or not text:
            continue
        if own.get(child.tag, text) != text and (fold(child.tag) in FACT_OF or "Year" in own):
            raise InputError(
                f"'{child.tag}' is given twice.", "Correct the file, or export it again.", path, child.line
            )
        own[child.tag] = Stored(text) if re.fullmatch(r"[0-9]+\.[0-9]+", text) else text  # XML has decimal points
    if any(child.tag == "Year" for child in element.children) or element.tag == "Fish_Data":
        yield element.line, above | own
    for child in element.children:
        if child.children:
            yield from _records(child, above | own, path)


def read_sag(table: DataTable, options: Options, points: DataTable | None = None) -> Iterator[Draft | InputError]:
    """A draft for each assessment. `points` is SAG's table of reference points, which may also come alone."""
    year = year_column(table, options)
    parts = _assessments(table if year is None else table.keyed_by(year), options, _COMPONENTS)
    known = _assessments(points, options, _COMPONENTS[:1]) if points else {}
    reader = None if year is None else ColumnReader(table, year, lenient=len(parts) > 1)
    drafts = {}
    for labels, part in parts.items():
        try:
            part.refuse_misfits()
            said = (facts(known[labels[:2]]) if labels[:2] in known else {}) | facts(part)
            draft = _new_draft(labels[0], said, table.path, options)
            if reader:
                _add_series(draft, reader, part, said)
            _add_reference_points(draft, said, has_series=reader is not None)
            report_reading(draft, table)
            drafts[labels] = draft
        except InputError as error:
            yield naming_stock(error, labels[0], len(parts))
    _tell_apart(drafts)
    yield from drafts.values()


def _new_draft(code: str, said: dict[str, str], path: Path, options: Options) -> Draft:
    name, source = code, f"ICES Stock Assessment Graphs, {path.name}"
    if "assessment_year" in said:
        name += f" {said['assessment_year']}"
    if said.get("purpose", "Advice") != "Advice":
        name += f" {said['purpose']}"
    if "assessment_key" in said:
        source += f", assessment key {said['assessment_key']}"
    draft = Draft(name, source, options)
    draft.honour("year", "stock")
    return draft


def _tell_apart(drafts: dict[tuple[str, ...], Draft]) -> None:
    """Assessments of one stock and year take into their names whatever differs between them."""
    counts = Counter(draft.name for draft in drafts.values())
    for name in [name for name, count in counts.items() if count > 1]:
        twins = {labels: draft for labels, draft in drafts.items() if draft.name == name}
        differing = [n for n, values in enumerate(zip(*twins, strict=True)) if len(set(values)) > 1]
        for labels, draft in twins.items():
            draft.name += f" ({', '.join(labels[n] for n in differing)})"


def _assessments(table: DataTable, options: Options, components: tuple[str, ...]) -> dict[tuple[str, ...], DataTable]:
    codes = stock_columns(table, options)
    columns = [*codes[:1], *(table.find(name) for name in components), *codes[1:]]
    if not codes:
        raise InputError("has no column of stock codes.", "Name it with --column stock=NAME.", table.path)
    return split(table, [column for column in columns if column is not None])


def _add_series(draft: Draft, reader: ColumnReader, part: DataTable, said: dict[str, str]) -> None:
    rows = _without_forecast(draft, observed_rows(draft, part, reader.year), said)
    stated_level = re.search(r"(\d\d) ?%", said.get("interval_is", ""))
    reader.level = int(stated_level[1]) / 100 if stated_level else 0.95
    places = {key: part.find(*names) for key, names in _COLUMNS.items()}
    found: dict[str, NamedColumn | None] = {}
    for key, place in places.items():
        if place is not None:
            found[key] = reader.read(draft, rows, place, needed=key != "landings" or not found.get("catches"))
    said = {"catch_unit": said.get("units", ""), "recruits_by": "calendar_year"} | said
    if size := found.get("size"):
        _add_size(draft, size, said, described=part.find("StockSizeDescription") is not None)
    if recruits := found.get("recruits"):
        _add_recruits(draft, recruits, said)
    if pressure := found.get("pressure"):
        _add_pressure(draft, pressure, said, described=part.find("FishingPressureDescription") is not None)
    catches, landings = found.get("catches"), found.get("landings")
    if catch := catches or landings:
        add_role(draft, "catch", [catch], said)
    if catches and landings:
        draft.set_aside(landings.name, landings.values, "gives way to the total catch")
    elif landings:
        draft.note(ONLY_LANDINGS)
    _other_columns(draft, reader, rows, {reader.year, *places.values()})


def _without_forecast(draft: Draft, rows: dict[int, Row], said: dict[str, str]) -> dict[int, Row]:
    assessed = read_whole(said.get("assessment_year", ""))
    draft.assessed_in = assessed
    if assessed is None:
        return rows
    if later := [year for year in rows if year > assessed]:
        draft.note(f"Rows after the year of the assessment are a forecast, and were left out: {year_ranges(later)}.")
    return {year: row for year, row in rows.items() if year <= assessed}


def _other_columns(draft: Draft, reader: ColumnReader, rows: dict[int, Row], used: set[int | None]) -> None:
    """Keep those that --column names, and report the others that vary by year."""
    others = []
    for column, name in enumerate(reader.whole.header.cells):
        cells = {row.cell(column) for row in rows.values()}
        if column in used or fold(name) in FACT_OF or all(map(is_missing, cells)):
            continue
        if draft.options.chooses(name) and (found := reader.read(draft, rows, column, needed=False)):
            draft.set_aside(name, found.values, "is not one of SAG's series")
        elif len(cells) > 1 and column in reader.errors:
            draft.error_headings.append(name)
        elif len(cells) > 1:
            others.append(name or str(column + 1))
    listed = f"The columns {', '.join(others)}, and any" if others else "Any columns"
    draft.left_out.append(f"{listed} that only describe the assessment.")


def _add_size(draft: Draft, size: NamedColumn, said: dict[str, str], described: bool) -> None:
    meaning = said.get("size_is", "" if described else "SSB")
    unit = said.get("ssb_unit")
    if unit and re.search("relative|ratio", fold(unit)):
        unit = "index"
    elif unit and fold(unit) == "selectunits":  # the form's own prompt
        unit = None
    if _SSB.search(meaning) and not _NOT_A_WEIGHT.search(meaning) and unit in (None, *UNITS["ssb"][1]):
        add_role(draft, "ssb", [size], said | {"ssb_unit": unit or ""})
    elif re.search("index|indices", fold(meaning)) and "recruit" not in fold(meaning):
        if counts_fish(meaning, unit or ""):
            set_aside(draft, size, f"('{meaning}') {IN_NUMBERS}")
            return
        draft.add_index(meaning, size.values, unit, size.error)
        draft.headings[draft.keys["indices"][-1]["column"]] = size.name
        draft.note(f"The stock size is not SSB but '{meaning}', and is used as an index of biomass.")
    else:
        set_aside(draft, size, f"is neither SSB by weight nor an index ({meaning or 'not described'})")


def _add_recruits(draft: Draft, recruits: NamedColumn, said: dict[str, str]) -> None:
    unit = said.get("recruits_unit", "")
    if re.search("relative|ratio|index", fold(unit)):
        unit = "index"
    elif unit not in units.INDIVIDUALS and unit not in units.TONNES:
        # 'Number of individuals' is also written over numbers in thousands.
        if unit:
            draft.left_out.append(f"The unit of recruits, '{unit}', which does not say their scale.")
        unit = ""
    add_role(draft, "recruits", [recruits], said | {"recruits_unit": unit})


def _add_pressure(draft: Draft, pressure: NamedColumn, said: dict[str, str], described: bool) -> None:
    meaning = said.get("pressure_is", "not described" if described else "F")
    unit = said.get("pressure_unit", "per year")
    names_f = _TRUE_F.fullmatch(fold(meaning)) and fold(meaning) != "fishingpressure"
    if names_f and unit in ("per year", "F"):
        add_role(draft, "fishing_mortality", [pressure], said)
    else:
        stated = meaning if unit == "per year" else f"{meaning}, {unit}"
        set_aside(draft, pressure, f"is not known to be a rate of F ({stated})")


def _point(said: dict[str, str], fact: str) -> float | None:
    text = said.get(fact, "")
    return read_number(text, "point") or read_number(text, "comma")


def _add_reference_points(draft: Draft, said: dict[str, str], has_series: bool) -> None:
    if "fishing_mortality" in draft.keys or not has_series:
        draft.offer_estimate("sr_fmsy", _point(said, "f_msy"), "The Fmsy that ICES lists")
    if "ssb" in draft.keys:
        draft.offer_bmsy(_point(said, "b_msy"), "The Bmsy that ICES lists")
    if "b_lim" not in said:
        return
    value = _point(said, "b_lim")
    if has_series:
        adopt_b_lim(draft, value, "ICES")
    elif value and value > 0:
        unit = draft.unit("ssb", None)
        draft.keys["adopted"] = {"b_lim": {"value": value, "unit": unit, "reason": "The Blim that ICES lists."}}
    draft.left_out.append(
        "ICES's other reference points. Its Flim leads to Blim, and is not NAFO's F_lim, which is Fmsy."
    )
