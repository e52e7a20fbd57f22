"""The Council's own decisions: what a value that it has adopted, or that stood before, is a measure of."""

from dataclasses import replace

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.finding import Origin, Quantity
from lrpexpert.analyses.proxy_index import proxy_index
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import AdoptedValue, Current, Series, Stock
from lrpexpert.stock.units import TONNES, conversion

OBSERVED = {"b_lim": (Measure.SSB, Measure.INDEX, Measure.AREA), "f_lim": (Measure.FBAR,)}


def observed_series(context: Context, measure: Measure | None) -> Series | None:
    """The stock file's own series in this measure, if it has one."""
    match measure:
        case Measure.SSB:
            return context.stock.ssb
        case Measure.INDEX:
            return proxy_index(context)
        case Measure.AREA:
            return context.stock.area_occupied
        case Measure.FBAR:
            return context.stock.fishing_mortality
    return None


def series_unit(context: Context, measure: Measure) -> str | None:
    """The unit of the stock's own series in this measure, if it has one."""
    if measure == Measure.AREA and context.stock.survey_sets:
        return context.stock.survey_sets.area_unit
    series = observed_series(context, measure)
    return series.unit if series else None


def current_value(stock: Stock, key: str) -> Current | None:
    """What the stock file gives under `current:` to set against this limit."""
    if key == "b_lim":
        return stock.current.get("biomass")
    return stock.current.get("fishing_mortality")


def on_another_index(context: Context, limit: Quantity) -> bool:
    """Whether it is defined on another index than the one that the rules' methods use."""
    if limit.definition is None or limit.measure != Measure.INDEX:
        return False
    index = proxy_index(context)
    return index is None or index.name != limit.definition.series


def council_quantity(context: Context, entry: AdoptedValue, measures: list[Measure]) -> Quantity:
    """The Council's value, in the likeliest of its measures. A number is exact; a definition has its series' error."""
    measure = measures[0] if measures else None
    quantity = Quantity(entry.value, entry.unit, measure=measure, origin=Origin.ADOPTED, definition=entry.defined_as)
    if entry.defined_as is None:
        return quantity
    series = context.stock.series_named(entry.defined_as.series)
    if series is None:
        return quantity
    from lrpexpert.analyses.observed import as_mean_of  # a run without data needs no NumPy

    years = entry.defined_as.years_in(series)
    quantity = as_mean_of(context, quantity, series, years)
    if list(years) == [series.years[-1]] and entry.defined_as.times == 1:
        # Set against its own draws, a stock that stands at its limit would have no risk of being below it.
        return replace(quantity, draws=None)
    return quantity


def possible_measures(
    context: Context, key: str, entry: AdoptedValue, rules_measure: Measure | None, rules_unit: str | None
) -> list[Measure]:
    """What an adopted value can measure, the likeliest first: as stated, or else whatever its unit fits."""
    if entry.measure:
        return [Measure(entry.measure)]
    known = []
    if rules_measure and rules_unit:
        known.append((rules_measure, rules_unit))
    known += _units_in_the_file(context, key, entry)
    likely = []
    unlikely = []  # an index or an area in another unit than the value's
    for measure, unit in known:
        if not conversion(entry.unit, unit):
            continue
        if unit != entry.unit and measure in (Measure.INDEX, Measure.AREA):
            unlikely.append(measure)
        else:
            likely.append(measure)
    fitting = list(dict.fromkeys(likely + unlikely))
    return fitting or _without_a_series(context.stock, key, entry.unit, rules_measure)


def _units_in_the_file(context: Context, key: str, entry: AdoptedValue) -> list[tuple[Measure, str]]:
    units = [(measure, series_unit(context, measure) or "") for measure in OBSERVED[key]]
    current = current_value(context.stock, key)
    if current is None:
        return units
    unstated = entry.unit
    if current.measure in (Measure.FBAR, Measure.CATCH_OVER_BIOMASS):
        unstated = PER_YEAR
    return [*units, (Measure(current.measure), current.unit or unstated)]


def _without_a_series(stock: Stock, key: str, unit: str, rules_measure: Measure | None) -> list[Measure]:
    """Where no series of the stock file is in a unit that fits, the measures that a model of its data could give."""
    can_be_modelled = stock.catch and stock.indices
    if key == "b_lim":
        return [Measure.TOTAL_BIOMASS] if can_be_modelled and unit in TONNES else []
    if unit != PER_YEAR:
        return [Measure.RELATIVE_F]
    if rules_measure == Measure.RELATIVE_F:
        return []  # 'per year' is only the default, and the analyst may have meant the unit of the rules' limit
    measures = []
    if stock.at_age:
        measures.append(Measure.FBAR)
    if can_be_modelled:
        measures.append(Measure.CATCH_OVER_BIOMASS)
    return measures
