"""Where two results differ. Values are compared and sentences are not, so that better wording changes nothing."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from lrpexpert.common.text import show
from lrpexpert.record import Limit, Section, Step

# Optimisers stop at slightly different places on different processors. Reports print three figures.
TOLERANCE = 1e-4
_ZERO = 1e-9
# A change of 0.000001% is rounding, so a percentage's tolerance is a share of the whole and not of itself.
_PERCENT, _CHANGE = " (%)", ".change"


@dataclass(frozen=True)
class Mismatch:
    place: str
    first: Any
    second: Any

    def sides(self) -> tuple[str, str]:
        """Both values, to enough figures to tell them apart."""
        figures = 12
        if is_number(self.first) and is_number(self.second):
            apart = (count for count in range(3, 12) if f"{self.first:.{count}g}" != f"{self.second:.{count}g}")
            figures = next(apart, figures)
        return _brief(self.first, figures), _brief(self.second, figures)


def _brief(value: Any, figures: int) -> str:
    if isinstance(value, dict):
        return "present"
    if isinstance(value, list) and len(value) > 6:
        return f"{len(value)} entries"
    if isinstance(value, list):
        return f"[{', '.join(_brief(item, figures) for item in value)}]"
    return f"'{value}'" if isinstance(value, str) and " " in value else show(value, figures=figures)


def is_number(value: Any) -> bool:
    return type(value) is float or (type(value) is int and abs(value) < 1e300)


def mismatches(first: Any, second: Any, place: str = "", wording: bool = False, scale: float = 0) -> Iterator[Mismatch]:
    """Each value of `first` that `second` does not repeat. A key that only `second` has is a later addition."""
    if isinstance(first, dict) and isinstance(second, dict):
        for key, value in first.items():
            yield from mismatches(value, second.get(key), f"{place}.{key}".lstrip("."), wording)
    elif isinstance(first, list) and isinstance(second, list) and len(first) == len(second):
        # A residual near zero is only as exact as its neighbours. Years and counts are no guide to that.
        largest = max((abs(value) for value in first if type(value) is float), default=0)
        scale = 100 if place.endswith(_PERCENT) else largest / 100
        for at, pair in enumerate(zip(first, second, strict=True)):
            yield from mismatches(pair[0], pair[1], f"{place}[{at + 1}]", wording, scale)
    elif not _same(first, second, wording, 100 if place.endswith(_CHANGE) else scale):
        yield Mismatch(place, first, second)


def _same(first: Any, second: Any, wording: bool, scale: float) -> bool:
    if is_number(first) and is_number(second) and float in (type(first), type(second)):
        return math.isclose(first, second, rel_tol=TOLERANCE, abs_tol=max(_ZERO, TOLERANCE * scale))
    if not wording and isinstance(first, str) and isinstance(second, str) and " " in first + second:
        return True  # an id or an answer has no space in it
    return type(first) is type(second) and bool(first == second)


def step_values(step: Step) -> dict[str, Any]:
    values = step.model_dump(include={"value", "origin", "outcome", "limit", "evidence", "against_evidence"})
    for place, check in enumerate(step.checks):
        repeated = any(earlier.fact == check.fact for earlier in step.checks[:place])
        name = f"check {check.fact}{f' ({place + 1})' if repeated else ''}"
        values[name] = check.model_dump(include={"value", "threshold", "passed"})
    return values


def limit_values(limit: Limit) -> dict[str, Any]:
    values = limit.model_dump(include={"status", "method", "branch", "rule", "value", "unit"})
    values["interval"] = limit.interval and limit.interval.model_dump(exclude={"method"})
    values["adopted"] = limit.adopted and limit.adopted.model_dump(exclude={"reason"})
    return values


def section_values(section: Section) -> dict[str, Any]:
    """What programs read, and the numbers in each table, column by column."""
    values: dict[str, Any] = dict(section.values)
    for name, value in values.items():
        # A list of ids may follow the order of the record's keys, which a JSON tool is free to change.
        if isinstance(value, list) and all(isinstance(item, str) and " " not in item for item in value):
            values[name] = sorted(value)
    for table in section.tables:
        values[f"table {table.id}"] = {
            column.name + _PERCENT * (column.unit == "%" or column.label.endswith(_PERCENT)): [
                None if isinstance(row[at], str) else row[at] for row in table.rows if at < len(row)
            ]
            for at, column in enumerate(table.columns)
        }
    return values


def name_step(step: Step | None) -> str:
    """A step by what it did, as in 'answer compensation = yes (evidence)'."""
    if step is None:
        return "no further step"
    if step.kind == "answer":
        return f"answer {step.id} = {show(step.value)} ({step.origin})" if step.origin else f"{step.id} unanswered"
    return f"{step.kind} {step.id}{f' ({step.outcome})'.replace('_', ' ') if step.outcome else ''}"
