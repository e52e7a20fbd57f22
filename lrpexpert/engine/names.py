"""Check that every name in a rule base refers to something."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain

from lrpexpert.common.errors import InputError, suggest
from lrpexpert.engine.facts import placeholders
from lrpexpert.engine.loading import LoadedRules, load_rules
from lrpexpert.engine.schema import (
    COMPARISONS,
    CautionRule,
    Criterion,
    Method,
    Question,
    Rule,
    RuleBase,
    as_number,
    token,
)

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
    "basis",
    "own",
    "own_gap",
    "adopted_gap",
    "poorly_known",
)


@dataclass(frozen=True)
class Vocabulary:
    """What the program offers to the rules."""

    facts: Collection[str]
    quantities: Collection[str]
    measures: Collection[str]
    lists: Mapping[str, Collection[str]]  # for a caution's `each`, with the names that an item brings
    limits: Collection[str]


def name_faults(loaded: LoadedRules, vocabulary: Vocabulary) -> Iterator[InputError]:
    base, checker = loaded.base, _Uses(loaded.base, vocabulary)
    shipped = load_rules().base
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
    for part in ("limits", *_CITING):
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
        self.outcomes |= {f"{limit}.{fact}" for limit in base.limits for fact in LIMIT_FACTS}

    def of(self, item: object) -> Iterator[Use]:
        cited = [getattr(item, name, None) or [] for name in ("source", "evidence_source", "assume_source")]
        for source in chain.from_iterable(cited):
            if source.reference is not None:
                yield "reference", source.reference, self.base.references
        match item:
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
        if as_number(operand) is None and (test in COMPARISONS or "." in operand):
            yield "setting or fact", operand, known
        elif criterion.fact in self.base.questions and test in ("is", "is_not"):
            yield "answer", token(operand), self.base.questions[criterion.fact].options() or [operand]

    def _question(self, question: Question) -> Iterator[Use]:
        for criterion in question.evidence:
            yield from self._criterion(criterion, self.evidence)
        if question.look_at:
            yield "analysis", question.look_at, self.analyses
        for text in (question.text, question.why, question.unlock):
            yield from self._text(text, self.base.settings)

    def _method(self, method: Method) -> Iterator[Use]:
        yield "quantity", method.quantity, self.vocabulary.quantities
        yield "measure", method.measure, self.vocabulary.measures
        yield from (("analysis", name, self.analyses) for name in method.checked_by)
        yield from self._text(method.title, self.base.settings)
        if method.estimate:
            yield from (
                ("question", name, self.base.questions) for name in method.estimate.shows + method.estimate.assumes
            )

    def _rule(self, rule: Rule) -> Iterator[Use]:
        base = self.base
        yield "branch", rule.branch, base.branches
        if rule.go_to is not None:
            # Moving only forward is what makes every path end.
            yield "later branch", rule.go_to, [branch for branch in base.branches if branch > rule.branch]
        for name, value in rule.conditions.items():
            yield "question", name, base.questions
            if name in base.questions:
                yield f"answer to {name}", value, base.questions[name].options()
        if rule.limit:
            yield "limit", rule.limit, base.limits
        if rule.method:
            yield "method", rule.method, base.methods
        if rule.limit in base.limits and rule.method in base.methods:
            fitting = [
                name for name, method in base.methods.items() if method.measure in base.limits[rule.limit].measures
            ]
            yield f"method for {rule.limit}", rule.method, fitting
        numbers = [
            name for name, item in (base.settings | base.questions).items() if item.kind in ("number", "integer")
        ]
        yield from (("number", name, numbers) for name in rule.operands() if as_number(name) is None)
        yield from self._text(rule.because, self.evidence)
        yield from self._text(rule.decide.title if rule.decide else None, base.settings)

    def _caution(self, caution: CautionRule) -> Iterator[Use]:
        if caution.each:
            yield "list", caution.each, self.vocabulary.lists
        for criterion in caution.when + caution.when_any:
            yield from self._criterion(criterion, self.outcomes)
        yield from self._text(caution.text, {*self.outcomes, *self.vocabulary.lists.get(caution.each or "", ())})
