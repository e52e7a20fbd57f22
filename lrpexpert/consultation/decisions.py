"""The Council's own decisions beside a limit: what it has adopted, what stood before, and so what is in force."""

from collections.abc import Mapping

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.proxy_index import proxy_index
from lrpexpert.record import Adopted, InForce, Limit
from lrpexpert.stock.model import AdoptedValue, Current, Series, Stock
from lrpexpert.stock.units import MEASURES, TONNES, conversion

CURRENT = {"b_lim": "biomass", "f_lim": "fishing_mortality"}  # the key under `current:` for each limit
ON_A_SURVEY = (MEASURES["index"], MEASURES["relative_f"])  # the measures that have the scale of one index


def measure_key(words: str) -> str:
    """The key of a measure, from the words that a record gives it."""
    return next(key for key, text in MEASURES.items() if text == words)


def observed_series(context: Context, measure: str) -> Series | None:
    """The stock file's own series in this measure, if it has one."""
    stock = context.stock
    if measure == "index":
        return proxy_index(context)
    return {"ssb": stock.ssb, "area": stock.area_occupied, "fbar": stock.fishing_mortality}.get(measure)


def current_value(stock: Stock, key: str) -> Current | None:
    """What the stock file gives under `current:` to set against this limit."""
    return next((current for name, current in stock.current.items() if name == CURRENT[key]), None)


def series_unit(context: Context, measure: str) -> str | None:
    """The unit of the stock's own series in this measure, if it has one."""
    stock = context.stock
    if measure == "area" and stock.survey_sets:
        return stock.survey_sets.area_unit
    series = observed_series(context, measure)
    return series.unit if series else None


def possible_measures(context: Context, key: str, entry: AdoptedValue, ours: Limit) -> list[str]:
    """What an adopted value can measure, the likeliest first: as stated, or else whatever its unit fits."""
    if entry.measure:
        return [entry.measure]
    stock = context.stock
    units = [(measure_key(ours.measure), ours.unit)] if ours.measure and ours.unit else []
    for measure in ("ssb", "index", "area") if key == "b_lim" else ("fbar",):
        units.append((measure, series_unit(context, measure) or ""))
    if current := current_value(stock, key):
        unstated = "per year" if current.measure in ("fbar", "catch_over_biomass") else entry.unit
        units.append((current.measure, current.unit or unstated))
    fitting = [(measure, unit) for measure, unit in units if conversion(entry.unit, unit)]
    fitting.sort(key=lambda pair: pair[1] != entry.unit and pair[0] in ("index", "area"))
    return list(dict.fromkeys(measure for measure, _ in fitting)) or _without_a_series(context, key, entry.unit, ours)


def _without_a_series(context: Context, key: str, unit: str, ours: Limit) -> list[str]:
    stock = context.stock
    modelled = stock.catch and stock.indices
    if key == "b_lim":
        return ["total_biomass"] if modelled and unit in TONNES else []
    if unit != "per year":
        return ["relative_f"]
    if ours.measure == MEASURES["relative_f"]:
        return []  # 'per year' is only the default, and the analyst may have meant the unit of the rules' limit
    return [measure for measure, known in (("fbar", stock.at_age), ("catch_over_biomass", modelled)) if known]


def adopted_on_an_index(limits: Mapping[str, Limit]) -> list[str]:
    """The limits whose adopted value is on the scale of a survey."""
    return [key for key, limit in limits.items() if limit.adopted and limit.adopted.measure in ON_A_SURVEY]


def with_decisions(stock: Stock, context: Context, key: str, ours: Limit) -> Limit:
    """The rules' limit, with the adopted and previous ones and the limit in force.

    At a meeting the context outlives each decision, so its own copy of the stock may lack the latest.
    """
    adopted, previous = (
        next((_described(context, key, entry, ours) for name, entry in part.items() if name == key), None)
        for part in (stock.adopted, stock.previous)
    )
    in_force = None
    if adopted:
        in_force = InForce(value=adopted.value, unit=adopted.unit, measure=adopted.measure, origin="adopted")
    elif ours.value is not None and ours.unit:
        in_force = InForce(value=ours.value, unit=ours.unit, measure=ours.measure, origin="rules")
    over_previous = None
    if in_force and previous and previous.measure == in_force.measure:
        factor = conversion(in_force.unit, previous.unit)
        over_previous = factor and in_force.value * factor / previous.value
    fields = {"adopted": adopted, "previous": previous, "in_force": in_force, "over_previous": over_previous}
    return ours.model_copy(update=fields)


def following_the_adopted(point: Limit, parent: Limit) -> Limit:
    """A point that is a multiple of a limit is in force as the same multiple of an adopted one."""
    if not (parent.in_force and parent.in_force.origin == "adopted" and parent.value and point.value):
        return point
    in_force = parent.in_force.model_copy(update={"value": parent.in_force.value * point.value / parent.value})
    return point.model_copy(update={"in_force": in_force})


def _described(context: Context, key: str, entry: AdoptedValue, ours: Limit) -> Adopted:
    measures = possible_measures(context, key, entry, ours)
    decided = entry.model_dump(exclude={"measure", "defined_as"})
    return Adopted(**decided, measure=MEASURES[measures[0]] if measures else None)
