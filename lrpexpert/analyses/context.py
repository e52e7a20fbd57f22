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

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class _Done:
    outcome: Any  # a result, or a refusal
    settings: dict[str, Any]  # those that it depends on
    used: frozenset[str]  # those of them that count as having had their effect


class Context:
    """One stock under one set of settings. Whatever is computed for it is computed once.

    Where nobody will see `intervals`, an analysis may stop drawing as soon as the rules' tests of it are settled.
    """

    def __init__(self, stock: Stock, settings: Settings, intervals: bool = True) -> None:
        self.stock, self.settings, self.intervals = stock, settings, intervals
        self._done: dict[object, list[_Done]] = {}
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
        """The result of `compute(self, *inputs)`, or its refusal, from the first time that it was asked for."""
        earlier, now = self._done.setdefault((compute, inputs), []), self.settings.by_name.items()
        done = next((it for it in earlier if it.settings.items() <= now), None)
        if done is None:
            done = self._compute(compute, inputs)
            earlier.append(done)
        for name in done.settings:
            self.settings.peek(name)  # whatever asked for this result depends on them too
        self.settings.read |= done.used
        if isinstance(done.outcome, Exception):
            raise done.outcome
        return done.outcome  # type: ignore[no-any-return]

    def _compute(self, compute: Callable[..., Any], inputs: tuple[Hashable, ...]) -> _Done:
        with self.settings.watching() as names:
            try:
                outcome = compute(self, *inputs)
            except (CannotEstimate, MissingData) as refusal:
                outcome = refusal
        return _Done(
            outcome, {name: self.settings.by_name[name] for name in names}, frozenset(names & self.settings.read)
        )

    def run(self, analysis: str, given: Hashable = None) -> Finding:
        """`given` is for an analysis that takes an input. Any other ignores it."""
        declared = CATALOGUE[analysis]
        return self._borrowed.get(analysis, self).once(declared.run, *([given] if declared.takes else []))

    def rng(self, stream: str) -> "Generator":
        """A stream of its own for each use, so that no result depends on what ran before."""
        from numpy.random import default_rng

        return default_rng([self.settings.seed, zlib.crc32(stream.encode())])

    def interval(self, bounds: tuple[float | None, float | None], method: str) -> Interval:
        return Interval(level=self.settings.interval_level, lower=bounds[0], upper=bounds[1], method=method)


def required(value: _Result | None, key: str) -> _Result:
    if value is None:
        raise MissingData(f"The stock file has no '{key}'.")
    return value
