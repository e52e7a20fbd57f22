"""What the interview shows: a question with its evidence, and the replies to `why`, `what if` and `help`."""

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import show
from lrpexpert.consultation.answering import analyses_of
from lrpexpert.consultation.deciding import Paused
from lrpexpert.consultation.meeting import Meeting, Position
from lrpexpert.engine.chart import outcome
from lrpexpert.engine.facts import cite
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.report.plots.textplot import plot
from lrpexpert.report.wording import check_text
from lrpexpert.report.writers.screen_layout import width, wrap
from lrpexpert.report.writers.terminal import cited, state
from lrpexpert.stock.model import Answer

HELP = """\
  why          what the question is for, the rule that needs it, and its source
  what if      where each answer would lead
  trace        the reasoning so far
  sensitivity  how the limits depend on each answer and on the latest years
  back         withdraw the last answer, and all that followed from it
  unknown      the meeting cannot say
  note TEXT    add a remark to the record
  quit         stop; every answer is already saved
To give a reason with any answer: yes because the survey covers the stock"""


def status_line(position: Position) -> str:
    limits, base = position.consultation.limits, position.consultation.base
    parts = [f"{name}: {state(limits[key]) if key in limits else 'open'}" for key, name in LIMIT_NAMES.items()]
    if position.pending and (branch := position.pending.rule.branch) is not None:
        parts.insert(0, f"Branch {branch}, {base.branches[branch].title}")
    return wrap(" | ".join(parts))


def question_screen(position: Position, pending: Paused, shown: set[str]) -> list[str]:
    """`shown` holds the analyses on the screen before, which are not drawn again."""
    question, suggestion, trail = pending.question, pending.suggestion, position.consultation.trail
    lines = ["", "=" * width()]
    for name in analyses_of(question):
        if (finding := trail.findings.get(name)) and finding.section and name not in shown:
            for figure in finding.section.figures[:1]:
                lines += [*plot(figure.panels[0], width()), ""]
            lines += [wrap(" ".join([finding.summary, *finding.notes])), ""]
    lines += [status_line(position), wrap(suggestion.text)]  # below the plot, to stay on a short screen
    if not question.about_data and not question.choices:
        lines += [wrap(detail, "  - ") for detail in (*map(check_text, suggestion.checks), *suggestion.details)]
    lines += [wrap(f"{choice}: {meaning}", "  - ") for choice, meaning in question.choices.items()]
    if suggested(pending) is not None:
        basis = "on the evidence" if suggestion.origin == "evidence" else "as the default; there is no test for it"
        lines.append(wrap(f"Suggested: {suggested(pending)}, {basis}. Enter accepts it."))
    return lines


def suggested(pending: Paused) -> str | None:
    """That an empty stock file lacks some data is no reason to suggest that the Council does."""
    return None if pending.question.about_data or pending.suggestion.value is None else show(pending.suggestion.value)


def why(position: Position, pending: Paused) -> list[str]:
    base, facts, rule = position.consultation.base, position.consultation.trail.facts, pending.rule
    needs = f"Rule {rule.id} needs it, to conclude: {outcome(base, rule, facts)}. {facts.fill(rule.because)}"
    return [
        wrap(cited(facts.fill(pending.question.why), pending.suggestion.sources), "  "),
        wrap(cited(needs, cite(base, rule.source)), "  "),
    ]


def what_if(meeting: Meeting, position: Position, pending: Paused) -> list[str]:
    question, lines = pending.question, []
    for option in question.options() or [show(value) for value in (0.25, 0.5, 0.75, 1.0) if question.within(value)]:
        try:
            stock = meeting.with_entry("answers", question.id, Answer(value=option))
            then = meeting.position(stock)
            in_the_end = meeting.consultation(stock).decide() if stock.has_data() else {}
        except InputError as fault:
            lines.append(wrap(f"the data on that path have a fault. {fault}", f"  If {option}: ", " " * 4))
            continue
        results = [
            f"{LIMIT_NAMES[key]}: {state(limit)}{f', as {limit.method_title}' if limit.method else ''}."
            for key, limit in then.consultation.limits.items()
            if key not in position.consultation.limits
        ]
        if then.pending:
            results.append(f"Next, in Branch {then.pending.rule.branch}: {then.pending.suggestion.text}")
            if rest := [
                f"{LIMIT_NAMES[key]}: {state(it)}"
                for key, it in in_the_end.items()
                if key not in then.consultation.limits
            ]:
                results.append(f"With the suggested answers from there, {'; '.join(rest)}.")
        lines.append(wrap(" ".join(results), f"  If {option}: ", " " * 4))
    return lines
