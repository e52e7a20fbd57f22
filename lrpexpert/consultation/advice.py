"""What would give a limit its value, or make it firm. Each function gives fields of a Limit."""

from typing import Any

from lrpexpert.common.errors import MissingData
from lrpexpert.common.text import show
from lrpexpert.consultation.reasons import explanation
from lrpexpert.consultation.trail import Trail
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.chart import method_title
from lrpexpert.engine.schema import Method, Question
from lrpexpert.record import Step


def to_answer(questions: list[Question], trail: Trail) -> dict[str, Any]:
    lines = [f"  {question.id}: {{value: FILL_IN, reason: FILL_IN}}  # {question.allowed()}" for question in questions]
    return {
        "advice": [f"Answer this: {trail.facts.fill(question.text)}" for question in questions],
        "lines_to_add": "\n".join(["answers:", *lines]),
    }


def to_confirm(assumed: list[Step]) -> dict[str, Any]:
    if not assumed:
        return {}
    doubts = [f"Confirm or change an assumption: {step.text} ({step.meaning or show(step.value)})" for step in assumed]
    lines = [f"  {step.id}: {{value: {show(step.value)}, reason: FILL_IN}}" for step in assumed]
    return {"advice": doubts, "lines_to_add": "\n".join(["answers:", *lines])}


def to_supply(method: Method, lack: MissingData, trail: Trail) -> dict[str, Any]:
    if method.estimate is None:
        return {"advice": [str(lack)]}
    unit = "" if method.estimate.unit else "unit: FILL_IN, "
    return {
        "advice": [f"{lack} Add the data, or supply your own estimate: {trail.facts.fill(method.estimate.title)}."],
        "lines_to_add": f"estimates:\n  {method.estimate.id}: {{value: FILL_IN, {unit}source: FILL_IN}}",
    }


def to_unlock(base: RuleBase, path: list[Step], trail: Trail) -> list[str]:
    """For an undetermined limit: what would turn each no on its path into a yes, and why methods failed."""
    unlocking = []
    mending = []
    for step in path:
        if step.kind == "answer" and step.value is False:
            question = base.questions[step.id]
            explained = explanation(question, step, trail.facts)
            unlocking.append((explained and explained.unlock) or question.unlock)
        elif step.outcome == "no_result":
            title = method_title(base, base.rules[step.id], trail.facts)
            mending += [f"Mend what stopped {title}: {detail}" for detail in step.details]
    return [trail.facts.fill(text) for text in unlocking if text] + mending
