"""What became of each box of the flow chart in a stock's consultation."""

from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from lrpexpert.common.text import show
from lrpexpert.record import Record
from lrpexpert.record.reasoning import TESTS, ChartRow

CAPTION = (
    "The rules, in the order in which they are tried, and the path of this stock (heavy line). A rule applies when "
    "every condition in its row holds; otherwise the next is tried. Dark boxes are the decisions taken, a cross marks "
    "where a rule failed, and grey rows were not needed."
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
    # Of several rules that fail alike, the trace lists only the first. The rest were tried if the chain went on
    # past them with their limit still sought.
    place = record.chart.index(row)
    earlier = (outcomes.get(other.rule) for other in record.chart[:place] if other.limit == row.limit)
    went_on = any(other.branch == row.branch and other.rule in outcomes for other in record.chart[place:])
    overtaken = row.limit and went_on and not {"fired", "waiting"} & set(earlier)
    return outcomes.get(row.rule, "passed_over" if overtaken else None)


def boxes(record: Record, row: ChartRow) -> list[Box]:
    """A rule's conditions and then its outcome, each with what became of it."""
    answers = {step.id: step for step in record.trace if step.kind == "answer"}
    outcome = _outcome(record, row)
    states: list[State] = []
    for condition in row.conditions:
        answer = answers.get(condition.question)
        if outcome is None or "failed" in states:
            states.append("unused")
        elif outcome in ("fired", "no_result") or (answer and answer.origin and answer.value == condition.value):
            states.append("met")
        elif (answer and answer.origin) or (condition.question == TESTS and outcome == "passed_over"):
            states.append("failed")
        else:
            states.append("open" if answer and outcome == "waiting" else "unused")
    ends: dict[str | None, State] = {"fired": "taken", "no_result": "failed"}
    if outcome == "waiting" and "open" not in states:  # the method itself asks something
        ends["waiting"] = "open"
    return [*map(Box, _texts(row), states), Box(row.outcome, ends.get(outcome, "unused"))]


def _texts(row: ChartRow) -> list[str]:
    return [
        item.label if item.value is True else f"{item.label}: {item.meaning or show(item.value).replace('_', ' ')}"
        for item in row.conditions
    ]


def branches(record: Record) -> list[ChartPart]:
    """One part for each branch, so that the chart can run on over a page."""
    marked = [(row, boxes(record, row)) for row in record.chart]
    tried = [row.rule for row, found in marked if any(box.state != "unused" for box in found)]
    parts = []
    for _, group in groupby(marked, lambda pair: pair[0].branch):
        inside = list(group)
        goes_on = bool(tried) and tried[-1] in [row.rule for row, _ in marked[marked.index(inside[-1]) + 1 :]]
        parts.append(ChartPart(inside, _slots(record.chart), goes_on))
    return parts


def unmarked(chart: list[ChartRow]) -> ChartPart:
    """The whole chart with no stock's path."""
    rows = [(row, [Box(text, "plain") for text in (*_texts(row), row.outcome)]) for row in chart]
    return ChartPart(rows, _slots(chart))


def _slots(chart: list[ChartRow]) -> int:
    return max(2, *(len(row.conditions) for row in chart))
