"""What an analysis is given, and what it gives back."""

import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeVar

from lrpexpert.analyses.catalogue import CATALOGUE
from lrpexpert.common.errors import CannotEstimate, MissingData
from lrpexpert.record import Interval, Section
from lrpexpert.stock.model import Stock

if TYPE_CHECKING:
    from numpy.random import Generator

    from lrpexpert.estimators.numerics import Array

_Result = TypeVar("_Result")
PER_YEAR = "per year"


@dataclass(frozen=True)
class Quantity:
    """A number that a limit can be made from."""

    value: float
    unit: str
    interval: Interval | None = None
    interval_note: str | None = None
    draws: "Array | None" = None
    history: Mapping[int, float] | None = None  # the stock by year in the same measure, where the analysis made it
    history_draws: "Array | None" = None  # draws × years of `history`, each row joint with that of `draws`
    figure: str | None = None  # the figure whose first panel shows this measure, for the limit to be drawn on


@dataclass(frozen=True)
class Finding:
    summary: str  # one sentence for the trace
    facts: Mapping[str, Any] = field(default_factory=dict)  # None where a fact does not exist for this stock
    units: Mapping[str, str] = field(default_factory=dict)  # of the facts that have one
    quantities: Mapping[str, Quantity | CannotEstimate] = field(default_factory=dict)
    notes: tuple[str, ...] = ()  # what was left out or could not be done; the trace shows them
    section: Section | None = None


class Context:
    """One stock under one set of settings. Whatever is computed for it is computed once."""

    def __init__(self, stock: Stock, settings: Mapping[str, Any]) -> None:
        self.stock, self.settings = stock, settings
        self._done: dict[object, Any] = {}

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
        module = import_module(f"lrpexpert.analyses.{CATALOGUE[analysis].module or analysis}")
        finding: Finding = self.once(getattr(module, analysis))
        return finding

    def rng(self, stream: str) -> "Generator":
        """A stream of its own for each use, so that no result depends on what ran before."""
        from numpy.random import default_rng

        return default_rng([self.settings["seed"], zlib.crc32(stream.encode())])

    def interval(self, bounds: tuple[float | None, float | None], method: str) -> Interval:
        return Interval(level=self.settings["interval_level"], lower=bounds[0], upper=bounds[1], method=method)


def required(value: _Result | None, key: str) -> _Result:
    if value is None:
        raise MissingData(f"The stock file has no '{key}'.")
    return value
