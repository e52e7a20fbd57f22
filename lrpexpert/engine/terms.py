"""The small parts of which rules are written: values, ids, citations, bounds and tests."""

import math
import operator
import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from lrpexpert.common.text import listing, number
from lrpexpert.common.yamlfile import Schema

Value = bool | int | float | str
COMPARISONS = {"above": operator.gt, "at_least": operator.ge, "below": operator.lt, "at_most": operator.le}
WORDS = {"yes": True, "y": True, "true": True, "no": False, "n": False, "false": False}


def token(value: object) -> str:
    """A yes, a no or a choice in the one spelling by which rules match it."""
    word = str(value).strip().lower()
    if word in WORDS:
        return "yes" if WORDS[word] else "no"
    return word


def as_number(text: object) -> float | None:
    try:
        value = float(str(text))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def branch_number(given: object) -> int | float:
    value = as_number(given)
    if value is None:
        raise ValueError("a branch is known by its number, such as 3, or 2.5 for one between 2 and 3.")
    return int(value) if value.is_integer() else value


def year_range(given: object) -> tuple[int, int] | None:
    """The first and last year of a text such as '1980-1995'."""
    match = re.fullmatch(r"(\d{1,4}) *(?:-|–|to|:) *(\d{1,4})", str(given).strip())
    if match is None:
        return None
    first, last = map(int, match.groups())
    return (first, last) if first <= last else None


def _name(text: str) -> str:
    if not (text.isascii() and text.isidentifier()):
        raise ValueError("an id is made of letters, digits and underscores. Rename it.")
    return text


Id = Annotated[str, AfterValidator(_name)]
Token = Annotated[str, AfterValidator(token)]
BranchNumber = Annotated[int | float, BeforeValidator(branch_number)]


class Citation(Schema):
    reference: str | None = None  # an id under `references`
    section: str | None = None
    basis: Literal["stated", "reconstructed", "project"]  # who says so: the work, our reading of it, or this project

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
        bounds = {test: getattr(self, test) for test in COMPARISONS}
        return {test: bound for test, bound in bounds.items() if bound is not None}

    def within(self, given: object) -> float | None:
        """The number, if it is one and is within the bounds."""
        value = as_number(given)
        if value is not None and all(COMPARISONS[test](value, bound) for test, bound in self.bounds().items()):
            return value
        return None

    def describe_number(self, noun: str = "a number") -> str:
        bounds = listing(f"{test.replace('_', ' ')} {number(bound, 6)}" for test, bound in self.bounds().items())
        return f"{noun} {bounds}".strip()


class Criterion(Schema):
    """One test of a fact against a number, a setting or another fact."""

    fact: str  # `analysis.name`, a fact of a limit, an answer, or in a rule `value`
    text: str | None = None  # what the trace calls the fact
    above: str | None = None  # give one test. Its operand is a number, a word, a setting or another fact
    at_least: str | None = None
    below: str | None = None
    at_most: str | None = None
    equal: str | None = Field(None, alias="is")
    is_not: str | None = None
    known: Token | None = None  # whether the fact has a value
    times: str | None = None  # a number or a setting by which the operand of a comparison is multiplied
    if_known: bool = False  # the test is made only where both sides exist
    only_if: dict[str, Token] = {}  # the test is made only where these settings have these choices

    def tests(self) -> list[tuple[str, str]]:
        given = {name: getattr(self, name) for name in (*COMPARISONS, "is_not", "known")} | {"is": self.equal}
        return [(test, operand) for test, operand in given.items() if operand is not None]

    def comparison(self) -> tuple[str, str]:
        """Its one test, and the operand of that."""
        return self.tests()[0]

    def names(self) -> list[str]:
        """The fact, and the operand too where that is another fact."""
        test, operand = self.comparison()
        is_fact = "." in operand and as_number(operand) is None and test != "known"
        return [self.fact, operand] if is_fact else [self.fact]

    @model_validator(mode="after")
    def _one_test(self) -> Self:
        if len(self.tests()) != 1:
            raise ValueError("give exactly one of above, at_least, below, at_most, is, is_not and known.")
        if self.times and self.tests()[0][0] not in COMPARISONS:
            raise ValueError("'times' goes only with above, at_least, below or at_most. Remove it.")
        return self
