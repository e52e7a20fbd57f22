"""Branch 4: the area occupied by year, from survey sets or as given."""

from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.exhibits import points, table, year_panel, yearly
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.observed import as_extreme_of
from lrpexpert.analyses.survey.index_peak import NO_INTERVAL
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import percent, show, year_ranges
from lrpexpert.estimators.survey.occupancy import Occupancy, area_occupied
from lrpexpert.record import Figure


def _from_sets(context: Context) -> Occupancy:
    sets = required(context.stock.survey_sets, "survey_sets")
    return area_occupied(sets.years, sets.strata, sets.stratum_areas, sets.catches)


def areas(context: Context) -> tuple[dict[int, float], dict[int, float], str]:
    """The area occupied in the years that count, that in the years of a partial survey, and the unit."""
    sets = context.stock.survey_sets
    if sets is None:
        series = required(context.stock.area_occupied, "survey_sets' or 'area_occupied")
        return series.by_year(), {}, series.unit
    surveys = context.once(_from_sets)
    least_coverage = context.settings.min_survey_coverage - 1e-9  # less a margin for rounding
    counted = {}
    partial = {}
    for year, area, coverage in zip(surveys.years.tolist(), surveys.occupied.tolist(), surveys.coverage, strict=True):
        if coverage >= least_coverage:
            counted[year] = area
        else:
            partial[year] = area
    return counted, partial, sets.area_unit


def _coverage(context: Context, year: int) -> float:
    """The share of the usual area that was surveyed. A series of areas is taken to be of full surveys."""
    if context.stock.survey_sets is None:
        return 1.0
    surveys = context.once(_from_sets)
    return float(surveys.coverage[surveys.years == year][0])


def occupancy(context: Context) -> Finding:
    counted, partial, unit = areas(context)
    if not any(counted.values()):
        raise CannotEstimate("The stock was found nowhere in any full survey.")
    year = max(counted, key=counted.__getitem__)
    latest = max(counted)
    facts = {
        "greatest": counted[year],
        "greatest_year": year,
        "years": len(counted),
        "greatest_coverage": _coverage(context, year),
    }
    summary = (
        f"The area occupied was greatest in {year}, at {show(counted[year], unit)}. "
        f"In {latest} it was {show(counted[latest], unit)}."
    )
    layers = [*yearly(counted), points([year], [counted[year]], "Greatest area", "strong")]
    notes = []
    if partial:
        share = percent(context.settings.min_survey_coverage)
        notes.append(f"Surveys of under {share} of the usual area do not count: {year_ranges(partial)}.")
        layers.append(points(list(partial), list(partial.values()), "Partial survey", "faint"))
    panel = year_panel(f"Area occupied ({unit})", layers)
    figure = Figure(id="area", caption="The area occupied by year, with its greatest value.", panels=[panel])
    rows = [(when, area, when in counted) for when, area in sorted((counted | partial).items())]
    columns = [("year", "Year"), ("area", "Area occupied", unit), ("counted", "Counted")]
    tables = [table("area", "Area occupied by year.", columns, rows, export_only=True)]
    quantity = Quantity(counted[year], unit, interval_note=NO_INTERVAL, history=counted, figure=figure.id)
    if context.stock.area_occupied:
        quantity = as_extreme_of(context, quantity, context.stock.area_occupied, highest=True)
    finding = Finding(summary, facts, {"greatest": unit}, {"greatest": quantity}, notes)
    return finding.with_section("occupancy", "Area occupied", tables=tables, figures=[figure])
