"""Why the methods that come first did not give a limit, in the stock's own terms. The sentences are in the rules."""

from collections.abc import Mapping

from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.chart import method_title
from lrpexpert.engine.facts import Facts
from lrpexpert.engine.schema import Explanation, Question
from lrpexpert.record import Step


def explanation(question: Question, answer: Step, facts: Facts) -> Explanation | None:
    """What the evidence says of a no. There is none where only the analyst says no."""
    if answer.origin == "analyst" and answer.evidence is not False and not question.about_data:
        return None
    return next((it for it in question.if_no if all(check.passed for check in facts.checks(it.tests))), None)


def reasons(base: RuleBase, path: list[Step], facts: Facts, failures: Mapping[str, str | None]) -> list[str]:
    """What the data show comes before what data are lacking. `failures` has the rules whose tests were not met."""
    shown, lacking = list[str](), list[str]()
    for step in path:
        if step.kind == "answer" and step.value is False:
            question = base.questions[step.id]
            (lacking if question.about_data else shown).append(reason_for_no(question, step, facts))
        elif step.outcome == "no_result":
            title = method_title(base, base.rules[step.id], facts)
            shown.append(f"There was no result for {title}. {' '.join(step.details)}")
        elif step.outcome == "passed_over":
            shown.append(failures.get(step.id) or "")
    return list(dict.fromkeys(filter(None, [*shown, *lacking])))


def reason_for_no(question: Question, step: Step, facts: Facts) -> str:
    if step.origin == "evidence" and not step.checks and not question.about_data:
        return " ".join(step.details)  # the analysis itself had no result
    if found := explanation(question, step, facts):
        return facts.fill(found.reason)
    who = {"analyst": "The analyst answered", "assumed": "It was assumed that the answer is"}
    return f'{who.get(step.origin or "", "The evidence says")} no to "{step.text}"'
