"""What the terminal shows of a question: its evidence and consequences, and the replies to `why` and `what if`."""

from lrpexpert.analyses.finding import Finding
from lrpexpert.analyses.proxy_index import proxy_index
from lrpexpert.cli.interview.figures import evidence_figure
from lrpexpert.cli.interview.results import view_lines
from lrpexpert.cli.interview.views import Item, Plot, View, check_item
from lrpexpert.common.errors import InputError
from lrpexpert.common.text import show
from lrpexpert.consultation.answering import analyses_of
from lrpexpert.consultation.firing import Paused
from lrpexpert.engine.chart import outcome
from lrpexpert.engine.facts import cite
from lrpexpert.engine.schema import Question
from lrpexpert.meeting.amounts import Amounts, entry_in_words
from lrpexpert.meeting.outlook import Consequences
from lrpexpert.meeting.state import Meeting, Position, State
from lrpexpert.record import Limit
from lrpexpert.record.consultation import limit_name
from lrpexpert.report.writers.screen_layout import width, wrap
from lrpexpert.report.writers.terminal import cited, state
from lrpexpert.stock.model import Answer

HELP = """\
  why          what the question is for, its source, and every caution
  what if      where each answer would lead
  status       where the stock stands, and the previous limits
  compare      every candidate for B_lim on one plot (or: compare f_lim)
  project      the risk table (project 5 years)
  catch        the highest catch at a risk (catch 10%), or add one (catch 500 t)
  adopt ...    adopt b_lim previous    adopt b_lim 60000 t    adopt b_lim none
               adopt b_lim extended    adopt b_lim SSB of 2007
  try ...      see the effect of a change, without making it. Trials stack:
               try sr_model=ricker    try years 1975-2017    try without 1998
               try without INDEX      try rules extended     try cv=0.2
               try b_lim=60000 t
  keep, drop   make the changes that are being tried, or give them up
  show         the open question, or the result, again
  reopen       put an answered or an optional question again
  trace        the reasoning so far
  sensitivity  how the limits depend on each answer and on the latest years
  back         withdraw the last answer or change, and all that followed
  unknown      the meeting cannot say
  note TEXT    add a remark to the record
  quit         stop; every answer is already saved
An answer, keep and adopt can each end with: because ..."""


def question_text(position: Position, pending: Paused) -> str:
    """A question about "the index" says which."""
    index = proxy_index(position.consultation.context)
    if index and {"index_peak", "replacement"} & set(analyses_of(pending.question)):
        return f"{index.name}: {pending.suggestion.text}"
    return pending.suggestion.text


def _state(limit: Limit, amounts: Amounts) -> str:
    if limit.value is None:
        return state(limit)
    return state(limit).replace(show(limit.value, limit.unit), amounts.of(limit), 1)


def status_line(position: Position) -> str:
    consultation = position.consultation
    amounts = Amounts(consultation.stock)
    adopted = {str(key): entry for key, entry in consultation.stock.adopted.items()}
    parts = []
    rule = position.pending.rule if position.pending else None
    if rule and rule.branch is not None:
        parts.append(f"Branch {rule.branch}, {consultation.base.branches[rule.branch].title}")
    for key, goal in consultation.base.limits.items():
        text = "open"
        if key in adopted:
            text = f"{entry_in_words(adopted[key])} (adopted)"
        elif key in consultation.limits:
            text = _state(consultation.limits[key], amounts)
        parts.append(f"{goal.title}: {text}")
    return " | ".join(parts)


def question_view(position: Position, pending: Paused, ahead: Consequences) -> View:
    """Without the answers, which the terminal gives by what is typed and the projector by what they mean."""
    question = pending.question
    view = View(question_text(position, pending), preface=status_line(position))
    if not question.about_data:
        view.items = [check_item(check) for check in pending.suggestion.checks]
    if not (question.about_data or question.choices):
        view.items += [Item("option", text) for text in pending.suggestion.details]
    view.cautions = [Item("caution", text) for text in ahead.cautions]
    for finding in _findings(position, pending).values():
        if finding.section and finding.section.figures and not view.plots:
            view.figures[""] = evidence_figure(finding.section)
            view.plots = [Plot(finding.section.figures[0].panels[0], {})]
    return view


def _findings(position: Position, pending: Paused) -> dict[str, Finding]:
    findings = position.consultation.trail.findings
    return {name: findings[name] for name in analyses_of(pending.question) if name in findings}


def question_screen(position: Position, pending: Paused, ahead: Consequences, shown: set[str]) -> list[str]:
    """`shown` holds the analyses that the screen before has already put into words."""
    lines = ["", "=" * width()]
    for name, finding in _findings(position, pending).items():
        if finding.summary and name not in shown:
            lines.append(wrap(" ".join([finding.summary, *finding.notes])))
    return lines + view_lines(question_view(position, pending, ahead), _answers(pending, ahead))


def _answers(pending: Paused, ahead: Consequences) -> list[str]:
    lines = []
    for option in pending.question.options():
        meaning = pending.question.choices.get(option)
        leads_to = ahead.leads_to.get(option)
        if meaning and leads_to:
            lines.append(wrap(f"If {option} ({meaning}): {leads_to}", "  ", "    "))
        elif leads_to:
            lines.append(wrap(f"If {option}: {leads_to}", "  ", "    "))
        elif meaning:
            lines.append(wrap(f"{option}: {meaning}", "  - "))
    if pending.suggestion.origin == "evidence" and suggested(pending):
        lines.append(wrap(f"Suggested: {suggested(pending)}, on the evidence. Enter accepts it."))
    elif suggested(pending):
        lines.append(wrap(f"No test decides this. Enter leaves '{suggested(pending)}' as an assumption."))
    return lines


def suggested(pending: Paused) -> str | None:
    """That an empty stock file lacks some data is no reason to suggest that the Council does."""
    return None if pending.question.about_data or pending.suggestion.value is None else show(pending.suggestion.value)


def as_answered(answer: Answer) -> str:
    if answer.value == "unknown":
        return "not answered, so the evidence or the assumption stands, if there is one"
    return f"{show(answer.value)}; {answer.reason or 'no reason given'}"


def why(position: Position, pending: Paused) -> list[str]:
    """Paragraphs."""
    base = position.consultation.base
    facts = position.consultation.trail.facts
    rule = pending.rule
    paragraphs = [cited(facts.fill(pending.question.why), pending.suggestion.sources)]
    if rule:
        needs = f"It is needed to conclude: {outcome(base, rule, facts)}. {facts.fill(rule.because)}"
        paragraphs.append(cited(needs, cite(base, rule.source)))
    if pending.question.choices:
        paragraphs += pending.suggestion.details
    return paragraphs


def what_if(meeting: Meeting, position: Position, question: Question) -> list[str]:
    lines = []
    for option in question.options() or [show(value) for value in (0.25, 0.5, 0.75, 1.0) if question.within(value)]:
        answered = meeting.state.with_entry("answers", question.id, Answer(value=option))
        try:
            sequel = _sequel(meeting, position, answered)
        except InputError as fault:
            sequel = f"the data on that path have a fault. {fault}"
        lines.append(wrap(sequel, f"  If {option}: ", " " * 4))
    return lines


def _sequel(meeting: Meeting, position: Position, answered: State) -> str:
    """What an answer settles, the question that follows it, and where the suggested answers lead from there."""
    amounts = Amounts(meeting.stock)
    then = meeting.position(answered)
    sentences = []
    for key, limit in then.consultation.limits.items():
        if key not in position.consultation.limits:
            method = f", as {limit.method_title}" if limit.method else ""
            sentences.append(f"{limit_name(key, limit)}: {_state(limit, amounts)}{method}.")
    if then.pending:
        sentences.append(f"Next: {then.pending.suggestion.text}")
    if then.pending and answered.stock.has_data():
        in_the_end = meeting.consultation(answered).decide()
        later = {key: limit for key, limit in in_the_end.items() if key not in then.consultation.limits}
        states = [f"{limit_name(key, limit)}: {_state(limit, amounts)}" for key, limit in later.items()]
        if states:
            sentences.append(f"With the suggested answers from there, {'; '.join(states)}.")
    return " ".join(sentences)
