"""Limits as a room is shown them. On a stock with an SSB and a survey, "60 kt" alone could be either."""

from lrpexpert.common.text import number, show
from lrpexpert.record import Adopted, Alternative, InForce, Interval, Limit
from lrpexpert.report.in_force import as_decided
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import AdoptedValue, Stock

_AFTER_A_VALUE = {
    Measure.SSB: "of SSB",
    Measure.TOTAL_BIOMASS: "of total biomass",
    Measure.INDEX: "of survey index",
    Measure.AREA: "of area occupied",
    Measure.FBAR: "as mean F",
    Measure.CATCH_OVER_BIOMASS: "as catch over biomass",
    Measure.RELATIVE_F: "as relative F",
}


def with_measure(text: str, measure: Measure | None) -> str:
    return f"{text} {_AFTER_A_VALUE[measure]}" if measure else text


def entry_in_words(entry: AdoptedValue) -> str:
    """Always with its measure."""
    if entry.defined_as:
        return f"{entry.defined_as.words()}, now {show(entry.value, entry.unit)}"
    if entry.was_defined_as:
        return f"{entry.was_defined_as.words()}, then {show(entry.value, entry.unit)}"
    return with_measure(show(entry.value, entry.unit, 12), Measure(entry.measure) if entry.measure else None)


def ends_of(interval: Interval) -> str:
    """For a narrow column."""
    if interval.upper is None:
        return "open" if interval.lower is None else f"from {number(interval.lower)}"
    if interval.lower is None:
        return f"up to {number(interval.upper)}"
    return f"{number(interval.lower)} to {number(interval.upper)}"


def _measures_of(stock: Stock) -> set[Measure]:
    """All in which a limit of this stock could come."""
    can_be_modelled = stock.catch and stock.indices
    possible = {
        Measure.SSB: stock.ssb,
        Measure.INDEX: stock.indices,
        Measure.AREA: stock.area_occupied or stock.survey_sets,
        Measure.TOTAL_BIOMASS: can_be_modelled or "production_bmsy" in stock.estimates,
        Measure.FBAR: stock.at_age,
        Measure.CATCH_OVER_BIOMASS: can_be_modelled or "production_fmsy" in stock.estimates,
        Measure.RELATIVE_F: can_be_modelled,
    }
    measures = {measure for measure, data in possible.items() if data}
    for entry in (*stock.adopted.values(), *stock.previous.values()):
        if entry.measure:
            measures.add(Measure(entry.measure))
    return measures


class Amounts:
    """It names a value's measure wherever another could be on the same screen."""

    def __init__(self, *stocks: Stock) -> None:
        self._measures: set[Measure] = set()
        for stock in stocks:
            self._measures |= _measures_of(stock)

    def of(self, value: Limit | Adopted | Alternative | InForce) -> str:
        text = as_decided(value) if isinstance(value, Adopted) else show(value.value, value.unit)
        if value.measure is None or value.value is None:
            return text
        measure = Measure.in_record(value.measure)
        rivals = {other for other in self._measures if other.is_a_rate == measure.is_a_rate} - {measure}
        if measure.is_a_rate:
            rivals.discard(Measure.RELATIVE_F)  # its unit tells it apart
        if not rivals or measure == Measure.RELATIVE_F:
            return text
        return with_measure(text, measure)
