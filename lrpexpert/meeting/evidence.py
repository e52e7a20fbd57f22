"""The evidence on one question, to set beside that of a trial or of another year."""

from lrpexpert.consultation.deciding import Consultation
from lrpexpert.record import Check, Step


def asked_aside(consultation: Consultation, name: str) -> Consultation:
    """A copy that has been asked only this question, whether or not the rules come to it."""
    aside = consultation.varied()
    aside.ask(name, None)
    return aside


def counterpart(check: Check, step: Step | None) -> Check | None:
    """The same test in the other step."""
    for other in step.checks if step else []:
        if (other.fact, other.test) == (check.fact, check.test):
            return other
    return None


def turned(before: Step | None, after: Step) -> list[Check]:
    """The tests that were met and are not now, or the other way."""
    checks = []
    for check in after.checks:
        earlier = counterpart(check, before)
        if earlier and earlier.passed != check.passed:
            checks.append(check)
    return checks
