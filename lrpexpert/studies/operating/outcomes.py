"""Simulated paths summed up by year, and the words and tables that `project`, `risk` and `simulate` share."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.exhibits import marked, table
from lrpexpert.common.text import listing, percent, show
from lrpexpert.estimators.frameworks import share_above, share_below
from lrpexpert.estimators.numerics import Array
from lrpexpert.record import Section, Table
from lrpexpert.simulation.projection import Paths
from lrpexpert.studies.operating.model import OperatingModel

Outcome = dict[str, Any]  # one option's results, as the JSON gives them
ENDS = ("lower", "median", "upper")
RISKS = {"p_below_b_lim": "P(B < B_lim)", "p_above_f_lim": "P(F > F_lim)"}


def spread(context: Context, values: Array) -> dict[str, Any]:
    """The median and the interval along the last axis."""
    tail = (1 - context.settings.interval_level) / 2
    return dict(zip(ENDS, np.quantile(values, [tail, 0.5, 1 - tail], axis=-1), strict=True))


def below(biomass: Array, limit: Any) -> Array | None:
    return None if limit is None else share_below(biomass, limit)


def above(f: Array, limit: Any) -> Array | None:
    return None if limit is None else share_above(f, limit)


def by_year(context: Context, model: OperatingModel, name: str, paths: Paths) -> Outcome:
    return {
        "name": name,
        "biomass": spread(context, paths.biomass),
        "f": spread(context, paths.f),
        "catch": spread(context, paths.catch),
        "p_below_b_lim": below(paths.biomass, model.true.b_lim),
        "p_above_f_lim": above(paths.f, model.true.f_lim),
        "p_shortfall": (paths.shortfall > 0).mean(axis=-1),
        "mean_shortfall": paths.shortfall.mean(axis=-1),
    }


def heading(context: Context, model: OperatingModel) -> dict[str, Any]:
    """The keys with which each study's JSON begins."""
    units = model.units
    return {
        "model": model.kind,
        "units": {"biomass": units.biomass, "catch": units.catch, "f": units.f},
        "b_lim": model.estimated.b_lim,
        "f_lim": model.estimated.f_lim,
        "limits": model.origins,
        "objection": model.objection,
        "replicates": model.shocks.shape[1],
        "interval_level": context.settings.interval_level,
        **model.details,
    }


def finished(section: Section, model: OperatingModel) -> Section:
    """With what a reader must know of the model and the limits, at the top and on every table and figure."""
    opening = [model.caveat, model.remark]
    if model.objection:
        opening.insert(0, f"Take care: this runs a model that was rejected. {model.objection}")
    if model.objection and model.details.get("recruitment", {}).get("method") == "residuals":
        opening.insert(1, "To draw on recent recruitment with no curve, add 'scenarios: {recruitment: recent}'.")
    paragraphs = [text for text in opening + section.paragraphs if text]
    return marked(section.model_copy(update={"paragraphs": paragraphs}), model.objection, model.remark)


def basis(context: Context, model: OperatingModel) -> str:
    """The limits that are tested, and how the model was made."""
    limits = []
    if model.estimated.b_lim:
        limits.append(f"B_lim is {show(model.estimated.b_lim, model.units.biomass)}")
    if model.estimated.f_lim:
        limits.append(f"F_lim is {show(model.estimated.f_lim, model.units.f)}")
    sentences = [f"{listing(limits)}."] if limits else []
    sentences += model.notes
    if not context.stock.scenarios.noise:
        sentences.append("The noise is off, so every probability is 0 or 1.")
    f_lims = model.true.f_lim
    if f_lims is not None and np.ptp(f_lims) <= 1e-4 * np.min(f_lims):
        sentences.append("F_lim is the same in every replicate, so the risk of F above it leaves out its uncertainty.")
    return " ".join(sentences)


def shortfalls(model: OperatingModel, outcomes: Sequence[Outcome]) -> str:
    short = []
    for outcome in outcomes:
        if not np.nansum(outcome["p_shortfall"]):
            continue
        share = percent(round(np.nanmax(outcome["p_shortfall"]), 3))
        amount = show(float(np.nanmean(outcome["mean_shortfall"])), model.units.catch)
        short.append(
            f"'{outcome['name']}' (in up to {share} of replicates in a year, and by {amount} a year on average)"
        )
    if not short:
        return "The stock could always give the catch that was sought."
    return f"Even at an F of {show(float(model.highest_f), model.units.f)} the catch fell short under {listing(short)}."


def percents(shares: Any) -> Any:
    return None if shares is None else np.round(100 * np.asarray(shares), 1)


def yearly_table(table_id: str, model: OperatingModel, outcomes: Sequence[Outcome], extra: dict[str, str]) -> Table:
    """Every yearly figure, for CSV. `extra` has further probabilities, each with its label."""
    units = {"biomass": model.units.biomass, "f": model.units.f, "catch": model.units.catch}
    shares = RISKS | extra | {"p_shortfall": "P(catch falls short)"}
    columns: list[tuple[str, ...]] = [("option", "Option"), ("year", "Year")]
    for key, unit in units.items():
        columns += [(f"{key}_{end}", f"{key} {end}", unit) for end in ENDS]
    columns += [*shares.items(), ("mean_shortfall", "Mean shortfall", model.units.catch)]
    rows = []
    for outcome in outcomes:
        series = []
        for key in units:
            series += [outcome[key][end] for end in ENDS]
        series += [outcome[key] for key in (*shares, "mean_shortfall")]
        for place, year in enumerate(model.years):
            rows.append([outcome["name"], year, *(None if values is None else values[place] for values in series)])
    return table(table_id, "Each option in each year.", columns, rows, export_only=True)
