"""The tests that a rule makes of facts, of other limits, and of the value that it would give."""

from dataclasses import dataclass, replace

from lrpexpert.analyses.catalogue import CATALOGUE
from lrpexpert.common.errors import CannotEstimate, MissingData
from lrpexpert.consultation.valuing import Valuer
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
    trail, tests = valuer.trail, valuer.trail.facts.applicable(rule.tests)
    candidate = None
    if rule.method and any(test.fact == CANDIDATE for test in tests):
        try:
            candidate = valuer.plain(rule, valuer.base.methods[rule.method])
        except (CannotEstimate, MissingData):  # firing the rule will say so
            tests = [test for test in tests if test.fact != CANDIDATE]
    analyses = dict.fromkeys(name.split(".")[0] for test in tests for name in test.names() if "." in name)
    refusals = [trail.try_to_analyse(name, valuer.given(rule)) for name in analyses if name in CATALOGUE]
    facts = trail.facts
    if candidate:
        facts = replace(
            facts,
            values=facts.values | {CANDIDATE: candidate.value},
            units=facts.units | {CANDIDATE: candidate.quantity.unit},
            measures=facts.measures | {CANDIDATE: candidate.measure},
        )
    checks = facts.checks(tests, alike=True)
    lacking = any(check.value is None or check.threshold is None for check in checks)
    details = [refusal for refusal in refusals if refusal and lacking]
    return Verdict(checks, details, facts.fill(rule.if_not) if rule.if_not else None)
