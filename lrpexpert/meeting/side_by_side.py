"""A trial beside the baseline, as rows of text for the terminal and the projector alike."""

from dataclasses import dataclass

from lrpexpert.common.text import chance, number, percent
from lrpexpert.meeting.amounts import Amounts, ends_of
from lrpexpert.meeting.evidence import turned
from lrpexpert.meeting.state import State
from lrpexpert.record import Alternative, Check, Limit, Record, Step
from lrpexpert.record.consultation import LIMIT_NAMES, alternatives_for_readers, limit_name
from lrpexpert.report.status import stock_ratio, zone_label
from lrpexpert.report.wording import B_FIRST, SYMBOLS, interval_text, status_words

_DETAILS = ("method", "interval")  # of a limit, as the names of their rows end


@dataclass(frozen=True)
class Comparison:
    title: str  # every change that is stacked
    before: Record
    after: Record
    reopened: list[str]  # the questions that keeping it would put again, by their labels
    in_words: str  # the title, for the room
    state: State
    amounts: Amounts


def column(record: Record, amounts: Amounts) -> dict[str, str]:
    """The results of one side, by the name of their row."""
    cells = {}
    for key in B_FIRST:
        name = LIMIT_NAMES[key]
        limit = record.limits[key]
        cells[f"{name} adopted"] = amounts.of(limit.adopted) if limit.adopted else ""
        cells[name] = _value(key, limit, amounts)
        cells[f"{name} method"] = limit.method_title or ""
        cells[f"{name} interval"] = _interval(limit)
        cells[f"{SYMBOLS[key]}/{name}"] = _ratio(record, key)
    cells["Zone"] = zone_label(record) or "Cannot be told"
    return cells


def in_brief(record: Record, amounts: Amounts) -> str:
    """One side, for the minute of a trial."""
    cells = column(record, amounts)
    parts = []
    for name, cell in cells.items():
        if cell and not name.endswith(_DETAILS):
            whose = "the rules' " if cells.get(f"{name} adopted") else ""
            parts.append(f"{whose}{name} {cell}".removeprefix("Zone "))
    return ", ".join(parts)


def _value(key: str, limit: Limit, amounts: Amounts) -> str:
    if limit.value is None:
        return status_words(limit.status)
    asides = []
    if limit_name(key, limit) != LIMIT_NAMES[key]:
        asides.append(limit_name(key, limit))
    if limit.status == "provisional":
        asides.append("provisional")
    value = amounts.of(limit)
    return f"{value} ({', '.join(asides)})" if asides else value


def _interval(limit: Limit) -> str:
    if limit.interval is None:
        return ""
    return f"{percent(limit.interval.level)}: {ends_of(limit.interval)}"


def _ratio(record: Record, key: str) -> str:
    status = stock_ratio(record, key)
    if not status:
        return ""
    text = number(status.ratio)
    if status.year:
        text += f" in {status.year}"
    if status.probability is not None:
        text += f"; risk {chance(status.probability)}"
    return text


def rows(comparison: Comparison) -> list[tuple[str, str, str]]:
    """A method or an interval that is the same on both sides is left out, to make room for what differs."""
    before = column(comparison.before, comparison.amounts)
    after = column(comparison.after, comparison.amounts)
    shown = []
    for name in before:
        is_a_detail = name.endswith(_DETAILS)
        if (before[name] or after[name]) and not (is_a_detail and before[name] == after[name]):
            is_set_aside = before.get(f"{name} adopted") or after.get(f"{name} adopted")
            shown.append((f"Rules' {name}" if is_set_aside else name, before[name] or "-", after[name] or "-"))
    return shown


def alternative_in_words(alternative: Alternative, key: str, amounts: Amounts) -> str:
    text = f"{alternative.label}, {amounts.of(alternative)}"
    if alternative.leads and alternative.interval:
        text += f", {interval_text(alternative.interval, alternative.unit)}"
    if alternative.ratio is None:
        return text
    return f"{text} ({SYMBOLS[key]} is {number(alternative.ratio, 2)} times that)"


def dead_ends(comparison: Comparison) -> list[tuple[str, str]]:
    """Why the trial leaves a limit undetermined, and what the other rule sets give, each after its lead.

    An F_lim that had no value before either, and has no alternative, is not the trial's doing and is passed over.
    """
    explained = []
    for key in B_FIRST:
        before = comparison.before.limits[key]
        limit = comparison.after.limits[key]
        if limit.status != "undetermined":
            continue
        if key == "f_lim" and before.value is None and not limit.alternatives:
            continue
        name = limit_name(key, limit)
        # A reason that the trial brought about comes before one that held already.
        new_reasons = [reason for reason in limit.reasons if reason not in before.reasons]
        reasons = new_reasons or limit.reasons
        if new_reasons or (reasons and key == "b_lim"):
            explained.append((f"No {name}", reasons[0]))
        others = [alternative_in_words(other, key, comparison.amounts) for other in alternatives_for_readers(limit)]
        if others and limit.alternatives != before.alternatives:
            explained.append((f"{name} outside these rules", f"{'; '.join(others)}."))
    return explained


def _tested(record: Record) -> dict[str, Step]:
    """The questions of judgement on the path that have tests."""
    about_data = {question["id"] for question in record.rules["questions"] if question.get("about_data")}
    answers = [step for step in record.trace if step.kind == "answer" and step.id not in about_data]
    return {step.id: step for step in answers if step.checks}


def steps_at_issue(comparison: Comparison, open_question: str | None) -> tuple[Step | None, Step] | None:
    """Before and after, the question whose tests the trial moves: one with a test that has turned, or the open one."""
    before = _tested(comparison.before)
    moved = []
    for name, step in _tested(comparison.after).items():
        earlier = before.get(name)
        if earlier is None or [check.text for check in step.checks] != [check.text for check in earlier.checks]:
            moved.append((earlier, step))
    return min(moved, key=lambda steps: (not turned(*steps), steps[1].id != open_question), default=None)


def with_earlier_value(check: Check, earlier: Check) -> str:
    """As in 'Slope: -0.3 (was -0.2); needs below 0'."""
    result, needs, threshold = check.text.partition("; needs")
    was = earlier.text.partition("; needs")[0].rpartition(": ")[2]
    return check.text if result.endswith(f": {was}") else f"{result} (was {was}){needs}{threshold}"


def caution_changes(comparison: Comparison) -> list[tuple[str, str]]:
    """Each caution of high weight, that the trial brings or takes away, as New or Gone."""
    before = [caution for caution in comparison.before.cautions if caution.is_weighty]
    after = [caution for caution in comparison.after.cautions if caution.is_weighty]
    ids_before = {caution.id for caution in before}
    ids_after = {caution.id for caution in after}
    new = [("New", caution.text) for caution in after if caution.id not in ids_before]
    gone = [("Gone", caution.text) for caution in before if caution.id not in ids_after]
    return new + gone
