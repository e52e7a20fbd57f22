"""Where the meeting is heading: the result if it stopped here, and the consequences of each answer."""

from dataclasses import dataclass, field

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import show
from lrpexpert.consultation.answering import analyses_of
from lrpexpert.consultation.cautions import passed, tested_names
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.firing import Paused
from lrpexpert.engine.facts import placeholders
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
    cautions: list[str] = field(default_factory=list)  # those that bear on the question


def consequences(meeting: Meeting, pending: Paused) -> Consequences:
    """Later questions are taken as suggested."""
    found, question = Consequences(), pending.question
    if not meeting.stock.has_data():
        return found
    by_id: dict[str, str] = {}
    for option in sorted(question.options(), key=lambda it: it != show(pending.suggestion.value)):
        then = meeting.consultation(meeting.state.with_entry("answers", question.id, Answer(value=option)))
        try:
            then.decide()
        except InputError as fault:
            found.leads_to[option] = f"the data on that path have a fault: {fault.cause}"
            continue
        found.leads_to[option] = _outcome(then)
        by_id = _bearing_on(pending, then) | by_id
    found.leads_to = {option: found.leads_to[option] for option in question.options()}
    found.cautions = [by_id[name] for name in meeting.consultation().base.cautions if name in by_id]
    return found


def _outcome(then: Consultation) -> str:
    from lrpexpert.consultation.status.stock_status import zone_in_brief  # NumPy

    parts = []
    for key, limit in reversed(then.decide().items()):
        name = limit_name(key, limit)
        lacking = f"{name} needs a further answer" if limit.status == "needs_answer" else f"no {name}"
        parts.append(lacking if limit.value is None else f"{name} {show(limit.value, limit.unit)}")
    in_force = f" (by what is adopted, {zone_in_brief(then, with_adopted=True)})" if then.stock.adopted else ""
    return f"{', '.join(parts)}; {zone_in_brief(then)}{in_force}"


def _bearing_on(pending: Paused, then: Consultation) -> dict[str, str]:
    """The cautions that name the question, the analyses behind it, or those that check a method that waits on it."""
    base, question = then.base, pending.question
    methods = [base.methods[it.method] for it in base.rules.values() if it.method and question.id in it.conditions]
    subjects = {question.id, *analyses_of(question), *(name for method in methods for name in method.checked_by)}
    subjects |= {f"{name}_uncertainty" for name in analyses_of(question)}
    texts = {}
    for caution in base.cautions.values():
        names = [*tested_names(caution), *placeholders(caution.text)]
        named = subjects & {name.split(".")[0] for name in names}
        if named and not caution.each and passed(caution, then.trail.facts) is not None:
            texts[caution.id] = then.trail.facts.fill(caution.text)
    return texts
