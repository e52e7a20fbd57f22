"""An index projection stops where it leaves the range of the data: its line has no meaning outside them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lrpexpert.common.text import show
from lrpexpert.studies.operating.model import OperatingModel
from lrpexpert.studies.operating.outcomes import Outcome, calendar


@dataclass(frozen=True)
class Stop:
    years: int  # that are shown
    why: str


def where_it_stops(model: OperatingModel, result: Outcome, settled: int) -> Stop | None:
    """By the medians. The F of the `settled` years is no option's, so it stops nothing.

    The first year of a fall below the data, or of an F above them, is still shown: stopping must not hide a risk.
    """
    if model.observed is None:
        return None
    (lowest, highest), (lowest_f, highest_f) = model.observed.biomass, model.observed.f
    units = model.units
    for at, (index, f) in enumerate(zip(result["biomass"]["median"], result["f"]["median"], strict=True)):
        if at < settled:
            continue
        if f < lowest_f * (1 - 1e-9):
            return Stop(at, f"its relative F is below any observed ({show(lowest_f, units.f)})")
        if index > highest:
            return Stop(at, f"the index passes its highest value ({show(highest, units.biomass)})")
        if f > highest_f * (1 + 1e-9):
            return Stop(at + 1, f"its relative F is above any observed ({show(highest_f, units.f)})")
        if index < lowest:
            return Stop(at + 1, f"the index falls below its lowest value ({show(lowest, units.biomass)})")
    return None


def cut(result: Any, years: int) -> Any:
    """With every yearly figure blank after so many years."""
    if isinstance(result, dict):
        return {key: cut(value, years) for key, value in result.items()}
    if isinstance(result, np.ndarray):
        return np.where(np.arange(len(result)) < years, result, np.nan)
    return result


def sentence(model: OperatingModel, name: str, stop: Stop, settled: int) -> str:
    if stop.years <= settled:
        return f"'{name}' cannot be projected, because {stop.why}."
    return f"'{name}' stops after {calendar(model)[stop.years - 1]}, because {stop.why}."
