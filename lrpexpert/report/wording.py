"""The phrases that the terminal and the documents share."""

from typing import Literal

from lrpexpert.common.text import P_VALUE, number, sentence_case, show, span
from lrpexpert.record import Alternative, Check, Column, Interval, Limit, Step, Table
from lrpexpert.record.consultation import DEFAULT_RULES, RuleSet
from lrpexpert.report.in_force import as_decided, value_text

NOTHING = "–"
SYMBOLS = {"b_lim": "B", "f_lim": "F"}
B_FIRST = tuple(SYMBOLS)  # the order in which readers want the limits; the rules decide F_lim first

Change = Literal["stands", "unlike", "same", "up", "down"]  # the section's sentences go by these names

_ORIGINS = {
    "analyst": "by the analyst's judgement",
    "evidence": "on the evidence",
    "assumed": "by assumption",
}


def interval_text(interval: Interval, unit: str | None) -> str:
    text = span(interval.level, interval.lower, interval.upper, unit)
    if interval.leaves_out:
        return f"{text}, leaving out {interval.leaves_out}"
    return text


def status_words(status: str) -> str:
    return status.replace("_answer", " an answer").replace("_", " ")


def poorly_known(name: str, limit: Limit) -> str | None:
    interval = limit.interval
    if interval is None or not limit.poorly_known:
        return None
    extent = "is open"
    if interval.lower and interval.upper:
        extent = f"spans a factor of {number(interval.upper / interval.lower, 2)}"
    if limit.adopted:
        name = f"The rules' {name}"
    return f"{name} is poorly known: its interval {extent}."


def change_from_previous(limit: Limit) -> tuple[Change, str]:
    """What has become of the previous value and, if it went up or down, by what percentage."""
    ratio = limit.over_previous
    if limit.in_force is None:
        return "stands", ""
    if ratio is None:
        return "unlike", ""
    if abs(ratio - 1) < 0.005:
        return "same", ""
    size = f"{number(100 * abs(ratio - 1), 2)}%"
    if ratio > 1:
        return "up", size
    return "down", size


def keeps_its_definition(limit: Limit) -> bool:
    """Whether it is defined as the previous limit was. Its value may still have moved, with the assessment."""
    if limit.adopted is None or limit.previous is None or limit.adopted.definition is None:
        return False
    return limit.adopted.definition == limit.previous.definition


def change_text(name: str, limit: Limit) -> str | None:
    previous = limit.previous
    if previous is None:
        return None
    was = f"The previous {name} was {as_decided(previous)}"
    change, size = change_from_previous(limit)
    if keeps_its_definition(limit) and change == "same":
        return f"The definition of the previous {name} is kept."
    if keeps_its_definition(limit) and change in ("up", "down"):
        moved = f"from {as_decided(previous)} to {value_text(limit)}, {change} by {size}"
        return f"The definition of the previous {name} is kept, but the new assessment moves its value {moved}."
    if change == "stands":
        return f"{was}. Nothing here replaces it."
    if change == "unlike":
        measure = previous.measure or "an unstated measure"
        return f"{was}, of {measure}, and cannot be compared with the new one."
    if change == "same":
        return f"{was}, so it is unchanged."
    return f"{was}, so it is {change} by {size}."


def answer_words(step: Step) -> str:
    if step.meaning:
        return step.meaning
    for line in step.details:  # where a record of release 1.0.0 gives the meaning of a choice
        if line.startswith("That is, "):
            return line.removeprefix("That is, ").rstrip(".")
    return show(step.value)


def measure_text(limit: Limit) -> str | None:
    if limit.ages is None:
        return limit.measure
    first, last = limit.ages
    if first == last:
        return f"mean F at age {first}"
    return f"mean F at ages {first}-{last}"


def alternative_text(alternative: Alternative, symbol: str) -> str:
    """What follows the name of its rule set."""
    method = alternative.title
    if alternative.provisional:
        method += "; provisional"
    if alternative.interval:
        method += f"; {interval_text(alternative.interval, alternative.unit)}"
    text = f"{show(alternative.value, alternative.unit)} ({method})."
    if alternative.ratio is None:
        return text
    latest = symbol
    if alternative.year:
        latest += f" in {alternative.year}"
    return f"{text} {latest} is {number(alternative.ratio)} times that."


def our_rules(rules: RuleSet) -> str:
    if rules.name == DEFAULT_RULES.name:
        return "the 2004 rules"
    return "these rules"


def outside_the_rules(rules: RuleSet) -> str:
    warning = "our own rules or second-hand readings, and no body's official result"
    return f"Alternatives, outside {our_rules(rules)} ({warning})"


def table_header(table: Table) -> list[str]:
    header = []
    for column in table.columns:
        if column.unit:
            header.append(f"{column.label} ({column.unit})")
        else:
            header.append(column.label)
    return header


def numeric_columns(table: Table) -> list[bool]:
    numeric = [False] * len(table.columns)
    for row in table.rows:
        for place, cell in enumerate(row[: len(numeric)]):
            if type(cell) in (int, float):  # and so not a bool
                numeric[place] = True
    return numeric


def table_cells(table: Table, nothing: str) -> list[list[str]]:
    """Every cell as text. A short row is filled out."""
    rows = []
    for row in table.rows:
        texts = [nothing] * len(table.columns)
        for place, (column, cell) in enumerate(zip(table.columns, row, strict=False)):
            if cell is not None:
                texts[place] = _cell_text(cell, column)
        rows.append(texts)
    return rows


def _cell_text(cell: object, column: Column) -> str:
    if column.name == "p" or column.name.endswith("_p"):
        return show(cell, P_VALUE)
    return show(cell)


def step_text(step: Step) -> str:
    if step.kind == "answer":
        return f"{step.text} {_answer_text(step)}"
    return step.text


def _answer_text(step: Step) -> str:
    """What the answer was and who gave it."""
    if step.origin is None:
        return "Nobody has answered."
    text = f"{sentence_case(answer_words(step))}, {_ORIGINS[step.origin]}"
    if step.origin != "analyst" or step.evidence is None:
        return f"{text}."
    if step.against_evidence:
        return f"{text}, against the evidence."
    return f"{text}, in line with the evidence."


def check_text(check: Check) -> str:
    verdict = "met" if check.passed else "NOT met"
    return f"{check.text} ({verdict})"


def reason_label(step: Step) -> str:
    if step.kind == "analysis":
        return "Source"
    return "Reason given"
