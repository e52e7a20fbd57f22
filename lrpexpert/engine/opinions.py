"""The items of a rule base that say what `estimate` shows. rules/candidates.yaml describes their keys."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from lrpexpert.common.yamlfile import Schema
from lrpexpert.engine.schema import Method, Rule
from lrpexpert.engine.terms import Criterion, Id

# The program can fit these for every form of curve.
OF_EACH_CURVE = ("stock_recruit.b50", "msy.fmsy")


def _as_list(written: object) -> object:
    return [written] if isinstance(written, str) else written


class Proviso(Schema):
    tests: list[Criterion] = Field(alias="if")
    accepted_by: list[str]


class CandidateEntry(Schema):
    """A row of `estimate compare`. Loading fills in what its rule says, so it outlasts a set that drops that rule."""

    id: Id
    rule: str | None = Field(None, exclude=True)
    method: str | None = None  # the one that would give this same value
    title: str = ""
    quantity: str = Field("", alias="from")
    times: Annotated[list[str], BeforeValidator(_as_list)] = []
    divided_by: str | None = None
    accepted_by: list[str] = []
    provisos: list[Proviso] = []
    doubts: list[str] = []
    checked_for: list[Literal["incredible_curve", "above_observed_ssb"]] = []
    each_curve: list[str] | None = None
    when_any: list[Criterion] = []
    estimate: str | None = None
    body: str | None = None

    def operands(self) -> list[str]:
        return [name for name in (*self.times, self.divided_by) if name]

    def criteria(self) -> list[Criterion]:
        criteria = list(self.when_any)
        for proviso in self.provisos:
            criteria += proviso.tests
        return criteria

    def questions(self) -> list[str]:
        questions = [*self.accepted_by, *(self.each_curve or [])]
        for proviso in self.provisos:
            questions += proviso.accepted_by
        return questions

    def completed(self, rule: Rule, method: Method | None) -> Self:
        """With what the rule says, wherever the entry is silent. A ValueError says why the rule will not serve."""
        if rule.decide is None or method is None:
            raise ValueError("has no method")
        if method.quantity is None or rule.given or rule.decide.times_exp:
            raise ValueError("does more than scale one quantity")
        from_the_rule: dict[str, Any] = {
            "method": method.id,
            "title": rule.decide.title or method.title,
            "quantity": method.quantity,
            "times": rule.decide.multipliers(),
            "divided_by": rule.decide.divided_by,
            "accepted_by": [question for question, answer in rule.conditions.items() if answer == "yes"],
        }
        unwritten = {key: value for key, value in from_the_rule.items() if key not in self.model_fields_set}
        return self.model_copy(update=unwritten)

    @model_validator(mode="after")
    def _has_a_quantity(self) -> Self:
        if self.rule is None and not (self.quantity and self.title):
            raise ValueError("give a 'rule', or else both 'from' and 'title'.")
        return self


class OtherBody(Schema):
    id: Id  # it begins the id of each of its rows
    rules: str
    each_method_for: str | None = None
    upper: str | None = None
    may_lack: list[str] = []


class ShownAnalysis(Schema):
    id: Id
    title: str


class SecondOpinion(Schema):
    id: Literal["stock_recruit", "per_recruit", "msy", "production", "replacement", "history", "occupancy"]
    title: str
    analyses: list[ShownAnalysis] = Field(min_length=1)
    essential: str | None = None
    accepted_by: list[str] = []
