"""A rule base written out for a scientist, as Markdown that also reads as plain text."""

from collections.abc import Iterable

from lrpexpert.common.text import fill, listing, show
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.chart import outcome
from lrpexpert.engine.facts import Facts, cite
from lrpexpert.engine.schema import CautionRule, Question, Rule
from lrpexpert.engine.terms import Citation, Criterion


def _wrapped(text: str, first: str = "") -> str:
    return fill(text, first, " " * len(first))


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
        return f"{subject}: {test.removeprefix('is').replace('_', ' ').strip()} {operand}".replace(":  ", ": ")

    def question(self, question: Question) -> list[str]:
        points = [f"Why: {self.facts.fill(question.why)} {self.source(question.source)}"]
        if question.kind != "yes_no":
            meanings = [f"`{choice}` ({meaning})" for choice, meaning in question.choices.items()]
            points.append(f"Answers: {listing(meanings, 'or') or question.allowed()}.")
        for criterion in question.evidence:
            under = "".join(f", with `{name}: {choice}`," for name, choice in criterion.only_if.items())
            points.append(
                f"Yes{under} needs{', where it is known' if criterion.if_known else ''}: {self.test(criterion)}."
            )
        if question.evidence_source:
            points.append(f"Those tests: {self.source(question.evidence_source)}")
        if question.assume:
            points.append(f"With no answer, {question.assume} is assumed and the limit is provisional.")
            points[-1] += f" {self.source(question.assume_source or question.source)}"
        elif not question.evidence:
            points.append("Only the analyst can answer.")
        return [
            _wrapped(f"**{question.id}**: {self.facts.fill(question.text)}"),
            "",
            *(_wrapped(p, "- ") for p in points),
            "",
        ]

    def rule(self, number: int, rule: Rule) -> str:
        conditions = listing(f"`{name}` is {value}" for name, value in rule.conditions.items())
        result = outcome(self.base, rule, self.facts)
        text = f"If {conditions}: {result}" if conditions else f"Otherwise: {result}"
        method = f" (method `{rule.method}`)" if rule.method else ""
        return _wrapped(
            f"**{rule.id}**. {text}{method}. {self.facts.fill(rule.because)} {self.source(rule.source)}", f"{number}. "
        )

    def caution(self, caution: CautionRule) -> str:
        tests = [*map(self.test, caution.when), *filter(None, [" or ".join(map(self.test, caution.when_any))])]
        when = f"For each {caution.each.replace('_', ' ')}" if caution.each else f"When {'; and '.join(tests)}"
        text = caution.text.replace("{", "`{").replace("}", "}`")
        return _wrapped(f'**{caution.id}**. {when}. "{text}" {self.source(caution.source)}', "- ")


def describe(base: RuleBase) -> str:
    writer, told, lines = _Writer(base), set[str](), list[str]()
    for number, branch in sorted(base.branches.items()):
        rules = [rule for rule in base.rules.values() if rule.branch == number]
        lines += [f"## Branch {number}: {branch.title}", ""]
        for name in dict.fromkeys(name for rule in rules for name in base.questions_of(rule) if name not in told):
            lines += writer.question(base.questions[name])
            told.add(name)
        lines += ["Rules, in order:", "", *(writer.rule(i, rule) for i, rule in enumerate(rules, 1)), ""]
    lines += ["## Supplied estimates", ""]
    for name, estimate in base.estimates().items():
        assumed = (
            f" With no data to judge by, yes is assumed for {listing(estimate.assumes)}." if estimate.assumes else ""
        )
        shows = f" It answers {listing(estimate.shows)}." if estimate.shows else ""
        lines.append(_wrapped(f"**{name}**: {writer.facts.fill(estimate.title)}.{shows}{assumed}", "- "))
    lines += ["", "## Cautions", ""]
    lines += [
        line for name, question in base.questions.items() if name not in told for line in writer.question(question)
    ]
    lines += [*map(writer.caution, base.cautions.values()), "", "## Zones", ""]
    for zone in base.zones.values():
        when = listing(f"`{name}` is {show(value)}" for name, value in zone.when.items())
        lines.append(
            _wrapped(
                f"**{zone.title}**, in `{zone.framework}`, where {when}. {zone.action} {writer.source(zone.source)}",
                "- ",
            )
        )
    lines += ["", "## Settings", ""]
    for name, setting in base.settings.items():
        text = f"**{name}** = {setting.default}. {setting.about} It may be {setting.allowed()}."
        lines.append(_wrapped(f"{text} {writer.source(setting.source)}", "- "))
    lines += ["", "## References", "", *(_wrapped(work.full, "- ") for work in base.references.values())]
    return "\n".join(lines)
