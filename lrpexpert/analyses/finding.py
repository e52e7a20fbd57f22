"""What an analysis gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from lrpexpert.common.errors import CannotEstimate
from lrpexpert.record import Interval, Section

if TYPE_CHECKING:
    from lrpexpert.estimators.numerics import Array


@dataclass(frozen=True)
class Quantity:
    """A number that a limit can be made from."""

    value: float
    unit: str
    interval: Interval | None = None
    interval_note: str | None = None
    draws: "Array | None" = None
    draws_supplied: bool = False  # by the stock file, so they may pair row by row with draws of the current value
    history: Mapping[int, float] | None = None  # the stock by year in the same measure, where the analysis made it
    history_draws: "Array | None" = None  # draws × years of `history`
    ratio_draws: "Array | None" = None  # draws × years of `history` over this quantity, with their joint error
    widened_by: str | None = None  # the `analysis.quantity` that gives the same value with an honest interval
    measure: str | None = None  # where it depends on the stock, and so may not be the catalogue's
    figure: str | None = None  # the figure whose first panel shows this measure, for the limit to be drawn on


class GivenLimit(NamedTuple):
    """A limit that is already decided, as the input of an analysis."""

    value: float
    unit: str
    measure: str


@dataclass(frozen=True)
class Finding:
    summary: str  # one sentence for the trace
    facts: Mapping[str, Any] = field(default_factory=dict)  # None where a fact does not exist for this stock
    units: Mapping[str, str] = field(default_factory=dict)  # of the facts that have one
    quantities: Mapping[str, Quantity | CannotEstimate] = field(default_factory=dict)
    notes: tuple[str, ...] = ()  # what was left out or could not be done; the trace shows them
    section: Section | None = None
