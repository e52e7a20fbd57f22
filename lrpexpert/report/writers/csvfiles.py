"""Tidy CSV files for R and Excel: one row a case, one column a variable, and numbers in full."""

import csv
from collections.abc import Iterable, Sequence
from io import StringIO

from lrpexpert.common.text import csv_text
from lrpexpert.record import Column, Limit, Record, Section
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.record.exhibits import REJECTED
from lrpexpert.report.document import file_name

_OF_LIMIT = ("status", "value", "unit", "measure", "method", "branch", "rule")
_OF_INTERVAL = ("level", "lower", "upper")
_OF_ADOPTED = ("value", "unit", "reason")
_OF_ALTERNATIVE = ("rules", "method", "title", "value", "unit", "measure", "ratio", "year", "provisional")
_OF_STEP = ("step", "kind", "id", "limit", "value", "origin", "outcome", "against_evidence", "text", "reason")
LIMIT_COLUMNS = (
    *_OF_LIMIT,
    *(f"interval_{name}" for name in _OF_INTERVAL),
    *(f"adopted_{name}" for name in _OF_ADOPTED),
)
# These come last in a row, so that the columns of release 1.0.0 keep their places.
IN_FORCE_COLUMNS = (
    *(f"in_force_{name}" for name in ("value", "unit", "measure", "origin")),
    "adopted_source",
    *(f"previous_{name}" for name in ("value", "unit", "measure", "source")),
    "poorly_known",
)


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    return csv_text(value) if isinstance(value, str) else value


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    stream = StringIO()
    csv.writer(stream, lineterminator="\n").writerows([_cell(value) for value in row] for row in (header, *rows))
    text = stream.getvalue()
    # Excel needs the byte-order mark to read accents; older R takes it for part of the first name.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def limit_cells(limit: Limit | None) -> list[object]:
    parts = ((limit, _OF_LIMIT), (limit and limit.interval, _OF_INTERVAL), (limit and limit.adopted, _OF_ADOPTED))
    return [getattr(part, name, None) for part, names in parts for name in names]


def in_force_cells(limit: Limit | None) -> list[object]:
    if limit is None:
        return [None] * len(IN_FORCE_COLUMNS)
    # From `adopted` and not `in_force`, which older records lack.
    leading = limit.adopted or limit.in_force or limit
    origin = "adopted" if limit.adopted else getattr(leading, "origin", "rules")
    cells: list[object] = (
        [None] * 4 if leading.value is None else [leading.value, leading.unit, leading.measure, origin]
    )
    previous = [getattr(limit.previous, name, None) for name in ("value", "unit", "measure", "source")]
    return [*cells, getattr(limit.adopted, "source", None), *previous, limit.poorly_known]


def of_sections(sections: Iterable[Section], folder: str) -> dict[str, bytes]:
    """Each table, and `columns.csv`, which gives every column's meaning and unit."""
    files, glossary, taken = {}, [], {"columns", "trace"}
    for section in sections:
        for found in section.tables:
            name = file_name(f"{section.id}-{found.id}" if found.id in taken else found.id, taken)
            taken.add(name)
            columns, rows = found.columns, found.rows
            if found.caption.startswith(REJECTED):  # a CSV file has no caption
                columns = [*columns, Column(name="warning", label=found.caption)]
                rows = [[*row, REJECTED] for row in rows]
            files[f"{folder}/{name}.csv"] = table([column.name for column in columns], rows)
            glossary += [(f"{name}.csv", column.name, column.label, column.unit) for column in columns]
    if glossary:
        files[f"{folder}/columns.csv"] = table(("file", "column", "meaning", "unit"), glossary)
    return files


def of_record(record: Record, sections: Iterable[Section], stem: str) -> dict[str, bytes]:
    limits = [
        [record.stock.name, key, *limit_cells(record.limits[key]), *in_force_cells(record.limits[key])]
        for key in LIMIT_NAMES
    ]
    points = [[key, *limit_cells(point), *in_force_cells(point)] for key, point in record.points.items()]
    others = [
        [key, *(getattr(it, name) for name in _OF_ALTERNATIVE)]
        for key in LIMIT_NAMES
        for it in record.limits[key].alternatives
    ]
    further = {
        "points": (("point", *LIMIT_COLUMNS, *IN_FORCE_COLUMNS), points),
        "alternatives_to_limits": (("limit", *_OF_ALTERNATIVE), others),
    }
    steps = [
        [
            *(getattr(step, name) for name in _OF_STEP),
            " ".join(map(str, step.rests_on)),
            " | ".join(source.citation for source in step.sources),
        ]
        for step in record.trace
    ]
    return {
        f"{stem}.csv": table(("stock", "limit", *LIMIT_COLUMNS, *IN_FORCE_COLUMNS), limits),
        f"{stem}/trace.csv": table((*_OF_STEP, "rests_on", "sources"), steps),
        **{f"{stem}/{name}.csv": table(*content) for name, content in further.items() if content[1]},
        **of_sections(sections, stem),
    }
