"""How concentrated the stock is: the Gini index and the core area (NAFO 2004, 4.3.5)."""

import math

from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.exhibits import table, yearly
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.survey.index_peak import NO_INTERVAL
from lrpexpert.analyses.survey.occupancy import areas
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, percent, show, year_ranges
from lrpexpert.estimators.survey import occupancy
from lrpexpert.record import Figure, Panel, Section


def concentration(context: Context) -> Finding:
    sets, share = required(context.stock.survey_sets, "survey_sets"), context.settings.core_area_share
    occupied, _, unit = areas(context)
    found = occupancy.concentration(sets.years, sets.strata, sets.stratum_areas, sets.catches, share)
    gini, core = (
        {
            y: v
            for y, v in zip(found.years.tolist(), series.tolist(), strict=True)
            if y in occupied and not math.isnan(v)
        }
        for series in (found.gini, found.core_area)
    )
    if not core:
        raise CannotEstimate("The stock was found nowhere in any full survey.")
    year, latest = max(core, key=core.__getitem__), max(core)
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
    notes = [f"Nothing was caught in {year_ranges(empty)}, so neither measure exists then."] if empty else []
    columns = [
        ("year", "Year"),
        ("area", "Area occupied", unit),
        ("core_area", "Core area", unit),
        ("gini", "Gini index"),
    ]
    rows = [(when, area, core.get(when), gini.get(when)) for when, area in occupied.items()]
    panels = [
        Panel(
            x_label="Year",
            x_years=True,
            y_label=f"Area with {percent(share)} of the stock ({unit})",
            layers=yearly(core),
        ),
        Panel(x_label="Year", x_years=True, y_label="Gini index", layers=yearly(gini)),
    ]
    caption = "The concentration of the stock in each full survey."
    section = Section(
        id="concentration",
        title="Concentration",
        paragraphs=[summary, *notes],
        values=facts,
        tables=[table("concentration", caption, columns, rows)],
        figures=[Figure(id="concentration", caption=caption, panels=panels, columns=2)],
    )
    quantity = Quantity(core[year], unit, interval_note=NO_INTERVAL, history=core, figure="concentration")
    units = dict.fromkeys(("greatest_core_area", "latest_core_area"), unit)
    return Finding(summary, facts, units, {"greatest_core_area": quantity}, tuple(notes), section)
