"""The series of SSB, or failing that an index: its extremes, and its mean over a period that the analyst names."""

from itertools import accumulate
from statistics import fmean, linear_regression

from lrpexpert.analyses.context import Context, required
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
    recovered_from,
)
from lrpexpert.analyses.refusals import Outcome, attempt
from lrpexpert.analyses.survey.peak_state import share_of_earlier_index
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.lognormal import log_sd
from lrpexpert.common.text import show, year_ranges
from lrpexpert.estimators.recruitment.history import b_loss
from lrpexpert.record import Figure, Section
from lrpexpert.stock.measures import Measure

_FEWEST_YEARS = 3  # for a mean and a trend


def _observed(context: Context, biomass: float) -> Quantity:
    return observed_biomass(context, biomass, "biomass")


def _recovered_from(context: Context) -> Quantity:
    low = recovered_from(context)
    return as_mean_of(context, _observed(context, low.biomass), biomass_series(context)[0], [low.year])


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


def _earlier_index_share(context: Context) -> float | None:
    index = None if context.stock.ssb else proxy_index(context)
    return share_of_earlier_index(context.stock, index) if index else None


def biomass(context: Context) -> Finding:
    cv = biomass_series(context)[0].latest_cv()  # Bpa needs that of SSB, however short its series
    latest = context.stock.last_year()
    context = _without_short_ssb(context)
    series, name = long_series(context)
    lowest = b_loss(series.years, series.values)
    highest = max(series.values)
    quantities: dict[str, Outcome] = {
        "lowest": as_extreme_of(context, _observed(context, lowest.biomass), series, highest=False),
        "highest": as_extreme_of(context, _observed(context, highest), series, highest=True),
        "recovered_from": attempt(lambda: _recovered_from(context)),
    }
    facts = {
        "range": highest / lowest.biomass,
        "deepest_fall": min(
            now / peak for now, peak in zip(series.values, accumulate(series.values, max), strict=True) if peak
        ),
        "lowest_year": lowest.year,
        "years_since_lowest": series.years[-1] - lowest.year,
        "years_since_highest": series.years[-1] - series.years[series.values.index(highest)],
        "earlier_index_share": _earlier_index_share(context),
        "last_year": series.years[-1],
        "years_behind": latest - series.years[-1],
        "log_sd": log_sd(cv) if cv else None,
    }
    summary = (
        f"{name} ({year_ranges(series.years)}) has been between {show(lowest.biomass, series.unit)}, in {lowest.year}, "
        f"and {show(highest, series.unit)}."
    )
    panel = year_panel(f"{name} ({series.unit})", yearly(series.by_year()))
    figure = Figure(id="biomass", caption=f"{name} by year.", panels=[panel])
    section = Section(id="biomass", title="The stock's history", paragraphs=[summary], values=facts, figures=[figure])
    return Finding(summary, facts, {}, quantities, section=section)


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
    fishing = context.stock.fishing_mortality.by_year() if context.stock.fishing_mortality else {}
    rates = [f for year, f in fishing.items() if year in span]
    mean_f: Outcome = CannotEstimate(f"The stock file has fewer than {_FEWEST_YEARS} values of F in {years}.")
    if len(rates) >= _FEWEST_YEARS and any(rates):
        mean_f = Quantity(fmean(rates), PER_YEAR, interval_note=OBSERVED, measure=Measure.FBAR)
        mean_f = as_mean_of(context, mean_f, required(context.stock.fishing_mortality, "fishing_mortality"), span)
        summary += f" F averaged {show(fmean(rates))}."
    mean_biomass = as_mean_of(context, _observed(context, mean), series, span)
    return Finding(summary, {"trend": trend}, {}, {"mean_biomass": mean_biomass, "mean_f": mean_f})
