"""The phrases that the terminal and the documents share."""

from typing import Literal

from lrpexpert.common.text import P_VALUE, number, sentence_case, show, span
from lrpexpert.record import Adopted, Alternative, Check, Interval, Limit, Step, Table, Trial
from lrpexpert.record.consultation import DEFAULT_RULES, RuleSet

NOTHING = "–"
SYMBOLS = {"b_lim": "B", "f_lim": "F"}
B_FIRST = tuple(SYMBOLS)  # the order in which readers want the limits; the rules decide F_lim first

_ORIGINS = {"analyst": "by the analyst's judgement", "evidence": "on the evidence", "assumed": "by assumption"}


def interval_text(interval: Interval, unit: str | None) -> str:
    return span(interval.level, interval.lower, interval.upper, unit)


def status_words(status: str) -> str:
    return status.replace("_answer", " an answer").replace("_", " ")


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


def follows_the_adopted(point: Limit) -> bool:
    """Whether it is in force as a multiple of an adopted limit."""
    return point.adopted is None and point.in_force is not None and point.in_force.origin == "adopted"


def change_from_previous(limit: Limit) -> tuple[Literal["stands", "unlike", "same", "up", "down"], str]:
    """What has become of the previous value and, if it went up or down, by what percentage."""
    ratio = limit.over_previous
    if limit.in_force is None:
        return "stands", ""
    if ratio is None:
        return "unlike", ""
    if abs(ratio - 1) < 0.005:
        return "same", ""
    return "up" if ratio > 1 else "down", f"{number(100 * abs(ratio - 1), 2)}%"


def change_text(name: str, limit: Limit) -> str | None:
    previous = limit.previous
    if previous is None:
        return None
    was = f"The previous {name} was {as_decided(previous)}"
    change, size = change_from_previous(limit)
    if change == "stands":
        return f"{was}. Nothing here replaces it."
    if change == "unlike":
        return f"{was}, of {previous.measure or 'an unstated measure'}, and cannot be compared with the new one."
    if change == "same":
        return f"{was}, so it is unchanged."
    return f"{was}, so it is {change} by {size}."


def answer_words(step: Step) -> str:
    """A record of release 1.0.0 gives the meaning of a choice among the details."""
    in_details = (line.removeprefix("That is, ").rstrip(".") for line in step.details if line.startswith("That is, "))
    return step.meaning or next(in_details, show(step.value))


def measure_text(limit: Limit) -> str | None:
    if limit.ages is None:
        return limit.measure
    first, last = limit.ages
    return f"mean F at age {first}" if first == last else f"mean F at ages {first}-{last}"


def alternative_text(alternative: Alternative, symbol: str) -> str:
    """What follows the name of its rule set."""
    how = f"{alternative.title}{'; provisional' if alternative.provisional else ''}"
    text = f"{show(alternative.value, alternative.unit)} ({how})."
    if alternative.ratio is None:
        return text
    when = f" in {alternative.year}" if alternative.year else ""
    return f"{text} {symbol}{when} is {number(alternative.ratio)} times that."


def alternative_in_brief(alternative: Alternative, symbol: str) -> str:
    """The same, for a meeting that has no room for the method."""
    text = show(alternative.value, alternative.unit)
    if alternative.ratio is None:
        return text
    return f"{text} ({symbol} is {number(alternative.ratio, 2)} times that)"


def our_rules(rules: RuleSet) -> str:
    return "the 2004 rules" if rules.name == DEFAULT_RULES.name else "these rules"


def outside_the_rules(rules: RuleSet) -> str:
    ours = our_rules(rules)
    return f"Alternatives, outside {ours} (our own rules or second-hand readings, and no body's official result)"


def trial_text(trial: Trial) -> str:
    verdict = ("Kept" if trial.kept else "Not kept") + (f": {trial.reason.rstrip('.')}" if trial.reason else "")
    seen = f" Before: {trial.before}. After: {trial.after}." if trial.after else ""
    return f"{trial.change}. {verdict}.{seen}"


def table_header(table: Table) -> list[str]:
    return [f"{column.label} ({column.unit})" if column.unit else column.label for column in table.columns]


def numeric_columns(table: Table) -> list[bool]:
    places = range(len(table.columns))
    return [any(type(row[at]) in (int, float) for row in table.rows if at < len(row)) for at in places]


def table_cells(table: Table, nothing: str) -> list[list[str]]:
    """Every cell as text."""
    count, rows = len(table.columns), []
    for row in table.rows:
        cells = zip(table.columns, (row + [None] * count)[:count], strict=True)
        units = [
            (cell, P_VALUE if column.name == "p" or column.name.endswith("_p") else None) for column, cell in cells
        ]
        rows.append([nothing if cell is None else show(cell, unit) for cell, unit in units])
    return rows


def answer_text(step: Step) -> str:
    """What the answer was and who gave it, to follow the question."""
    if step.origin is None:
        return "Nobody has answered."
    text = f"{sentence_case(answer_words(step))}, {_ORIGINS[step.origin]}"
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
