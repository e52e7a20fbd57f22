"""The highest value of the index that Branch 3 uses."""

from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.exhibits import points, year_panel, yearly
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.observed import as_extreme_of
from lrpexpert.analyses.proxy_index import proxy_index, which_index
from lrpexpert.analyses.survey.peak_state import state_at_peak
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import show, year_ranges
from lrpexpert.record import Figure
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import Series

NO_INTERVAL = (
    "There is no interval: the limit is a share of one observed value, whose sampling error is not known here."
)


def _peak_year(series: Series) -> int:
    return series.years[series.values.index(max(series.values))]


def index_peak(context: Context) -> Finding:
    index = required(proxy_index(context), "indices")
    catch = context.stock.catch
    peak = max(index.values)
    year = _peak_year(index)
    if peak == 0:
        raise CannotEstimate(f"{index.name} is zero in every year.")
    runner_up = sorted([0, *index.values])[-2]
    facts = {
        "peak": peak,
        "peak_year": year,
        "peak_over_next": peak / max(runner_up, peak / 1000),
        "first_year": index.years[0],
        "largest_catch_year": _peak_year(catch.restored()) if catch else None,
        "last_year": index.years[-1],
        "years_behind": context.stock.last_year() - index.years[-1],
        "years_since_peak": index.years[-1] - year,
        **state_at_peak(context, index, year),
    }
    summary = (
        f"{index.name} ({year_ranges(index.years)}) was highest in {year}, at {show(peak, index.unit)}. "
        f"Its latest value is {show(index.values[-1], index.unit)}."
    )
    layers = [*yearly(index.by_year()), points([year], [peak], "Highest value", "strong")]
    panel = year_panel(f"Index ({index.unit})", layers)
    figure = Figure(id="index", caption=f"{index.name} by year, with its highest value.", panels=[panel])
    quantity = Quantity(peak, index.unit, interval_note=NO_INTERVAL, figure=figure.id, measure=Measure.INDEX)
    quantity = as_extreme_of(context, quantity, index, highest=True)
    units = {"peak": index.unit, "f_before": PER_YEAR}
    finding = Finding(summary, facts, units, {"peak": quantity}, which_index(context))
    return finding.with_section("index_peak", "Survey index", paragraphs=[summary], figures=[figure])
