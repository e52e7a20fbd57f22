"""Short- and medium-term projections on the basis of the limits, with the risk table that a Council publishes."""

from dataclasses import replace
from typing import Any

from lrpexpert.analyses.context import Context
from lrpexpert.common.text import listing, percent, show, year_ranges
from lrpexpert.record import Section
from lrpexpert.simulation.control import ControlRule
from lrpexpert.simulation.projection import Progress, silent
from lrpexpert.stock.scenarios import Harvest
from lrpexpert.studies.operating import figures, harvest, outcomes
from lrpexpert.studies.operating.basis import Basis
from lrpexpert.studies.operating.model import last_catch
from lrpexpert.studies.projection import tables
from lrpexpert.studies.projection.doubts import doubts
from lrpexpert.studies.projection.highest_catch import highest_catch
from lrpexpert.studies.projection.projector import Projector

_WORTH_SAYING = 0.05
_FURTHER_RISKS = {"p_rebuilt": "P(rebuilt)", "p_below_b_trigger": "P(B < B_trigger)", "p_growth": "P(growth)"}


def project(context: Context, basis: Basis, max_risk: float | None = None, tell: Progress = silent) -> Section:
    """`max_risk` asks for the highest catch that keeps the risk of B below B_lim within it."""
    plan = context.stock.scenarios.project
    projector = Projector(context, basis)
    model = projector.model
    latest_catch = projector.known_catches[-1] if projector.known_catches else last_catch(context, model)
    options = plan.options or harvest.projection_defaults(context, model, latest_catch)
    more = [Harvest(catch=catch) if catch else Harvest(f=0) for catch in dict.fromkeys(plan.more_catches)]
    options = [*options, *(option for option in more if option not in options)]
    results = []
    for name, rule in harvest.control_rules(context, model, "project", options).items():
        results.append(projector.outcome(name, rule))
        tell(len(results), len(options))
    values: dict[str, Any] = outcomes.heading(context, model)
    values["years"] = model.years
    values["b_trigger"] = None if model.true_b_trigger is None else harvest.b_trigger(context, model)
    values["rebuild_to"] = plan.rebuild_to or model.estimated.bmsy
    values["options"] = results
    values["doubts"] = doubts(projector)
    values["catch_at_risk"] = None
    answer = ""
    rows = list(results)
    if max_risk is not None:
        highest = highest_catch(projector, max_risk)
        answer = highest.sentence
        values["catch_at_risk"] = {"risk": max_risk, "catch": highest.catch}
        if highest.catch:
            bound = "most that the data cover" if highest.is_at_the_edge else f"{percent(max_risk)} risk"
            name = f"{harvest.describe(model, Harvest(catch=highest.catch))} ({bound})"
            rows.append(projector.outcome(name, ControlRule(catch=highest.catch)))
    section = Section(
        id="project",
        title="Projections",
        paragraphs=[
            answer,
            _opening(projector),
            _on_the_median_start(projector, results[0]["biomass"]["median"][0]),
            " ".join(projector.stops),
            outcomes.basis(context, model) + _on_the_error_of_f(projector),
            outcomes.shortfalls(model, rows),
        ],
        values=values,
        tables=[
            tables.risk_table(projector, rows, values["doubts"]),
            *tables.risks_by_year(projector, rows),
            *tables.rebuilding_tables(projector, rows),
            tables.paths_table(projector, rows),
            outcomes.yearly_table("projection_by_year", model, rows, _FURTHER_RISKS),
        ],
        figures=[
            *figures.fans("projection", context, model, rows),
            *figures.risk_figure("projection_risk", context, model, rows),
        ],
    )
    if projector.stops:
        model = replace(model, remark=f"{model.remark} An option stops where it leaves the range of the data.".strip())
    return outcomes.finished(section, model)


def _opening(projector: Projector) -> str:
    model = projector.model
    settled = model.years[: projector.first_option_year]
    sentences = [f"The stock was projected over {year_ranges(model.years)} in {len(model.rows)} replicates."]
    if settled:
        taken = listing(show(catch, model.units.catch) for catch in projector.settled_catches)
        sentences.append(f"Every option takes {taken} in {year_ranges(settled)}.")
    if projector.known_catches:
        sentences.append(f"The catches of {year_ranges(settled[-len(projector.known_catches) :])} are the known ones.")
    if not projector.context.stock.scenarios.project.options:
        sentences.append("The stock file lists no options under 'scenarios', so the defaults are shown.")
    return " ".join(sentences)


def _on_the_median_start(projector: Projector, median: float) -> str:
    """A production model's estimate is its best fit, which may be far from the middle of its draws."""
    model = projector.model
    assessed = projector.assessed
    if model.kind != "production" or assessed is None or assessed.year != model.first_year or not assessed.latest:
        return ""
    if abs(median / assessed.latest - 1) < _WORTH_SAYING:
        return ""
    unit = model.units.biomass
    return (
        f"The median biomass of {model.first_year}, {show(median, unit)}, is not the best estimate, "
        f"{show(assessed.latest, unit)}, since the draws are lopsided. The status has the same draws."
    )


def _on_the_error_of_f(projector: Projector) -> str:
    if projector.f_errors is None:
        return ""
    latest = "the latest F" if projector.model.fishing.latest else "the last F that was not zero"
    return f" An option's F is on the assessment's scale, so the F that results has the error of {latest}."
