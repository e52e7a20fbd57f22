"""Simulated paths summed up by year, and the tables and figures that `project` and `simulate` share."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.exhibits import band, level, line, marked, table
from lrpexpert.common.text import listing, percent, show
from lrpexpert.estimators.numerics import Array
from lrpexpert.record import Figure, Layer, Panel, Section, Table
from lrpexpert.simulation.projection import Paths
from lrpexpert.studies.operating.model import OperatingModel

Outcome = dict[str, Any]  # one option's results, as the JSON gives them
ENDS = ("lower", "median", "upper")
RISKS = {"p_below_b_lim": "P(B < B_lim)", "p_above_f_lim": "P(F > F_lim)"}
_MOST_FANS = 4  # more rows of panels than this do not fit a page


def spread(context: Context, values: Array) -> dict[str, Any]:
    """The median and the interval along the last axis."""
    tail = (1 - context.settings.interval_level) / 2
    return dict(zip(ENDS, np.quantile(values, [tail, 0.5, 1 - tail], axis=-1), strict=True))


def below(biomass: Array, b_lim: Any) -> Array | None:
    return None if b_lim is None else np.asarray((biomass < b_lim).mean(axis=-1))


def above(f: Array, f_lim: Any) -> Array | None:
    """Fishing at F_lim itself is not above it, whatever the rounding."""
    return None if f_lim is None else np.asarray((f > f_lim * (1 + 1e-6)).mean(axis=-1))


def by_year(context: Context, model: OperatingModel, name: str, paths: Paths) -> Outcome:
    return {
        "name": name,
        **{key: spread(context, getattr(paths, key)) for key in ("biomass", "f", "catch")},
        "p_below_b_lim": below(paths.biomass, model.true.b_lim),
        "p_above_f_lim": above(paths.f, model.true.f_lim),
        "p_shortfall": (paths.shortfall > 0).mean(axis=-1),
        "mean_shortfall": paths.shortfall.mean(axis=-1),
    }


def calendar(model: OperatingModel) -> range:
    return range(model.first_year, model.first_year + len(model.shocks))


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
    opening = [f"Take care: this runs a model that was rejected. {model.objection}"] if model.objection else []
    paragraphs = [*opening, *filter(None, [model.caveat, model.remark]), *section.paragraphs]
    return marked(section.model_copy(update={"paragraphs": paragraphs}), model.objection, model.remark)


def basis(context: Context, model: OperatingModel) -> str:
    """The limits that are tested, and how the model was made."""
    named = (("B_lim", model.estimated.b_lim, model.units.biomass), ("F_lim", model.estimated.f_lim, model.units.f))
    limits = listing(f"{name} is {show(value, unit)}" for name, value, unit in named if value)
    quiet = [] if context.stock.scenarios.noise else ["The noise is off, so every probability is 0 or 1."]
    if model.true.f_lim is not None and np.ptp(model.true.f_lim) <= 1e-4 * np.max(model.true.f_lim):
        quiet.append("F_lim is the same in every replicate, so the risk of F above it leaves out its uncertainty.")
    opening = [f"{limits}."] if limits else []
    return " ".join([*opening, *model.notes, *quiet])


def shortfalls(model: OperatingModel, outcomes: Sequence[Outcome]) -> str:
    short = [
        f"'{outcome['name']}' (in up to {percent(np.nanmax(outcome['p_shortfall']))} of replicates in a year, and by "
        f"{show(float(np.nanmean(outcome['mean_shortfall'])), model.units.catch)} a year on average)"
        for outcome in outcomes
        if np.nansum(outcome["p_shortfall"])
    ]
    if not short:
        return "The stock could always give the catch that was sought."
    return f"Even at an F of {show(float(model.highest_f), model.units.f)} the catch fell short under {listing(short)}."


def percents(shares: Any) -> Any:
    return None if shares is None else np.round(100 * np.asarray(shares), 1)


def yearly_table(table_id: str, model: OperatingModel, outcomes: Sequence[Outcome], extra: dict[str, str]) -> Table:
    """Every yearly figure, for CSV."""
    units, shares = model.units, RISKS | extra | {"p_shortfall": "P(catch falls short)"}
    measured = {"biomass": units.biomass, "f": units.f, "catch": units.catch}
    columns: list[tuple[str, ...]] = [("option", "Option"), ("year", "Year")]
    columns += [(f"{key}_{end}", f"{key} {end}", unit) for key, unit in measured.items() for end in ENDS]
    columns += [*shares.items(), ("mean_shortfall", "Mean shortfall", units.catch)]
    rows = [
        [
            outcome["name"],
            year,
            *(outcome[key][end][at] for key in measured for end in ENDS),
            *(None if outcome[key] is None else outcome[key][at] for key in (*shares, "mean_shortfall")),
        ]
        for outcome in outcomes
        for at, year in enumerate(calendar(model))
    ]
    return table(table_id, "Each option in each year.", columns, rows, export_only=True)


def fan(x: Any, values: dict[str, Any]) -> list[Layer]:
    return [band(x, values["lower"], values["upper"]), line(x, values["median"], emphasis="strong")]


def fans(figure_id: str, context: Context, model: OperatingModel, outcomes: Sequence[Outcome]) -> list[Figure]:
    """Biomass and catch, with a row of panels for each option."""
    years, units, figures = calendar(model), model.units, []

    def scale(key: str) -> list[Layer]:
        """A band with no width draws nothing, but gives every option the same axis."""
        top = max(np.nan_to_num(outcome[key]["upper"]).max() for outcome in outcomes)
        return [band([years[0]] * 2, [top] * 2, [top] * 2)]

    sides = (
        (
            "biomass",
            f"{units.biomass_name} ({units.biomass})",
            scale("biomass") + level(model.estimated.b_lim, "B_lim"),
        ),
        ("catch", f"Catch ({units.catch})", scale("catch")),
    )
    caption = (
        f"{units.biomass_name} and catch under each option: the median and "
        f"{percent(context.settings.interval_level)} of the replicates."
    )
    for page, first in enumerate(range(0, len(outcomes), _MOST_FANS), 1):
        panels = [
            Panel(
                title=outcome["name"],
                x_label="Year",
                x_years=True,
                y_label=label,
                layers=fan(years, outcome[key]) + marks,
            )
            for outcome in outcomes[first : first + _MOST_FANS]
            for key, label, marks in sides
        ]
        numbered = figure_id if page == 1 else f"{figure_id}_{page}"
        figures.append(Figure(id=numbered, caption=caption, panels=panels, columns=2))
    return figures


def risk_figure(figure_id: str, context: Context, model: OperatingModel, outcomes: Sequence[Outcome]) -> list[Figure]:
    """A list that is empty where there is no limit to be at risk of."""
    levels = {"p_below_b_lim": context.settings.b_risk, "p_above_f_lim": context.settings.f_risk}
    panels = [
        Panel(
            x_label="Year",
            x_years=True,
            y_label=f"{label} (%)",
            layers=[line(calendar(model), percents(outcome[key]), outcome["name"]) for outcome in outcomes]
            + level(100 * levels[key], emphasis="faint"),
        )
        for key, label in RISKS.items()
        if outcomes[0][key] is not None
    ]
    caption = "The risk of being past a limit in each year. The level line is the risk that the framework accepts."
    return [Figure(id=figure_id, caption=caption, panels=panels)] if panels else []
