"""The reasoning in a report: the path that decided each limit, the methods passed over, and the complete trace."""

from lrpexpert.common.text import number, show
from lrpexpert.record import Record, Source, Step
from lrpexpert.record.consultation import differing_alternatives, limit_name
from lrpexpert.report.document import Bullets, Document, Entry, Steps, Text, styled, typeset, verbatim
from lrpexpert.report.wording import (
    B_FIRST,
    NOTHING,
    check_text,
    interval_text,
    outside_the_rules,
    reason_label,
    step_text,
    trial_text,
)

_BASES = (
    "The steps are numbered in the order in which they were taken. Each citation gives the basis of the rule or "
    "threshold: stated, where the publication says it; reconstructed, where it follows from the prose; or project "
    "default, where it is left to judgement and this program supplies one."
)


def cited(text: str, sources: list[Source]) -> Text:
    return typeset(text) + styled(verbatim("".join(f" ({source.citation})" for source in sources)), "italic")


def add_reasoning(document: Document, record: Record) -> None:
    document.heading(1, "Reasoning")
    told: set[int] = set()
    for key in B_FIRST:
        limit = record.limits[key]
        document.heading(2, f"How {limit_name(key, limit)} was {'sought' if limit.value is None else 'decided'}")
        path = _deciding_steps(record, limit.step)
        if any(step.step in told for step in path):
            document.say("It rests on the same answers as B_lim, as far as they go.")
        document.add(*_steps([step for step in path if step.step not in told], numbered=False))
        told.update(step.step for step in path)
        if limit.interval:
            document.say(f"Uncertainty: {interval_text(limit.interval, limit.unit)} ({limit.interval.method}).")
        document.say(limit.interval_note or "")
    if record.points:
        document.heading(2, "Further reference points")
        document.add(*_steps([record.trace[it.step - 1] for it in record.points.values() if it.step], numbered=False))
    _add_passed_over(document, record)
    _add_alternatives(document, record)
    if record.trials:
        document.heading(2, "What the meeting tried")
        document.add(Bullets([verbatim(trial_text(trial)) for trial in record.trials]))


def _deciding_steps(record: Record, last: int | None) -> list[Step]:
    """The rule that settled a limit, after the judgements and supplied estimates that it rests on directly."""
    if last is None:
        return []
    rule = record.trace[last - 1]
    about_data = {question["id"] for question in record.rules.get("questions", []) if question.get("about_data")}
    grounds = [record.trace[number - 1] for number in rule.rests_on]
    judgements = [step for step in grounds if step.kind == "answer" and step.id not in about_data]
    return [*judgements, *(step for step in grounds if step.kind == "analysis" and step.value is not None), rule]


def _add_passed_over(document: Document, record: Record) -> None:
    methods = {row.rule: row.outcome for row in record.chart}
    by_reason: dict[str, list[str]] = {}
    for step in record.trace:
        if step.outcome in ("passed_over", "no_result") and step.limit in record.limits:
            reason = step.why_not or " ".join([step.text, *step.details])
            by_reason.setdefault(reason, []).append(methods.get(step.id, step.limit).replace(" = ", " as ", 1))
    if by_reason:
        document.heading(2, "Methods passed over")
        rows = [[typeset("; ".join(dict.fromkeys(names))), typeset(reason)] for reason, names in by_reason.items()]
        document.table(
            "The methods that come earlier in the rules, and why they were not used.", ["Method", "Why not"], rows
        )


def _add_alternatives(document: Document, record: Record) -> None:
    limits = {limit_name(key, record.limits[key]): record.limits[key] for key in B_FIRST}
    found = [(name, it) for name, limit in limits.items() for it in differing_alternatives(limit)]
    if not found:
        return
    document.heading(2, "Alternatives")
    rows = [
        [name, it.label, it.title, show(it.value, it.unit), NOTHING if it.ratio is None else number(it.ratio)]
        for name, it in found
    ]
    header, numeric = ["Limit", "Approach", "Method", "Value", "Latest over limit"], [False, False, False, True, True]
    document.table(f"{outside_the_rules(record.rule_set)}.", header, [list(map(typeset, row)) for row in rows], numeric)
    told = {caution.text for caution in record.cautions}
    cautions = [typeset(f"{it.label}: {text}") for _, it in found for text in it.cautions if text not in told]
    if cautions:
        document.add(Bullets(cautions))


def add_trace(document: Document, record: Record) -> None:
    document.heading(2, "The complete trace")
    document.say(_BASES)
    document.add(*_steps([step for step in record.trace if step.kind != "caution"], numbered=True))


def _steps(steps: list[Step], numbered: bool) -> list[Steps]:
    entries = []
    for step in steps:
        details = [typeset(line) for line in (*map(check_text, step.checks), *step.details)]
        if step.reason:
            details.append(typeset(f"{reason_label(step)}: ") + verbatim(step.reason))
        entries.append(Entry(step.step if numbered else None, cited(step_text(step), step.sources), details))
    return [Steps(entries)] if entries else []
