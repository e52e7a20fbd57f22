"""Tidy CSV files for R and Excel: one row a case, one column a variable, and numbers in full."""

import csv
from collections.abc import Iterable, Mapping, Sequence
from io import StringIO

from lrpexpert.common.text import csv_text
from lrpexpert.record import Column, Limit, Record, Section, Table
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.record.exhibits import REJECTED, Scalar
from lrpexpert.report.document import file_name
from lrpexpert.report.in_force import value_in_force

# The fields of each part of the record that have columns.
_OF_LIMIT = ("status", "value", "unit", "measure", "method", "branch", "rule")
_OF_INTERVAL = ("level", "lower", "upper")
_OF_IN_FORCE = ("value", "unit", "measure", "origin")
_OF_PREVIOUS = ("value", "unit", "measure", "source")
_OF_ALTERNATIVE = ("rules", "method", "title", "value", "unit", "measure", "ratio", "year", "provisional")
_OF_STEP = ("step", "kind", "id", "limit", "value", "origin", "outcome", "against_evidence", "text", "reason")

LIMIT_COLUMNS = (
    *_OF_LIMIT,
    *(f"interval_{name}" for name in _OF_INTERVAL),
    "adopted_value",
    "adopted_unit",
    "adopted_reason",
)
# These come last in a row, so that the columns of release 1.0.0 keep their places.
IN_FORCE_COLUMNS = (
    *(f"in_force_{name}" for name in _OF_IN_FORCE),
    "adopted_source",
    *(f"previous_{name}" for name in _OF_PREVIOUS),
    "poorly_known",
)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    stream = StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    for row in (header, *rows):
        writer.writerow([_cell(value) for value in row])
    text = stream.getvalue()
    if text.isascii():
        return text.encode("ascii")
    # Excel needs the byte-order mark to read accents; older R takes it for part of the first name.
    return text.encode("utf-8-sig")


def table_by_name(header: Sequence[str], rows: Iterable[Mapping[str, object]]) -> bytes:
    """Each row gives its cells by the name of the column. One that it lacks is empty."""
    in_order = []
    for row in rows:
        in_order.append([row.get(name) for name in header])
    return table(header, in_order)


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, str):
        return csv_text(value)
    return value


def _cells(part: object, fields: Sequence[str], prefix: str = "") -> dict[str, object]:
    if part is None:
        return {}
    return {prefix + name: getattr(part, name) for name in fields}


def limit_cells(limit: Limit) -> dict[str, object]:
    """For LIMIT_COLUMNS and IN_FORCE_COLUMNS."""
    cells = _cells(limit, (*_OF_LIMIT, "poorly_known"))
    cells |= _cells(limit.interval, _OF_INTERVAL, "interval_")
    cells |= _cells(limit.adopted, ("value", "unit", "reason", "source"), "adopted_")
    cells |= _cells(value_in_force(limit), _OF_IN_FORCE, "in_force_")
    cells |= _cells(limit.previous, _OF_PREVIOUS, "previous_")
    return cells


def of_sections(sections: Iterable[Section], folder: str) -> dict[str, bytes]:
    """Each table, and `columns.csv`, which gives every column's meaning and unit."""
    files = {}
    glossary = []
    taken = {"columns", "trace"}
    for section in sections:
        for exhibit in section.tables:
            wanted = exhibit.id
            if wanted in taken:
                wanted = f"{section.id}-{wanted}"
            name = file_name(wanted, taken)
            taken.add(name)
            columns = exhibit.columns
            rows = exhibit.rows
            if exhibit.id == "nafodown":
                rows = _to_the_last_with_both(exhibit)
            if exhibit.caption.startswith(REJECTED):  # a CSV file has no caption
                columns = [*columns, Column(name="warning", label=exhibit.caption)]
                rows = [[*row, REJECTED] for row in rows]
            files[f"{folder}/{name}.csv"] = table([column.name for column in columns], rows)
            glossary += [(f"{name}.csv", column.name, column.label, column.unit) for column in columns]
    if glossary:
        files[f"{folder}/columns.csv"] = table(("file", "column", "meaning", "unit"), glossary)
    return files


def _to_the_last_with_both(trends: Table) -> list[list[Scalar]]:
    """NAFOdown draws the latest point, and both its intervals, from the last row."""
    both = [place for place, column in enumerate(trends.columns) if column.name in ("Btrend", "Ftrend")]
    for count in range(len(trends.rows), 0, -1):
        if all(trends.rows[count - 1][place] is not None for place in both):
            return trends.rows[:count]
    return trends.rows


def of_record(record: Record, sections: Iterable[Section], stem: str) -> dict[str, bytes]:
    files = {f"{stem}.csv": _limits(record), f"{stem}/trace.csv": _trace(record)}
    if record.points:
        files[f"{stem}/points.csv"] = _points(record)
    if any(limit.alternatives for limit in record.limits.values()):
        files[f"{stem}/alternatives_to_limits.csv"] = _alternatives(record)
    return files | of_sections(sections, stem)


def _limits(record: Record) -> bytes:
    rows = []
    for key in LIMIT_NAMES:
        rows.append({"stock": record.stock.name, "limit": key, **limit_cells(record.limits[key])})
    return table_by_name(("stock", "limit", *LIMIT_COLUMNS, *IN_FORCE_COLUMNS), rows)


def _points(record: Record) -> bytes:
    rows = [{"point": key, **limit_cells(point)} for key, point in record.points.items()]
    return table_by_name(("point", *LIMIT_COLUMNS, *IN_FORCE_COLUMNS), rows)


def _alternatives(record: Record) -> bytes:
    rows = []
    for key in LIMIT_NAMES:
        for alternative in record.limits[key].alternatives:
            interval = _cells(alternative.interval, _OF_INTERVAL, "interval_")
            rows.append({"limit": key, **_cells(alternative, _OF_ALTERNATIVE), **interval})
    interval_columns = [f"interval_{name}" for name in _OF_INTERVAL]
    return table_by_name(("limit", *_OF_ALTERNATIVE, *interval_columns), rows)


def _trace(record: Record) -> bytes:
    rows = []
    for step in record.trace:
        row = _cells(step, _OF_STEP)
        row["rests_on"] = " ".join(str(number) for number in step.rests_on)
        row["sources"] = " | ".join(source.citation for source in step.sources)
        rows.append(row)
    return table_by_name((*_OF_STEP, "rests_on", "sources"), rows)
