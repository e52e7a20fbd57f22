"""The tests that a rule makes of facts, of other limits, and of the value that it would give."""

from dataclasses import dataclass, replace

from lrpexpert.analyses.catalogue import CATALOGUE
from lrpexpert.analyses.finding import Quantity
from lrpexpert.common.errors import CannotEstimate, MissingData
from lrpexpert.consultation.trail import analyses_tested
from lrpexpert.consultation.valuing import Valuer
from lrpexpert.engine.facts import Facts
from lrpexpert.engine.schema import CANDIDATE, Rule
from lrpexpert.record import Check


@dataclass(frozen=True)
class Verdict:
    checks: list[Check]
    details: list[str]  # why a fact is not available
    reason: str | None  # the rule's own sentence on failing, where it has one

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)


def judge_rule(rule: Rule, valuer: Valuer) -> Verdict:
    trail = valuer.trail
    tests = trail.facts.applicable(rule.tests)
    candidate = None
    if rule.method and any(test.fact == CANDIDATE for test in tests):
        try:
            candidate = valuer.plain(rule).result()
        except (CannotEstimate, MissingData):  # firing the rule will say so
            tests = [test for test in tests if test.fact != CANDIDATE]
    analyses = [name for name in analyses_tested(tests) if name in CATALOGUE]
    refusals = [trail.try_to_analyse(name, valuer.rule_input(rule)) for name in analyses]
    facts = _with_candidate(trail.facts, candidate)
    checks = facts.checks(tests, alike=True)
    details = []
    if any(check.value is None or check.threshold is None for check in checks):
        details = [refusal for refusal in refusals if refusal]
    return Verdict(checks, details, facts.fill(rule.if_not) if rule.if_not else None)


def _with_candidate(facts: Facts, candidate: Quantity | None) -> Facts:
    if candidate is None:
        return facts
    return replace(
        facts,
        values=facts.values | {CANDIDATE: candidate.value},
        units=facts.units | {CANDIDATE: candidate.unit},
        measures=facts.measures | {CANDIDATE: str(candidate.measure)},
    )
