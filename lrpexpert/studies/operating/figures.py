"""The figures that `project`, `risk` and `simulate` share."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.exhibits import band, level, line
from lrpexpert.common.text import percent
from lrpexpert.record import Figure, Layer, Panel
from lrpexpert.studies.operating.model import OperatingModel
from lrpexpert.studies.operating.outcomes import RISKS, Outcome, percents

_MOST_FANS = 4  # more rows of panels than this do not fit a page


def fan(x: Any, values: dict[str, Any]) -> list[Layer]:
    return [band(x, values["lower"], values["upper"]), line(x, values["median"], emphasis="strong")]


def _common_scale(model: OperatingModel, outcomes: Sequence[Outcome], key: str) -> Layer:
    """A band with no width draws nothing, but gives every option the same axis."""
    top = max(np.nan_to_num(outcome[key]["upper"]).max() for outcome in outcomes)
    return band([model.first_year] * 2, [top] * 2, [top] * 2)


def fans(figure_id: str, context: Context, model: OperatingModel, outcomes: Sequence[Outcome]) -> list[Figure]:
    """Biomass and catch, with a row of panels for each option."""
    units = model.units
    labels = {"biomass": f"{units.biomass_name} ({units.biomass})", "catch": f"Catch ({units.catch})"}
    marks = {key: [_common_scale(model, outcomes, key)] for key in labels}
    marks["biomass"] += level(model.estimated.b_lim, "B_lim")
    caption = (
        f"{units.biomass_name} and catch under each option: the median and "
        f"{percent(context.settings.interval_level)} of the replicates."
    )
    figures = []
    for page, first in enumerate(range(0, len(outcomes), _MOST_FANS), 1):
        panels = []
        for outcome in outcomes[first : first + _MOST_FANS]:
            for key, label in labels.items():
                layers = fan(model.years, outcome[key]) + marks[key]
                panels.append(Panel(title=outcome["name"], x_label="Year", x_years=True, y_label=label, layers=layers))
        numbered = figure_id if page == 1 else f"{figure_id}_{page}"
        figures.append(Figure(id=numbered, caption=caption, panels=panels, columns=2))
    return figures


def risk_figure(figure_id: str, context: Context, model: OperatingModel, outcomes: Sequence[Outcome]) -> list[Figure]:
    """A list that is empty where there is no limit to be at risk of."""
    accepted = {"p_below_b_lim": context.settings.b_risk, "p_above_f_lim": context.settings.f_risk}
    panels = []
    for key, label in RISKS.items():
        if outcomes[0][key] is None:
            continue
        layers = [line(model.years, percents(outcome[key]), outcome["name"]) for outcome in outcomes]
        layers += level(100 * accepted[key], emphasis="faint")
        panels.append(Panel(x_label="Year", x_years=True, y_label=f"{label} (%)", layers=layers))
    caption = "The risk of being past a limit in each year. The level line is the risk that the framework accepts."
    return [Figure(id=figure_id, caption=caption, panels=panels)] if panels else []
