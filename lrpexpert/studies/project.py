"""Short- and medium-term projections on the basis of the limits, with the risk table that a Council publishes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.exhibits import table
from lrpexpert.common.text import listing, percent, show, year_ranges
from lrpexpert.estimators.numerics import Array
from lrpexpert.record import Section, Table
from lrpexpert.simulation import projection
from lrpexpert.simulation.control import ControlRule
from lrpexpert.stock.scenarios import Harvest
from lrpexpert.studies.operating import harvest, index_range, outcomes
from lrpexpert.studies.operating.basis import Basis
from lrpexpert.studies.operating.choice import operating_model, with_b_lim
from lrpexpert.studies.operating.model import OperatingModel, Run, last_catch
from lrpexpert.studies.operating.outcomes import Outcome

_FIRST_YEARS = 4  # a table shows these and the last; the CSV file has them all


def project(context: Context, basis: Basis, tell: projection.Progress = projection.silent) -> Section:
    plan = context.stock.scenarios.project
    run = Run(context, with_b_lim(context, basis), "project", plan.years, plan.replicates)
    model = operating_model(run)
    known = _known_catches(context, model)[len(plan.first_catches) :]
    if known:  # the options still get all their years
        model = replace(
            operating_model(replace(run, years=plan.years + len(known))),
            known_years=len(plan.first_catches) + len(known),
        )
    catches, years = [*plan.first_catches, *known], outcomes.calendar(model)
    options = plan.options or _defaults(context, model, known[-1] if known else last_catch(context, model))
    settled, results, stops = [ControlRule(catch=catch) for catch in catches], [], []
    for name, rule in harvest.control_rules(context, model, "project", options).items():
        result, stop = _one_option(context, model, name, settled, rule)
        results.append(result)
        if stop:
            stops.append(index_range.sentence(model, name, stop, len(settled)))
        tell(len(results), len(options))
    opening = f"The stock was projected over {year_ranges(years)} in {plan.replicates} replicates."
    if catches:
        taken = listing(show(catch, model.units.catch) for catch in catches)
        opening += f" Every option takes {taken} in {year_ranges(years[: len(catches)])}."
    if known:
        opening += f" The catches of {year_ranges(years[len(plan.first_catches) : len(catches)])} are the known ones."
    if not plan.options:
        opening += " The stock file lists no options under 'scenarios', so the defaults are shown."
    paragraphs = [opening, outcomes.basis(context, model), outcomes.shortfalls(model, results)]
    if stops:
        paragraphs.insert(1, " ".join(stops))
        model = replace(model, remark=f"{model.remark} An option stops where it leaves the range of the data.".strip())
    section = Section(
        id="project",
        title="Projections",
        paragraphs=paragraphs,
        values=outcomes.heading(context, model)
        | {"years": years, "rebuild_to": plan.rebuild_to or model.estimated.bmsy, "options": results},
        tables=[
            *_risk_tables(model, results),
            *_rebuilding_table(context, model, results),
            _paths_table(context, model, results),
            outcomes.yearly_table("projection_by_year", model, results, {"p_rebuilt": "P(rebuilt)"}),
        ],
        figures=outcomes.fans("projection", context, model, results)
        + outcomes.risk_figure("projection_risk", context, model, results),
    )
    return outcomes.finished(section, model)


def _known_catches(context: Context, model: OperatingModel) -> list[float]:
    """Those of the first years, where the catch series runs on past the model's start."""
    catch, known = context.stock.catch, list[float]()
    if catch is None or catch.unit != model.units.catch:
        return known
    by_year = catch.by_year()
    while model.first_year + len(known) in by_year:
        known.append(by_year[model.first_year + len(known)])
    return known


def _one_option(
    context: Context, model: OperatingModel, name: str, settled: list[ControlRule], rule: ControlRule
) -> tuple[Outcome, index_range.Stop | None]:
    years = outcomes.calendar(model)
    rules = settled + [rule] * (len(years) - len(settled))
    paths = projection.project(model.stock, model.shocks, rules, model.estimated, last_catch(context, model))
    result = outcomes.by_year(context, model, name, paths)
    short = outcomes.below(paths.biomass, context.stock.scenarios.project.rebuild_to or model.true.bmsy)
    result["p_rebuilt"] = None if short is None else 1 - short
    stop = index_range.where_it_stops(model, result, len(settled))
    if stop:
        result, years = index_range.cut(result, stop.years), years[: stop.years if stop.years > len(settled) else 0]
    return result | _rebuilding(context, years, result), stop


def _defaults(context: Context, model: OperatingModel, catch: float | None) -> list[Harvest]:
    fished = [Harvest(catch=catch)] if catch else []
    if model.estimated.f_lim:
        fished += [*harvest.targets(context, model, Harvest), Harvest(f_lim_fraction=1)]
    if not fished:
        raise harvest.no_options("project")
    return [Harvest(f=0), *fished]


def _rebuilding(context: Context, years: range, result: Outcome) -> Outcome:
    """`years` are those that are shown."""

    def from_then_on(risk: Array | None, accepted: float) -> int | None:
        if risk is None or not years or risk[len(years) - 1] > accepted:
            return None
        return years[int(np.flatnonzero(risk > accepted).max(initial=-1)) + 1]

    return {
        "year_clear_of_b_lim": from_then_on(result["p_below_b_lim"], context.settings.b_risk),
        "year_rebuilt": from_then_on(None if result["p_rebuilt"] is None else 1 - result["p_rebuilt"], 0.5),
        "last_year": years[-1] if years else None,
    }


def _shown(model: OperatingModel) -> dict[int, int]:
    """The place and the year of each column or row."""
    years = outcomes.calendar(model)
    first = range(model.known_years, model.known_years + _FIRST_YEARS)
    return {at: year for at, year in enumerate(years) if at in first or year == years[-1]}


def _risk_tables(model: OperatingModel, results: Sequence[Outcome]) -> list[Table]:
    shown = _shown(model)
    columns = [("option", "Option"), *((str(year), str(year), "%") for year in shown.values())]
    events = {"p_below_b_lim": "the stock is below B_lim", "p_above_f_lim": "F is above F_lim"}
    return [
        table(
            f"projection_{key}",
            f"The probability that {event}.",
            columns,
            [[result["name"], *outcomes.percents(result[key])[list(shown)]] for result in results],
        )
        for key, event in events.items()
        if results[0][key] is not None
    ]


def _rebuilding_table(context: Context, model: OperatingModel, results: Sequence[Outcome]) -> list[Table]:
    given, columns, meanings = context.stock.scenarios.project.rebuild_to, [], []
    if model.estimated.b_lim:
        columns.append(("year_clear_of_b_lim", "Clear of B_lim"))
        meanings.append(f"the risk of being below B_lim stays within {percent(context.settings.b_risk)}")
    if target := given or model.estimated.bmsy:
        columns.append(("year_rebuilt", "Rebuilt"))
        name = show(target, model.units.biomass) if given else f"Bmsy ({show(target, model.units.biomass)})"
        meanings.append(f"the stock is at least as likely as not to be at {name} or more")
    caption = f"Time to rebuild: the year from which {', and from which '.join(meanings)}."
    rows = []
    for result in results:
        never = f"not by {result['last_year']}" if result["last_year"] else "not known"
        rows.append([result["name"], *(str(result[key] or never) for key, _ in columns)])
    return [table("projection_rebuilding", caption, [("option", "Option"), *columns], rows)] if columns else []


def _paths_table(context: Context, model: OperatingModel, results: Sequence[Outcome]) -> Table:
    units, ends = model.units, ("median", "lower", "upper")
    columns: list[Any] = [("option", "Option"), ("year", "Year")]
    for key, label, unit in (("biomass", units.biomass_name, units.biomass), ("catch", "Catch", units.catch)):
        columns += [(key, label, unit), (f"{key}_lower", "Lower", unit), (f"{key}_upper", "Upper", unit)]
    rows = [
        [result["name"], year, *(result[key][end][at] for key in ("biomass", "catch") for end in ends)]
        for result in results
        for at, year in _shown(model).items()
    ]
    when = {"production": " on 1 January", "age_structured": " at spawning time"}.get(model.kind, "")
    caption = (
        f"{units.biomass_name}{when}, and catch: medians with {percent(context.settings.interval_level)} intervals."
    )
    return table("projection", caption, columns, rows)
