"""Check that every name in a rule base refers to something."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain

from lrpexpert.common.errors import InputError, suggest
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.facts import placeholders
from lrpexpert.engine.loading import LoadedRules, rule_set
from lrpexpert.engine.schema import CANDIDATE, CautionRule, Goal, History, Method, Model, Question, Rule
from lrpexpert.engine.terms import COMPARISONS, Criterion, as_number, token
from lrpexpert.record.consultation import DEFAULT_RULES

# A name as it was used: what it should be, the name, and the names that it could be.
Use = tuple[str, object, Collection[object]]
_CITING = ("settings", "questions", "methods", "rules", "cautions", "zones")
LIMIT_FACTS = (
    "method",
    "rule",
    "branch",
    "status",
    "value",
    "unit",
    "measure",
    "basis",
    "own",
    "own_gap",
    "adopted_gap",
    "poorly_known",
)


@dataclass(frozen=True)
class Vocabulary:
    """What the program offers to the rules."""

    facts: Mapping[str, Collection[str]]  # each with what it can measure, if anything
    quantities: Collection[str]
    takers: Collection[str]  # the analyses that take a rule's `given`
    measures: Mapping[str, str]  # each in words
    lists: Mapping[str, Collection[str]]  # for a caution's `each`, with the names that an item brings
    limits: Collection[str]


def name_faults(loaded: LoadedRules, vocabulary: Vocabulary) -> Iterator[InputError]:
    base, checker = loaded.base, _Uses(loaded.base, vocabulary)
    shipped = rule_set(DEFAULT_RULES.name).base
    if dropped := [name for name in shipped.settings if name not in base.settings]:
        # A shipped setting that no shipped rule names is there for the analyses.
        items = [item for part in _CITING for item in getattr(shipped, part).values()]
        named = {used for item in items for _, used, _ in _Uses(shipped, vocabulary).of(item)}
        for name in (name for name in dropped if name not in named):
            yield loaded.error("settings", name, "is dropped, but the program needs it.", "Change its default instead.")
    for name, setting in base.settings.items():
        try:
            setting.parse(setting.default)
        except ValueError as allowed:
            yield loaded.error("settings", name, f"has the default '{setting.default}'.", str(allowed))
        if name in base.questions:
            yield loaded.error("settings", name, "has the id of a question.", "Rename one of them.")
    for name in base.points.keys() & {*base.limits, *base.questions, *checker.analyses}:
        yield loaded.error("points", name, "has the id of a limit, a question or an analysis.", "Rename it.")
    for part in ("limits", "points", "models", "histories", *_CITING):
        for name, item in getattr(base, part).items():
            for what, used, known in checker.of(item) if part != "limits" else [("limit", name, vocabulary.limits)]:
                if used not in known:
                    yield loaded.error(
                        part, name, f"names an unknown {what}, '{used}'.", suggest(str(used), map(str, known))
                    )


class _Uses:
    def __init__(self, base: RuleBase, vocabulary: Vocabulary) -> None:
        self.base, self.vocabulary = base, vocabulary
        self.analyses = {fact.split(".")[0] for fact in vocabulary.facts}
        self.evidence = {*base.settings, *vocabulary.facts}
        self.outcomes = self.evidence | {*base.questions, *(f"{question}.origin" for question in base.questions)}
        self.outcomes |= {f"{limit}.{fact}" for limit in base.goals() for fact in LIMIT_FACTS}

    def of(self, item: object) -> Iterator[Use]:
        cited = [getattr(item, name, None) or [] for name in ("source", "evidence_source", "assume_source")]
        for source in chain.from_iterable(cited):
            if source.reference is not None:
                yield "reference", source.reference, self.base.references
        match item:
            case Goal():
                yield from (("measure", measure, self.vocabulary.measures) for measure in item.measures)
            case Model():
                yield from (("measure", measure, self.vocabulary.measures) for measure in item.measures)
                quantities = filter(None, [item.bmsy, *item.curve_gives])
                yield from (("quantity", name, self.vocabulary.quantities) for name in quantities)
            case History():
                yield "measure", item.id, self.vocabulary.measures
                yield "quantity", item.quantity, self.vocabulary.quantities
            case Question():
                yield from self._question(item)
            case Method():
                yield from self._method(item)
            case Rule():
                yield from self._rule(item)
            case CautionRule():
                yield from self._caution(item)

    def _text(self, text: str | None, known: Collection[str]) -> Iterator[Use]:
        return (("name in braces", name, known) for name in placeholders(text or "") if as_number(name) is None)

    def _criterion(self, criterion: Criterion, known: Collection[str]) -> Iterator[Use]:
        ((test, operand),) = criterion.tests()
        yield "fact", criterion.fact, known
        yield from self._text(criterion.text, known)
        for name, value in criterion.only_if.items():
            yield "setting", name, self.base.settings
            if name in self.base.settings:
                yield f"choice for {name}", value, self.base.settings[name].choices
        if criterion.times and as_number(criterion.times) is None:
            yield "setting", criterion.times, self.base.settings
        if as_number(operand) is None and (test in COMPARISONS or "." in operand):
            yield "setting or fact", operand, known
        elif criterion.fact in self.base.questions and test in ("is", "is_not"):
            yield "answer", token(operand), self.base.questions[criterion.fact].options() or [operand]

    def _question(self, question: Question) -> Iterator[Use]:
        for criterion in (*question.criteria(), *(test for it in question.if_no for test in it.tests)):
            yield from self._criterion(criterion, self.evidence)
        for explanation in question.if_no:
            yield from self._text(f"{explanation.reason} {explanation.unlock}", self.evidence)
        if question.look_at:
            yield "analysis", question.look_at, self.analyses
        for text in (question.text, question.why, question.unlock):
            yield from self._text(text, self.base.settings)

    def _method(self, method: Method) -> Iterator[Use]:
        for term in method.terms():
            yield "quantity", term.quantity, {*self.vocabulary.quantities, *self.base.goals()}
            if term.times and as_number(term.times) is None:
                yield "setting", term.times, self.base.settings
        if method.measure:
            yield "measure", method.measure, self.vocabulary.measures
        yield from (("analysis", name, self.analyses) for name in method.checked_by)
        yield from self._text(method.title, self.base.settings)
        if method.estimate:
            yield from (
                ("question", name, self.base.questions) for name in method.estimate.shows + method.estimate.assumes
            )

    def _rule(self, rule: Rule) -> Iterator[Use]:
        base = self.base
        if rule.limit not in base.points or rule.branch is not None:
            yield "branch", rule.branch, base.branches
        if rule.go_to is not None:
            # Moving only forward is what makes every path end.
            yield "later branch", rule.go_to, [branch for branch in base.branches if branch > (rule.branch or 0)]
        for name, value in rule.conditions.items():
            yield "question", name, base.questions
            if name in base.questions:
                yield f"answer to {name}", value, base.questions[name].verdicts()
        if rule.limit:
            yield "limit", rule.limit, base.goals()
        if rule.method:
            yield "method", rule.method, base.methods
        if rule.limit in base.goals() and rule.method in base.methods:
            allowed = (None, *base.goals()[rule.limit].measures)  # engine/measures.py judges a method that gives none
            fitting = [name for name, method in base.methods.items() if method.measure in allowed]
            yield f"method for {rule.limit}", rule.method, fitting
        numbers = [
            name for name, item in (base.settings | base.questions).items() if item.kind in ("number", "integer")
        ]
        numbers += [name for name, measures in self.vocabulary.facts.items() if not measures]
        yield from (("number", name, numbers) for name in rule.operands() if as_number(name) is None)
        if rule.given:
            yield "limit or question", rule.given, {*base.goals(), *base.questions}
        # A `go_to` serves every limit at once, so it cannot wait for one of them.
        others = [goal for goal in base.goals() if rule.limit not in (None, goal)]
        yield from (("limit to wait for", goal, others) for goal in base.needs(rule))
        for criterion in rule.tests:
            known = self.outcomes - {name for name in self.outcomes if name.split(".")[0] in base.questions}
            known |= {*base.questions_of(rule), *([CANDIDATE] if rule.method else [])}
            yield from self._criterion(criterion, known)
        yield from self._text(rule.because, self.evidence)
        yield from self._text(rule.if_not, {*self.outcomes, CANDIDATE})
        yield from self._text(rule.decide.title if rule.decide else None, base.settings)

    def _caution(self, caution: CautionRule) -> Iterator[Use]:
        if caution.each:
            yield "list", caution.each, self.vocabulary.lists
        for criterion in caution.when + caution.when_any:
            yield from self._criterion(criterion, self.outcomes)
        yield from self._text(
            f"{caution.text} {caution.advice}", {*self.outcomes, *self.vocabulary.lists.get(caution.each or "", ())}
        )
