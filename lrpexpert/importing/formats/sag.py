"""Tables from ICES's Stock Assessment Graphs. Their SSB and F columns hold whatever the descriptions say."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.importing.column_reader import ColumnReader
from lrpexpert.importing.columns import IN_NUMBERS, NamedColumn, add_columns
from lrpexpert.importing.draft import UNITS, Draft, Options
from lrpexpert.importing.facts import FACT_OF, adopt_b_lim, facts, reference_points
from lrpexpert.importing.forecasts import observed_rows, up_to
from lrpexpert.importing.names import counts_fish
from lrpexpert.importing.syntax.markup import Element
from lrpexpert.importing.tables import naming_stock, report_reading, split, stock_columns, year_column
from lrpexpert.stock import units
from lrpexpert.stock.tables.cells import Stored, fold, is_missing, read_whole
from lrpexpert.stock.tables.grids import Row, within_limits
from lrpexpert.stock.tables.table import DataTable

_COMPONENTS = ("AssessmentYear", "Purpose", "StockSizeDescription", "AssessmentKey", "AssessmentComponent")
_COLUMNS = {
    "ssb": ("SSB", "StockSize"),
    "recruits": ("Recruitment",),
    "fishing_mortality": ("F", "FishingPressure"),
    "catch": ("Catches",),
    "landings": ("Landings",),
}
# R turns a column of 'F' into FALSE.
_TRUE_F = re.compile(r"(fishingpressure)?(mean)?(f|false|fbar|fishingmortality)?((ages?)?\d+)?")
_SSB = re.compile(r"\bssb\b|spawning[ -](stock )?biomass", re.IGNORECASE)
_NOT_A_WEIGHT = re.compile(r"/|msy|relative|ratio\b|index|indices", re.IGNORECASE)
_OTHER_POINTS = "ICES's other reference points. Its Flim leads to Blim, and is not NAFO's F_lim, which is Fmsy."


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
            else:
                _add_limit_alone(draft, said)
            report_reading(draft, table)
            drafts[labels] = draft
        except InputError as error:
            yield naming_stock(error, labels[0], len(parts))
    _tell_apart(drafts)
    yield from drafts.values()


def _new_draft(code: str, said: dict[str, str], path: Path, options: Options) -> Draft:
    name = code
    source = f"ICES Stock Assessment Graphs, {path.name}"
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
    rows = observed_rows(draft, part, reader.year)
    reader.level = draft.options.interval_level or 0.95
    if "interval_is" in said:
        reader.level = _level(said["interval_is"])
    # Where the table describes its columns, one that it leaves undescribed could be anything.
    size_is = said.get("size_is", "SSB" if part.find("StockSizeDescription") is None else "not described")
    pressure_is = said.get("pressure_is", "F" if part.find("FishingPressureDescription") is None else "not described")
    places = {role: part.find(*names) for role, names in _COLUMNS.items()}
    series: dict[str, NamedColumn] = {}
    for role, place in places.items():
        needed = role != "landings" or "catch" not in series
        column = None if place is None else reader.read(draft, rows, place, needed)
        if column is None:
            continue
        column = replace(column, role=role)
        if role == "ssb":
            series[role] = _size(draft, column, size_is, said.get("ssb_unit", ""))
        elif role == "recruits":
            series[role] = replace(column, unit=_unit_of_recruits(draft, said.get("recruits_unit", "")))
        elif role == "fishing_mortality":
            series[role] = _pressure(column, pressure_is, said.get("pressure_unit", "per year"))
        else:
            series[role] = replace(column, unit=said.get("catch_unit") or said.get("units"))
    columns = [*series.values(), *_other_columns(draft, reader, rows, {reader.year, *places.values()})]
    draft.assessed_in = read_whole(said.get("assessment_year", ""))
    described = {fact: text for fact, text in said.items() if not fact.endswith("_unit")}
    add_columns(draft, up_to(draft, columns, draft.assessed_in), described | {"recruits_by": "calendar_year"})
    _add_reference_points(draft, said, {role for role, column in series.items() if _is_in_use(draft, column, role)})


def _level(definition: str) -> float | None:
    """From free text such as `90%`, `5%-95%` or `2*sd`. None where that does not say, as with `se`."""
    numbers = sorted(map(float, re.findall(r"\d+(?:\.\d+)?", definition)))
    if len(numbers) == 2 and sum(numbers) == 100 and numbers[0] <= 25:
        return (numbers[1] - numbers[0]) / 100
    if numbers in ([2], [1.96], [0.95]):
        return 0.95
    return next((number / 100 for number in numbers if 50 <= number <= 99), None)


def _other_columns(
    draft: Draft, reader: ColumnReader, rows: dict[int, Row], used: set[int | None]
) -> list[NamedColumn]:
    """Those that --column names. The others that vary by year are reported."""
    chosen = []
    others = []
    for column, name in enumerate(reader.whole.header.cells):
        cells = {row.cell(column) for row in rows.values()}
        if column in used or fold(name) in FACT_OF or all(map(is_missing, cells)):
            continue
        if draft.options.chooses(name):
            chosen.append(reader.read(draft, rows, column, needed=False))
        elif len(cells) > 1 and column in reader.errors:
            draft.error_headings.append(name)
        elif len(cells) > 1:
            others.append(name or str(column + 1))
    listed = f"The columns {', '.join(others)}, and any" if others else "Any columns"
    draft.left_out.append(f"{listed} that only describe the assessment.")
    return [column for column in chosen if column]


def _size(draft: Draft, size: NamedColumn, meaning: str, unit: str) -> NamedColumn:
    if re.search("relative|ratio", fold(unit)):
        unit = "index"
    elif fold(unit) == "selectunits":  # the form's own prompt
        unit = ""
    if _SSB.search(meaning) and not _NOT_A_WEIGHT.search(meaning) and unit in ("", *UNITS["ssb"][1]):
        return replace(size, unit=unit)
    if not re.search("index|indices", fold(meaning)) or "recruit" in fold(meaning):
        return replace(size, why=f"is neither SSB by weight nor an index ({meaning})")
    if counts_fish(meaning, unit):
        return replace(size, why=f"('{meaning}') {IN_NUMBERS}")
    draft.note(f"The stock size is not SSB but '{meaning}', and is used as an index of biomass.")
    return replace(size, name=meaning, part_of=size.name, role="index", unit=unit)


def _unit_of_recruits(draft: Draft, unit: str) -> str | None:
    if re.search("relative|ratio|index", fold(unit)):
        return "index"
    if unit in (*units.INDIVIDUALS, *units.TONNES):
        return unit
    if unit:  # 'Number of individuals' is also written over numbers in thousands
        draft.left_out.append(f"The unit of recruits, '{unit}', which does not say their scale.")
    return None


def _pressure(pressure: NamedColumn, meaning: str, unit: str) -> NamedColumn:
    if _TRUE_F.fullmatch(fold(meaning)) and fold(meaning) != "fishingpressure" and unit in ("per year", "F"):
        return pressure
    stated = meaning if unit == "per year" else f"{meaning}, {unit}"
    return replace(pressure, why=f"is not known to be a rate of F ({stated})")


def _is_in_use(draft: Draft, column: NamedColumn, role: str) -> bool:
    """As ICES describes it, and not through --column."""
    return column.own_role() == role and draft.headings.get(draft.keys.get(role, {}).get("column")) == column.name


def _add_reference_points(draft: Draft, said: dict[str, str], in_use: set[str]) -> None:
    """Each is on the scale of one of ICES's own series, and means nothing beside another."""
    points = reference_points(draft, said)
    if "fishing_mortality" in in_use:
        draft.offer_estimate("sr_fmsy", points.get("f_msy"), "The Fmsy that ICES lists")
    if "ssb" in in_use:
        draft.report_ssb_at_msy(points.get("b_msy"))
        adopt_b_lim(draft, points.get("b_lim"), "ICES")
    elif "b_lim" in points:
        draft.left_out.append("The Blim that ICES lists, since there is no SSB by weight to compare it with.")
    if "b_lim" in points:
        draft.left_out.append(_OTHER_POINTS)


def _add_limit_alone(draft: Draft, said: dict[str, str]) -> None:
    """From a table of reference points that comes without its summary."""
    points = reference_points(draft, said)
    draft.offer_estimate("sr_fmsy", points.get("f_msy"), "The Fmsy that ICES lists")
    if "b_lim" in points:
        b_lim = {
            "value": points["b_lim"],
            "unit": draft.unit("ssb", None),
            "reason": "This is the Blim that ICES lists.",
        }
        draft.keys["adopted"] = {"b_lim": b_lim}
        draft.left_out.append(_OTHER_POINTS)
