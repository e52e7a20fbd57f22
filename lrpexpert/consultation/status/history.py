"""The stock by year, and at present, in the measure and unit of a limit."""

from dataclasses import dataclass, field

from lrpexpert.analyses.finding import Origin, Quantity
from lrpexpert.analyses.refusals import outcome
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.decisions import current_value, observed_series
from lrpexpert.estimators.numerics import Array, floats
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import Current
from lrpexpert.stock.units import conversion


@dataclass
class History:
    by_year: dict[int, float] = field(default_factory=dict)
    draws: Array | None = None  # draws × years
    latest: float | None = None  # the last of those years, or the value under `current:`
    year: int | None = None
    cv: float | None = None  # of the latest value
    is_supplied: bool = False  # whether the latest value is the one under `current:`
    supplied_draws: Array | None = None  # of that value
    notes: list[str] = field(default_factory=list)


def history_for(consultation: Consultation, key: str, limit: Quantity) -> History:
    history = History()
    _add_modelled(history, consultation, limit)
    _add_observed(history, consultation, key, limit)
    current = current_value(consultation.stock, key)
    if current is not None:
        _add_current(history, current, limit)
    return history


def _add_modelled(history: History, consultation: Consultation, limit: Quantity) -> None:
    """An adopted limit is a decision, so it has no error. The stock that is set against it still has."""
    carrier = _carrier(consultation, limit.measure) if limit.origin == Origin.ADOPTED else limit
    if carrier is None or not carrier.history:
        return
    factor = conversion(carrier.unit, limit.unit)
    if factor is None:
        return
    history.by_year = {year: value * factor for year, value in carrier.history.items()}
    if carrier.history_draws is not None:
        history.draws = carrier.history_draws * factor


def _carrier(consultation: Consultation, measure: Measure | None) -> Quantity | None:
    """A quantity that carries the stock's history in this measure. A model that was rejected gives none."""
    for limit in consultation.settled.by_rules.values():
        if limit.measure == measure and limit.history:
            return limit
    source = consultation.base.histories.get(measure or "")
    if source is None:
        return None
    quantity = outcome(consultation.context, source.quantity)
    if not isinstance(quantity, Quantity):
        return None
    if source.accepted_by and consultation.objection(source.accepted_by):
        return None
    if quantity.widened_by and consultation.context.settings.intervals == "honest":
        wider = outcome(consultation.context, quantity.widened_by)
        if isinstance(wider, Quantity):
            return wider
    return quantity


def _add_observed(history: History, consultation: Consultation, key: str, limit: Quantity) -> None:
    series = observed_series(consultation.context, limit.measure)
    values = series.by_year() if series else {}
    unit = series.unit if series else ""
    own = consultation.settled.workings[key].own if limit.origin == Origin.SUPPLIED else None
    if own and limit.measure in (Measure.AREA, Measure.RELATIVE_F):  # observed, unlike our own model's biomass
        values = dict(own.history or {})
        unit = own.unit
    if values and not history.by_year:
        factor = 1.0 if limit.measure == Measure.FBAR else conversion(unit, limit.unit)
        if factor is None:
            history.notes.append(f"The series is in {unit} and the limit in {limit.unit}, so they are not compared.")
        else:
            history.by_year = {year: value * factor for year, value in values.items()}
    if series and max(series.dropped_years, default=0) > series.years[-1]:
        history.notes.append(f"The years after {series.years[-1]} were left out, so this is not today's status.")
    if history.by_year:
        history.year = max(history.by_year)
        history.latest = history.by_year[history.year]
        history.cv = series.cv if series else None


def _add_current(history: History, current: Current, limit: Quantity) -> None:
    unit = current.unit or (limit.unit if limit.measure == Measure.INDEX else "per year")
    factor = conversion(unit, limit.unit)
    assert limit.measure is not None
    if current.measure != limit.measure:
        unfit = f"{Measure(current.measure).words} but the limit is {limit.measure.words}"
    elif current.year and history.year and current.year < history.year:
        unfit = f"for {current.year}, before the series ends"
    elif factor is None:
        unfit = f"in {unit} but the limit is in {limit.unit}"
    else:
        _use_current(history, current, factor)
        return
    history.notes.append(f"The supplied current value is {unfit}, so it is not used.")


def _use_current(history: History, current: Current, factor: float) -> None:
    history.is_supplied = True
    history.latest = current.value * factor
    history.year = current.year
    history.cv = current.cv
    if current.draws:
        draws = floats(current.draws) * factor
        history.supplied_draws = draws
        history.cv = current.cv or float(draws.std() / max(draws.mean(), 1e-300))
