"""The constant F that gives a stated long-term risk of being below B_lim (manual chapter 9, 9.5.1.4).

The stock is fished at 40 values of F, with no assessment error. For an age-structured stock, the curves behind the
limits are widened to enclose the best of three forms in each resample of the year classes.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.exhibits import level, line, table, upright
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, percent
from lrpexpert.estimators.numerics import Array
from lrpexpert.record import Figure, Panel, Section, Table
from lrpexpert.simulation.projection import LongTerm, Progress, f_at_risk, long_term, silent
from lrpexpert.studies.operating import figures, outcomes
from lrpexpert.studies.operating.basis import Basis
from lrpexpert.studies.operating.choice import operating_model, with_b_lim
from lrpexpert.studies.operating.model import OperatingModel, Run

PROBABILITIES = (0.05, 0.1, 0.5)
F_VALUES = 40
_PILOT_REPLICATES = 100


def risk(context: Context, basis: Basis, b_lim: float | None = None, tell: Progress = silent) -> Section:
    """`b_lim` is an SSB to test in place of the stock's B_lim."""
    plan = context.stock.scenarios.risk
    run = Run(context, with_b_lim(context, basis, b_lim), "risk", plan.years, plan.replicates)
    model = operating_model(run)
    kept = plan.years // 4
    if model.estimated.b_lim is None:
        raise CannotEstimate(f"There is no B_lim in the measure of the model. {' '.join(model.notes[1:])}")
    curve = long_term(model.stock, model.shocks, _f_values(run, kept), model.true.b_lim, kept, tell)
    asked = sorted({*PROBABILITIES, *plan.probabilities, context.settings.b_risk})
    f_by_risk = {probability: f_at_risk(curve.f, curve.risk, probability) for probability in asked}
    at_f_lim = None
    if model.estimated.f_lim and model.estimated.f_lim <= curve.f[-1]:
        at_f_lim = float(np.interp(model.estimated.f_lim, curve.f, curve.risk))
    spreads = {"biomass": outcomes.spread(context, curve.biomass), "catch": outcomes.spread(context, curve.catch)}
    method = (
        f"The stock was fished at each of {len(curve.f)} constant values of F for {plan.years} years, in "
        f"{plan.replicates} replicates. The risk is the share of the last {kept} years spent below B_lim. There is no "
        "assessment or implementation error, so a real fishery aiming at these values runs a higher risk."
    )
    section = Section(
        id="risk",
        title="Long-term risk at constant F",
        paragraphs=[
            _verdict(context, model, curve, f_by_risk, at_f_lim),
            _beside_the_equilibrium(basis, model, f_by_risk[0.5]),
            method,
            outcomes.basis(context, model),
        ],
        values=outcomes.heading(context, model)
        | {
            "f_at_risk": {f"{probability:g}": f for probability, f in f_by_risk.items()},
            "risk_at_f_lim": at_f_lim,
            "horizon": plan.years,
            "f": curve.f,
            "p_below_b_lim": curve.risk,
            **spreads,
        },
        tables=_tables(model, curve, f_by_risk, spreads),
        figures=[_figure(context, model, curve, spreads)],
    )
    return outcomes.finished(section, model)


def _f_values(run: Run, kept: int) -> Array:
    """From zero to where the risk is near certain, which a small run finds first."""
    pilot = operating_model(replace(run, replicates=min(run.replicates, _PILOT_REPLICATES)))
    tried = np.geomspace(0.01, pilot.highest_f, 20)
    certain = long_term(pilot.stock, pilot.shocks, tried, pilot.true.b_lim, kept).risk > 0.98
    return np.linspace(0, tried[certain][0] if certain.any() else pilot.highest_f, F_VALUES)


def _verdict(
    context: Context,
    model: OperatingModel,
    curve: LongTerm,
    f_by_risk: dict[float, float | None],
    at_f_lim: float | None,
) -> str:
    accepted = context.settings.b_risk
    f_lim = model.estimated.f_lim
    f = f_by_risk[accepted]
    if f:
        text = f"The long-term risk of being below B_lim reaches {percent(accepted)} at a constant F of {number(f)}."
    elif curve.risk[0] >= accepted:
        text = (
            f"Even with no fishing the long-term risk of being below B_lim is {_rounded(curve.risk[0])}, so "
            f"no F keeps it within {percent(accepted)}. Check B_lim and its unit ({model.units.biomass})."
        )
    else:
        text = (
            f"No F up to {number(curve.f[-1])} raises the long-term risk of being below B_lim to {percent(accepted)}."
        )
    if at_f_lim is not None:
        text += f" At F_lim ({number(f_lim)}) it is {_rounded(at_f_lim)}."
    elif f_lim:
        text += f" F_lim ({number(f_lim)}) is beyond every F tried."
    return text


def _beside_the_equilibrium(basis: Basis, model: OperatingModel, even_odds: float | None) -> str:
    """Where F_lim itself is meant as the F that leads to B_lim, these are two answers to one question."""
    goal = basis.rules.limits["f_lim"]
    if not (goal.meaning and even_odds) or model.origins["f_lim"] != "rules":
        return ""
    return (
        f"{goal.title} ({number(model.estimated.f_lim or 0)}) is an equilibrium with no variation. With the variation "
        f"and the recruitment of this simulation, the odds of being below B_lim are even at {number(even_odds)}. "
        "Where the two differ much, the lower is the precautionary one."
    )


def _rounded(risk: float) -> str:
    return "under 0.1%" if risk < 0.001 else percent(round(risk, 3))


def _tables(
    model: OperatingModel, curve: LongTerm, f_by_risk: dict[float, float | None], spreads: dict[str, Any]
) -> list[Table]:
    units = model.units
    medians = [("biomass", f"Median {units.biomass_name.replace('Bio', 'bio')}", units.biomass)]
    medians.append(("catch", "Median catch", units.catch))
    rows = []
    for probability, f in f_by_risk.items():
        at_f = [f and np.interp(f, curve.f, spread["median"]) for spread in spreads.values()]
        rows.append([100 * probability, f, *at_f])
    caption = "The constant F at each long-term risk of being below B_lim. It is blank where no F gives that risk."
    columns: list[Any] = [("f", "F", units.f), ("p_below_b_lim", outcomes.RISKS["p_below_b_lim"])]
    series = [curve.f, curve.risk]
    for key, _, unit in medians:
        columns += [(f"{key}_{end}", f"{key} {end}", unit) for end in outcomes.ENDS]
        series += [spreads[key][end] for end in outcomes.ENDS]
    by_f = zip(*series, strict=True)
    return [
        table("f_at_risk", caption, [("risk", "Risk", "%"), ("f", "F", units.f), *medians], rows),
        table("risk_by_f", "The long term at each F.", columns, by_f, export_only=True),
    ]


def _figure(context: Context, model: OperatingModel, curve: LongTerm, spreads: dict[str, Any]) -> Figure:
    units = model.units
    points = model.estimated
    accepted = context.settings.b_risk
    f_lim = upright(points.f_lim if points.f_lim and points.f_lim <= curve.f[-1] else None, "F_lim")
    risks = [line(curve.f, 100 * curve.risk, emphasis="strong"), *level(100 * accepted, "Accepted risk", "faint")]
    biomass = figures.fan(curve.f, spreads["biomass"]) + level(points.b_lim, "B_lim")
    catch = figures.fan(curve.f, spreads["catch"])
    x_label = f"F ({units.f})"
    panels = [
        Panel(x_label=x_label, y_label="P(B < B_lim) (%)", layers=risks + f_lim),
        Panel(x_label=x_label, y_label=f"{units.biomass_name} ({units.biomass})", layers=biomass + f_lim),
        Panel(x_label=x_label, y_label=f"Catch ({units.catch})", layers=catch + f_lim),
    ]
    caption = (
        "The long term at each constant F: the risk of being below B_lim, and the median and "
        f"{percent(context.settings.interval_level)} interval of stock size and catch."
    )
    return Figure(id="risk", caption=caption, panels=panels)
