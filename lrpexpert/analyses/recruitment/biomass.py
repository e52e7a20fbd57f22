"""The series of SSB, or failing that an index: its extremes, and its mean over a period that the analyst names."""

from itertools import accumulate
from statistics import fmean, linear_regression

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.exhibits import year_panel, yearly
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.observed import as_extreme_of, as_mean_of
from lrpexpert.analyses.proxy_index import proxy_index
from lrpexpert.analyses.recruitment.history import (
    OBSERVED,
    biomass_series,
    long_series,
    observed_biomass,
    observed_in,
    recovered_from,
)
from lrpexpert.analyses.refusals import Outcome, attempt
from lrpexpert.analyses.survey.peak_state import share_of_earlier_index
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.lognormal import log_sd
from lrpexpert.common.text import show, year_ranges
from lrpexpert.estimators.recruitment.history import b_loss
from lrpexpert.record import Figure
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import Index

_FIGURE = "biomass"
_FEWEST_YEARS = 3  # for a mean and a trend


def _without_short_ssb(context: Context) -> Context:
    """A few years of SSB give way to an index that is long enough, as they do in the rules' questions."""
    ssb = context.stock.ssb
    least = context.settings.min_years
    if ssb is None or len(ssb.years) >= least:
        return context
    index = proxy_index(context)
    if index and len(index.years) >= least:
        return Context(context.stock.model_copy(update={"ssb": None}), context.settings)
    return context


def biomass(context: Context) -> Finding:
    cv = biomass_series(context)[0].latest_cv()  # Bpa needs that of SSB, however short its series
    latest = context.stock.last_year()
    context = _without_short_ssb(context)
    series, name = long_series(context)
    lowest = b_loss(series.years, series.values)
    highest = max(series.values)
    quantities: dict[str, Outcome] = {
        "lowest": as_extreme_of(context, observed_biomass(context, lowest.biomass, _FIGURE), series, highest=False),
        "highest": as_extreme_of(context, observed_biomass(context, highest, _FIGURE), series, highest=True),
        "recovered_from": attempt(lambda: observed_in(context, recovered_from(context), _FIGURE)),
    }
    earlier_index_share = None
    if isinstance(series, Index):
        earlier_index_share = share_of_earlier_index(context.stock, series)
    highest_so_far = accumulate(series.values, max)
    shares_of_peak = [now / peak for now, peak in zip(series.values, highest_so_far, strict=True) if peak]
    facts = {
        "range": highest / lowest.biomass,
        "deepest_fall": min(shares_of_peak),
        "lowest_year": lowest.year,
        "years_since_lowest": series.years[-1] - lowest.year,
        "years_since_highest": series.years[-1] - series.years[series.values.index(highest)],
        "earlier_index_share": earlier_index_share,
        "last_year": series.years[-1],
        "years_behind": latest - series.years[-1],
        "log_sd": log_sd(cv) if cv else None,
    }
    summary = (
        f"{name} ({year_ranges(series.years)}) has been between {show(lowest.biomass, series.unit)}, in {lowest.year}, "
        f"and {show(highest, series.unit)}."
    )
    panel = year_panel(f"{name} ({series.unit})", yearly(series.by_year()))
    figure = Figure(id=_FIGURE, caption=f"{name} by year.", panels=[panel])
    return Finding(summary, facts, quantities=quantities).with_section(
        "biomass", "The stock's history", figures=[figure]
    )


def period(context: Context, years: object) -> Finding:
    """`years` is the answer to a question of years, such as '1980-1995'."""
    first, _, last = str(years).partition("-")
    if not (first.isdecimal() and last.isdecimal()):
        raise CannotEstimate("It needs a range of years.")
    context = _without_short_ssb(context)
    series, name = biomass_series(context)
    span = range(int(first), int(last) + 1)
    inside = {year: value for year, value in series.by_year().items() if year in span}
    if len(inside) < _FEWEST_YEARS or not any(inside.values()):
        raise CannotEstimate(f"{name} has fewer than {_FEWEST_YEARS} values in {years}, or only zeros.")
    mean = fmean(inside.values())
    trend = linear_regression(list(inside), list(inside.values())).slope * (max(inside) - min(inside)) / mean
    summary = f"In {year_ranges(inside)}, {name} averaged {show(mean, series.unit)}."
    fishing = context.stock.fishing_mortality
    rates = [f for year, f in fishing.by_year().items() if year in span] if fishing else []
    mean_f: Outcome = CannotEstimate(f"The stock file has fewer than {_FEWEST_YEARS} values of F in {years}.")
    if fishing and len(rates) >= _FEWEST_YEARS and any(rates):
        observed = Quantity(fmean(rates), PER_YEAR, interval_note=OBSERVED, measure=Measure.FBAR)
        mean_f = as_mean_of(context, observed, fishing, span)
        summary += f" F averaged {show(observed.value)}."
    mean_biomass = as_mean_of(context, observed_biomass(context, mean, _FIGURE), series, span)
    return Finding(summary, {"trend": trend}, quantities={"mean_biomass": mean_biomass, "mean_f": mean_f})
