"""The stock by year and at present, in the measure and unit of a limit, with its error on the consultation's rows."""

from dataclasses import dataclass, field, replace

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.draws import latest_errors, on_every_row, series_draws, supplied_on_every_row
from lrpexpert.analyses.finding import Origin, Quantity
from lrpexpert.analyses.proxy_index import proxy_index
from lrpexpert.analyses.refusals import outcome
from lrpexpert.analyses.survey.replacement import relative_f_errors
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.decisions import current_value, observed_series
from lrpexpert.estimators.numerics import Array, floats
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import Current, Series
from lrpexpert.stock.units import conversion


@dataclass
class History:
    """The stock's biomass, or its F, to set against one limit."""

    by_year: dict[int, float] = field(default_factory=dict)
    draws: dict[int, Array] = field(default_factory=dict)  # of the years whose error is known
    series: Series | None = None  # the stock file's series whose error it has
    latest: float | None = None  # the last of those years, or the value under `current:`
    year: int | None = None
    latest_draws: Array | None = None
    cv: float | None = None  # of the latest value, where the stock file gives its error
    error_from: str = ""  # as in "the series' CV"
    is_supplied: bool = False  # whether the latest value is the one under `current:`
    notes: list[str] = field(default_factory=list)

    def times(self, factor: float) -> "History":
        """In another unit."""
        return replace(
            self,
            by_year={year: value * factor for year, value in self.by_year.items()},
            draws={year: draws * factor for year, draws in self.draws.items()},
            latest=None if self.latest is None else self.latest * factor,
            latest_draws=None if self.latest_draws is None else self.latest_draws * factor,
        )

    def relative_errors(self) -> Array | None:
        """Each draw of the latest value over that value. After a closure, those of the last F that was not zero."""
        if self.latest_draws is None:
            return None
        if self.latest:
            return self.latest_draws / self.latest
        fished = [year for year in self.draws if self.by_year[year] > 0]
        if not fished:
            return None
        return self.draws[max(fished)] / self.by_year[max(fished)]


def history_for(consultation: Consultation, key: str, limit: Quantity) -> History:
    history = History()
    if limit.definition is None:
        _add_modelled(history, consultation, limit)
    _add_observed(history, consultation, key, limit)
    if history.by_year and limit.measure == Measure.RELATIVE_F:
        _add_survey_error(history, consultation.context)
    if history.by_year:
        history.year = max(history.by_year)
        history.latest = history.by_year[history.year]
        history.latest_draws = history.draws.get(history.year)
    current = current_value(consultation.stock, key)
    if current is not None:
        _add_current(history, consultation.context, current, limit)
    return history


def _add_modelled(history: History, consultation: Consultation, limit: Quantity) -> None:
    """A Council's value is a decision, so it has no error. The stock that is set against it still has."""
    modelled: Quantity | None = limit
    if limit.origin in (Origin.ADOPTED, Origin.GIVEN):
        modelled = _with_history(consultation, limit.measure)
    if modelled is None or not modelled.history:
        return
    factor = conversion(modelled.unit, limit.unit)
    if factor is None:
        return
    history.by_year = {year: value * factor for year, value in modelled.history.items()}
    draws = on_every_row(consultation.context, modelled.history_draws)
    if draws is not None:
        history.draws = dict(zip(history.by_year, draws.T * factor, strict=True))
        history.error_from = "the model's draws"


def _with_history(consultation: Consultation, measure: Measure | None) -> Quantity | None:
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
    return with_honest_draws(consultation.context, quantity)


def with_honest_draws(context: Context, quantity: Quantity) -> Quantity:
    """The quantity with its widened draws, which a limit that was made from it would have."""
    if quantity.widened_by and context.settings.intervals == "honest":
        wider = outcome(context, quantity.widened_by)
        if isinstance(wider, Quantity):
            return wider
    return quantity


def _add_observed(history: History, consultation: Consultation, key: str, limit: Quantity) -> None:
    series = observed_series(consultation.context, limit.measure)
    if limit.definition:
        series = consultation.stock.series_named(limit.definition.series)
    if series is None:
        # An area and a relative F are observed, unlike our own model's biomass, so they serve a supplied limit too.
        if limit.origin == Origin.SUPPLIED and limit.measure in (Measure.AREA, Measure.RELATIVE_F):
            own = consultation.settled.workings[key].own
            if own and own.history:
                _add_values(history, dict(own.history), own.unit, limit)
        return
    factor = _add_values(history, series.by_year(), series.unit, limit)
    if max(series.dropped_years, default=0) > series.years[-1]:
        history.notes.append(f"The years after {series.years[-1]} were left out, so this is not today's status.")
    if factor is None or not (series.has_yearly_error() or series.cv is not None):
        return
    draws = series_draws(consultation.context, series, limit.measure) * factor
    for year, of_year in zip(series.years, draws.T, strict=True):
        if not np.isnan(of_year[0]):
            history.draws[year] = of_year
    history.series = series
    history.cv = series.latest_cv()
    history.error_from = f"the series' {series.kind_of_error()}"
    if series.cv is not None and not series.draws_reach_the_latest():
        history.error_from = "its CV"


def _add_survey_error(history: History, context: Context) -> None:
    """Relative F is catch over the index, so it has the error of the index."""
    index = proxy_index(context)
    if index is None or not index.has_yearly_error():
        return
    errors = relative_f_errors(context)
    history.draws = {year: f * errors[year] for year, f in history.by_year.items() if year in errors}
    history.series = index
    history.error_from = f"the survey's {index.kind_of_error()}"


def _add_values(history: History, values: dict[int, float], unit: str, limit: Quantity) -> float | None:
    """Take these as the stock by year, in the limit's unit. Gives the factor that converted them, if one can."""
    factor = 1.0 if limit.measure == Measure.FBAR else conversion(unit, limit.unit)
    if factor is None:
        history.notes.append(f"The series is in {unit} and the limit in {limit.unit}, so they are not compared.")
    else:
        history.by_year = {year: value * factor for year, value in values.items()}
    return factor


def _add_current(history: History, context: Context, current: Current, limit: Quantity) -> None:
    unstated_unit = limit.unit if limit.measure == Measure.INDEX else "per year"
    unit = current.unit or unstated_unit
    factor = conversion(unit, limit.unit)
    assert limit.measure is not None
    if current.measure != limit.measure:
        unfit = f"{Measure(current.measure).words} but the limit is {limit.measure.words}"
    elif current.year and history.year and current.year < history.year:
        unfit = f"for {current.year}, before the series ends"
    elif factor is None:
        unfit = f"in {unit} but the limit is in {limit.unit}"
    else:
        _use_current(history, context, current, factor)
        return
    history.notes.append(f"The supplied current value is {unfit}, so it is not used.")


def _use_current(history: History, context: Context, current: Current, factor: float) -> None:
    history.is_supplied = True
    history.latest = current.value * factor
    history.year = current.year
    history.cv = current.cv
    history.latest_draws = None
    if current.draws:
        draws = floats(current.draws) * factor
        history.latest_draws = supplied_on_every_row(context, draws)
        history.cv = float(draws.std() / max(draws.mean(), 1e-300))
        history.error_from = "the supplied draws"
    elif current.cv is not None:
        history.latest_draws = history.latest * latest_errors(context, current.cv, Measure(current.measure))
        history.error_from = "its CV"
