"""Why a limit moved: what changed between two records, where their paths part, and the old and new limits."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from lrpexpert.audit.input_changes import by_name, changes, up_or_down
from lrpexpert.audit.mismatches import mismatches
from lrpexpert.audit.replay import index_used
from lrpexpert.common.errors import InputError
from lrpexpert.common.text import counted, listing, number, rounded, sentence_case, show
from lrpexpert.record import Limit, Record, Step
from lrpexpert.record.consultation import LIMIT_NAMES, limit_name
from lrpexpert.report.in_force import as_decided
from lrpexpert.report.status import ratios_text, status_text, zone_text
from lrpexpert.report.wording import change_from_previous, status_words, step_text
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import in_words
from lrpexpert.stock.units import conversion

_ADOPTED = "(adopted)"  # in place of a rule, whose id has no brackets
_MOST_CHANGES_OF_DATA = 12
_DECISIONS = ("adopted", "previous")
_REMARKS = ("notes", "trials")
_NOT_DATA = ("answers", "settings", "warnings", "source", *_DECISIONS, *_REMARKS)
_KEY_WORDS = {"dropped_years": "years left out", "dropped_values": "values left out", "cv": "CV", "cvs": "CVs"}


def diff(old: Record, new: Record) -> dict[str, list[str]]:
    """Sentences under headings. A heading with none saw no change."""
    return {
        "Limits": list(_limits(old, new)),
        "Status": list(_status(old, new)) if status_text(old) != status_text(new) else [],
        "Path": list(_path(old, new)),
        "Data": [*_data(old, new), *_other_changes(old.data, new.data)],
        "Answers": list(_answers(old, new)),
        "Settings": list(_settings(old, new)),
        "Rules": list(_rules(old, new)),
        "Cautions": list(_cautions(old, new)),
        "Program": list(changes("version", old.provenance.version, new.provenance.version)),
    }


def what_moved(old: Record, new: Record, with_old_risks: bool) -> list[str]:
    """For an update. Without the old risks, the old zone is not known either."""
    limits = [line for line in _limits(old, new) if " interval: " not in line]
    return [*limits, *_status(old, new, with_old_risks)]


def why_it_moved(old: Record, new: Record) -> list[str]:
    data = list(_data(old, new)) or ["The data are the same."]
    if len(data) > _MOST_CHANGES_OF_DATA:
        data[_MOST_CHANGES_OF_DATA:] = [f"And {counted(len(data) - _MOST_CHANGES_OF_DATA, 'more change')}."]
    program = changes("lrpexpert's version", old.provenance.version, new.provenance.version)
    return [*data, *_path(old, new), *_answers(old, new), *_settings(old, new), *program]


def _status(old: Record, new: Record, with_old_risks: bool = True) -> Iterator[str]:
    before = status_text(old) if with_old_risks else ratios_text(old)
    after = status_text(new)
    if before:
        yield f"Then: {before}"
    if after:
        yield f"Now: {after}"
    if with_old_risks and zone_text(old) and zone_text(new) and zone_text(old) != zone_text(new):
        yield f"THE ZONE HAS CHANGED: the stock was {zone_text(old)}, and is now {zone_text(new)}."


def _data(old: Record, new: Record) -> Iterator[str]:
    """In the series and the vectors at age."""
    old_parts = _data_by_name(old)
    new_parts = _data_by_name(new)
    for name in old_parts | new_parts:
        yield from _in_words(name, old_parts.get(name), new_parts.get(name))
    old_indices = [name for name in old_parts if name.startswith("Index ")]
    new_indices = [name for name in new_parts if name.startswith("Index ")]
    if old_parts.keys() == new_parts.keys() and old_indices != new_indices:
        yield "The order of the indices changed."


def _data_by_name(record: Record) -> dict[str, Any]:
    parts = {}
    for key, part in record.data.items():
        indices = by_name(part) if key in ("indices", "dropped_indices") else None
        if indices is not None:
            kind = "Index" if key == "indices" else "Left-out index"
            parts.update({f"{kind} {name}": index for name, index in indices.items()})
        elif key not in _NOT_DATA:
            parts[sentence_case(in_words(key))] = part
    return parts


def _in_words(name: str, old: Any, new: Any) -> Iterator[str]:
    """The changes in one part of the stock file, with words in place of its keys."""
    for line in changes("part", old, new):
        place, _, change = line.partition(": ")
        keys = [_KEY_WORDS.get(key, in_words(key)) for key in place.split(".")[1:]]
        yield f"{', '.join([name, *keys])}: {change}"


def _other_changes(old: dict[str, Any], new: dict[str, Any]) -> Iterator[str]:
    yield from _in_words("Source", old.get("source"), new.get("source"))
    for part in _DECISIONS:
        before = _entries(old, part)
        after = _entries(new, part)
        for key, name in LIMIT_NAMES.items():
            yield from _in_words(f"{sentence_case(part)} {name}", before.get(key), after.get(key))
    for part in _REMARKS:
        was = _remarks(old, part)
        now = _remarks(new, part)
        yield from (f"Gone from the {part}: {remark}" for remark in was if remark not in now)
        yield from (f"New in the {part}: {remark}" for remark in now if remark not in was)


def _entries(data: dict[str, Any], part: str) -> dict[str, Any]:
    """An edited record can hold anything."""
    entries = data.get(part)
    return entries if isinstance(entries, dict) else {}


def _remarks(data: dict[str, Any], part: str) -> list[str]:
    remarks = data.get(part)
    texts = []
    for remark in remarks if isinstance(remarks, list) else []:
        if isinstance(remark, dict) and remark.get("after") and not remark.get("before"):
            texts.append(f"{remark.get('change')} (looked at)")
        elif isinstance(remark, dict):
            texts.append(f"{remark.get('change')} ({'kept' if remark.get('kept') else 'not kept'})")
        else:
            texts.append(str(remark))
    return list(dict.fromkeys(texts))


def _settings(old: Record, new: Record) -> Iterator[str]:
    """One that a later release has added is no change, unless it has been set."""
    settings = dict(new.provenance.settings)
    if old.provenance.version != new.provenance.version:
        for name in settings.keys() - old.provenance.settings.keys() - new.provenance.changed_settings.keys():
            del settings[name]
    return changes("", old.provenance.settings, settings)


def _rules(old: Record, new: Record) -> Iterator[str]:
    if old.rule_set.name != new.rule_set.name:
        yield f"rule set: {old.rule_set.label} -> {new.rule_set.label}"
    else:
        yield from changes("", old.rules, new.rules)


def _describe(limit: Limit, with_measure: bool = False) -> str:
    measure = f" ({limit.measure})" if with_measure and limit.measure else ""
    if limit.adopted and limit.rule == _ADOPTED:
        defined = f" as {limit.adopted.definition}" if limit.adopted.definition else ""
        return f"{as_decided(limit.adopted)}{measure}, adopted{defined}"
    parts = []
    if limit.value is not None:
        parts.append(f"{show(limit.value, limit.unit)}{measure}")
    parts.append(status_words(limit.status))
    if limit.method:
        branch = "" if limit.branch is None else f" (Branch {limit.branch})"
        parts.append(f"as {limit.method_title or limit.method}{branch}")
    return ", ".join(filter(None, parts))


def _limits(old: Record, new: Record) -> Iterator[str]:
    old_limits = old.limits | old.points
    new_limits = new.limits | new.points
    absent = Limit(status="undetermined")
    for key, limit in (old_limits | new_limits).items():
        before = old_limits.get(key, absent)
        after = new_limits.get(key, absent)
        old_name = limit_name(key, before)
        new_name = limit_name(key, after)
        if key in LIMIT_NAMES and old_name != new_name:
            yield f"{old_name} was {_describe(before)}."
            yield f"{new_name} is now {_describe(after)}. The two differ in meaning, and are not compared."
        else:
            yield from _limit(limit_name(key, limit), before, after)
    yield from _other_index(old, new)


def _other_index(old: Record, new: Record) -> Iterator[str]:
    """The same number is not the same limit on another survey's scale."""
    on_a_survey = [limit_name(key, limit) for key, limit in new.limits.items() if _is_on_a_survey(limit)]
    if not on_a_survey:
        return
    try:
        before = index_used(old)
        after = index_used(new)
    except InputError:  # a record that was edited; its data are still compared below
        return
    if before and after and before != after:
        yield (
            f"Take care: the index behind {listing(on_a_survey)} was {before}, and is now {after}. "
            "A value holds for one survey alone, so check that they are the same."
        )


def _is_on_a_survey(limit: Limit) -> bool:
    """An edited record can name a measure that does not exist, so its words are not looked up."""
    survey_measures = [measure.words for measure in Measure if measure.is_on_a_survey]
    return limit.in_force is not None and limit.in_force.measure in survey_measures


def _limit(name: str, old: Limit, new: Limit) -> Iterator[str]:
    measures = {limit.measure for limit in (old, new, _in_force(old), _in_force(new)) if limit.value is not None}
    with_measure = len(measures) > 1
    movement = _movement_in_force(old, new)
    if not (old.adopted or new.adopted):
        yield from _change_of(name, old, new, movement, with_measure)
        return
    definition = new.adopted and new.adopted.definition
    if old.adopted and new.adopted and definition and definition == old.adopted.definition and movement:
        moved = f"from {as_decided(old.adopted)} to {as_decided(new.adopted)}: {movement}"
        yield f"{name} in force keeps its definition, {definition}, but its value has moved {moved}."
    else:
        yield from _change_of(f"{name} in force", _in_force(old), _in_force(new), movement, with_measure)
    yield from _change_of(f"The rules' {name}", old, new, _movement(old, new), with_measure)


def _movement_in_force(old: Limit, new: Limit) -> str:
    """Where the new record has the old limit as `previous`, to the figures that were reported, it has the say."""
    before = _in_force(old)
    movement = _movement(before, _in_force(new))
    previous = new.previous
    if not (movement and before.value and previous and new.over_previous) or before.measure != previous.measure:
        return movement
    if previous.unit != before.unit or rounded(previous.value) != rounded(before.value):
        return movement
    change, size = change_from_previous(new)
    return "as good as unchanged" if change == "same" else f"{change} {size}"


def _in_force(limit: Limit) -> Limit:
    """An adopted value in the form of a limit. An older record does not say what it measures."""
    if limit.adopted is None:
        return limit.model_copy(update={"interval": None})
    adopted = limit.adopted
    amount = Limit(status="determined", value=adopted.value, unit=adopted.unit, rule=_ADOPTED, adopted=adopted)
    return amount.model_copy(update={"measure": adopted.measure or limit.measure})


def _change_of(name: str, old: Limit, new: Limit, movement: str, with_measure: bool) -> Iterator[str]:
    same_value_and_method = old.method == new.method and not movement
    # A later release may give the same method another title.
    retitled = old.model_copy(update={"method_title": new.method_title})
    if same_value_and_method and _describe(retitled) == _describe(new):
        yield f"{name} is unchanged: {_describe(new, with_measure)}."
    else:
        ending = f": {movement}." if movement else "."
        yield f"{name} was {_describe(old, with_measure)}."
        yield f"{name} is now {_describe(new, with_measure)}{ending}"
    if same_value_and_method and any(mismatches(_ends(old), _ends(new))):
        yield f"{name} interval: {_interval_words(old)} -> {_interval_words(new)}"


def _interval_words(limit: Limit) -> str:
    ends = ["open" if end is None else number(end, 4) for end in _ends(limit) or []]
    return " to ".join(ends) or "none"


def _ends(limit: Limit) -> list[float | None] | None:
    if limit.interval is None:
        return None
    return [limit.interval.lower, limit.interval.upper]


def _movement(old: Limit, new: Limit) -> str:
    if old.value is None or new.value is None:
        return ""
    if old.measure != new.measure:
        return f"the two cannot be compared, since the old measures {old.measure} and the new {new.measure}"
    factor = conversion(old.unit or "", new.unit or "")
    if factor is None:
        return "the two cannot be compared, since their units differ"
    old_value = old.value * factor
    if any(mismatches(old_value, new.value)):
        return up_or_down(old_value, new.value)
    return ""


def _turn(step: Step | None) -> object:
    """What a step did to the path. A number that moved is not a turn."""
    if step is None:
        return None
    choice = step.value if isinstance(step.value, bool | str) else None
    return step.kind, step.id, step.outcome, choice


def _path(old: Record, new: Record) -> Iterator[str]:
    # An analysis that ran on one side only is no parting: the answer or the rule that it served is.
    old_path = [step for step in old.trace if step.kind in ("answer", "rule")]
    new_path = [step for step in new.trace if step.kind in ("answer", "rule")]
    for before, after in zip_longest(old_path, new_path):
        if _turn(before) == _turn(after):
            continue
        if before:
            yield f"The paths part at step {before.step}."
        else:
            yield f"The paths part at step {after.step} of the new record."
        yield f"Old: {_with_its_grounds(before, after)}"
        yield f"New: {_with_its_grounds(after, before)}"
        return
    yield "Both took the same path through the rules."


def _with_its_grounds(step: Step | None, other: Step | None) -> str:
    """Those of an answer are the checks that came out differently in the other step, or else those that failed."""
    if step is None:
        return "No further step."
    if step.kind != "answer":
        return step_text(step)
    if step.origin == "analyst":
        return f"{step_text(step)} Reason: {step.reason}" if step.reason else step_text(step)
    theirs = {(check.fact, check.passed) for check in other.checks} if other else set()
    turned = [check for check in step.checks if (check.fact, check.passed) not in theirs]
    failed = [check for check in step.checks if not check.passed]
    return " ".join([step_text(step), *(f"{check.text}." for check in turned or failed)])


def _answers(old: Record, new: Record) -> Iterator[str]:
    old_steps = {step.id: step for step in old.trace if step.kind == "answer"}
    new_steps = {step.id: step for step in new.trace if step.kind == "answer"}
    # A question that was not reached may still have an answer in the stock file.
    old_typed = _entries(old.data, "answers")
    new_typed = _entries(new.data, "answers")
    for question in old_steps | new_steps | old_typed | new_typed:
        before = _answer(old_steps.get(question))
        after = _answer(new_steps.get(question))
        step = new_steps.get(question) or old_steps.get(question)
        text = step.text if step else question
        if before != after:
            yield f"{text} Was: {before}. Now: {after}."
        elif step is None:
            yield from changes(question, old_typed.get(question), new_typed.get(question))


def _answer(step: Step | None) -> str:
    if step is None:
        return "not asked"
    if step.origin is None:
        return "unanswered"
    reason = f": {step.reason}" if step.reason else ""
    return f"{step.meaning or show(step.value, figures=12)} ({step.origin}{reason})"


def _cautions(old: Record, new: Record) -> Iterator[str]:
    old_ids = [caution.id for caution in old.cautions]
    new_ids = [caution.id for caution in new.cautions]
    yield from (f"New: {caution.text}" for caution in new.cautions if caution.id not in old_ids)
    yield from (f"Gone: {caution.text}" for caution in old.cautions if caution.id not in new_ids)
    if old.provenance.version != new.provenance.version:  # another release may word the same caution differently
        return
    for name in dict.fromkeys(new_ids):
        before = [caution.text for caution in old.cautions if caution.id == name]
        after = [caution.text for caution in new.cautions if caution.id == name]
        if before:
            yield from (f"Was: {text}" for text in before if text not in after)
            yield from (f"Now: {text}" for text in after if text not in before)
