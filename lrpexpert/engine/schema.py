"""The form of a rule base. Values stay as typed until a question or setting says what they mean."""

import math
import operator
from collections.abc import Collection
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from lrpexpert.common.text import listing, number
from lrpexpert.common.yamlfile import Schema

Value = bool | int | float | str
COMPARISONS = {"above": operator.gt, "at_least": operator.ge, "below": operator.lt, "at_most": operator.le}
_ORDERED = ("questions", "rules", "cautions", "zones")
_WORDS = {"yes": True, "y": True, "true": True, "no": False, "n": False, "false": False}


def token(value: object) -> str:
    """A yes, a no or a choice in the one spelling by which rules match it."""
    word = str(value).strip().lower()
    return {True: "yes", False: "no", None: word}[_WORDS.get(word)]


def as_number(text: object) -> float | None:
    try:
        value = float(str(text))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def _name(text: str) -> str:
    if not (text.isascii() and text.isidentifier()):
        raise ValueError("an id is made of letters, digits and underscores. Rename it.")
    return text


Id = Annotated[str, AfterValidator(_name)]
Token = Annotated[str, AfterValidator(token)]


class Citation(Schema):
    reference: str | None = None
    section: str | None = None
    basis: Literal["stated", "reconstructed", "project"]

    @model_validator(mode="after")
    def _cites(self) -> Self:
        if self.reference is None and self.basis != "project":
            raise ValueError(f"a basis of '{self.basis}' needs a 'reference'. Add one, or use 'basis: project'.")
        return self


Sources = Annotated[
    list[Citation], BeforeValidator(lambda given: [given] if isinstance(given, dict) else given), Field(min_length=1)
]


class Bounded(Schema):
    """Something that may be a number within bounds."""

    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    at_most: float | None = None

    def bounds(self) -> dict[str, float]:
        return {test: bound for test in COMPARISONS if (bound := getattr(self, test)) is not None}

    def within(self, given: object) -> float | None:
        value = as_number(given)
        inside = value is not None and all(COMPARISONS[test](value, bound) for test, bound in self.bounds().items())
        return value if inside else None

    def describe_number(self, noun: str = "a number") -> str:
        bounds = listing(f"{test.replace('_', ' ')} {number(bound, 6)}" for test, bound in self.bounds().items())
        return f"{noun} {bounds}".strip()


class Setting(Bounded):
    id: Id
    about: str
    default: str
    earlier: str | None = None  # what the program did before it had this setting, for replaying older records
    kind: Literal["number", "integer", "choice"] = "number"
    choices: list[Token] = []
    quiet: bool = False  # no caution is raised when it is given to a run that does not use it
    source: Sources

    def parse(self, given: object) -> Value | None:
        """The value that was typed, or a ValueError that says what is allowed."""
        if (word := token(given)) in self.choices:
            return None if word == "none" else _WORDS.get(word, word)
        value = None if self.kind == "choice" else self.within(given)
        if value is None or (self.kind == "integer" and not value.is_integer()):
            hint = ", with a decimal point" if "," in word else ""
            raise ValueError(f"It must be {self.allowed()}{hint}.")
        return int(value) if self.kind == "integer" else value

    def allowed(self) -> str:
        numbers = {"number": [self.describe_number()], "integer": [self.describe_number("a whole number")]}
        return listing([*numbers.get(self.kind, []), *self.choices], "or")


class Criterion(Schema):
    """One test of a fact against a number, a setting or another fact."""

    fact: str
    text: str | None = None
    above: str | None = None
    at_least: str | None = None
    below: str | None = None
    at_most: str | None = None
    equal: str | None = Field(None, alias="is")
    is_not: str | None = None
    known: Token | None = None
    if_known: bool = False  # the test is made only where the fact exists
    only_if: dict[str, Token] = {}  # the test is made only where these settings have these choices

    def tests(self) -> list[tuple[str, str]]:
        given = {name: getattr(self, name) for name in (*COMPARISONS, "is_not", "known")} | {"is": self.equal}
        return [(test, operand) for test, operand in given.items() if operand is not None]

    @model_validator(mode="after")
    def _one_test(self) -> Self:
        if len(self.tests()) != 1:
            raise ValueError("give exactly one of above, at_least, below, at_most, is, is_not and known.")
        return self


class Question(Bounded):
    id: Id
    text: str
    why: str
    label: str | None = None  # for the flow chart
    kind: Literal["yes_no", "choice", "number"] = "yes_no"
    choices: dict[Token, str] = {}
    about_data: bool = False  # it asks what data there are, so a stock file settles it
    evidence: list[Criterion] = []  # yes if every one holds
    look_at: str | None = None  # an analysis that informs the answer without deciding it
    assume: str | None = None
    unlock: str | None = None  # what would turn a no into a yes
    source: Sources  # of the question
    evidence_source: Sources | None = None  # of its tests, where that is another
    assume_source: Sources | None = None  # of an assumed answer, likewise

    def options(self) -> list[str]:
        return {"yes_no": ["yes", "no"], "choice": list(self.choices), "number": []}[self.kind]

    def allowed(self) -> str:
        return listing(self.options(), "or") or self.describe_number()

    def parse(self, given: object) -> Value | None:
        """The answer that was typed, None for 'unknown', or a ValueError that says what is allowed."""
        if (word := token(given)) == "unknown":
            return None
        if word in self.options():
            return _WORDS.get(word, word)
        if self.kind != "number" or (value := self.within(given)) is None:
            raise ValueError(f"It must be {self.allowed()}.")
        return value

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if (self.kind == "choice") != bool(self.choices):
            raise ValueError("'choices' and 'kind: choice' go together. Give both or neither.")
        if self.evidence and self.kind != "yes_no":
            raise ValueError("evidence can only answer yes or no. Remove 'evidence' or 'kind'.")
        if self.assume is not None:
            self.parse(self.assume)
        return self


class EstimateSlot(Schema):
    """A value that a stock file may supply in place of the method's own calculation."""

    id: Id
    title: str
    unit: str | None = None  # the only unit that it can have; else the stock file must give one
    shows: list[str] = []  # the questions about data that it answers with a yes
    assumes: list[str] = []  # the questions that are assumed yes where there are no data to judge them


class Method(Schema):
    id: Id
    title: str
    quantity: str = Field(alias="from")
    measure: str
    interval_note: str | None = None  # shown with an interval that the method's own calculation gives
    checked_by: list[str] = []  # analyses to run once it gives a limit, for the cautions to judge
    estimate: EstimateSlot | None = None


class Decision(Schema):
    limit: str
    method: str | None = None  # with none, the limit is undetermined
    times: str | None = None
    divided_by: str | None = None
    title: str | None = None  # where this rule's use of the method needs its own name


class Rule(Schema):
    id: Id
    when: dict[str, Token]
    decide: Decision | None = None
    go_to: int | None = None
    because: str
    before: str | None = None  # in an overlay: the rule that this one is tried ahead of
    source: Sources

    @property
    def branch(self) -> int:
        return int(self.when["branch"])

    @property
    def conditions(self) -> dict[str, str]:
        return {question: value for question, value in self.when.items() if question != "branch"}

    @property
    def limit(self) -> str | None:
        return self.decide.limit if self.decide else None

    @property
    def method(self) -> str | None:
        return self.decide.method if self.decide else None

    def operands(self) -> list[str]:
        return [name for name in (self.decide.times, self.decide.divided_by) if name] if self.decide else []

    @model_validator(mode="after")
    def _one_action(self) -> Self:
        if not self.when.get("branch", "").isdecimal():
            raise ValueError("'when' must give the number of a branch, as in {branch: 3}.")
        if (self.decide is None) == (self.go_to is None):
            raise ValueError("give either 'decide' or 'go_to'.")
        return self


class CautionRule(Schema):
    id: Id
    text: str
    when: list[Criterion] = []
    when_any: list[Criterion] = []
    each: str | None = None  # raise it once for each item of this list
    source: Sources


class Zone(Schema):
    id: Id
    framework: str
    title: str
    when: dict[str, bool]
    action: str
    source: Sources


class Branch(Schema):
    id: int
    title: str


class Goal(Schema):
    id: Id
    title: str
    measures: list[str]  # what its methods may measure


class Reference(Schema):
    id: Id
    short: str
    full: str


class RuleBase(Schema):
    """Each part maps an id to its item, in written order."""

    note: str = ""
    limits: dict[str, Goal] = {}
    branches: dict[int, Branch] = {}
    questions: dict[str, Question] = {}
    methods: dict[str, Method] = {}
    rules: dict[str, Rule] = {}
    cautions: dict[str, CautionRule] = {}
    zones: dict[str, Zone] = {}
    settings: dict[str, Setting] = {}
    references: dict[str, Reference] = {}

    def ordered_rules(self) -> list[Rule]:
        return sorted(self.rules.values(), key=lambda rule: rule.branch)

    def questions_of(self, rule: Rule) -> list[str]:
        """Its conditions, then any number that its arithmetic asks for."""
        return [*rule.conditions, *(name for name in rule.operands() if name in self.questions)]

    def estimates(self) -> dict[str, EstimateSlot]:
        return {method.estimate.id: method.estimate for method in self.methods.values() if method.estimate}

    def estimates_for(self, limits: Collection[str]) -> set[str]:
        """The supplied estimates that a method for one of these limits takes."""
        methods = [self.methods[rule.method] for rule in self.rules.values() if rule.method and rule.limit in limits]
        return {method.estimate.id for method in methods if method.estimate}

    def defaults(self) -> dict[str, Value | None]:
        return {name: setting.parse(setting.default) for name, setting in self.settings.items()}

    def stored(self) -> dict[str, Any]:
        """As a record keeps it. The parts whose order matters are lists, since JSON keys have none."""
        parts = self.model_dump(mode="json", by_alias=True, exclude_defaults=True)
        return parts | {part: list(parts[part].values()) for part in _ORDERED if part in parts}

    @classmethod
    def expand(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        listed = (part for part in _ORDERED if isinstance(given.get(part), list))
        return given | {
            part: {str(item.get("id")) if isinstance(item, dict) else "": item for item in given[part]}
            for part in listed
        }


class RuleFile(Schema):
    """One YAML file, shipped or laid over the shipped ones."""

    format: int = Field(1, ge=1, le=1)
    note: str | None = None
    limits: list[Goal] = []
    branches: list[Branch] = []
    questions: list[Question] = []
    methods: list[Method] = []
    rules: list[Rule] = []
    cautions: list[CautionRule] = []
    zones: list[Zone] = []
    settings: list[Setting] = []
    references: list[Reference] = []
    defaults: dict[str, str] = {}  # new defaults for settings that exist
    drop: list[str] = []

    @classmethod
    def expand(cls, given: Any) -> Any:
        """`settings: {name: value}`, as a stock file has it, means `defaults`."""
        if isinstance(given, dict) and isinstance(given.get("settings"), dict) and "defaults" not in given:
            return {"defaults" if key == "settings" else key: value for key, value in given.items()}
        return given
