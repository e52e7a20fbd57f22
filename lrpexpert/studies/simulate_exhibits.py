"""The words, tables and figures of a closed-loop simulation."""

import math
from collections.abc import Sequence

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.exhibits import table
from lrpexpert.common.text import counted, listing, number, percent, year_ranges
from lrpexpert.record import Section, Table
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.studies.operating import figures, outcomes
from lrpexpert.studies.operating.model import OperatingModel
from lrpexpert.studies.operating.outcomes import Outcome

_EVENTS = {"b_risk": "B below B_lim", "f_risk": "F above F_lim"}


def section(context: Context, model: OperatingModel, results: Sequence[Outcome]) -> Section:
    plan = context.stock.scenarios.simulate
    years = model.years
    perceived = {f"perceived_{key}": f"Perceived {label}" for key, label in outcomes.RISKS.items()}
    return Section(
        id="simulate",
        title="Closed-loop simulation",
        paragraphs=[
            *(_verdict(context, results, key, years) for key in _EVENTS if results[0][key]),
            _method(context, years),
            outcomes.basis(context, model),
            f"{model.assessor_note} {_failures(context, results)}",
            outcomes.shortfalls(model, results),
        ],
        values=outcomes.heading(context, model)
        | {"years": years, "assess_every": plan.assess_every, "lag": plan.lag, "options": results},
        tables=[
            *(_risk_table(context, results, key) for key in _EVENTS if results[0][key]),
            _yield_table(context, model, results),
            *_limits_table(context, results),
            outcomes.yearly_table("simulation_by_year", model, results, perceived),
        ],
        figures=figures.fans("simulation", context, model, results)
        + figures.risk_figure("simulation_risk", context, model, results),
    )


def _verdict(context: Context, results: Sequence[Outcome], key: str, years: range) -> str:
    scenarios = context.stock.scenarios
    accepted = results[0][key]["accepted"]
    broken = [f"'{result['name']}'" for result in results if not result[key]["holds"]]
    verdict = f"stays within {percent(accepted)}"
    if broken:
        verdict = f"passes {percent(accepted)} under {listing(broken)}"
    judged = years[1:] if key == "b_risk" else years
    text = f"In {year_ranges(judged)} the yearly risk of {_EVENTS[key]} {verdict}."
    if key == "b_risk":
        at_start = max(result["p_below_b_lim"][0] for result in results)
        if at_start > accepted:
            text += f" In {years[0]}, before any option can act, it is {percent(round(at_start, 3))}."
    noise = 2 * math.sqrt(accepted * (1 - accepted) / scenarios.simulate.replicates) * scenarios.noise
    close = [f"'{result['name']}'" for result in results if abs(result[key]["highest"] - accepted) < noise]
    if close:
        text += f" For {listing(close)} that is within the sampling error of the replicates: run more to be sure."
    return text


def _method(context: Context, years: range) -> str:
    plan = context.stock.scenarios.simulate
    cv = context.settings.catch_cv * context.stock.scenarios.noise
    every = "year" if plan.assess_every == 1 else f"{plan.assess_every} years"
    defaults = "" if plan.options else " The stock file lists no options under 'scenarios', so the defaults are shown."
    return (
        f"The fishery was simulated over {year_ranges(years)} in {plan.replicates} replicates. The stock is assessed "
        f"and its limits re-estimated every {every}, with a lag of {counted(plan.lag, 'year')}. The "
        f"reported catch departs from the catch set with a CV of {number(cv)}.{defaults}"
    )


def _failures(context: Context, results: Sequence[Outcome]) -> str:
    failed = sum(result["failed_refits"] for result in results)
    refits = sum(result["refits"] for result in results)
    text = f"{failed} of {refits} refits failed."
    most = context.settings.failed_draws_share
    often = [f"'{result['name']}'" for result in results if result["failed_refits"] > most * result["refits"]]
    if often:
        text += (
            f" Under {listing(often)} more than {percent(most)} did, so those results show in part what comes of "
            "managing on an outdated assessment."
        )
    return text


def _risk_table(context: Context, results: Sequence[Outcome], key: str) -> Table:
    shares = {
        "foreseeable": f"True, first {context.settings.foreseeable_years} years",
        "highest": "True, to the end",
        "perceived": "Perceived",
    }
    caption = (
        f"The highest yearly risk of {_EVENTS[key]}, and whether it stays within "
        f"{percent(context.settings.named(key))} in all years{' after the first' if key == 'b_risk' else ''}. "
        "The perceived risk is the share of replicates in which the assessment shows it."
    )
    columns = [("option", "Option"), *((name, label, "%") for name, label in shares.items()), ("holds", "Holds")]
    rows = []
    for result in results:
        risks = outcomes.percents([result[key][name] for name in shares])
        rows.append([result["name"], *risks, result[key]["holds"]])
    return table(f"simulation_{key}", caption, columns, rows)


def _yield_table(context: Context, model: OperatingModel, results: Sequence[Outcome]) -> Table:
    columns = [
        ("option", "Option"),
        ("mean_catch", "Mean catch", model.units.catch),
        ("mean_catch_lower", "Lower", model.units.catch),
        ("mean_catch_upper", "Upper", model.units.catch),
        ("catch_variation", "Yearly change", "%"),
        ("closed", "Years closed", "%"),
        ("failed_refits", "Failed refits"),
    ]
    rows = []
    for result in results:
        catches = [result["mean_catch"][end] for end in ("median", "lower", "upper")]
        shares = outcomes.percents([result["catch_variation"], result["p_closed"]])
        rows.append([result["name"], *catches, *shares, result["failed_refits"]])
    caption = (
        f"Landings, reported or not, averaged over the years: the median and "
        f"{percent(context.settings.interval_level)} interval of the replicates, with their mean yearly change."
    )
    return table("simulation_yield", caption, columns, rows)


def _limits_table(context: Context, results: Sequence[Outcome]) -> list[Table]:
    rows = []
    for result in results:
        for key, ratio in result["estimated_over_true"].items():
            if ratio:
                rows.append([result["name"], LIMIT_NAMES[key], ratio["median"], ratio["lower"], ratio["upper"]])
    columns = [("option", "Option"), ("limit", "Limit"), ("median", "Median"), ("lower", "Lower"), ("upper", "Upper")]
    caption = (
        f"The last estimate of each limit over its true value, with its {percent(context.settings.interval_level)} "
        "interval. A median of 1 means no bias."
    )
    return [table("simulation_limits", caption, columns, rows)] if rows else []
