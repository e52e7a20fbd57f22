"""Why the methods that come first did not give a limit, in the stock's own terms. The sentences are in the rules."""

from collections.abc import Mapping

from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.chart import method_title
from lrpexpert.engine.facts import Facts
from lrpexpert.engine.schema import Explanation, Question
from lrpexpert.record import Step

_WHO_SAYS = {"analyst": "The analyst answered", "assumed": "It was assumed that the answer is"}


def explanation(question: Question, answer: Step, facts: Facts) -> Explanation | None:
    """What the evidence says of a no. There is none where only the analyst says no."""
    if answer.origin == "analyst" and answer.evidence is not False and not question.about_data:
        return None
    for explained in question.if_no:
        if all(check.passed for check in facts.checks(explained.tests)):
            return explained
    return None


def reasons(base: RuleBase, path: list[Step], facts: Facts, failures: Mapping[str, str | None]) -> list[str]:
    """What the data show comes before what data are lacking. `failures` has the rules whose tests were not met."""
    shown = []
    lacking = []
    for step in path:
        if step.kind == "answer" and step.value is False:
            question = base.questions[step.id]
            reason = reason_for_no(question, step, facts)
            if question.about_data:
                lacking.append(reason)
            else:
                shown.append(reason)
        elif step.outcome == "no_result":
            title = method_title(base, base.rules[step.id], facts)
            shown.append(f"There was no result for {title}. {' '.join(step.details)}")
        elif step.outcome == "passed_over":
            shown.append(failures.get(step.id) or "")
    return [reason for reason in dict.fromkeys(shown + lacking) if reason]


def reason_for_no(question: Question, step: Step, facts: Facts) -> str:
    if step.origin == "evidence" and not step.checks and not question.about_data:
        return " ".join(step.details)  # the analysis itself had no result
    explained = explanation(question, step, facts)
    if explained:
        return facts.fill(explained.reason)
    who = _WHO_SAYS.get(step.origin or "", "The evidence says")
    return f'{who} no to "{step.text}"'
