"""What an analysis gives back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import TYPE_CHECKING, Any, Self

from lrpexpert.common.errors import CannotEstimate
from lrpexpert.record import Interval, Section
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import Definition
from lrpexpert.stock.units import conversion

if TYPE_CHECKING:
    from lrpexpert.estimators.numerics import Array
    from lrpexpert.estimators.recruitment.curves import MixedCurves


@dataclass(frozen=True)
class DrawnPairs:
    """The SSB and the recruits of each year class, in each of many rows."""

    ssb: "Array"
    recruits: "Array"


@dataclass(frozen=True)
class DrawnCurves:
    """The stock-recruit curves behind an analysis's draws."""

    curves: "MixedCurves"
    of_row: "Array"  # for each draw of its quantities, the place of its curve


class Origin(StrEnum):
    """Where a quantity comes from."""

    ESTIMATED = "estimated"  # here, from the stock's data
    SUPPLIED = "supplied"  # by the Council's own assessment, under `estimates`
    ADOPTED = "adopted"  # by the Council's decision
    GIVEN = "given"  # for one simulation, as with --b-lim


@dataclass(frozen=True)
class Quantity:
    """A stock size or a fishing mortality: an estimate, a limit made from one, or a Council's own value.

    Two quantities are equal when their value, unit and measure are.
    """

    value: float
    unit: str
    interval: Interval | None = field(default=None, compare=False)
    interval_note: str | None = field(default=None, compare=False)
    draws: "Array | None" = field(default=None, compare=False)
    # An analysis states it only where it varies, as Bloss is an SSB for one stock and an index for another.
    measure: Measure | None = None
    origin: Origin = field(default=Origin.ESTIMATED, compare=False)
    # The estimate, such as "production.bmsy", of which it is a multiple or in whose place it was supplied.
    source: str = field(default="", compare=False)
    # The interval that takes the model as true, and years as independent.
    interval_given_model: Interval | None = field(default=None, compare=False)
    # The estimate, such as "msy_uncertainty.fmsy", that has the same value with a wider and more honest interval.
    widened_by: str | None = field(default=None, compare=False)
    # Estimates it again from each draw of SSB and recruits. Only the ratios between the results are used.
    refit: "Callable[[DrawnPairs], Array] | None" = field(default=None, compare=False)
    # The part of each draw that is due to the assessment's own draws, as a multiplier.
    assessment_errors: "Array | None" = field(default=None, compare=False)
    # For a Council's limit that is defined on a series, and so is set against that series.
    definition: Definition | None = field(default=None, compare=False)
    # The stock by year in the same measure, where the analysis made it, and draws × years of that.
    # Their rows are those of `draws`.
    history: Mapping[int, float] | None = field(default=None, compare=False)
    history_draws: "Array | None" = field(default=None, compare=False)
    # The figure whose first panel shows this measure, for a limit to be drawn on.
    figure: str | None = field(default=None, compare=False)

    def times(self, factor: float) -> Self:
        """A multiple of it, with the same relative error. The stock's history stays as it is."""
        multiple = replace(
            self,
            value=self.value * factor,
            interval=_scaled(self.interval, factor),
            interval_given_model=_scaled(self.interval_given_model, factor),
        )
        if self.draws is not None:
            multiple = replace(multiple, draws=self.draws * factor)
        return multiple

    def value_in(self, unit: str) -> float | None:
        """None where its own unit cannot be converted to that one."""
        factor = conversion(self.unit, unit)
        if factor is None:
            return None
        return self.value * factor

    def gap_to(self, other: "Quantity") -> float | None:
        """The greater of the two over the lesser. None where their units cannot be compared."""
        value = self.value_in(other.unit)
        if value is None:
            return None
        return factor_between(value, other.value)


def factor_between(*values: float) -> float:
    """The greatest over the least: 2 where they differ twofold."""
    return max(values) / min(values)


def _scaled(interval: Interval | None, factor: float) -> Interval | None:
    if interval is None:
        return None
    ends = {"lower": interval.lower, "upper": interval.upper}
    scaled = {name: end * factor for name, end in ends.items() if end is not None}
    return interval.model_copy(update=scaled)


@dataclass(frozen=True)
class Finding:
    summary: str  # one sentence for the trace
    facts: Mapping[str, Any] = field(default_factory=dict)  # None where a fact does not exist for this stock
    units: Mapping[str, str] = field(default_factory=dict)  # of the facts that have one
    quantities: Mapping[str, Quantity | CannotEstimate] = field(default_factory=dict)
    notes: Sequence[str] = ()  # what was left out or could not be done; the trace shows them
    section: Section | None = None
    curves: DrawnCurves | None = None  # for simulations to follow

    def with_section(self, section_id: str, title: str, **parts: Any) -> Self:
        """With its part of the report. Unless `parts` say otherwise, that holds the summary, notes and facts."""
        parts.setdefault("paragraphs", [self.summary, *self.notes])
        parts.setdefault("values", self.facts)
        return replace(self, section=Section(id=section_id, title=title, **parts))
