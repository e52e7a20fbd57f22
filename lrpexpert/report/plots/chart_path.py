"""What became of each box of the flow chart in a stock's consultation."""

from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from lrpexpert.common.text import show
from lrpexpert.record import Record, Step
from lrpexpert.record.reasoning import TESTS, ChartCondition, ChartRow

CAPTION = (
    "The rules, in the order in which they are tried, and the path of this stock (heavy line). A "
    "rule applies when every condition in its row holds; otherwise the next is tried. Dark boxes "
    "are the decisions taken, a cross marks where a rule failed, and grey rows were not needed."
)

State = Literal["plain", "unused", "met", "failed", "open", "taken"]


@dataclass(frozen=True)
class Box:
    text: str
    state: State


@dataclass(frozen=True)
class ChartPart:
    """As much of the chart as goes in one image."""

    rows: list[tuple[ChartRow, list[Box]]]
    slots: int  # the most conditions in any row of the whole chart
    goes_on: bool = False  # whether the stock's path runs on into a later part


def _outcome(record: Record, row: ChartRow) -> str | None:
    outcomes = {step.id: step.outcome for step in record.trace if step.kind == "rule"}
    if row.rule in outcomes:
        return outcomes[row.rule]
    # Of several rules that fail alike, the trace lists only the first. The rest were tried if the
    # chain went on past them with their limit still sought.
    place = record.chart.index(row)
    earlier = [other for other in record.chart[:place] if other.limit == row.limit]
    settled = any(outcomes.get(other.rule) in ("fired", "waiting") for other in earlier)
    later = [other for other in record.chart[place:] if other.branch == row.branch]
    went_on = any(other.rule in outcomes for other in later)
    if row.limit and went_on and not settled:
        return "passed_over"
    return None


def boxes(record: Record, row: ChartRow) -> list[Box]:
    """A rule's conditions and then its outcome, each with what became of it."""
    answers = {step.id: step for step in record.trace if step.kind == "answer"}
    outcome = _outcome(record, row)
    conditions = []
    states: list[State] = []
    for condition in row.conditions:
        state: State = "unused"
        if outcome is not None and "failed" not in states:
            state = _condition_state(condition, answers.get(condition.question), outcome)
        states.append(state)
        conditions.append(Box(_condition_text(condition), state))
    return [*conditions, Box(row.outcome, _outcome_state(outcome, states))]


def _condition_state(condition: ChartCondition, answer: Step | None, outcome: str) -> State:
    if outcome in ("fired", "no_result"):
        return "met"
    if answer and answer.origin:
        return "met" if answer.value == condition.value else "failed"
    if condition.question == TESTS and outcome == "passed_over":
        return "failed"
    if answer and outcome == "waiting":
        return "open"
    return "unused"


def _outcome_state(outcome: str | None, conditions: list[State]) -> State:
    if outcome == "fired":
        return "taken"
    if outcome == "no_result":
        return "failed"
    if outcome == "waiting" and "open" not in conditions:  # the method itself asks something
        return "open"
    return "unused"


def _condition_text(condition: ChartCondition) -> str:
    if condition.value is True:
        return condition.label
    answer = condition.meaning or show(condition.value).replace("_", " ")
    return f"{condition.label}: {answer}"


def branches(record: Record) -> list[ChartPart]:
    """One part for each branch, so that the chart can run on over a page."""
    rows = [(row, boxes(record, row)) for row in record.chart]
    last_tried = -1
    for place, (_, row_boxes) in enumerate(rows):
        if any(box.state != "unused" for box in row_boxes):
            last_tried = place
    parts = []
    rows_done = 0
    for _, group in groupby(rows, lambda pair: pair[0].branch):
        branch = list(group)
        rows_done += len(branch)
        parts.append(ChartPart(branch, _slots(record.chart), goes_on=last_tried >= rows_done))
    return parts


def unmarked(chart: list[ChartRow]) -> ChartPart:
    """The whole chart with no stock's path."""
    rows = []
    for row in chart:
        conditions = [Box(_condition_text(condition), "plain") for condition in row.conditions]
        rows.append((row, [*conditions, Box(row.outcome, "plain")]))
    return ChartPart(rows, _slots(chart))


def _slots(chart: list[ChartRow]) -> int:
    return max(2, *(len(row.conditions) for row in chart))
