"""Who answers a question: the analyst, else the evidence, else an assumption."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Literal

from lrpexpert.common.errors import CannotEstimate, InputError, MissingData
from lrpexpert.common.text import listing
from lrpexpert.consultation.trail import Trail, analyses_tested
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.facts import cite
from lrpexpert.engine.schema import EstimateSlot, Question
from lrpexpert.engine.terms import Value
from lrpexpert.record import Check, Step
from lrpexpert.stock.model import Stock


@dataclass
class _Evidence:
    value: Value | None = None  # None where there are no data to judge by
    checks: list[Check] = field(default_factory=list)
    details: list[str] = field(default_factory=list)
    set_aside: bool | None = None  # the verdict on our own calculation, where a supplied estimate stands in its place
    yes_for_an_estimate: bool = False  # a supplied estimate calls for a yes, failing evidence


def analyses_of(question: Question) -> list[str]:
    analyses = analyses_tested(question.criteria() + question.assumption_tests)
    if question.look_at and question.look_at not in analyses:
        analyses.append(question.look_at)
    return analyses


def _gather_evidence(question: Question, trail: Trail, dispensable: bool) -> _Evidence:
    if question.look_at:
        trail.try_to_analyse(question.look_at)
    if not (question.evidence or question.patterns):
        return _Evidence()
    try:
        for name in analyses_tested(question.criteria()):
            trail.analyse(name)
    except MissingData:
        return _Evidence()
    except CannotEstimate as reason:
        if question.patterns:  # a choice among patterns has no "no"
            return _Evidence(details=[str(reason)])
        return _Evidence(False, details=[str(reason)])
    except InputError as fault:
        # A fault in data need not stop a question that has another answer. It will still stop a method that uses them.
        if not dispensable:
            raise
        return _Evidence(details=[f"The evidence was not computed: {fault.cause}"])
    if question.patterns:
        return _first_pattern(question, trail)
    checks = trail.facts.checks(question.evidence)
    if not checks or (question.about_data and all(check.value is None for check in checks)):
        return _Evidence()
    return _Evidence(all(check.passed for check in checks), checks)


def _first_pattern(question: Question, trail: Trail) -> _Evidence:
    """The answer with its own checks, and for each answer that comes before it the test that ruled that out."""
    ruled_out = {}
    for pattern in question.patterns:
        checks = trail.facts.checks(pattern.tests)
        failed = [check for check in checks if not check.passed]
        if failed:
            ruled_out[pattern.answer] = failed[0].text
            continue
        ruled_out.pop(pattern.answer, None)
        others = [f'Not "{question.choices[name]}". {text}.' for name, text in ruled_out.items()]
        return _Evidence(question.parse(pattern.answer), checks, others)
    return _Evidence()


def all_supplied(question: Question, base: RuleBase, stock: Stock, limits: Collection[str]) -> bool:
    """Whether, for these limits, every method that waits on this question has a supplied estimate."""
    rules = [rule for rule in base.rules.values() if rule.limit in limits and question.id in rule.conditions]
    methods = [base.methods[rule.method] for rule in rules if rule.method]
    return all(method.estimate and method.estimate.id in stock.estimates for method in methods)


def _beside_estimates(
    question: Question, base: RuleBase, stock: Stock, limits: Collection[str], evidence: _Evidence, trail: Trail
) -> _Evidence:
    """The evidence that is left once the stock file's own estimates are taken into account."""
    assuming = _is_assumed_for_an_estimate(question, base, stock)
    if assuming and evidence.value is not None and (not evidence.checks or all_supplied(question, base, stock, limits)):
        verdict = "passes" if evidence.value else "does not pass"
        evidence = _Evidence(
            details=[f"Our own calculation {verdict} these tests, but it is not the one in use."],
            set_aside=bool(evidence.value),
        )
    showing = [trail.facts.fill(estimate.title) for estimate in _supplied(base, stock) if question.id in estimate.shows]
    if showing and not evidence.value:
        details = [f"The stock file supplies this estimate: {listing(showing)}."]
        # Data that are there but too few may now be used by another method, so the yes is only assumed.
        answer = None if evidence.checks else True
        return _Evidence(answer, evidence.checks, details, yes_for_an_estimate=True)
    return replace(evidence, yes_for_an_estimate=assuming)


def _supplied(base: RuleBase, stock: Stock) -> list[EstimateSlot]:
    """The stock file's own estimates, of those that these rules take."""
    return [estimate for name, estimate in sorted(base.estimates().items()) if name in stock.estimates]


def _is_assumed_for_an_estimate(question: Question, base: RuleBase, stock: Stock) -> bool:
    return any(question.id in estimate.assumes for estimate in _supplied(base, stock))


def _who_answers(
    question: Question, by_analyst: dict[str, Value | None], evidence: _Evidence
) -> tuple[Value | None, Literal["analyst", "evidence", "assumed"] | None, list[str]]:
    """The answer, its origin, and the details to show with it."""
    details = evidence.details
    if by_analyst.get(question.id) is not None:
        return by_analyst[question.id], "analyst", details
    if question.id in by_analyst:
        details = [*details, "The analyst left it open."]
    if evidence.value is not None:
        return evidence.value, "evidence", details
    if evidence.yes_for_an_estimate:
        return True, "assumed", [*details, "Nothing here can judge the supplied estimate."]
    if question.about_data and question.id not in by_analyst:
        return False, "evidence", ["There are no such data."]
    if question.assume is not None:
        return question.parse(question.assume), "assumed", details
    return None, None, details


def _assumed_number(question: Question, trail: Trail) -> float | None:
    """Rounded, since the analyst is asked to confirm it."""
    fact = trail.facts.values.get(question.assume_from or "")
    if fact is None:
        return None
    return question.within(f"{fact:.2g}")


def _test_the_assumption(question: Question, trail: Trail) -> list[Check]:
    for name in analyses_tested(question.assumption_tests):
        trail.try_to_analyse(name)
    return trail.facts.checks(question.assumption_tests)


def as_suggested(question: Question, step: Step) -> Step:
    """What a meeting is offered: the same answer, unless it is an assumption that fails its tests."""
    if question.assumption_tests and step.origin == "assumed" and not all(check.passed for check in step.checks):
        return step.model_copy(update={"value": None, "meaning": None, "origin": None})
    return step


def answer(
    question: Question,
    base: RuleBase,
    stock: Stock,
    by_analyst: dict[str, Value | None],
    trail: Trail,
    limits: Collection[str],
) -> Step:
    """The step, not yet numbered, that answers a question for these limits. It has no origin if nobody can answer."""
    dispensable = by_analyst.get(question.id) is not None or _is_assumed_for_an_estimate(question, base, stock)
    question = question.model_copy(update={"evidence": trail.facts.applicable(question.evidence)})
    evidence = _gather_evidence(question, trail, dispensable)
    evidence = _beside_estimates(question, base, stock, limits, evidence, trail)
    value, origin, details = _who_answers(question, by_analyst, evidence)
    checks = evidence.checks
    if origin is None and question.assume_from:
        value = _assumed_number(question, trail)
        if value is not None:
            origin = "assumed"
    if origin == "assumed":
        checks = checks + _test_the_assumption(question, trail)
    if evidence.set_aside is False and value:
        trail.own_tests_failed.add(question.id)
    sources = {"evidence": question.evidence_source, "assumed": question.assume_source}.get(origin or "")
    return Step(
        step=0,
        kind="answer",
        id=question.id,
        text=trail.facts.fill(question.text),
        value=value,
        meaning=question.choices.get(str(value)),
        origin=origin,
        reason=stock.answers[question.id].reason if question.id in stock.answers else None,
        checks=checks,
        evidence=evidence.value,
        against_evidence=origin == "analyst" and evidence.value not in (None, value),
        details=details,
        rests_on=trail.steps_of(*analyses_of(question)),
        sources=cite(base, sources or question.source),
    )
