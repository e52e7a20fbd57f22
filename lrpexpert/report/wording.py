"""The phrases that the terminal and the documents share."""

from lrpexpert.common.text import number, show, span
from lrpexpert.record import Adopted, Check, Interval, Limit, Step

_ORIGINS = {"analyst": "said the analyst", "evidence": "on the evidence", "assumed": "by assumption"}


def interval_text(interval: Interval, unit: str | None) -> str:
    return span(interval.level, interval.lower, interval.upper, unit)


def poorly_known(name: str, limit: Limit) -> str | None:
    if not (limit.poorly_known and limit.interval):
        return None
    lower, upper = limit.interval.lower, limit.interval.upper
    extent = f"spans a factor of {number(upper / lower, 2)}" if lower and upper else "is open"
    subject = f"The rules' {name}" if limit.adopted else name
    return f"{subject} is poorly known: its interval {extent}."


def as_decided(entry: Adopted) -> str:
    """An adopted value is a decision, not an estimate, so it is not rounded."""
    return show(entry.value, entry.unit, figures=12)


def change_text(name: str, limit: Limit) -> str | None:
    """What has become of the limit since the last decision."""
    previous, ratio = limit.previous, limit.over_previous
    if previous is None:
        return None
    was = f"The previous {name} was {as_decided(previous)}"
    if limit.in_force is None:
        return f"{was}. Nothing here replaces it."
    if ratio is None:
        return f"{was}, of {previous.measure or 'an unstated measure'}, and cannot be compared with the new one."
    if abs(ratio - 1) < 0.005:
        return f"{was}, so it is unchanged."
    return f"{was}, so it is {'up' if ratio > 1 else 'down'} by {number(100 * abs(ratio - 1), 2)}%."


def answer_text(step: Step) -> str:
    """What the answer was and who gave it, to follow the question."""
    if step.origin is None:
        return "Nobody has answered."
    value = show(step.value)
    text = f"{value.capitalize() if isinstance(step.value, bool) else value}, {_ORIGINS[step.origin]}"
    if step.origin == "analyst" and step.evidence is not None:
        text += ", against the evidence" if step.against_evidence else ", in line with the evidence"
    return text + "."


def step_text(step: Step) -> str:
    return f"{step.text} {answer_text(step)}" if step.kind == "answer" else step.text


def check_text(check: Check) -> str:
    return f"{check.text} ({'met' if check.passed else 'NOT met'})"


def advice_heading(name: str, limit: Limit) -> str:
    goal = "firm up" if limit.value is not None else "unlock" if limit.status == "undetermined" else "settle"
    return f"What would {goal} {name}"


def reason_label(step: Step) -> str:
    return "Source" if step.kind == "analysis" else "Reason given"
