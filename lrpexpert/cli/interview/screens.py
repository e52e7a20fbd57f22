"""What the terminal shows of a question: its evidence and consequences, and the replies to `why` and `what if`."""

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import show
from lrpexpert.consultation.answering import analyses_of
from lrpexpert.consultation.firing import Paused
from lrpexpert.engine.chart import outcome
from lrpexpert.engine.facts import cite
from lrpexpert.meeting.outlook import Consequences
from lrpexpert.meeting.state import Meeting, Position
from lrpexpert.record import Panel
from lrpexpert.record.consultation import limit_name
from lrpexpert.report.plots.textplot import plot
from lrpexpert.report.wording import check_text
from lrpexpert.report.writers.screen_layout import can_draw_finely, cut_to, height, marked, width, wrap
from lrpexpert.report.writers.terminal import cited, state
from lrpexpert.stock.model import Answer

HELP = """\
  why          what the question is for, its source, and every caution on it
  what if      where each answer would lead
  status       where the stock stands, and the previous limits
  try ...      see the effect of a change, without making it. Trials stack:
                 try sr_model=ricker    try years 1975-2017    try without 1998
                 try without INDEX      try rules extended
  keep         make the changes that are being tried (keep because ...)
  drop         give them up
  reopen       put an answered or an optional question again
  trace        the reasoning so far
  sensitivity  how the limits depend on each answer and on the latest years
  back         withdraw the last answer or change, and all that followed
  unknown      the meeting cannot say
  note TEXT    add a remark to the record
  quit         stop; every answer is already saved
To give a reason with any answer: yes because the survey covers the stock"""
_SMALLEST_PLOT, _TALLEST_PLOT = 9, 28  # lines


def status_line(position: Position) -> str:
    limits, base = position.consultation.limits, position.consultation.base
    parts = [f"{goal.title}: {state(limits[key]) if key in limits else 'open'}" for key, goal in base.limits.items()]
    rule = position.pending.rule if position.pending else None
    if rule and rule.branch is not None:
        parts.insert(0, f"Branch {rule.branch}, {base.branches[rule.branch].title}")
    return wrap(" | ".join(parts))


def drawn(panel: Panel, room: int) -> list[str]:
    return plot(panel, width(), min(max(room, _SMALLEST_PLOT), _TALLEST_PLOT), can_draw_finely())


def question_screen(position: Position, pending: Paused, ahead: Consequences, shown: set[str]) -> list[str]:
    """The question comes last, with a plot above it in whatever room is left. `shown` holds the analyses that the
    screen before has already put into words."""
    findings = position.consultation.trail.findings
    found = {name: findings[name] for name in analyses_of(pending.question) if name in findings}
    words = [wrap(" ".join([it.summary, *it.notes])) for name, it in found.items() if it.summary and name not in shown]
    panels = [it.section.figures[0].panels[0] for it in found.values() if it.section and it.section.figures][:1]
    room = height() - 1  # the prompt takes a line
    for caution_lines, plot_lines in ((8, 12), (5, 12), (3, 11), (2, _SMALLEST_PLOT), (1, _SMALLEST_PLOT)):
        lines = _question(position, pending, ahead, caution_lines)
        if len(lines) + plot_lines * len(panels) <= room:
            break
    return ["", "=" * width(), *words, *(row for panel in panels for row in drawn(panel, room - len(lines))), *lines]


def _question(position: Position, pending: Paused, ahead: Consequences, caution_lines: int) -> list[str]:
    question, suggestion = pending.question, pending.suggestion
    parts = [status_line(position), marked(wrap(suggestion.text), "strong")]
    if not question.about_data:
        for check in suggestion.checks:
            text = wrap(check_text(check), "  - ")
            parts.append(text if check.passed else marked(text, "failed"))
        parts += [] if question.choices else [wrap(detail, "  - ") for detail in suggestion.details]
    parts += [marked(line, "caution") for line in _cautions(ahead.cautions, caution_lines)]
    for option in question.options():
        meaning, leads_to = question.choices.get(option), ahead.leads_to.get(option)
        if meaning or leads_to:
            text = f"{option} ({meaning})" if meaning and leads_to else option
            parts.append(wrap(f"{text}: {leads_to or meaning}", "  If " if leads_to else "  - ", "    "))
    if suggestion.origin == "evidence" and suggested(pending):
        parts.append(wrap(f"Suggested: {suggested(pending)}, on the evidence. Enter accepts it."))
    elif suggested(pending):
        parts.append(wrap(f"No test decides this. Enter leaves '{suggested(pending)}' as an assumption."))
    return "\n".join(parts).splitlines()


def _cautions(texts: list[str], room: int) -> list[str]:
    whole = [line for text in texts for line in wrap(text, "  ! ").splitlines()]
    if len(whole) <= room:
        return whole
    each = max(1, (room - 1) // len(texts))
    cut = [line for text in texts[: room - 1] for line in cut_to(text, each, "  ! ")]
    return [*cut, f"  ! Type why to read the {'caution' if len(texts) == 1 else f'{len(texts)} cautions'} in full."]


def suggested(pending: Paused) -> str | None:
    """That an empty stock file lacks some data is no reason to suggest that the Council does."""
    return None if pending.question.about_data or pending.suggestion.value is None else show(pending.suggestion.value)


def as_answered(answer: Answer) -> str:
    if answer.value == "unknown":
        return "not answered, so the evidence or the assumption stands, if there is one"
    return f"{show(answer.value)}; {answer.reason or 'no reason given'}"


def why(position: Position, pending: Paused, ahead: Consequences) -> list[str]:
    base, facts, rule = position.consultation.base, position.consultation.trail.facts, pending.rule
    lines = [wrap(cited(facts.fill(pending.question.why), pending.suggestion.sources), "  ")]
    if rule:
        needs = f"It is needed to conclude: {outcome(base, rule, facts)}. {facts.fill(rule.because)}"
        lines.append(wrap(cited(needs, cite(base, rule.source)), "  "))
    details = pending.suggestion.details if pending.question.choices else []
    return [*lines, *(wrap(it, "  - ") for it in details), *(wrap(text, "  ! ") for text in ahead.cautions)]


def what_if(meeting: Meeting, position: Position, pending: Paused) -> list[str]:
    question, lines = pending.question, []
    for option in question.options() or [show(value) for value in (0.25, 0.5, 0.75, 1.0) if question.within(value)]:
        try:
            answered = meeting.state.with_entry("answers", question.id, Answer(value=option))
            then = meeting.position(answered)
            in_the_end = meeting.consultation(answered).decide() if answered.stock.has_data() else {}
        except InputError as fault:
            lines.append(wrap(f"the data on that path have a fault. {fault}", f"  If {option}: ", " " * 4))
            continue
        results = [
            f"{limit_name(key, limit)}: {state(limit)}{f', as {limit.method_title}' if limit.method else ''}."
            for key, limit in then.consultation.limits.items()
            if key not in position.consultation.limits
        ]
        if then.pending:
            results.append(f"Next: {then.pending.suggestion.text}")
            if rest := [
                f"{limit_name(key, it)}: {state(it)}"
                for key, it in in_the_end.items()
                if key not in then.consultation.limits
            ]:
                results.append(f"With the suggested answers from there, {'; '.join(rest)}.")
        lines.append(wrap(" ".join(results), f"  If {option}: ", " " * 4))
    return lines
