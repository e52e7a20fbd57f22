"""The section's table of reference points."""

from typing import NamedTuple

from lrpexpert.common.text import COUNTS, number, percent
from lrpexpert.record import Interval, Limit, Record
from lrpexpert.record.consultation import limit_name
from lrpexpert.report.in_force import as_decided, is_the_rules_value, value_in_force, value_text
from lrpexpert.report.section.sentences import interval_ends, known_interval
from lrpexpert.report.section.templates import Wording
from lrpexpert.report.status import status_values, stock_ratio
from lrpexpert.report.typesetting import Text, typeset
from lrpexpert.report.wording import B_FIRST, NOTHING, change_from_previous


class PointsTable(NamedTuple):
    caption: str
    header: list[str]
    rows: list[list[Text]]


def points_table(record: Record, wording: Wording) -> PointsTable:
    """A column with nothing in it is left out."""
    limits = {key: record.limits[key] for key in B_FIRST} | record.points
    columns = {
        "column_point": [typeset(limit_name(key, limit)) for key, limit in limits.items()],
        "column_value": [_value(limit, wording) for limit in limits.values()],
        "column_interval": [_interval(limit, wording) for limit in limits.values()],
        "column_previous": [_previous(limit) for limit in limits.values()],
        "column_ratio": [_ratio(record, key) for key in limits],
    }
    intervals = [_interval_in_force(limit) for limit in limits.values()]
    levels = [percent(interval.level) for interval in intervals if interval]
    level = levels[0] if levels else ""
    header = []
    rows: list[list[Text]] = [[] for _ in limits]
    for name, cells in columns.items():
        if not any(cells):
            continue
        heading = wording.sentences[name] or ""
        header.append(heading.replace("{level}", level))
        for row, cell in zip(rows, cells, strict=True):
            row.append(cell or typeset(NOTHING))
    return PointsTable(wording.sentences["table"] or "", header, rows)


def _value(limit: Limit, wording: Wording) -> Text:
    if value_in_force(limit) is None:
        return wording.say("not_determined")
    return typeset(value_text(limit))


def _interval_in_force(limit: Limit) -> Interval | None:
    if limit.adopted:
        return limit.adopted.interval
    return known_interval(limit) if is_the_rules_value(limit) else None


def _interval(limit: Limit, wording: Wording) -> Text:
    interval = _interval_in_force(limit)
    if interval is None:
        return ()
    # The column of values gives the unit, but not the scale of a number of fish.
    unit = limit.unit if limit.unit in COUNTS else None
    ends = interval_ends(wording, interval.lower, interval.upper, unit)
    if interval.leaves_out:
        return ends + wording.say("leaving_out", what=interval.leaves_out)
    return ends


def _previous(limit: Limit) -> Text:
    if limit.previous is None:
        return ()
    text = as_decided(limit.previous)
    change, _ = change_from_previous(limit)
    if change == "unlike" and limit.previous.measure:
        text += f" ({limit.previous.measure})"
    return typeset(text)


def _ratio(record: Record, key: str) -> Text:
    latest = stock_ratio(record, key)
    if latest:
        return typeset(number(latest.ratio))
    point = status_values(record).get("points", {}).get(key, {})
    if point.get("ratio") is None:
        return ()
    return typeset(number(point["ratio"]))
