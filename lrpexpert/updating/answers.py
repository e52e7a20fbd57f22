"""Which of last year's answers still stand. Every number moves a little each year, so it is the verdicts that count."""

from dataclasses import dataclass

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import show
from lrpexpert.consultation.answering import analyses_of
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.record import Step

# A question that only looks at an analysis has no test to turn. These facts say what it was asked about.
_SUBJECTS = {"index_peak.peak_year": "The year of the highest index value"}


@dataclass(frozen=True)
class _Evidence:
    step: Step
    subjects: dict[str, object]


def _evidence(consultation: Consultation, name: str) -> _Evidence:
    aside = consultation.varied()
    aside.ask(name, None)
    analyses = analyses_of(aside.base.questions[name])
    facts = [fact for fact in _SUBJECTS if fact.partition(".")[0] in analyses]
    return _Evidence(aside.trail.step(name), {fact: aside.trail.facts.values.get(fact) for fact in facts})


def what_changed(last: Consultation, new: Consultation, name: str) -> str | None:
    """How the evidence on a question differs from last year's, if it does in a way that bears on the answer."""
    if name not in last.base.questions or name not in new.base.questions:
        return None
    try:
        before = _evidence(last, name)
        after = _evidence(new, name)
    except InputError as fault:
        return f"The evidence cannot be worked out: {fault.cause}"
    verdicts = {(check.fact, check.test): check.passed for check in before.step.checks}
    sentences = []
    if before.step.evidence != after.step.evidence:
        sentences.append(f"The evidence gave {_verdict(before.step)}, and now gives {_verdict(after.step)}.")
    for check in after.step.checks:
        if verdicts.get((check.fact, check.test), check.passed) != check.passed:
            sentences.append(f"{check.text} (now {'met' if check.passed else 'NOT met'}).")
    for fact, value in after.subjects.items():
        if before.subjects[fact] != value:
            sentences.append(f"{_SUBJECTS[fact]} was {show(before.subjects[fact])}, and is now {show(value)}.")
    return " ".join(sentences) or None


def _verdict(step: Step) -> str:
    return "no answer" if step.evidence is None else show(step.evidence)
