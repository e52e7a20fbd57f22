"""The tables of a projection: the one that a Council takes away, and then each risk by year."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lrpexpert.analyses.exhibits import table
from lrpexpert.common.text import percent, show, year_ranges
from lrpexpert.record import Table
from lrpexpert.studies.operating import harvest
from lrpexpert.studies.operating.outcomes import Outcome, percents
from lrpexpert.studies.projection.projector import Projector

_FIRST_YEARS = 4  # a table by year shows these and the last; the CSV file has them all
_COUNTED = {"production": " on 1 January", "age_structured": " at spawning time"}

_Columns = dict[tuple[str, str, str], list[Any]]  # by name, label and unit, a value for each option


def _risks_in(outcomes: Sequence[Outcome], key: str, place: int) -> list[Any]:
    return [percents(outcome[key][place]) for outcome in outcomes]


def risk_table(projector: Projector, outcomes: Sequence[Outcome], doubts: list[str]) -> Table:
    """A row for each option: its yield and its risks, in the first year that it affects and in the last."""
    model = projector.model
    years = model.years
    first = projector.first_option_year
    last = len(years) - 1
    columns: _Columns = {}
    for place in (first, last):
        column = (f"yield_{years[place]}", f"Yield {years[place]}", model.units.catch)
        columns[column] = [outcome["catch"]["median"][place] for outcome in outcomes]
    meanings = ["The median yield and the risks under each option."]
    if model.true.f_lim is not None:
        highest = [np.fmax.reduce(outcome["p_above_f_lim"][first:]) for outcome in outcomes]
        columns["p_above_f_lim", "F > F_lim", "%"] = list(percents(highest))
        meanings.append(f"That for F is the highest of {year_ranges(years[first:])}.")
    if model.true.b_lim is not None:
        for place in (min(projector.first_affected_year, last), last):
            column = (f"p_below_b_lim_{years[place]}", f"B < B_lim {years[place]}", "%")
            columns[column] = _risks_in(outcomes, "p_below_b_lim", place)
    if model.true_b_trigger is not None:
        column = ("p_below_b_trigger", f"B < B_trigger {years[last]}", "%")
        columns[column] = _risks_in(outcomes, "p_below_b_trigger", last)
        meanings.append(f"B_trigger is {show(harvest.b_trigger(projector.context, model), model.units.biomass)}.")
    columns["p_growth", "Growth", "%"] = _risks_in(outcomes, "p_growth", last)
    meanings.append(f"Growth is the chance that B is higher in {years[last]} than in {years[0]}.")
    names = [outcome["name"] for outcome in outcomes]
    rows = zip(names, *columns.values(), strict=True)
    return table("risk_table", " ".join(meanings + doubts), [("option", "Option"), *columns], rows, leads=True)


def _years_shown(projector: Projector) -> dict[int, int]:
    """By their places. They begin with the year of the status, whatever catches are already settled."""
    years = projector.model.years
    first = projector.first_option_year if projector.known_catches else 0
    places = {0, *range(first, min(first + _FIRST_YEARS, len(years))), len(years) - 1}
    return {place: years[place] for place in sorted(places)}


def risks_by_year(projector: Projector, outcomes: Sequence[Outcome]) -> list[Table]:
    shown = _years_shown(projector)
    columns = [("option", "Option"), *((str(year), str(year), "%") for year in shown.values())]
    events = {"p_below_b_lim": "the stock is below B_lim", "p_above_f_lim": "F is above F_lim"}
    tables = []
    for key, event in events.items():
        if outcomes[0][key] is not None:
            rows = [[outcome["name"], *percents(outcome[key])[list(shown)]] for outcome in outcomes]
            tables.append(table(f"projection_{key}", f"The probability that {event}.", columns, rows))
    return tables


def rebuilding_tables(projector: Projector, outcomes: Sequence[Outcome]) -> list[Table]:
    model = projector.model
    columns = {}
    meanings = []
    if model.estimated.b_lim:
        columns["year_clear_of_b_lim"] = "Clear of B_lim"
        meanings.append(f"the risk of being below B_lim stays within {percent(projector.context.settings.b_risk)}")
    rebuild_to = projector.context.stock.scenarios.project.rebuild_to
    if rebuild_to or model.estimated.bmsy:
        target = show(rebuild_to or model.estimated.bmsy, model.units.biomass)
        if not rebuild_to:
            target = f"Bmsy ({target})"
        columns["year_rebuilt"] = "Rebuilt"
        meanings.append(f"the stock is at least as likely as not to be at {target} or more")
    if not columns:
        return []
    caption = f"Time to rebuild: the year from which {', and from which '.join(meanings)}."
    rows = []
    for outcome in outcomes:
        never = f"not by {outcome['last_year']}" if outcome["last_year"] else "not known"
        rows.append([outcome["name"], *(str(outcome[key] or never) for key in columns)])
    return [table("projection_rebuilding", caption, [("option", "Option"), *columns.items()], rows)]


def paths_table(projector: Projector, outcomes: Sequence[Outcome]) -> Table:
    model = projector.model
    units = model.units
    columns: list[Any] = [("option", "Option"), ("year", "Year")]
    for key, label, unit in (("biomass", units.biomass_name, units.biomass), ("catch", "Catch", units.catch)):
        columns += [(key, label, unit), (f"{key}_lower", "Lower", unit), (f"{key}_upper", "Upper", unit)]
    rows = []
    for outcome in outcomes:
        for place, year in _years_shown(projector).items():
            row = [outcome["name"], year]
            for key in ("biomass", "catch"):
                row += [outcome[key][end][place] for end in ("median", "lower", "upper")]
            rows.append(row)
    level = percent(projector.context.settings.interval_level)
    caption = f"{units.biomass_name}{_COUNTED.get(model.kind, '')}, and catch: medians with {level} intervals."
    return table("projection", caption, columns, rows)
