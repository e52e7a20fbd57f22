"""Why a limit moved: what changed between two records, where their paths part, and the old and new limits."""

from collections.abc import Generator, Iterator
from itertools import zip_longest
from typing import Any

from lrpexpert.audit.differences import name_step
from lrpexpert.audit.mismatches import Mismatch, is_number, mismatches
from lrpexpert.audit.replay import index_used
from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing, number, show, year_ranges
from lrpexpert.record import Limit, Record, Step
from lrpexpert.record.consultation import LIMIT_NAMES, limit_name
from lrpexpert.report.wording import status_words
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.units import conversion

_ADOPTED = "(adopted)"  # in place of a rule, whose id has no brackets
_TOLD_ELSEWHERE = ("answers", "settings", "warnings")
_NOT_COLUMNS = ("dropped_years", "dropped_values", "fbar_ages")


def diff(old: Record, new: Record) -> dict[str, list[str]]:
    """Sentences under headings. A heading with none saw no change."""
    before, after = old.provenance, new.provenance
    data = [{key: value for key, value in side.data.items() if key not in _TOLD_ELSEWHERE} for side in (old, new)]
    return {
        "Limits": list(_limits(old, new)),
        "Path": list(_path(old, new)),
        "Data": list(_changes("", *data)),
        "Answers": list(_answers(old, new)),
        "Settings": list(_changes("", before.settings, after.settings)),
        "Rules": list(_rules(old, new)),
        "Cautions": list(_cautions(old, new)),
        "Program": list(_changes("version", before.version, after.version)),
    }


def _describe(limit: Limit) -> str:
    value = None if limit.value is None else show(limit.value, limit.unit)
    if limit.rule == _ADOPTED:
        return f"{show(limit.value, limit.unit, figures=12)}, adopted"
    branch = "" if limit.branch is None else f" (Branch {limit.branch})"
    method = limit.method and f"as {limit.method_title or limit.method}{branch}"
    return ", ".join(part for part in (value, status_words(limit.status), method) if part)


def _rules(old: Record, new: Record) -> Iterator[str]:
    if old.rule_set.name != new.rule_set.name:
        yield f"rule set: {old.rule_set.name} -> {new.rule_set.name}"
    else:
        yield from _changes("", old.rules, new.rules)


def _limits(old: Record, new: Record) -> Iterator[str]:
    before, after, absent = old.limits | old.points, new.limits | new.points, Limit(status="undetermined")
    for key, limit in (before | after).items():
        sides = before.get(key, absent), after.get(key, absent)
        names = [limit_name(key, side) for side in sides]
        if key in LIMIT_NAMES and names[0] != names[1]:
            yield f"{names[0]} was {_describe(sides[0])}."
            yield f"{names[1]} is now {_describe(sides[1])}. The two differ in meaning, and are not compared."
        else:
            yield from _limit(limit_name(key, limit), *sides)
    yield from _other_index(old, new)


def _other_index(old: Record, new: Record) -> Iterator[str]:
    """The same number is not the same limit on another survey's scale."""
    on_an_index = [
        limit_name(key, limit)
        for key, limit in new.limits.items()
        if limit.in_force and limit.in_force.measure and Measure.in_record(limit.in_force.measure).is_on_a_survey
    ]
    if not on_an_index:
        return
    try:
        before, after = index_used(old), index_used(new)
    except InputError:  # a record that was edited; its data are still compared below
        return
    if before and after and before != after:
        yield (
            f"Take care: the index behind {listing(on_an_index)} was {before}, and is now {after}. "
            "A value holds for one survey alone, so check that they are the same."
        )


def _limit(name: str, old: Limit, new: Limit) -> Iterator[str]:
    if old.adopted or new.adopted:
        yield from _change_of(f"{name} in force", _in_force(old), _in_force(new))
        name = f"The rules' {name}"
    yield from _change_of(name, old, new)


def _in_force(limit: Limit) -> Limit:
    """An adopted value in the form of a limit. An older record does not say what it measures."""
    if limit.adopted is None:
        return limit.model_copy(update={"interval": None})
    adopted = limit.adopted
    measure = adopted.measure or limit.measure
    return Limit(status="determined", value=adopted.value, unit=adopted.unit, measure=measure, rule=_ADOPTED)


def _change_of(name: str, old: Limit, new: Limit) -> Iterator[str]:
    moved = _movement(old, new)
    # A later release may give the same method another title.
    retitled = old.model_copy(update={"method_title": new.method_title})
    if old.method == new.method and _describe(retitled) == _describe(new) and not moved:
        yield f"{name} is unchanged: {_describe(new)}."
    else:
        yield f"{name} was {_describe(old)}."
        yield f"{name} is now {_describe(new)}{f': {moved}' if moved else ''}."
    ends = [limit.interval and [limit.interval.lower, limit.interval.upper] for limit in (old, new)]
    if old.method == new.method and not moved and any(mismatches(ends[0], ends[1])):
        yield _arrow(f"{name} interval", *ends)


def _movement(old: Limit, new: Limit) -> str:
    if old.value is None or new.value is None:
        return ""
    if old.measure != new.measure:
        return f"the two cannot be compared, since the old measures {old.measure} and the new {new.measure}"
    factor = conversion(old.unit or "", new.unit or "")
    if factor is None:
        return "the two cannot be compared, since their units differ"
    return _relative(old.value * factor, new.value) if any(mismatches(old.value * factor, new.value)) else ""


def _relative(old: float, new: float) -> str:
    change = f" {number(abs(100 * (new - old) / old), 2)}%" if old and abs(new - old) < 1e6 * abs(old) else ""
    return f"{'up' if new > old else 'down'}{change}"


def _turn(step: Step | None) -> object:
    """What a step did to the path. A number that moved is not a turn."""
    return step and (step.kind, step.id, step.outcome, step.value if type(step.value) in (bool, str) else None)


def _path(old: Record, new: Record) -> Iterator[str]:
    # An analysis that ran on one side only is no parting: the answer or the rule that it served is.
    paths = ([step for step in side.trace if step.kind in ("answer", "rule")] for side in (old, new))
    for before, after in zip_longest(*paths):
        if _turn(before) != _turn(after):
            yield f"The paths part at step {(before or after).step}{'' if before else ' of the new record'}."
            for side, step in (("Old", before), ("New", after)):
                yield f"{side}: {name_step(step)}.{''.join(f' {line}' for line in _grounds(step, before, after))}"
            return
    yield "Both took the same path through the rules."


def _grounds(step: Step | None, *both: Step | None) -> list[str]:
    """The checks that came out differently on the two sides, or else those that failed."""
    if step is None:
        return []
    results = [{(check.fact, check.passed) for check in side.checks} if side else set() for side in both]
    turned = [check.text for check in step.checks if (check.fact, check.passed) in results[0] ^ results[1]]
    if step.origin == "analyst":
        return [f"Reason: {step.reason}"] if step.reason else []
    failed = [check.text for check in step.checks if not check.passed]
    return [f"{text}." for text in turned or failed] if step.kind == "answer" else [step.text]


def _answers(old: Record, new: Record) -> Iterator[str]:
    before, after = ({step.id: step for step in side.trace if step.kind == "answer"} for side in (old, new))
    # A question that was not reached may still have an answer in the stock file.
    typed = [found if isinstance(found := side.data.get("answers"), dict) else {} for side in (old, new)]
    for question in {**before, **after, **typed[0], **typed[1]}:
        steps = before.get(question), after.get(question)
        said = [_answer(step) for step in steps]
        if any(steps) and said[0] != said[1]:
            yield f"{question}: {said[0]} -> {said[1]}"
        else:
            yield from _changes(question, *(answers.get(question) for answers in typed))


def _answer(step: Step | None) -> str:
    if step is None or step.origin is None:
        return "not asked" if step is None else "unanswered"
    return f"{show(step.value, figures=12)} ({step.origin}{f': {step.reason}' if step.reason else ''})"


def _cautions(old: Record, new: Record) -> Iterator[str]:
    for word, side, other in (("New", new, old), ("Gone", old, new)):
        known = {caution.id for caution in other.cautions}
        yield from (f"{word}: {caution.text}" for caution in side.cautions if caution.id not in known)
    if old.provenance.version != new.provenance.version:  # another release may word the same caution differently
        return
    for name in dict.fromkeys(caution.id for caution in new.cautions):
        before, after = ([it.text for it in side.cautions if it.id == name] for side in (old, new))
        if before:
            yield from (f"Was: {text}" for text in before if text not in after)
            yield from (f"Now: {text}" for text in after if text not in before)


def _arrow(place: str, old: Any, new: Any) -> str:
    if is_number(old) and is_number(new):
        return f"{place}: {show(old, figures=12)} -> {show(new, figures=12)}"
    return "{}: {} -> {}".format(place, *Mismatch(place, old, new).sides())


def _changes(place: str, old: Any, new: Any) -> Iterator[str]:
    """Every change in a piece of input. Input is copied, not computed, so there is no tolerance."""
    if old == new:
        return
    named, renamed = _by_name(old), _by_name(new)
    if named is not None and renamed is not None:
        if _shared_keys(named, renamed) != _shared_keys(renamed, named):
            yield f"{place}: the order changed"
        old, new = named, renamed
    if isinstance(old, dict) and isinstance(new, dict):
        told = yield from _tabular(place, old, new)
        for key in {**old, **new}:
            if key not in told:
                yield from _changes(f"{place}.{key}".lstrip("."), old.get(key), new.get(key))
    else:
        yield _change(place, old, new)


def _shared_keys(one: dict[str, Any], other: dict[str, Any]) -> list[str]:
    """In the order of the first."""
    return [key for key in one if key in other]


def _change(place: str, old: Any, new: Any) -> str:
    """One line for a value that is not taken apart any further."""
    if place.endswith(".draws.packed"):
        return f"{place.removesuffix('.packed')}: the values changed"
    for word, absent, present in (("added", old, new), ("removed", new, old)):
        if absent is None and isinstance(present, dict):
            value = present.get("value")
            return f"{place}: {word} ({show(value, figures=12)})" if is_number(value) else f"{place}: {word}"
    if isinstance(old, list) and isinstance(new, list):
        has_parts = any(isinstance(entry, dict) for entry in (*old, *new))
        if len(old) == len(new) and (has_parts or len(old) > 6):
            return f"{place}: {sum(a != b for a, b in zip(old, new, strict=True))} of {len(old)} entries changed"
        if has_parts:
            return f"{place}: the number of entries went from {len(old)} to {len(new)}"
    return _arrow(place, old, new)


def _by_name(items: Any) -> dict[str, Any] | None:
    """A list of rules or of indices by id or name, so that one added in the middle does not shift the rest."""
    for key in ("id", "name"):
        if isinstance(items, list) and all(isinstance(item, dict) and key in item for item in items):
            return {str(item[key]): item for item in items}
    return None


def _tabular(place: str, old: dict[str, Any], new: dict[str, Any]) -> Generator[str, None, set[str]]:
    """The changes in a table by year or by age. Returns the keys that it has dealt with."""
    axis = next((key for key in ("years", "ages") if _is_axis(old.get(key)) and _is_axis(new.get(key))), None)
    if axis is None:
        return set()
    columns = [key for key in old if key not in (axis, *_NOT_COLUMNS) and _fits(key, axis, old, new)]
    for word, side, other in (("added", new, old), ("removed", old, new)):
        if only := set(side[axis]) - set(other[axis]):
            yield f"{place}: {axis} {word}: {year_ranges(only)}"
    factor = conversion(str(old.get("unit")), str(new.get("unit"))) or 1.0
    for column in columns:
        before, after = (_cells(side[axis], side[column]) for side in (old, new))
        name = place if column == "values" else f"{place}.{column}"
        yield from _revisions(name, axis, before, after, factor)
    return {axis, *columns}


def _is_axis(values: Any) -> bool:
    return isinstance(values, list) and all(type(value) is int for value in values)


def _fits(key: str, axis: str, *sides: dict[str, Any]) -> bool:
    return all(isinstance(side.get(key), list) and len(side[key]) == len(side[axis]) for side in sides)


def _cells(keys: list[int], values: list[Any]) -> dict[int, list[Any]]:
    """A year has one value in a series, and many in a table of survey sets."""
    cells: dict[int, list[Any]] = {}
    for key, value in zip(keys, values, strict=True):
        cells.setdefault(key, []).append(value)
    return cells


def _revisions(
    place: str, axis: str, old: dict[int, list[Any]], new: dict[int, list[Any]], factor: float
) -> Iterator[str]:
    shared = old.keys() & new.keys()
    if not all(len(side[key]) == 1 and is_number(side[key][0]) for side in (old, new) for key in shared):
        if revised := [key for key in shared if old[key] != new[key]]:
            yield f"{place}: {axis} revised: {year_ranges(revised)}"
        return
    pairs = {key: (old[key][0] * factor, new[key][0]) for key in sorted(shared)}
    # A change of unit leaves rounding in the last digit, and is no revision.
    sizes = {key: abs(b - a) / max(abs(a), abs(b)) for key, (a, b) in pairs.items() if abs(b - a) > 1e-12 * abs(a)}
    if sizes:
        most = max(sizes, key=sizes.__getitem__)
        before, after = Mismatch(place, *map(float, pairs[most])).sides()
        where = f"most {'in' if axis == 'years' else 'at age'} {most}, " if len(sizes) > 1 else ""
        yield f"{place}: {axis} revised: {year_ranges(sizes)} ({where}{before} -> {after}, {_relative(*pairs[most])})"
