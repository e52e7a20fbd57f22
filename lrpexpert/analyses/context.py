"""What an analysis is given: the stock, the settings, and whatever has already been computed for them."""

import zlib
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

from lrpexpert.analyses.catalogue import CATALOGUE
from lrpexpert.analyses.finding import Finding
from lrpexpert.analyses.settings import Settings
from lrpexpert.common.errors import CannotEstimate, MissingData
from lrpexpert.record import Interval
from lrpexpert.stock.model import Stock

if TYPE_CHECKING:
    from numpy.random import Generator
    from numpy.typing import ArrayLike

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class _Remembered:
    outcome: Any  # a result, or a refusal
    settings: dict[str, Any]  # those that it depends on
    used: frozenset[str]  # those of them that count as having had their effect


class Context:
    """One stock under one set of settings. Whatever is computed for it is computed once.

    With `intervals` false, nobody will see them, so a bootstrap may stop as soon as the rules' tests of it are settled.
    """

    def __init__(self, stock: Stock, settings: Settings, intervals: bool = True) -> None:
        self.stock = stock
        self.settings = settings
        self.intervals = intervals
        self._done: dict[object, list[_Remembered]] = {}  # by function and inputs
        self._borrowed: dict[str, Context] = {}  # the analyses that another context runs for this one

    def under(self, settings: Settings) -> "Context":
        """The same stock under other settings. A result is shared unless it read a setting that differs."""
        context = Context(self.stock, settings, self.intervals)
        context._done = self._done
        return context

    def sharing(self, stock: Stock, analyses: Iterable[str]) -> "Context":
        """A context for a changed stock, in which these analyses are known to come out the same."""
        context = Context(stock, self.settings, self.intervals)
        context._borrowed = dict.fromkeys(analyses, self)
        return context

    def once(self, compute: Callable[..., _Result], *inputs: Hashable) -> _Result:
        """Work out `compute(self, *inputs)` the first time, and remember its result or its refusal after that."""
        remembered = self._recall_or_compute(compute, inputs)
        for name in remembered.settings:
            self.settings.peek(name)  # whatever asked for this result depends on them too
        self.settings.read |= remembered.used
        if isinstance(remembered.outcome, Exception):
            raise remembered.outcome
        result: _Result = remembered.outcome
        return result

    def _recall_or_compute(self, compute: Callable[..., Any], inputs: tuple[Hashable, ...]) -> _Remembered:
        earlier_runs = self._done.setdefault((compute, inputs), [])
        for remembered in earlier_runs:
            if remembered.settings.items() <= self.settings.by_name.items():  # every setting that it read is the same
                return remembered
        with self.settings.watching() as names:
            try:
                outcome = compute(self, *inputs)
            except (CannotEstimate, MissingData) as refusal:
                outcome = refusal
        depends_on = {name: self.settings.by_name[name] for name in names}
        remembered = _Remembered(outcome, depends_on, used=frozenset(names & self.settings.read))
        earlier_runs.append(remembered)
        return remembered

    def run(self, analysis: str, given: Hashable = None) -> Finding:
        """`given` is for an analysis that takes an input. Any other ignores it."""
        declared = CATALOGUE[analysis]
        context = self._borrowed.get(analysis, self)
        if declared.takes:
            return context.once(declared.run, given)
        return context.once(declared.run)

    def rng(self, stream: str) -> "Generator":
        """A stream of its own for each use, so that no result depends on what ran before."""
        from numpy.random import default_rng

        return default_rng([self.settings.seed, zlib.crc32(stream.encode())])

    def interval(self, bounds: tuple[float | None, float | None], method: str) -> Interval:
        lower, upper = bounds
        return Interval(level=self.settings.interval_level, lower=lower, upper=upper, method=method)

    def interval_of(self, draws: "ArrayLike", method: str) -> Interval:
        """The central interval of these draws."""
        from lrpexpert.estimators.numerics import percentile_interval

        return self.interval(percentile_interval(draws, self.settings.interval_level), method)


def required(value: _Result | None, key: str) -> _Result:
    """A part of the stock file that an analysis cannot do without."""
    if value is None:
        raise MissingData(f"The stock file has no '{key}'.")
    return value
