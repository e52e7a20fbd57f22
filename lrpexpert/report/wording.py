"""The phrases that the terminal and the documents share."""

from lrpexpert.common.text import number, percent, show
from lrpexpert.record import Check, Interval, Limit, Step

_ORIGINS = {"analyst": "said the analyst", "evidence": "on the evidence", "assumed": "by assumption"}


def interval_text(interval: Interval, unit: str | None) -> str:
    lower, upper = interval.lower, interval.upper
    if lower is not None and upper is not None:
        ends = f"{number(lower)} to {show(upper, unit)}"
    elif lower is not None:
        ends = f"from {show(lower, unit)}, open at the upper end"
    else:
        ends = "open at both ends" if upper is None else f"up to {show(upper, unit)}, open at the lower end"
    return f"{percent(interval.level)} interval {ends}"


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
