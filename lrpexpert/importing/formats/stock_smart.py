"""NOAA's Stock SMART: its export, with stocks across and labels in the first rows, and its R package's long table."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing
from lrpexpert.importing.columns import IN_NUMBERS, NamedColumn, add_columns
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.forecasts import up_to
from lrpexpert.importing.names import counts_fish, recruit_age_in
from lrpexpert.importing.tables import naming_stock, report_reading, split
from lrpexpert.importing.uncertainty import scaled
from lrpexpert.stock import units
from lrpexpert.stock.tables.cells import fold, is_number, read_whole
from lrpexpert.stock.tables.grids import Row
from lrpexpert.stock.tables.table import DataTable, line_list

_LONG_COLUMNS = ("stockname", "year", "value", "metric", "description", "units")
_USED_LABELS = ("stockname", "assessmentyear", "assessmentid", "parameter", "description", "unit")
_TONNES_IN_A_POUND = 0.00045359237
_SCALES = {"": 1.0, "thousand": 1e3, "million": 1e6}
_COUNTS = {"": "individuals", "x1000": "thousands", "x1000000": "millions"}
_F = re.compile(r"\bf(bar|mult|full)?\b|mortality", re.IGNORECASE)
_NOT_F = re.compile(r"exploit|harvest|spr|ratio\b|relative|msy|/|catch|percent|%", re.IGNORECASE)


@dataclass(frozen=True)
class _Column:
    stock: str
    assessed: str  # the year of the assessment
    parameter: str
    description: str
    unit: str
    table: DataTable  # its rows
    year: int
    column: int
    assessment: str  # its ID


def _labelled(table: DataTable) -> dict[str, Row]:
    rows = [*table.above, table.header, *table.rows[:20]]
    return {fold(row.cell(0)).removesuffix("s"): row for row in rows if not is_number(row.cell(0))}


def is_stock_smart(table: DataTable) -> bool:
    """An export that has lost some labels counts too: as a plain table, its stocks would be mixed."""
    labels = _labelled(table).keys()
    labelled = bool(labels & {"stockname", "parameter"}) and len(labels & set(_USED_LABELS)) > 2
    parameters = [name for name in table.names() if name in ("Catch", "Fmort", "Recruitment", "Abundance")]
    stocks_across = bool(table.above) and len(parameters) > len(set(parameters)) > 1
    return labelled or stocks_across or _is_long(table)


def _is_long(table: DataTable) -> bool:
    return set(_LONG_COLUMNS) <= set(map(fold, table.names()))


def read_stock_smart(table: DataTable, options: Options) -> Iterator[Draft | InputError]:
    table.refuse_misfits()
    assessments: dict[tuple[str, str, str], list[_Column]] = {}
    for column in _long_columns(table) if _is_long(table) else _wide_columns(table):
        assessments.setdefault((column.stock, column.assessed, column.assessment), []).append(column)
    counts = Counter(stock for stock, _, _ in assessments)
    for (stock, assessed, assessment), columns in assessments.items():
        name = f"{stock} {assessed}".strip() if counts[stock] > 1 else stock
        if options.stocks and not any(fold(wanted) in fold(name) for wanted in options.stocks):
            yield Draft(name, "", options)  # the whole table is slow to read, and --stock needs only the other names
            continue
        details = [f"assessment of {assessed}" if assessed else "", f"ID {assessment}" if assessment else ""]
        draft = Draft(name, ", ".join(["NOAA Stock SMART", table.path.name, *filter(None, details)]), options)
        draft.assessed_in = read_whole(assessed)
        if draft.assessed_in is None:
            draft.doubt("it gives no year of assessment, so a forecast would be read as data.")
        try:
            series = [_named(draft, column) for column in columns]
            add_columns(draft, up_to(draft, series, draft.assessed_in), _said(columns))
        except InputError as error:
            yield naming_stock(error, name, len(assessments))
            continue
        report_reading(draft, table if _is_long(table) else replace(table, above=[]))
        yield draft


def _wide_columns(table: DataTable) -> Iterator[_Column]:
    labels = _labelled(table)
    labels.pop("", None)
    lacking = [name for name in ("Stock Name", "Parameter", "Description", "Unit") if fold(name) not in labels]
    if lacking:
        cause = f"is an export of Stock SMART, but no row starts with {listing(map(repr, lacking), 'or')}."
        raise InputError(cause, "Export it again, and keep all the rows above the data.", table.path)
    names = labels["stockname"]
    parameters = labels["parameter"]
    rows = [row for row in (*table.above, table.header, *table.rows) if row not in labels.values()]
    first = next((n for n in range(1, len(parameters.cells)) if fold(parameters.cell(n)) not in ("", "year")), 1)
    data = replace(table, header=parameters, rows=rows).keyed_by(first - 1)
    unused = [row.line for label, row in labels.items() if label not in _USED_LABELS]
    if unused:
        table.leave_out(f"the labels on {line_list(unused)}")

    def label(name: str, column: int) -> str:
        return labels[name].cell(column) if name in labels else ""

    owner = first
    for column in range(first, max(len(row.cells) for row in [parameters, *data.rows])):
        if not any(row.cell(column) for row in data.rows):
            continue
        if names.cell(column):  # a merged cell names the stock in its first column alone
            owner = column
        if not names.cell(owner) or not parameters.cell(column):
            raise table.error(parameters, f"column {column + 1} lacks its stock or parameter.", "Export it again.")
        described = parameters.cell(column), label("description", column), label("unit", column)
        assessed = label("assessmentyear", owner)
        assessment = label("assessmentid", owner)
        yield _Column(names.cell(owner), assessed, *described, data, first - 1, column, assessment)


def _long_columns(table: DataTable) -> Iterator[_Column]:
    place = {fold(name): column for column, name in reversed(list(enumerate(table.header.cells)))}
    absent = len(table.header.cells)  # a column past the last reads as empty
    keys = ("stockname", "assessmentyear", "metric", "description", "units", "assessmentid")
    table.leave_out("the columns that only describe the assessment")
    for labels, rows in split(table, [place.get(key, absent) for key in keys]).items():
        stock, assessed, parameter, description, unit, assessment = labels
        yield _Column(stock, assessed, parameter, description, unit, rows, place["year"], place["value"], assessment)


def _said(columns: list[_Column]) -> dict[str, str]:
    said = {"recruits_by": "calendar_year"}
    ages = [recruit_age_in(column.description) for column in columns if fold(column.parameter) == "recruitment"]
    if len(ages) == 1 and ages[0] is not None:
        said["recruit_age"] = str(ages[0])
    return said


def _named(draft: Draft, column: _Column) -> NamedColumn:
    rows = column.table.by_year(column.year)
    read = zip(rows, column.table.numbers(list(rows.values()), column.column), strict=True)
    values = {year: value for year, value in read if value is not None}
    name = column.parameter
    role = _role(column)
    unit, factor = _unit(column, role)
    what = f"'{column.description}' ({column.unit})"
    if role is None or (role in ("ssb", "catch") and column.unit and unit not in (*units.TONNES, "index")):
        return NamedColumn(name, values, why=f"is {what}, which is none of the series that are used")
    if role == "index" and counts_fish(column.description, column.unit):
        return NamedColumn(name, values, why=f"is {what}. It {IN_NUMBERS}")
    if values:
        draft.note(f"'{name}' is {what}" + ("." if factor == 1 else ", converted to tonnes."))
    return NamedColumn(name, scaled(values, factor), role=role, unit=unit)


def _role(column: _Column) -> str | None:
    parameter = fold(column.parameter)
    description = column.description.lower()
    if parameter == "catch":
        return "catch"
    if parameter == "recruitment":
        return "recruits"
    if parameter == "fmort":
        stated = f"{description} {column.unit}"
        return "fishing_mortality" if _F.search(stated) and not _NOT_F.search(stated) else None
    if re.search("msy|ratio\\b|relative|depletion|recruit", description):
        return None
    if parameter == "abundance" and re.search(r"spawn|\bmature|\bssb\b", description):
        return "ssb"
    if parameter == "index" or re.search("survey|index|cpue", description):
        return "index"
    return None


def _unit(column: _Column, role: str | None) -> tuple[str | None, float]:
    """The unit, and the factor that brings values to it."""
    plain = fold(column.unit)
    unit = units.standard_unit(column.unit) or None
    if role in ("index", "fishing_mortality"):
        return unit, 1.0
    if role == "ssb" and re.search("egg|larva|output|fecund|pup", fold(column.description) + plain):
        return "index", 1.0
    pounds = re.fullmatch("(thousand|million|)s?(?:of)?(?:pounds|lbs?)", plain)
    if pounds:
        return "t", _SCALES[pounds[1]] * _TONNES_IN_A_POUND
    count = re.fullmatch("(?:numbers?|recruits)(|x1000|x1000000)", plain)
    if count:
        return _COUNTS[count[1]], 1.0
    if role == "recruits" and unit not in (*units.INDIVIDUALS, *units.TONNES):
        return None, 1.0
    return unit, 1.0
