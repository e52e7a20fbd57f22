"""Each part of a record less its wording, so that a later release may word things better and still verify it.

The fields that are wording are named here. Any other field is compared, including one that is added later.
"""

from typing import Any

from lrpexpert.audit.mismatches import Percentage
from lrpexpert.record import Column, Layer, Limit, Panel, Record, Section, Step, Table

_WORDING_OF_STEPS = ("text", "meaning", "why_not", "details")
_WORDING_OF_LIMITS = ("title", "method_title", "interval_note", "reasons", "advice", "lines_to_add")
_WORDING_OF_ALTERNATIVES = {"label", "title", "cautions"}
# By the id of a section: the keys that hold sentences or titles, at any depth of its `values`.
_WORDING = {
    "compare": {"name", "reason", "doubts"},
    "retrospective": {"method"},
    "project": {"name", "objection"},
    "risk": {"objection"},
    "simulate": {"name", "objection"},
}
# Likewise, the keys and columns that hold a percentage but have no unit to say so.
_PERCENTAGES = {"retrospective": {"change"}}
# Lists that follow the order of the record's keys, which a JSON tool is free to change.
_UNORDERED = {"status": {"possible_zones"}}


def of_step(step: Step, only_stored: bool = False) -> dict[str, Any]:
    """With `only_stored`, a field that came after the record is left out, and not taken at its default."""
    left_out: dict[str, Any] = dict.fromkeys((*_WORDING_OF_STEPS, "checks"), True)
    left_out["sources"] = {"__all__": {"citation"}}
    content = step.model_dump(exclude=left_out, exclude_unset=only_stored)
    for place, check in enumerate(step.checks, 1):
        name = f"check {check.fact}"
        if name in content:
            name += f" ({place})"
        content[name] = check.model_dump(exclude={"text"}, exclude_unset=only_stored)
    content["number of checks"] = len(step.checks)
    return content


def of_limit(limit: Limit, only_stored: bool = False) -> dict[str, Any]:
    left_out: dict[str, Any] = dict.fromkeys(_WORDING_OF_LIMITS, True)
    left_out["alternatives"] = {"__all__": _WORDING_OF_ALTERNATIVES}
    return limit.model_dump(exclude=left_out, exclude_unset=only_stored)


def of_frame(record: Record, only_stored: bool = False) -> dict[str, Any]:
    """What stands around the results: the stock's name, the meeting's notes, the seed and the chart."""
    chart = []
    for row in record.chart:
        conditions = {condition.question: condition.value for condition in row.conditions}
        chart.append(row.model_dump(include={"rule", "branch", "limit", "go_to"}) | {"conditions": conditions})
    frame = record.model_dump(include={"stock", "notes", "trials"})
    if only_stored:
        frame |= record.model_dump(include={"stock", "trials"}, exclude_unset=True)
    return frame | {"rule set": record.rule_set.name, "seed": record.provenance.seed, "chart": chart}


def of_values(section: Section) -> dict[str, Any]:
    content: dict[str, Any] = _of_value(section.id, "", section.values)
    return content


def _of_value(section_id: str, key: str, value: Any) -> Any:
    if isinstance(value, dict):
        names = [name for name in value if name not in _WORDING.get(section_id, ())]
        return {name: _of_value(section_id, name, value[name]) for name in names}
    if isinstance(value, list) and key in _UNORDERED.get(section_id, ()):
        return sorted(value, key=str)
    if isinstance(value, list):
        return [_of_value(section_id, key, inner) for inner in value]
    if isinstance(value, float) and key in _PERCENTAGES.get(section_id, ()):
        return Percentage(value)
    return value


def of_rows(section_id: str, table: Table) -> list[dict[str, Any]]:
    rows = []
    for row in table.rows:
        cells = zip(table.columns, row, strict=False)  # a damaged row may be short
        rows.append({column.name: _of_cell(section_id, column, cell) for column, cell in cells})
    return rows


def _of_cell(section_id: str, column: Column, cell: Any) -> Any:
    """Text in a cell is a label for readers, unless it is a unit."""
    if isinstance(cell, str) and column.name != "unit":
        return None
    is_percentage = column.unit == "%" or column.name in _PERCENTAGES.get(section_id, ())
    if is_percentage and isinstance(cell, float):
        return Percentage(cell)
    return cell


def of_columns(table: Table, rows: list[dict[str, Any]]) -> dict[str, Any]:
    """Rows from `of_rows`, column by column, since a number's tolerance depends on its column."""
    content: dict[str, Any] = {}
    for column in table.columns:
        content[column.name] = [row[column.name] for row in rows if column.name in row]
        content[f"unit of {column.name}"] = column.unit
    return content


def of_layer(layer: Layer, panel: Panel, only_stored: bool = False) -> dict[str, Any]:
    content = layer.model_dump(exclude={"label", "texts", "emphasis"}, exclude_unset=only_stored)
    if panel.y_label.endswith("(%)"):
        for side in content.keys() & {"y", "y2", "low"}:
            content[side] = [None if value is None else Percentage(value) for value in content[side]]
    return content
