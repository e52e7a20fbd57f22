"""Where the meeting is heading: the result if it stopped here, and the consequences of each answer."""

from dataclasses import dataclass, field

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import show
from lrpexpert.consultation.answering import analyses_of
from lrpexpert.consultation.cautions import passed, tested_names
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.firing import Paused
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.facts import placeholders
from lrpexpert.engine.schema import Question
from lrpexpert.meeting.amounts import Amounts
from lrpexpert.meeting.state import Meeting, State
from lrpexpert.record import Record
from lrpexpert.record.consultation import limit_name
from lrpexpert.running.consult import make_record
from lrpexpert.stock.model import Answer


def foreseen(meeting: Meeting, state: State | None = None) -> Record:
    """With every open question taken as `run` would take it."""
    consultation = meeting.consultation(state)
    consultation.is_a_trial = True
    return make_record(consultation, [])


@dataclass
class Consequences:
    leads_to: dict[str, str] = field(default_factory=dict)  # for each answer, the limits and the zone
    cautions: list[str] = field(default_factory=list)  # those of high weight that bear on the question
    lesser_cautions: list[str] = field(default_factory=list)


def consequences(meeting: Meeting, pending: Paused) -> Consequences:
    """Later questions are taken as suggested."""
    if not meeting.stock.has_data():
        return Consequences()
    question = pending.question
    suggested = show(pending.suggestion.value)
    leads_to = dict.fromkeys(question.options(), "")
    cautions: dict[str, str] = {}
    # The suggested answer goes first, since a caution keeps the words in which it is first raised.
    for option in sorted(question.options(), key=lambda option: option != suggested):
        answered = meeting.consultation(meeting.state.with_entry("answers", question.id, Answer(value=option)))
        try:
            answered.decide()
        except InputError as fault:
            leads_to[option] = f"the data on that path have a fault: {fault.cause}"
            continue
        leads_to[option] = _outcome(answered)
        cautions = _bearing_on(question, answered) | cautions
    ahead = Consequences(leads_to)
    for name, caution in meeting.consultation().base.cautions.items():
        if name in cautions:
            of_its_weight = ahead.cautions if caution.weight == "high" else ahead.lesser_cautions
            of_its_weight.append(cautions[name])
    return ahead


def _outcome(consultation: Consultation) -> str:
    from lrpexpert.consultation.status.stock_status import zone_in_brief  # NumPy

    amounts = Amounts(consultation.stock)
    limits = []
    for key, limit in reversed(consultation.decide().items()):
        name = limit_name(key, limit)
        if limit.adopted:
            name = f"rules' {name}"
        if limit.value is not None:
            limits.append(f"{name} {amounts.of(limit)}")
        elif limit.status == "needs_answer":
            limits.append(f"{name} needs a further answer")
        else:
            limits.append(f"no {name}")
    text = f"{', '.join(limits)}; {zone_in_brief(consultation)}"
    if consultation.stock.adopted and zone_in_brief(consultation, with_adopted=True) != zone_in_brief(consultation):
        text += f" (by what is adopted, {zone_in_brief(consultation, with_adopted=True)})"
    return text


def _subjects(question: Question, base: RuleBase) -> set[str]:
    """The question, the analyses behind it, and those that check a method that waits on it."""
    subjects = {question.id}
    for analysis in analyses_of(question):
        subjects |= {analysis, f"{analysis}_uncertainty"}
    for rule in base.rules.values():
        if rule.method and question.id in rule.conditions:
            subjects.update(base.methods[rule.method].checked_by)
    return subjects


def _bearing_on(question: Question, consultation: Consultation) -> dict[str, str]:
    """By id, the cautions that are raised and that name one of the question's subjects."""
    subjects = _subjects(question, consultation.base)
    facts = consultation.trail.facts
    texts = {}
    for caution in consultation.base.cautions.values():
        names = [*tested_names(caution), *placeholders(caution.text)]
        bears_on_it = any(name.split(".")[0] in subjects for name in names)
        if bears_on_it and not caution.each and passed(caution, facts) is not None:
            texts[caution.id] = facts.fill(caution.text)
    return texts
