"""Set aside the list entries and table rows that a later release has added, so that the rest lines up."""

from typing import Any

from lrpexpert.audit.mismatches import mismatches


def lined_up(old: Any, new: Any) -> tuple[Any, Any]:
    """Both again, with each entry of `old` facing its counterpart in `new`.

    Entries that have ids are keyed by them. A list of bare numbers or words is one value, and is left whole.
    """
    if _has_ids(old) and _has_ids(new):
        return lined_up(_by_id(old), _by_id(new))
    if isinstance(old, dict) and isinstance(new, dict):
        pairs = {key: lined_up(value, new.get(key)) for key, value in old.items()}
        old_side = {key: pair[0] for key, pair in pairs.items()}
        new_side = {key: pair[1] for key, pair in pairs.items()}
        return old_side, new_side
    if _has_entries(old) and _has_entries(new) and len(old) <= len(new):
        entries = [lined_up(old[at], new[place]) for at, place in enumerate(counterparts(old, new))]
        return [pair[0] for pair in entries], [pair[1] for pair in entries]
    return old, new


def counterparts(old: list[Any], new: list[Any]) -> list[int]:
    """For each entry of `old`, in order, the place of the one most like it in `new`, which is no shorter."""
    places = []
    start = 0
    for position, entry in enumerate(old):
        still_to_place = len(old) - position - 1
        free = range(start, len(new) - still_to_place)
        place = start
        if len(free) > 1:
            counts = [_count_mismatches(entry, new[other]) for other in free]
            place += counts.index(min(counts))
        places.append(place)
        start = place + 1
    return places


def _count_mismatches(old: Any, new: Any) -> int:
    return len(list(mismatches(*lined_up(old, new))))


def _has_entries(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(entry, dict) for entry in value)


def _has_ids(value: Any) -> bool:
    if not _has_entries(value) or not all(isinstance(entry.get("id"), str) for entry in value):
        return False
    return len(_by_id(value)) == len(value)


def _by_id(entries: list[dict[str, Any]]) -> dict[str, Any]:
    return {entry["id"]: entry for entry in entries}
