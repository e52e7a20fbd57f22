"""A rule base written out for a scientist, as items under headings."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import Literal

from lrpexpert.common.text import listing, show
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.chart import AFTER_THE_BRANCHES, outcome
from lrpexpert.engine.facts import Facts, cite
from lrpexpert.engine.schema import CautionRule, EstimateSlot, Question, Rule, Setting, Zone
from lrpexpert.engine.terms import Citation, Criterion


@dataclass(frozen=True)
class Item:
    """Its text marks each id with backticks."""

    heading: str
    kind: Literal["question", "rule", "estimate", "caution", "zone", "setting", "reference"]
    id: str
    text: str
    points: list[str] = field(default_factory=list)
    branch: float | None = None


class _Writer:
    def __init__(self, base: RuleBase) -> None:
        self.base = base
        self.facts = Facts(base.defaults())

    def source(self, sources: Iterable[Citation]) -> str:
        return " ".join(f"({source.citation})" for source in cite(self.base, sources))

    def test(self, criterion: Criterion) -> str:
        test, operand = criterion.comparison()
        subject = self.facts.fill(criterion.text) if criterion.text else f"`{criterion.fact}`"
        if test == "known":
            return f"{subject} is not known" if operand == "no" else f"{subject} is known"
        if operand in self.base.settings:
            operand = f"{show(self.facts.values[operand])} (`{operand}`)"
        elif operand[0].isalpha() and "." in operand:
            operand = f"`{operand}`"
        if criterion.times:
            operand += f" times `{criterion.times}`"
        if criterion.if_known:
            operand += ", if that is known"
        if test == "is":
            return f"{subject}: {operand}"
        relation = test.removeprefix("is_").replace("_", " ")
        return f"{subject}: {relation} {operand}"

    def tests(self, criteria: Iterable[Criterion]) -> str:
        return "; and ".join(map(self.test, criteria))

    def question(self, heading: str, question: Question, branch: float | None) -> Item:
        points = [f"Why: {self.facts.fill(question.why)} {self.source(question.source)}"]
        if question.kind != "yes_no":
            meanings = [f"`{choice}` ({meaning})" for choice, meaning in question.choices.items()]
            points.append(f"Answers: {listing(meanings, 'or') or question.allowed()}.")
        points += self._evidence(question)
        if question.assume:
            source = self.source(question.assume_source or question.source)
            points.append(f"With no answer, {question.assume} is assumed and the limit is provisional. {source}")
        elif question.optional:
            points.append("It is never asked, and has no effect unless the analyst answers it.")
        elif question.assume_from:
            points.append(
                f"With no answer, `{question.assume_from}` is assumed where it is known, and the limit is provisional."
            )
        elif not question.criteria():
            points.append("Only the analyst can answer.")
        if question.assumption_tests:
            points.append(f"A meeting is offered that only if: {self.tests(question.assumption_tests)}.")
        return Item(heading, "question", question.id, self.facts.fill(question.text), points, branch)

    def _evidence(self, question: Question) -> Iterator[str]:
        for criterion in question.evidence:
            under = "".join(f", with `{name}: {choice}`," for name, choice in criterion.only_if.items())
            yield f"Yes{under} needs: {self.test(criterion)}."
        opening = "It"
        for pattern in question.patterns:
            where = f" where {self.tests(pattern.tests)}" if pattern.tests else ""
            yield f"{opening} is `{pattern.answer}`{where}."
            opening = "Otherwise it"
        if question.evidence_source:
            yield f"Those tests: {self.source(question.evidence_source)}"

    def _when(self, rule: Rule) -> str:
        answers = listing(f"`{name}` is {answer}" for name, answer in rule.conditions.items())
        conditions = [part for part in (answers, self.tests(rule.tests)) if part]
        if conditions:
            return f"If {'; and '.join(conditions)}"
        return "Always" if rule.branch is None else "Otherwise"

    def rule(self, heading: str, rule: Rule) -> Item:
        action = outcome(self.base, rule, self.facts)
        if rule.decide and rule.method:
            provisional = ", provisional" if rule.decide.provisional else ""
            action += f" (method `{rule.method}`{provisional})"
        text = f"{self._when(rule)}: {action}. {self.facts.fill(rule.because)} {self.source(rule.source)}"
        return Item(heading, "rule", rule.id, text, branch=rule.branch)

    def estimate(self, estimate: EstimateSlot) -> Item:
        text = f"{self.facts.fill(estimate.title)}."
        if estimate.shows:
            text += f" It answers {listing(estimate.shows)}."
        if estimate.assumes:
            text += f" With no data to judge by, yes is assumed for {listing(estimate.assumes)}."
        return Item("Supplied estimates", "estimate", estimate.id, text)

    def caution(self, caution: CautionRule) -> Item:
        tests = [self.test(criterion) for criterion in caution.when]
        if caution.when_any:
            tests.append(" or ".join(map(self.test, caution.when_any)))
        when = f"When {'; and '.join(tests)}"
        if caution.each:
            when = f"For each {caution.each.replace('_', ' ')}"
        text = caution.text.replace("{", "`{").replace("}", "}`")
        weight = f"Weight: {caution.weight}."
        if caution.leads:
            weight += " It is said before the result."
        if caution.unless:
            weight += f" It gives way to {' or '.join(caution.unless)}."
        return Item("Cautions", "caution", caution.id, f'{when}. "{text}" {weight} {self.source(caution.source)}')

    def zone(self, zone: Zone) -> Item:
        where = listing(f"`{name}` is {show(value)}" for name, value in zone.when.items())
        text = f"{zone.title}, in `{zone.framework}`, where {where}. {zone.action} {self.source(zone.source)}"
        return Item("Zones", "zone", zone.id, text)

    def setting(self, heading: str, setting: Setting) -> Item:
        text = f"{setting.about} The default is {setting.default}; it may be {setting.allowed()}."
        return Item(heading, "setting", setting.id, f"{text} {self.source(setting.source)}")


def describe(base: RuleBase) -> Iterator[Item]:
    writer = _Writer(base)
    untold = dict(base.questions)  # each question is told once, in the first branch that asks it
    for branch, group in groupby(base.ordered_rules(), lambda rule: rule.branch):
        rules = list(group)
        heading = AFTER_THE_BRANCHES if branch is None else f"Branch {branch}: {base.branches[branch].title}"
        for rule in rules:
            for name in base.questions_of(rule):
                if name in untold:
                    yield writer.question(heading, untold.pop(name), branch)
        for rule in rules:
            yield writer.rule(heading, rule)
    yield from map(writer.estimate, base.estimates().values())
    for question in untold.values():
        yield writer.question("Cautions", question, None)
    yield from map(writer.caution, base.cautions.values())
    yield from map(writer.zone, base.zones.values())
    for heading, settings in base.settings_by_heading().items():
        for setting in settings:
            yield writer.setting(heading, setting)
    for name, reference in base.references.items():
        yield Item("References", "reference", name, reference.full)
