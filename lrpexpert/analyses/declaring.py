"""How an analysis declares what it offers to the rules. Nothing here imports NumPy, so rules are checked quickly."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pkgutil import resolve_name

from lrpexpert.analyses.finding import Finding
from lrpexpert.stock.measures import Measure

# Most units are those of the stock file's own series, so a declaration can only say which series.
PER_YEAR = "per year"
YEARS = "years"
AS_SSB = "that of `ssb`"
AS_RECRUITS = "that of `recruits`"
AS_CATCH = "that of `catch`"
AS_INDEX = "that of the index"
AS_AREA = "that of the area"
AS_RELATIVE_F = "catch per index unit"


@dataclass(frozen=True)
class Fact:
    meaning: str
    unit: str | None = None  # None for a count, a ratio, a calendar year, a name or a yes or no
    measure: Measure | None = None  # where it is a stock size or a fishing mortality
    or_measure: Measure | None = None  # what it measures for a stock that lacks the data for the first
    is_p: bool = False

    def measures(self) -> list[Measure]:
        return [measure for measure in (self.measure, self.or_measure) if measure]


@dataclass(frozen=True)
class Analysis:
    about: str
    function: str  # as `module:name`, within this package
    facts: Mapping[str, Fact]  # rules can test any of them, and make a limit from any that has a measure
    takes: str | None = None  # what a rule must give it, in words

    @cached_property
    def run(self) -> Callable[..., Finding]:
        """The function, which takes the context and any input. It is imported only now, since NumPy is slow to load."""
        function: Callable[..., Finding] = resolve_name(f"lrpexpert.analyses.{self.function}")
        return function


def ssb(meaning: str) -> Fact:
    return Fact(meaning, AS_SSB, Measure.SSB)


def p_value(meaning: str) -> Fact:
    return Fact(meaning, is_p=True)


def mean_f(meaning: str) -> Fact:
    return Fact(meaning, PER_YEAR, Measure.FBAR)
