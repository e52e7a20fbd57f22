"""The limits, and the steps that led to them."""

from typing import Literal

from lrpexpert.record.exhibits import Part, Scalar

Status = Literal["determined", "provisional", "method_only", "needs_answer", "undetermined"]


class Source(Part):
    reference: str  # a key of Record.references
    section: str | None = None
    basis: Literal["stated", "reconstructed", "project"]
    citation: str  # such as "NAFO 2004, 6.4; stated"


class Check(Part):
    """One number beside its threshold."""

    fact: str
    value: Scalar
    test: str
    threshold: Scalar
    passed: bool
    text: str


class Step(Part):
    """One step of the reasoning. `text` and `details` are the program's words; `reason` is the analyst's."""

    step: int
    kind: Literal["answer", "analysis", "rule", "caution"]
    id: str
    text: str
    rests_on: list[int] = []  # the numbers of earlier steps
    details: list[str] = []
    sources: list[Source] = []
    value: Scalar = None  # an answer, or the value that a rule gave
    origin: Literal["analyst", "evidence", "assumed"] | None = None  # of an answer. With none, nobody could answer
    meaning: str | None = None  # of an answer that is one of several choices
    reason: str | None = None
    checks: list[Check] = []
    evidence: Scalar = None  # what the checks say, where there were data to check
    against_evidence: bool = False
    limit: str | None = None  # that a rule concerns
    outcome: Literal["fired", "passed_over", "no_result", "waiting"] | None = None  # of a rule
    why_not: str | None = None  # for a method that was passed over, in the stock's own terms


class Interval(Part):
    """An end that the data do not bound is None."""

    level: float
    lower: float | None
    upper: float | None
    method: str
    leaves_out: str | None = None  # a source of error so large that the interval must never be shown without it


class Adopted(Part):
    value: float
    unit: str
    reason: str | None = None
    measure: str | None = None  # None where the stock file does not say, and its unit does not tell
    source: str | None = None  # where it was decided
    definition: str | None = None  # as in "the SSB of 2007", where the value follows each new assessment
    interval: Interval | None = None  # of such a value, from the error of its series


class InForce(Part):
    """The limit that status and risks are judged against: the adopted value if there is one, else the rules'."""

    value: float
    unit: str
    measure: str | None
    origin: Literal["adopted", "rules"]


class Alternative(Part):
    """What another rule set gives for a limit. It is never the value of that limit."""

    rules: str
    label: str  # of that set, for readers
    method: str
    title: str
    value: float
    unit: str
    measure: str
    ratio: float | None  # the latest stock value over this limit
    year: int | None = None  # of that value
    provisional: bool = False
    second_hand: bool = False  # whether that set is read from accounts of another body's rules
    interval: Interval | None = None  # where a run with that set would give the same one
    leads: bool = False  # readers see it before the others
    cautions: list[str] = []  # that set's own, on this limit


class Limit(Part):
    status: Status
    title: str | None = None  # as the rule set names it. Records of release 1.0.0 lack it
    method: str | None = None
    method_title: str | None = None
    branch: int | float | None = None  # it may be 2.5
    rule: str | None = None
    value: float | None = None  # the rules' result. The Council's is under `in_force`
    unit: str | None = None
    measure: str | None = None  # compare only values that have the same
    ages: list[int] | None = None  # the first and last reference age, for a mean F
    interval: Interval | None = None
    interval_given_model: Interval | None = None  # takes the fitted model as true, and years as independent
    poorly_known: bool = False  # the interval is wide or open
    interval_note: str | None = None  # why there is none, or what it leaves out
    adopted: Adopted | None = None  # from the stock file
    in_force: InForce | None = None  # the adopted value, or else the rules'
    previous: Adopted | None = None  # what was in force before this meeting
    over_previous: float | None = None  # the limit in force over that, where the two can be compared
    step: int | None = None  # the step that settled it
    reasons: list[str] = []  # why the methods that come first did not apply
    alternatives: list[Alternative] = []  # from the other rule sets, unless the limit is determined
    advice: list[str] = []  # what would give it a value, or make it firm
    lines_to_add: str | None = None  # YAML for the stock file


class Caution(Part):
    id: str
    text: str
    for_readers: str | None = None  # the same for the section, where that needs other words
    advice: str | None = None  # on what to change in the stock file, for the terminal
    in_force: bool = True  # False if it concerns only the rules' value, and the Council has adopted another
    weight: Literal["high", "low"] | None = None  # high if it could change the decision. None before 1.2
    leads: bool = False  # it is said before the result
    about_input: bool = False  # it reports something given in vain, so the analyst sees it whatever its weight
    sources: list[Source] = []
    step: int

    @property
    def is_weighty(self) -> bool:
        """A record of an earlier release has no weights, so any of its cautions may matter."""
        return self.weight != "low"


TESTS = "(tests)"  # in place of a question, for the tests that a rule makes of facts


class ChartCondition(Part):
    question: str
    label: str
    value: Scalar
    meaning: str | None = None  # of a choice


class ChartRow(Part):
    """One rule of the flow chart: if every condition holds, the outcome follows; else the next row is tried."""

    rule: str
    branch: int | float | None  # None for a rule that is tried after the branches
    branch_title: str
    conditions: list[ChartCondition]
    outcome: str
    limit: str | None = None  # None for a rule that leads to another branch
    go_to: int | float | None = None


def branch_heading(row: ChartRow) -> str:
    return row.branch_title if row.branch is None else f"Branch {row.branch}: {row.branch_title}"
