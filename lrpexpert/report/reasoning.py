"""The reasoning in a report: the path to each limit, the methods passed over, and the whole trace."""

from lrpexpert.common.text import number, show
from lrpexpert.record import Record, Source, Step
from lrpexpert.record.consultation import differing_alternatives, limit_name
from lrpexpert.report.document import Bullets, Document, Entry, Steps
from lrpexpert.report.trials import trial_in_words
from lrpexpert.report.typesetting import Text, styled, typeset, verbatim
from lrpexpert.report.wording import (
    B_FIRST,
    NOTHING,
    check_text,
    interval_text,
    outside_the_rules,
    reason_label,
    step_text,
)

_BASES = (
    "The steps are numbered in the order in which they were taken. Each citation gives the basis "
    "of the rule or threshold: stated, where the publication says it; reconstructed, where it "
    "follows from the prose; or project default, where it is left to judgement and this program "
    "supplies one."
)


def cited(text: str, sources: list[Source]) -> Text:
    citations = "".join(f" ({source.citation})" for source in sources)
    return typeset(text) + styled(verbatim(citations), "italic")


def add_reasoning(document: Document, record: Record) -> None:
    document.heading(1, "Reasoning")
    told: set[int] = set()
    for key in B_FIRST:
        _add_limit(document, record, key, told)
    if record.points:
        document.heading(2, "Further reference points")
        steps = [record.trace[point.step - 1] for point in record.points.values() if point.step]
        _add_steps(document, steps, numbered=False)
    _add_passed_over(document, record)
    _add_alternatives(document, record)
    if record.trials:
        document.heading(2, "What the meeting tried")
        trials = [trial_in_words(record, trial) for trial in record.trials]
        document.add(Bullets([verbatim(tried) + typeset(results) for tried, results in trials]))


def add_trace(document: Document, record: Record) -> None:
    document.heading(2, "The complete trace")
    document.say(_BASES)
    _add_steps(document, [step for step in record.trace if step.kind != "caution"], numbered=True)


def _add_limit(document: Document, record: Record, key: str, told: set[int]) -> None:
    """`told` holds the numbers of the steps already given for the other limit, and is added to."""
    limit = record.limits[key]
    outcome = "sought" if limit.value is None else "decided"
    document.heading(2, f"How {limit_name(key, limit)} was {outcome}")
    path = _deciding_steps(record, limit.step)
    untold = [step for step in path if step.step not in told]
    if len(untold) < len(path):
        document.say("It rests on the same answers as B_lim, as far as they go.")
    _add_steps(document, untold, numbered=False)
    told.update(step.step for step in path)
    if limit.interval:
        interval = interval_text(limit.interval, limit.unit)
        document.say(f"Uncertainty: {interval} ({limit.interval.method}).")
    if limit.interval_note:
        document.say(limit.interval_note)


def _deciding_steps(record: Record, last: int | None) -> list[Step]:
    """The rule that settled a limit, after the judgements and supplied estimates that it rests on."""
    if last is None:
        return []
    rule = record.trace[last - 1]
    questions = record.rules.get("questions", [])
    about_data = {question["id"] for question in questions if question.get("about_data")}
    grounds = [record.trace[number - 1] for number in rule.rests_on]
    judgements = [step for step in grounds if step.kind == "answer" and step.id not in about_data]
    estimates = [step for step in grounds if step.kind == "analysis" and step.value is not None]
    return [*judgements, *estimates, rule]


def _add_passed_over(document: Document, record: Record) -> None:
    outcomes = {row.rule: row.outcome for row in record.chart}
    methods_by_reason: dict[str, list[str]] = {}
    for step in record.trace:
        if step.outcome not in ("passed_over", "no_result") or step.limit not in record.limits:
            continue
        reason = step.why_not or " ".join([step.text, *step.details])
        method = outcomes.get(step.id, step.limit).replace(" = ", " as ", 1)
        methods = methods_by_reason.setdefault(reason, [])
        if method not in methods:
            methods.append(method)
    if not methods_by_reason:
        return
    rows = []
    for reason, methods in methods_by_reason.items():
        rows.append([typeset("; ".join(methods)), typeset(reason)])
    document.heading(2, "Methods passed over")
    caption = "The methods that come earlier in the rules, and why they were not used."
    document.table(caption, ["Method", "Why not"], rows)


def _add_alternatives(document: Document, record: Record) -> None:
    told = {caution.text for caution in record.cautions}
    rows = []
    cautions = []
    for key in B_FIRST:
        limit = record.limits[key]
        for other in differing_alternatives(limit):
            value = show(other.value, other.unit)
            if other.interval:
                value += f" ({interval_text(other.interval, other.unit)})"
            ratio = NOTHING if other.ratio is None else number(other.ratio)
            cells = [limit_name(key, limit), other.label, other.title, value, ratio]
            rows.append([typeset(cell) for cell in cells])
            for text in other.cautions:
                if text not in told:
                    cautions.append(typeset(f"{other.label}: {text}"))
    if not rows:
        return
    document.heading(2, "Alternatives")
    header = ["Limit", "Approach", "Method", "Value", "Latest over limit"]
    numeric = [False, False, False, True, True]
    document.table(f"{outside_the_rules(record.rule_set)}.", header, rows, numeric)
    if cautions:
        document.add(Bullets(cautions))


def _add_steps(document: Document, steps: list[Step], numbered: bool) -> None:
    entries = []
    for step in steps:
        details = [typeset(check_text(check)) for check in step.checks]
        details += [typeset(line) for line in step.details]
        if step.reason:
            details.append(typeset(f"{reason_label(step)}: ") + verbatim(step.reason))
        text = cited(step_text(step), step.sources)
        entries.append(Entry(step.step if numbered else None, text, details))
    if entries:
        document.add(Steps(entries))
