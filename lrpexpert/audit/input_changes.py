"""Every change in two records' data, settings or rules. Input is copied, not computed, so it has no tolerance."""

from collections.abc import Iterator
from typing import Any

from lrpexpert.audit.mismatches import Mismatch, is_number
from lrpexpert.common.text import number, show, year_ranges
from lrpexpert.stock.units import conversion

_NOT_COLUMNS = ("dropped_years", "dropped_values", "fbar_ages")
_LONGEST_LIST_SHOWN = 6


def changes(place: str, old: Any, new: Any) -> Iterator[str]:
    if old == new:
        return
    if place.endswith((".cvs", ".bounds.lower", ".bounds.upper")) and isinstance(old, dict) and isinstance(new, dict):
        years = [int(year) for year in old | new if str(year).isdigit() and old.get(year) != new.get(year)]
        yield f"{place}: new or revised in {year_ranges(years)}"
        return
    old_items = by_name(old)
    new_items = by_name(new)
    if old_items is not None and new_items is not None:
        if [key for key in old_items if key in new_items] != [key for key in new_items if key in old_items]:
            yield f"{place}: the order changed"
        yield from _changes_by_key(place, old_items, new_items)
    elif isinstance(old, dict) and isinstance(new, dict):
        yield from _changes_by_key(place, old, new)
    else:
        yield _one_change(place, old, new)


def up_or_down(old: float, new: float) -> str:
    direction = "up" if new > old else "down"
    if old and abs(new - old) < 1e6 * abs(old):
        return f"{direction} {number(abs(100 * (new - old) / old), 2)}%"
    return direction


def by_name(items: Any) -> dict[str, Any] | None:
    """A list of rules or of indices by id or name, so that one added in the middle does not shift the rest."""
    for key in ("id", "name"):
        if isinstance(items, list) and all(isinstance(item, dict) and key in item for item in items):
            return {str(item[key]): item for item in items}
    return None


def _changes_by_key(place: str, old: dict[str, Any], new: dict[str, Any]) -> Iterator[str]:
    in_the_table = []
    axis = next((key for key in ("years", "ages") if _is_axis(old.get(key)) and _is_axis(new.get(key))), None)
    if axis:  # both are tables by year, or both by age
        columns = [key for key in old if _is_column(key, axis, old) and _is_column(key, axis, new)]
        in_the_table = [axis, *columns]
        yield from _table_changes(place, axis, columns, old, new)
    for key in old | new:
        if key not in in_the_table:
            yield from changes(f"{place}.{key}".lstrip("."), old.get(key), new.get(key))


def _one_change(place: str, old: Any, new: Any) -> str:
    """One line for a value that is not taken apart any further."""
    if place.endswith(".draws.packed"):
        return f"{place.removesuffix('.packed')}: the values changed"
    if old is None and isinstance(new, dict):
        return f"{place}: added{_its_value(new)}"
    if new is None and isinstance(old, dict):
        return f"{place}: removed{_its_value(old)}"
    if isinstance(old, list) and isinstance(new, list):
        has_parts = any(isinstance(entry, dict) for entry in (*old, *new))
        if len(old) == len(new) and (has_parts or len(old) > _LONGEST_LIST_SHOWN):
            changed = sum(before != after for before, after in zip(old, new, strict=True))
            return f"{place}: {changed} of {len(old)} entries changed"
        if has_parts:
            return f"{place}: the number of entries went from {len(old)} to {len(new)}"
    if is_number(old) and is_number(new):
        return f"{place}: {show(old, figures=12)} -> {show(new, figures=12)}"
    was, now = Mismatch(place, old, new).sides()
    return f"{place}: {was} -> {now}"


def _its_value(item: dict[str, Any]) -> str:
    value = item.get("value")
    return f" ({show(value, figures=12)})" if is_number(value) else ""


def _is_axis(values: Any) -> bool:
    return isinstance(values, list) and all(type(value) is int for value in values)


def _is_column(key: str, axis: str, table: dict[str, Any]) -> bool:
    if key == axis or key in _NOT_COLUMNS:
        return False
    return isinstance(table.get(key), list) and len(table[key]) == len(table[axis])


def _table_changes(
    place: str, axis: str, columns: list[str], old: dict[str, Any], new: dict[str, Any]
) -> Iterator[str]:
    added = set(new[axis]) - set(old[axis])
    removed = set(old[axis]) - set(new[axis])
    if added:
        yield f"{place}: {axis} added: {year_ranges(added)}"
    if removed:
        yield f"{place}: {axis} removed: {year_ranges(removed)}"
    to_new_unit = conversion(str(old.get("unit")), str(new.get("unit"))) or 1.0
    for column in columns:
        name = place if column == "values" else f"{place}.{column}"
        revised = _revisions(axis, _cells(old[axis], old[column]), _cells(new[axis], new[column]), to_new_unit)
        if revised:
            yield f"{name}: {axis} revised: {revised}"


def _cells(keys: list[int], values: list[Any]) -> dict[int, list[Any]]:
    """A year has one value in a series, and many in a table of survey sets."""
    cells: dict[int, list[Any]] = {}
    for key, value in zip(keys, values, strict=True):
        cells.setdefault(key, []).append(value)
    return cells


def _is_one_number(cell: list[Any]) -> bool:
    return len(cell) == 1 and is_number(cell[0])


def _revisions(axis: str, old: dict[int, list[Any]], new: dict[int, list[Any]], to_new_unit: float) -> str:
    """The years or ages whose values were revised, with the largest revision. Empty if there is none."""
    shared = sorted(old.keys() & new.keys())
    if not all(_is_one_number(old[key]) and _is_one_number(new[key]) for key in shared):
        revised = [key for key in shared if old[key] != new[key]]
        return year_ranges(revised) if revised else ""
    before = {key: float(old[key][0] * to_new_unit) for key in shared}
    after = {key: float(new[key][0]) for key in shared}
    sizes = {}
    for key in shared:
        move = abs(after[key] - before[key])
        if move > 1e-12 * abs(before[key]):  # a change of unit leaves rounding in the last digit
            sizes[key] = move / max(abs(before[key]), abs(after[key]))
    if not sizes:
        return ""
    most = max(sizes, key=sizes.__getitem__)
    was, now = Mismatch("", before[most], after[most]).sides()
    where = ""
    if len(sizes) > 1:
        where = f"most in {most}, " if axis == "years" else f"most at age {most}, "
    return f"{year_ranges(sizes)} ({where}{was} -> {now}, {up_or_down(before[most], after[most])})"
