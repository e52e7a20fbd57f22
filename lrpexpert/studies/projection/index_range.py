"""An index projection stops where it leaves the range of the data: its line has no meaning outside them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lrpexpert.common.text import show
from lrpexpert.studies.operating.model import OperatingModel
from lrpexpert.studies.operating.outcomes import Outcome

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Stop:
    years: int  # that are shown
    why: str
    is_too_hard: bool = False  # whether it leaves the data by fishing more than they show, and not less


def where_it_stops(model: OperatingModel, outcome: Outcome, settled: int) -> Stop | None:
    """By the medians. The F of the `settled` years is no option's, so it stops nothing.

    The first year of a fall below the data, or of an F above them, is still shown: stopping must not hide a risk.
    """
    if model.observed is None:
        return None
    lowest, highest = model.observed.biomass
    lowest_f, highest_f = model.observed.f
    units = model.units
    for place in range(settled, len(model.years)):
        index = outcome["biomass"]["median"][place]
        f = outcome["f"]["median"][place]
        if f < lowest_f * (1 - _ROUNDING):
            return Stop(place, f"its relative F is below any observed ({show(lowest_f, units.f)})")
        if index > highest:
            return Stop(place, f"the index passes its highest value ({show(highest, units.biomass)})")
        if f > highest_f * (1 + _ROUNDING):
            return Stop(place + 1, f"its relative F is above any observed ({show(highest_f, units.f)})", True)
        if index < lowest:
            return Stop(place + 1, f"the index falls below its lowest value ({show(lowest, units.biomass)})", True)
    return None


def cut(outcome: Any, years: int) -> Any:
    """With every yearly figure blank after so many years."""
    if isinstance(outcome, dict):
        return {key: cut(value, years) for key, value in outcome.items()}
    if isinstance(outcome, np.ndarray):
        return np.where(np.arange(len(outcome)) < years, outcome, np.nan)
    return outcome


def sentence(model: OperatingModel, name: str, stop: Stop, settled: int) -> str:
    if stop.years <= settled:
        return f"'{name}' cannot be projected, because {stop.why}."
    return f"'{name}' stops after {model.years[stop.years - 1]}, because {stop.why}."
