"""What an analysis is given: the stock, the settings, and whatever has already been computed for them."""

import zlib
from collections.abc import Callable, Iterable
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


class Context:
    """One stock under one set of settings. Whatever is computed for it is computed once."""

    def __init__(self, stock: Stock, settings: Settings) -> None:
        self.stock, self.settings = stock, settings
        self._done: dict[object, Any] = {}
        self._borrowed: dict[str, Context] = {}  # the analyses that another context runs for this one

    def sharing(self, stock: Stock, analyses: Iterable[str]) -> "Context":
        """A context for a changed stock, in which these analyses are known to come out the same."""
        context = Context(stock, self.settings)
        context._borrowed = dict.fromkeys(analyses, self)
        return context

    def once(self, compute: Callable[["Context"], _Result]) -> _Result:
        """The result of `compute(self)`, or its refusal, from the first time that it was asked for."""
        if compute not in self._done:
            try:
                self._done[compute] = compute(self)
            except (CannotEstimate, MissingData) as refusal:
                self._done[compute] = refusal
        if isinstance(self._done[compute], Exception):
            raise self._done[compute]
        return self._done[compute]  # type: ignore[no-any-return]

    def run(self, analysis: str) -> Finding:
        return self._borrowed.get(analysis, self).once(CATALOGUE[analysis].run)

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
