"""Each part of a record less its wording, so that a later release may word things better and still verify it.

The fields that are wording are named here. Any other field is compared, including one that is added later.
"""

from typing import Any

from lrpexpert.audit.mismatches import Percentage
from lrpexpert.record import Layer, Limit, Panel, Record, Section, Step, Table

# Records of release 1.0.0 lack these.
_ADDED_TO_LIMITS = {
    "interval_given_model",
    "poorly_known",
    "in_force",
    "previous",
    "over_previous",
    "alternatives",
    "ages",
}
_ADDED_TO_ADOPTED = {"measure", "source"}
_WORDING_OF_LIMITS = ("title", "method_title", "interval_note", "reasons", "advice", "lines_to_add")
_OF_SOURCES = {"__all__": {"citation"}}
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


def of_step(step: Step) -> dict[str, Any]:
    content = step.model_dump(
        exclude={
            "text": True,
            "meaning": True,
            "why_not": True,
            "details": True,
            "checks": True,
            "sources": _OF_SOURCES,
        }
    )
    for place, check in enumerate(step.checks):
        name = f"check {check.fact}"
        if name in content:
            name += f" ({place + 1})"
        content[name] = check.model_dump(exclude={"text"})
    content["number of checks"] = len(step.checks)
    return content


def of_limit(limit: Limit) -> dict[str, Any]:
    left_out: dict[str, Any] = dict.fromkeys(_WORDING_OF_LIMITS, True)
    left_out["alternatives"] = {"__all__": {"label", "title", "cautions"}}
    left_out |= dict.fromkeys(_ADDED_TO_LIMITS - limit.model_fields_set, True)
    if limit.adopted:
        left_out["adopted"] = _ADDED_TO_ADOPTED - limit.adopted.model_fields_set
    return limit.model_dump(exclude=left_out)


def of_frame(record: Record) -> dict[str, Any]:
    """What stands around the results: the stock's name, the meeting's notes, the seed and the chart."""
    chart = [
        row.model_dump(include={"rule", "branch", "limit", "go_to"})
        | {"conditions": {condition.question: condition.value for condition in row.conditions}}
        for row in record.chart
    ]
    frame = {"rule set": record.rule_set.name, "seed": record.provenance.seed, "chart": chart}
    return record.model_dump(include={"stock", "notes", "trials"}) | frame


def of_section(section: Section) -> dict[str, Any]:
    content: dict[str, Any] = _of_values(section.id, section.values)
    return content | {f"table {table.id}": _of_table(section.id, table) for table in section.tables}


def _of_values(section_id: str, value: Any, key: str = "") -> Any:
    if isinstance(value, dict):
        wording = _WORDING.get(section_id, ())
        return {name: _of_values(section_id, inner, name) for name, inner in value.items() if name not in wording}
    if isinstance(value, list) and key in _UNORDERED.get(section_id, ()):
        return sorted(value, key=str)
    if isinstance(value, list):
        return [_of_values(section_id, inner, key) for inner in value]
    if isinstance(value, float) and key in _PERCENTAGES.get(section_id, ()):
        return Percentage(value)
    return value


def _of_table(section_id: str, table: Table) -> dict[str, Any]:
    """Column by column. Text in a cell is a label for readers, unless it is a unit."""
    content: dict[str, Any] = {}
    for at, column in enumerate(table.columns):
        cells = [row[at] for row in table.rows if at < len(row)]
        if column.name != "unit":
            cells = [None if isinstance(cell, str) else cell for cell in cells]
        if column.unit == "%" or column.name in _PERCENTAGES.get(section_id, ()):
            cells = [Percentage(cell) if isinstance(cell, float) else cell for cell in cells]
        content |= {column.name: cells, f"unit of {column.name}": column.unit}
    return content


def of_layer(layer: Layer, panel: Panel) -> dict[str, Any]:
    content = layer.model_dump(exclude={"label", "texts", "emphasis"})
    for side in ("y", "y2", "low") if panel.y_label.endswith("(%)") else ():
        content[side] = [value if value is None else Percentage(value) for value in content[side]]
    return content
