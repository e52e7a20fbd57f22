"""Check that every name in a rule base refers to something."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from lrpexpert.common.errors import InputError, suggest
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.facts import placeholders
from lrpexpert.engine.loading import RULE_SETS, LoadedRules, rule_set
from lrpexpert.engine.opinions import OF_EACH_CURVE, CandidateEntry, OtherBody, SecondOpinion
from lrpexpert.engine.schema import CANDIDATE, CautionRule, Goal, History, Method, Model, Question, Rule
from lrpexpert.engine.terms import COMPARISONS, Criterion, as_number, token
from lrpexpert.record.consultation import DEFAULT_RULES

_CITING = ("settings", "questions", "methods", "rules", "cautions", "zones")
_CHECKED = ("points", "models", "histories", *_CITING, "candidates", "other_bodies", "second_opinions")
LIMIT_FACTS = (
    "method",
    "rule",
    "branch",
    "status",
    "value",
    "unit",
    "measure",
    "basis",  # the value before `times`
    "own",  # what the data give, beside a supplied basis
    "own_gap",  # the factor between those two
    "adopted_gap",  # the factor between the limit and an adopted value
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


class Use(NamedTuple):
    """A name, as an item uses it."""

    kind: str  # what it should be the name of
    name: object
    known: Collection[object]  # the names that it could be


def name_faults(loaded: LoadedRules, vocabulary: Vocabulary) -> Iterator[InputError]:
    base = loaded.base
    uses = _Uses(base, vocabulary)
    yield from _needed_settings_dropped(loaded, vocabulary)
    for name, setting in base.settings.items():
        try:
            setting.parse(setting.default)
        except ValueError as allowed:
            yield loaded.error("settings", name, f"has the default '{setting.default}'.", str(allowed))
        if name in base.questions:
            yield loaded.error("settings", name, "has the id of a question.", "Rename one of them.")
    for name in base.points.keys() & {*base.limits, *base.questions, *uses.analyses}:
        yield loaded.error("points", name, "has the id of a limit, a question or an analysis.", "Rename it.")
    for name in base.limits:
        yield from _unknown(loaded, "limits", name, [Use("limit", name, vocabulary.limits)])
    for part in _CHECKED:
        for name, item in getattr(base, part).items():
            yield from _unknown(loaded, part, name, uses.of(item))


def _unknown(loaded: LoadedRules, part: str, item: str, uses: Iterable[Use]) -> Iterator[InputError]:
    for use in uses:
        if use.name not in use.known:
            mend = suggest(str(use.name), map(str, use.known))
            yield loaded.error(part, item, f"names an unknown {use.kind}, '{use.name}'.", mend)


def _needed_settings_dropped(loaded: LoadedRules, vocabulary: Vocabulary) -> Iterator[InputError]:
    """A shipped setting that no shipped rule names is there for the analyses."""
    shipped = rule_set(DEFAULT_RULES.name).base
    dropped = [name for name in shipped.settings if name not in loaded.base.settings]
    if not dropped:
        return
    uses = _Uses(shipped, vocabulary)
    named: set[object] = set()
    for part in _CITING:
        for item in getattr(shipped, part).values():
            named.update(use.name for use in uses.of(item))
    for name in dropped:
        if name not in named:
            yield loaded.error("settings", name, "is dropped, but the program needs it.", "Change its default instead.")


def _each(kind: str, names: Iterable[object], known: Collection[object]) -> Iterator[Use]:
    """Of these names, those that are given."""
    return (Use(kind, name, known) for name in names if name is not None)


def _names_among(operands: Iterable[str | None]) -> list[str]:
    """Those that are not numbers."""
    return [operand for operand in operands if operand and as_number(operand) is None]


def _in_braces(text: str | None, known: Collection[str]) -> Iterator[Use]:
    return _each("name in braces", _names_among(placeholders(text or "")), known)


class _Uses:
    def __init__(self, base: RuleBase, vocabulary: Vocabulary) -> None:
        self.base = base
        self.vocabulary = vocabulary
        self.analyses = {fact.split(".")[0] for fact in vocabulary.facts}
        self.evidence = {*base.settings, *vocabulary.facts}  # known before any rule fires
        self.outcomes = set(self.evidence)  # known afterwards
        for question in base.questions:
            self.outcomes |= {question, f"{question}.origin"}
        for goal in base.goals():
            self.outcomes |= {f"{goal}.{fact}" for fact in LIMIT_FACTS}
        # What `estimate` shows is the same under every set, so it may name what these rules have dropped.
        default = rule_set(DEFAULT_RULES.name).base
        self.any_question = {*base.questions, *default.questions}
        self.any_setting = {*base.settings, *default.settings}
        self.any_estimate = {*base.estimates(), *default.estimates()}

    def of(self, item: object) -> Iterator[Use]:
        for key in ("source", "evidence_source", "assume_source"):
            sources = getattr(item, key, None) or []
            yield from _each("reference", [source.reference for source in sources], self.base.references)
        match item:
            case Goal():
                yield from _each("measure", item.measures, self.vocabulary.measures)
            case Model():
                yield from _each("measure", item.measures, self.vocabulary.measures)
                yield from _each("quantity", [item.bmsy, *item.curve_gives], self.vocabulary.quantities)
                yield from _each("analysis", [item.curves_from], self.analyses)
            case History():
                yield Use("measure", item.id, self.vocabulary.measures)
                yield Use("quantity", item.quantity, self.vocabulary.quantities)
            case Question():
                yield from self._question(item)
            case Method():
                yield from self._method(item)
            case Rule():
                yield from self._rule(item)
            case CautionRule():
                yield from self._caution(item)
            case CandidateEntry():
                yield from self._candidate(item)
            case OtherBody():
                yield from self._other_body(item)
            case SecondOpinion():
                yield from self._second_opinion(item)

    def _criterion(self, criterion: Criterion, known: Collection[str]) -> Iterator[Use]:
        settings = self.base.settings
        yield Use("fact", criterion.fact, known)
        yield from _in_braces(criterion.text, known)
        for name, choice in criterion.only_if.items():
            yield Use("setting", name, settings)
            if name in settings:
                yield Use(f"choice for {name}", choice, settings[name].choices)
        yield from _each("setting", _names_among([criterion.times]), settings)
        test, operand = criterion.comparison()
        if as_number(operand) is None and (test in COMPARISONS or "." in operand):
            yield Use("setting or fact", operand, known)
        elif criterion.fact in self.base.questions and test in ("is", "is_not"):
            yield Use("answer", token(operand), self.base.questions[criterion.fact].options() or [operand])

    def _question(self, question: Question) -> Iterator[Use]:
        criteria = question.criteria() + question.assumption_tests
        for explanation in question.if_no:
            criteria += explanation.tests
        for criterion in criteria:
            yield from self._criterion(criterion, self.evidence)
        for explanation in question.if_no:
            yield from _in_braces(f"{explanation.reason} {explanation.unlock}", self.evidence)
        yield from _each("number", [question.assume_from], self._numbers())
        if question.look_at:
            yield Use("analysis", question.look_at, self.analyses)
        for text in (question.text, question.why, question.unlock):
            yield from _in_braces(text, self.base.settings)

    def _method(self, method: Method) -> Iterator[Use]:
        for term in method.terms():
            yield Use("quantity", term.quantity, {*self.vocabulary.quantities, *self.base.goals()})
            yield from _each("setting", _names_among([term.times]), self.base.settings)
        if method.measure:
            yield Use("measure", method.measure, self.vocabulary.measures)
        yield from _each("analysis", method.checked_by, self.analyses)
        yield from _in_braces(method.title, self.base.settings)
        if method.estimate:
            yield from _each("question", method.estimate.shows + method.estimate.assumes, self.base.questions)

    def _rule(self, rule: Rule) -> Iterator[Use]:
        base = self.base
        if rule.limit not in base.points or rule.branch is not None:
            yield Use("branch", rule.branch, base.branches)
        if rule.go_to is not None:
            # Moving only forward is what makes every path end.
            yield Use("later branch", rule.go_to, [branch for branch in base.branches if branch > (rule.branch or 0)])
        for name, answer in rule.conditions.items():
            yield Use("question", name, base.questions)
            if name in base.questions:
                yield Use(f"answer to {name}", answer, base.questions[name].verdicts())
        yield from self._decision(rule)
        testable = {name for name in self.outcomes if name.split(".")[0] not in base.questions}
        testable.update(base.questions_of(rule))
        if rule.method:
            testable.add(CANDIDATE)
        for criterion in rule.tests:
            yield from self._criterion(criterion, testable)
        yield from _in_braces(rule.because, self.evidence)
        yield from _in_braces(rule.if_not, {*self.outcomes, CANDIDATE})
        if rule.decide:
            yield from _in_braces(rule.decide.title, base.settings)

    def _decision(self, rule: Rule) -> Iterator[Use]:
        base = self.base
        goals = base.goals()
        if rule.limit:
            yield Use("limit", rule.limit, goals)
        if rule.method:
            yield Use("method", rule.method, base.methods)
        if rule.limit in goals and rule.method in base.methods:
            allowed = (None, *goals[rule.limit].measures)  # engine/measures.py judges a method that gives none
            fitting = [name for name, method in base.methods.items() if method.measure in allowed]
            yield Use(f"method for {rule.limit}", rule.method, fitting)
        yield from _each("number", _names_among(rule.operands()), self._numbers())
        if rule.given:
            yield Use("limit or question", rule.given, {*goals, *base.questions})
        # A `go_to` serves every limit at once, so it cannot wait for one of them.
        others = [goal for goal in goals if rule.limit not in (None, goal)]
        yield from _each("limit to wait for", base.needs(rule), others)

    def _numbers(self) -> list[str]:
        """The names that a rule can multiply by."""
        typed = self.base.settings | self.base.questions
        numbers = [name for name, item in typed.items() if item.kind in ("number", "integer")]
        return numbers + [name for name, measures in self.vocabulary.facts.items() if not measures]

    def _caution(self, caution: CautionRule) -> Iterator[Use]:
        known = set(self.outcomes)
        if caution.each:
            yield Use("list", caution.each, self.vocabulary.lists)
            known.update(self.vocabulary.lists.get(caution.each, ()))
        for criterion in caution.when + caution.when_any:
            yield from self._criterion(criterion, self.outcomes)
        yield from _in_braces(f"{caution.text} {caution.for_readers} {caution.advice}", known)

    def _without_input(self, names: Iterable[str]) -> set[str]:
        """Only a rule can hand an analysis its input."""
        return {name for name in names if name.split(".")[0] not in self.vocabulary.takers}

    def _candidate(self, candidate: CandidateEntry) -> Iterator[Use]:
        if candidate.each_curve is None:
            yield Use("quantity", candidate.quantity, self._without_input(self.vocabulary.quantities))
        else:
            yield Use("quantity of each curve", candidate.quantity, OF_EACH_CURVE)
        yield from _each("setting", _names_among(candidate.operands()), self.any_setting)
        yield from _in_braces(candidate.title, self.any_setting)
        yield from _each("question", candidate.questions(), self.any_question)
        yield from _each("estimate", [candidate.estimate], self.any_estimate)
        for criterion in candidate.criteria():
            yield from self._criterion(criterion, self.any_setting | self._without_input(self.vocabulary.facts))

    def _other_body(self, body: OtherBody) -> Iterator[Use]:
        yield Use("rule set", body.rules, RULE_SETS)
        if body.rules in RULE_SETS:
            theirs = rule_set(body.rules).base
            yield from _each("limit", [body.each_method_for], theirs.limits)
            yield from _each("point", [body.upper, *body.may_lack], theirs.points)

    def _second_opinion(self, opinion: SecondOpinion) -> Iterator[Use]:
        shown = [analysis.id for analysis in opinion.analyses]
        yield from _each("analysis", shown, self._without_input(self.analyses))
        yield from _each("analysis among its own", [opinion.essential], shown)
        yield from _each("question", opinion.accepted_by, self.any_question)
