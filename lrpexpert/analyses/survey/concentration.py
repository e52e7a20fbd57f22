"""How concentrated the stock is: the Gini index and the core area (NAFO 2004, 4.3.5)."""

import math
from collections.abc import Container

from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.exhibits import table, year_panel, yearly
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.survey.index_peak import NO_INTERVAL
from lrpexpert.analyses.survey.occupancy import areas
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, percent, show, year_ranges
from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.survey import occupancy
from lrpexpert.record import Figure


def _in_full_surveys(years: Array, values: Array, full: Container[int]) -> dict[int, float]:
    """The values by year. There is none where nothing was caught."""
    by_year = zip(years.tolist(), values.tolist(), strict=True)
    return {year: value for year, value in by_year if year in full and not math.isnan(value)}


def concentration(context: Context) -> Finding:
    sets = required(context.stock.survey_sets, "survey_sets")
    share = context.settings.core_area_share
    occupied, _, unit = areas(context)
    surveys = occupancy.concentration(sets.years, sets.strata, sets.stratum_areas, sets.catches, share)
    gini = _in_full_surveys(surveys.years, surveys.gini, occupied)
    core = _in_full_surveys(surveys.years, surveys.core_area, occupied)
    if not core:
        raise CannotEstimate("The stock was found nowhere in any full survey.")
    year = max(core, key=core.__getitem__)
    latest = max(core)
    facts = {
        "greatest_core_area": core[year],
        "greatest_core_year": year,
        "latest_core_area": core[latest],
        "latest_gini": gini[latest],
    }
    summary = (
        f"The least area that holds {percent(share)} of the stock was greatest in {year}, at {show(core[year], unit)}. "
        f"In {latest} it was {show(core[latest], unit)}, and the Gini index was {number(gini[latest], 2)} "
        "(0 is an even spread, 1 a single spot)."
    )
    empty = occupied.keys() - core.keys()
    notes = []
    if empty:
        notes.append(f"Nothing was caught in {year_ranges(empty)}, so neither measure exists then.")
    columns = [
        ("year", "Year"),
        ("area", "Area occupied", unit),
        ("core_area", "Core area", unit),
        ("gini", "Gini index"),
    ]
    rows = [(when, area, core.get(when), gini.get(when)) for when, area in occupied.items()]
    panels = [
        year_panel(f"Area with {percent(share)} of the stock ({unit})", yearly(core)),
        year_panel("Gini index", yearly(gini)),
    ]
    caption = "The concentration of the stock in each full survey."
    tables = [table("concentration", caption, columns, rows)]
    figures = [Figure(id="concentration", caption=caption, panels=panels, columns=2)]
    quantity = Quantity(core[year], unit, interval_note=NO_INTERVAL, history=core, figure="concentration")
    units = dict.fromkeys(("greatest_core_area", "latest_core_area"), unit)
    finding = Finding(summary, facts, units, {"greatest_core_area": quantity}, notes)
    return finding.with_section("concentration", "Concentration", tables=tables, figures=figures)
