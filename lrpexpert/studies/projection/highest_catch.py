"""The highest constant catch that keeps the risk of B below B_lim within a level."""

import math
from dataclasses import dataclass

import numpy as np

from lrpexpert.common.errors import NeedsMore
from lrpexpert.common.text import chance, percent, rounded, show, year_ranges
from lrpexpert.estimators.frameworks import share_below
from lrpexpert.simulation.control import ControlRule
from lrpexpert.simulation.projection import Paths
from lrpexpert.studies.projection.projector import Projector

_LEAST_SHARE = 1e-6  # of what the stock could give, below which a catch counts as none


@dataclass(frozen=True)
class HighestCatch:
    catch: float | None  # None where even no fishing is too much
    sentence: str
    is_at_the_edge: bool = False  # whether the range of the data sets it, and not the risk


def highest_catch(projector: Projector, accepted: float) -> HighestCatch:
    """In every year that the catch can affect. It is rounded down to the three figures that are printed."""
    model = projector.model
    first = projector.first_affected_year
    if model.true.b_lim is None:
        cause = "No catch can be held to a risk, since there is no B_lim in the measure of the model."
        raise NeedsMore(cause, "'lrpexpert run' says what would give one; or add one under 'adopted'.")
    if first >= len(model.years):
        raise NeedsMore("The projection ends before any option can affect the stock.", "Project more years.")

    def risk(paths: Paths) -> float:
        return float(share_below(paths.biomass[first:], model.true.b_lim).max())

    def is_safe(catch: float) -> bool:
        paths = projector.paths(ControlRule(catch=catch))
        return risk(paths) <= accepted and not projector.is_beyond_the_data(paths)

    goal = f"the risk of B below B_lim within {percent(accepted)} in {year_ranges(model.years[first:])}"
    unfished = projector.paths(ControlRule(catch=0.0))
    if risk(unfished) > accepted:
        # An index grows no faster below the lowest F in its data.
        least = "with no fishing" if model.observed is None else "at the lowest F observed"
        return HighestCatch(None, f"No catch keeps {goal}: {least} it reaches {chance(risk(unfished))}.")
    if projector.is_beyond_the_data(unfished):
        return HighestCatch(None, "No catch can be held to a risk, since the index is below the range of the data.")
    hardest = projector.paths(ControlRule(f=model.highest_f)).catch[projector.first_option_year]
    ceiling = _rounded_down(float(np.median(hardest)))
    if is_safe(ceiling):
        most = show(ceiling, model.units.catch)
        return HighestCatch(ceiling, f"Even {most}, about the most that the fleet could take, keeps {goal}.")
    safe = ceiling * _LEAST_SHARE
    if not is_safe(safe):
        return HighestCatch(0.0, f"Only a catch of zero keeps {goal}.")
    safe = _rounded_down(safe)
    unsafe = ceiling
    while _next_up(safe) < unsafe:
        middle = max(_rounded_down(math.sqrt(safe * unsafe)), _next_up(safe))
        if is_safe(middle):
            safe = middle
        else:
            unsafe = middle
    highest = show(safe, model.units.catch)
    if risk(projector.paths(ControlRule(catch=unsafe))) <= accepted:
        beyond = "A higher one cannot be judged, since it takes F or the index beyond the range of the data."
        return HighestCatch(safe, f"A constant catch of {highest} keeps {goal}. {beyond}", True)
    return HighestCatch(safe, f"The highest constant catch that keeps {goal} is {highest}.{_untested(projector, safe)}")


def _untested(projector: Projector, catch: float) -> str:
    """An index may also leave the data by being fished less than they show. Its later risks are then a guess."""
    stop = projector.where_it_stops(projector.paths(ControlRule(catch=catch)))
    if stop is None or stop.years >= len(projector.model.years):
        return ""
    return f" The data cannot vouch for that from {projector.model.years[stop.years]} on, when {stop.why}."


def _last_figure(catch: float) -> float:
    """The size of a step in the third figure."""
    return float(10 ** (math.floor(math.log10(catch)) - 2))


def _rounded_down(catch: float) -> float:
    if catch <= 0:
        return 0.0
    return rounded(math.floor(catch / _last_figure(catch)) * _last_figure(catch))


def _next_up(catch: float) -> float:
    return rounded(catch + _last_figure(catch))
