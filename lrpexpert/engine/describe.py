"""A rule base written out for a scientist, as items under headings."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import Literal

from lrpexpert.common.text import fill, listing, show
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.chart import AFTER_THE_BRANCHES, outcome
from lrpexpert.engine.facts import Facts, cite
from lrpexpert.engine.schema import CautionRule, Question, Rule, Setting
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
        self.base, self.facts = base, Facts(base.defaults())

    def source(self, sources: Iterable[Citation]) -> str:
        return " ".join(f"({source.citation})" for source in cite(self.base, sources))

    def test(self, criterion: Criterion) -> str:
        ((test, operand),) = criterion.tests()
        subject = self.facts.fill(criterion.text) if criterion.text else f"`{criterion.fact}`"
        if test == "known":
            return f"{subject} is not known" if operand == "no" else f"{subject} is known"
        if operand in self.base.settings:
            operand = f"{show(self.facts.values[operand])} (`{operand}`)"
        elif operand[0].isalpha() and "." in operand:
            operand = f"`{operand}`"
        operand += f" times `{criterion.times}`" if criterion.times else ""
        operand += ", if that is known" if criterion.if_known else ""
        return f"{subject}: {test.removeprefix('is').replace('_', ' ').strip()} {operand}".replace(":  ", ": ")

    def tests(self, criteria: Iterable[Criterion]) -> str:
        return "; and ".join(map(self.test, criteria))

    def question(self, heading: str, question: Question, branch: float | None) -> Item:
        points = [f"Why: {self.facts.fill(question.why)} {self.source(question.source)}"]
        if question.kind != "yes_no":
            meanings = [f"`{choice}` ({meaning})" for choice, meaning in question.choices.items()]
            points.append(f"Answers: {listing(meanings, 'or') or question.allowed()}.")
        for criterion in question.evidence:
            under = "".join(f", with `{name}: {choice}`," for name, choice in criterion.only_if.items())
            points.append(f"Yes{under} needs: {self.test(criterion)}.")
        for place, pattern in enumerate(question.patterns):
            when = f" where {self.tests(pattern.tests)}" if pattern.tests else ""
            points.append(f"{'Otherwise it' if place else 'It'} is `{pattern.answer}`{when}.")
        if question.evidence_source:
            points.append(f"Those tests: {self.source(question.evidence_source)}")
        if question.assume:
            points.append(f"With no answer, {question.assume} is assumed and the limit is provisional.")
            points[-1] += f" {self.source(question.assume_source or question.source)}"
        elif not question.criteria():
            points.append("Only the analyst can answer.")
        return Item(heading, "question", question.id, self.facts.fill(question.text), points, branch)

    def rule(self, heading: str, rule: Rule) -> Item:
        conditions = [
            listing(f"`{name}` is {value}" for name, value in rule.conditions.items()),
            self.tests(rule.tests),
        ]
        when = "; and ".join(filter(None, conditions))
        opening = f"If {when}" if when else "Always" if rule.branch is None else "Otherwise"
        provisional = ", provisional" if rule.decide and rule.decide.provisional else ""
        method = f" (method `{rule.method}`{provisional})" if rule.method else ""
        text = f"{opening}: {outcome(self.base, rule, self.facts)}{method}. {self.facts.fill(rule.because)}"
        return Item(heading, "rule", rule.id, f"{text} {self.source(rule.source)}", branch=rule.branch)

    def caution(self, caution: CautionRule) -> Item:
        tests = [*map(self.test, caution.when), *filter(None, [" or ".join(map(self.test, caution.when_any))])]
        when = f"For each {caution.each.replace('_', ' ')}" if caution.each else f"When {'; and '.join(tests)}"
        text = caution.text.replace("{", "`{").replace("}", "}`")
        return Item("Cautions", "caution", caution.id, f'{when}. "{text}" {self.source(caution.source)}')

    def setting(self, heading: str, setting: Setting) -> Item:
        text = f"{setting.about} The default is {setting.default}; it may be {setting.allowed()}."
        return Item(heading, "setting", setting.id, f"{text} {self.source(setting.source)}")


def describe(base: RuleBase) -> Iterator[Item]:
    writer, told = _Writer(base), set[str]()
    for rule in (rules := base.ordered_rules()):
        heading = (
            AFTER_THE_BRANCHES if rule.branch is None else f"Branch {rule.branch}: {base.branches[rule.branch].title}"
        )
        for name in (name for it in rules if it.branch == rule.branch for name in base.questions_of(it)):
            if name not in told:
                told.add(name)
                yield writer.question(heading, base.questions[name], rule.branch)
        yield writer.rule(heading, rule)
    for name, estimate in base.estimates().items():
        text = f"{writer.facts.fill(estimate.title)}."
        text += f" It answers {listing(estimate.shows)}." if estimate.shows else ""
        text += (
            f" With no data to judge by, yes is assumed for {listing(estimate.assumes)}." if estimate.assumes else ""
        )
        yield Item("Supplied estimates", "estimate", name, text)
    yield from (writer.question("Cautions", it, None) for name, it in base.questions.items() if name not in told)
    yield from map(writer.caution, base.cautions.values())
    for zone in base.zones.values():
        when = listing(f"`{name}` is {show(value)}" for name, value in zone.when.items())
        text = f"{zone.title}, in `{zone.framework}`, where {when}. {zone.action} {writer.source(zone.source)}"
        yield Item("Zones", "zone", zone.id, text)
    for heading, settings in base.settings_by_heading().items():
        for setting in settings:
            yield writer.setting(heading, setting)
    yield from (Item("References", "reference", name, work.full) for name, work in base.references.items())


def as_markdown(items: Iterable[Item], level: int = 2) -> str:
    lines = []
    for heading, inside in groupby(items, lambda item: item.heading):
        lines += [f"{'#' * level} {heading}", ""]
        for item in inside:
            lead = "" if item.kind == "reference" else f"{'Rule ' if item.kind == 'rule' else ''}**{item.id}**. "
            lines += [fill(lead + item.text, "- ", "  "), *(fill(point, "  - ", "    ") for point in item.points)]
        lines.append("")
    return "\n".join(lines).rstrip()
