"""The items of a rule base. Values stay as typed until a question or setting says what they mean."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from lrpexpert.common.text import listing
from lrpexpert.common.yamlfile import Schema
from lrpexpert.engine.terms import (
    WORDS,
    Bounded,
    BranchNumber,
    Criterion,
    Id,
    Sources,
    Token,
    Value,
    branch_number,
    token,
    year_range,
)

CANDIDATE = "value"  # in a rule's tests: the value that the rule would give


class Setting(Bounded):
    id: Id
    about: str  # what it does
    default: str
    group: str | None = Field(None, exclude=True)  # where it is listed: a key of `headings`, or a heading of its own
    earlier: str | None = None  # has no effect: the rules and records of release 1.1.0 hold it
    kind: Literal["number", "integer", "choice"] = "number"
    choices: list[Token] = []  # the words that it may be
    quiet: bool = False  # no caution is raised when it is given to a run that does not use it
    source: Sources

    def parse(self, given: object) -> Value | None:
        """The value that was typed, or a ValueError that says what is allowed."""
        word = token(given)
        if word in self.choices:
            return None if word == "none" else WORDS.get(word, word)
        value = self.within(given)
        if value is not None and self.kind == "number":
            return value
        if value is not None and self.kind == "integer" and value.is_integer():
            return int(value)
        hint = ", with a decimal point" if "," in word else ""
        raise ValueError(f"It must be {self.allowed()}{hint}.")

    def allowed(self) -> str:
        if self.kind == "choice":
            return listing(self.choices, "or")
        noun = "a whole number" if self.kind == "integer" else "a number"
        return listing([self.describe_number(noun), *self.choices], "or")


class Pattern(Schema):
    """The evidence for one answer to a question of choice."""

    answer: Token
    tests: list[Criterion] = Field([], alias="if")


class Explanation(Schema):
    """Why the answer to a question is no, in the stock's own terms."""

    tests: list[Criterion] = Field([], alias="if")
    reason: str
    unlock: str | None = None  # in place of the question's own


class Question(Bounded):
    id: Id
    text: str  # the question
    why: str  # what it is for
    label: str | None = None  # for the flow chart
    kind: Literal["yes_no", "choice", "number", "years"] = "yes_no"  # `years` takes a range, or none
    choices: dict[Token, str] = {}  # each word with its meaning
    about_data: bool = False  # it asks what data there are, so a stock file settles it
    evidence: list[Criterion] = []  # yes if every one holds
    patterns: list[Pattern] = []  # for a choice: the answer is that of the first whose tests all hold
    look_at: str | None = None  # an analysis that informs the answer without deciding it
    rejects: bool = True  # a no rejects the analysis that gave the evidence, and its exhibits say so
    assume: str | None = None  # the answer where there is no evidence
    optional: bool = False  # it is never asked. Unless the analyst answers it, its rules are left out without a word
    assume_from: str | None = None  # for a number: a fact of the `look_at` analysis to assume, if it is within bounds
    assumption_tests: list[Criterion] = []  # if one fails, a meeting is not offered the assumption as its default
    unlock: str | None = None  # what would turn a no into a yes
    if_no: list[Explanation] = []  # the first whose tests all hold is given
    source: Sources  # of the question
    evidence_source: Sources | None = None  # of its tests, where that is another
    assume_source: Sources | None = None  # of an assumed answer, likewise

    def options(self) -> list[str]:
        """The answers that are words."""
        if self.kind == "yes_no":
            return ["yes", "no"]
        if self.kind == "years":
            return ["none"]
        return list(self.choices)

    def verdicts(self) -> list[str]:
        """What a rule's `when` can ask of the answer."""
        return ["given", "none"] if self.kind == "years" else self.options()

    def verdict(self, answer: object) -> str:
        """The answer as a rule's `when` has it. Any range of years is "given"."""
        if self.kind == "years" and token(answer) != "none":
            return "given"
        return token(answer)

    def criteria(self) -> list[Criterion]:
        criteria = list(self.evidence)
        for pattern in self.patterns:
            criteria += pattern.tests
        return criteria

    def allowed(self) -> str:
        if self.kind == "years":
            return "a range of years, such as 1980-1995, or none"
        return listing(self.options(), "or") or self.describe_number()

    def parse(self, given: object) -> Value | None:
        """The answer that was typed, None for 'unknown', or a ValueError that says what is allowed."""
        word = token(given)
        if word == "unknown":
            return None
        if word in self.options():
            return WORDS.get(word, word)
        years = year_range(given)
        if self.kind == "years" and years:
            return f"{years[0]}-{years[1]}"
        value = self.within(given)
        if self.kind == "number" and value is not None:
            return value
        raise ValueError(f"It must be {self.allowed()}.")

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if (self.kind == "choice") != bool(self.choices):
            raise ValueError("'choices' and 'kind: choice' go together. Give both or neither.")
        if self.evidence and self.kind != "yes_no":
            raise ValueError("evidence can only answer yes or no. Remove 'evidence' or 'kind'.")
        stray = [pattern.answer for pattern in self.patterns if pattern.answer not in self.choices]
        if stray:
            raise ValueError(f"a pattern answers '{stray[0]}', which is not among the 'choices'. Add it there.")
        if self.optional and (self.kind != "years" or self.assume is not None):
            raise ValueError("'optional' goes only with 'kind: years', and without 'assume'. Remove it.")
        if self.assume_from and (self.kind != "number" or self.assume_from.split(".")[0] != self.look_at):
            raise ValueError("'assume_from' needs 'kind: number', and its analysis under 'look_at'.")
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


class Term(Schema):
    """One of several quantities, of which a method takes the least or the greatest."""

    quantity: str = Field(alias="from")  # `analysis.quantity`
    times: str | None = None  # a number or a setting
    title: str | None = None

    @classmethod
    def expand(cls, given: Any) -> Any:
        return {"from": given} if isinstance(given, str) else given


class Method(Schema):
    id: Id
    title: str  # its name in a sentence
    quantity: str | None = Field(None, alias="from")  # `analysis.quantity`, or a limit or point
    least_of: list[Term] = []  # in place of `from`. A quantity with no value is left out
    greatest_of: list[Term] = []  # likewise
    measure: str | None = None  # where it is given, a quantity that measures anything else is refused
    interval_note: str | None = None  # shown with an interval that the method's own calculation gives
    interval_leaves_out: str | None = None  # the gist of that in a few words, which go wherever the interval goes
    checked_by: list[str] = []  # analyses to run once it gives a limit, for the cautions to judge
    estimate: EstimateSlot | None = None  # lets a stock file supply the value. It needs `measure`

    def terms(self) -> list[Term]:
        return [Term.model_validate(self.quantity)] if self.quantity else [*self.least_of, *self.greatest_of]

    def quantities(self) -> list[str]:
        return [term.quantity for term in self.terms()]

    @model_validator(mode="after")
    def _one_origin(self) -> Self:
        if sum(map(bool, (self.quantity, self.least_of, self.greatest_of))) != 1:
            raise ValueError("give exactly one of 'from', 'least_of' and 'greatest_of'.")
        if self.estimate and not self.measure:
            raise ValueError("a method that takes an 'estimate' must say what that measures. Add 'measure'.")
        return self


class Decision(Schema):
    limit: str  # f_lim, b_lim or a further point
    method: str | None = None  # with none, the limit is undetermined
    times: str | list[str] | None = None  # numbers, settings, answers or facts
    divided_by: str | None = None  # likewise
    times_exp: list[str] = []  # times e to the power of the product of these
    provisional: bool = False  # the result is provisional, whoever answered
    title: str | None = None  # where this rule's use of the method needs its own name

    def multipliers(self) -> list[str]:
        if isinstance(self.times, str):
            return [self.times]
        return self.times or []


class Rule(Schema):
    id: Id
    when: dict[str, Token] = {}  # the `branch`, and answers to questions, which are asked in that order
    tests: list[Criterion] = Field([], alias="if")  # of facts; they are made once the answers under `when` hold
    label: str | None = None  # of those tests, for the flow chart
    given: str | None = None  # a limit, a point or an answer, for an analysis that takes one
    decide: Decision | None = None  # the decision
    go_to: BranchNumber | None = None  # a later branch, in place of a decision
    because: str  # the reason
    if_not: str | None = None  # why the rule does not apply, where one of its tests fails
    before: str | None = None  # in an overlay: the rule that this one is tried ahead of
    source: Sources

    @property
    def branch(self) -> int | float | None:
        """A rule in no branch is tried after the branches."""
        return branch_number(self.when["branch"]) if "branch" in self.when else None

    @property
    def is_catch_all(self) -> bool:
        return not (self.conditions or self.tests or self.method)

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
        if self.decide is None:
            return []
        return [name for name in (*self.decide.multipliers(), self.decide.divided_by, *self.decide.times_exp) if name]

    @model_validator(mode="after")
    def _one_action(self) -> Self:
        if self.branch is None and self.go_to is not None:
            raise ValueError("'when' must give the number of a branch, as in {branch: 3}.")
        if (self.decide is None) == (self.go_to is None):
            raise ValueError("give either 'decide' or 'go_to'.")
        return self


class CautionRule(Schema):
    id: Id
    weight: Literal["high", "low"] = "high"  # high if it could change the decision
    text: str  # it can quote {name}, {name:%} or {name * other}
    for_readers: str | None = None  # the same for the section, whose readers have not seen the workings
    advice: str | None = None  # on what to change in the stock file. It follows the text in the terminal alone
    when: list[Criterion] = []  # all must hold
    when_any: list[Criterion] = []  # one must hold
    unless: list[str] = []  # cautions that say the same better. It is not raised beside one of them
    leads: bool = False  # it is said before the result
    about_input: bool = False  # it reports something given in vain, so the analyst sees it whatever its weight
    each: str | None = None  # raise it once for each item of this list
    source: Sources


class Zone(Schema):
    id: Id
    framework: str  # the value of that setting under which it is reported
    title: str
    when: dict[str, bool]  # above_b_lim, above_f_lim, or above_ and a point. One that the stock lacks is left open
    action: str  # what the framework asks for there
    source: Sources

    @property
    def short_title(self) -> str:
        """Without its number."""
        return self.title.partition(" (")[0]


class Framework(Schema):
    id: Id
    title: str  # as in "in NAFO's 2003 framework"
    # Beside the limits and points: the accepted risks or the buffers, or B_trigger with the harvest leaf.
    boundaries: Literal["risks", "leaf"]
    note: str | None = None


class Model(Schema):
    """One that a simulation can run. rules/models.yaml describes its keys."""

    id: Literal["age_structured", "production", "index"]
    title: str
    measures: list[str]
    needs: str
    accepted_by: list[str]
    curve_needs: list[str] = []
    curve_accepted_by: str | None = None
    curve_gives: list[str] = []
    curves_from: str | None = None
    bmsy: str | None = None


class History(Schema):
    """The quantity that carries the stock's history in one measure."""

    id: Id  # the measure
    quantity: str = Field(alias="from")
    accepted_by: str | None = None  # the question whose no rejects it


class Branch(Schema):
    id: BranchNumber  # one numbered 2.5 is entered on the way to Branch 3
    title: str


class Goal(Schema):
    id: Id
    title: str
    measures: list[str]  # what its methods may measure
    meaning: str | None = None  # where it is not NAFO's. Limits that differ in it are never offered for one another


class Reference(Schema):
    id: Id
    short: str
    full: str
