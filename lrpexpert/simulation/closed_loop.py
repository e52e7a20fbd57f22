"""The cycle of NAFO 2004, 3.8.5: fish, observe, assess, re-estimate the limits, set the next catch.

A production stock is refitted to new surveys. An age-structured one is seen with one error for all ages, and no VPA, so
hidden catches do not bias it. A refit that fails keeps the last limits, and is counted. The rules are not consulted
again, and nobody steps in when a survey collapses.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np

from lrpexpert.estimators.numerics import Array
from lrpexpert.simulation.control import ControlRule, Points
from lrpexpert.simulation.populations import Population
from lrpexpert.simulation.projection import Paths, Progress, shortfall, silent


@dataclass(frozen=True)
class History:
    """What has happened so far, a year to an entry. `stocks` has one more: the stock after the last year."""

    stocks: list[Any]
    f: list[Array] = field(default_factory=list)
    reported: list[Array] = field(default_factory=list)

    def first(self, years: int) -> "History":
        return History(self.stocks[: years + 1], self.f[:years], self.reported[:years])


@dataclass(frozen=True)
class Assessment:
    stock: Population  # as it is believed to be when the data end
    points: Points
    failed: Array | None = None  # the replicates whose refit failed; None where nothing was refitted


class Assessor(Protocol):
    def assess(self, history: History) -> Assessment:
        """Is called with ever longer histories, and may remember its last result."""


@dataclass(frozen=True)
class Management:
    rule: ControlRule
    assess_every: int
    lag: int  # whole years between the last year of data and the first catch that it sets
    last_catch: float | None = None


@dataclass(frozen=True)
class Fishery:
    """How the removals depart from the catch that was set (O'Brien, Kell and Smith 2003, 3.2)."""

    implementation: Array  # years × replicates: reported catch over the catch set
    misreporting: float = 0.0  # unreported landings over reported landings
    discards: float = 0.0  # unrecorded dead discards over all landings


@dataclass(frozen=True)
class Loop:
    true: Paths  # its catch is all landings, reported or not
    catch_set: Array
    perceived_biomass: Array
    perceived_f: Array
    in_force: list[Points]  # the estimated reference points of each year
    refits: int
    failed_refits: int


def carry_forward(stock: Any, catches: Sequence[Array]) -> Any:
    """The stock that is expected after these catches."""
    for catch in catches:
        stock = stock.next_year(stock.f_for_catch(catch), 1.0)
    return stock


def closed_loop(
    stock: Population, shocks: Array, assessor: Assessor, plan: Management, fishery: Fishery, tell: Progress = silent
) -> Loop:
    """Between assessments, and across the lag, the last assessment is carried forward on the reported catches."""
    history = History([stock])
    true = []
    managed = []
    in_force = []
    failures = []
    catch_set: Any = plan.last_catch
    for year, shock in enumerate(shocks):
        if year % plan.assess_every == 0:
            seen = max(year - plan.lag, 0)
            assessment = assessor.assess(history.first(seen))
            believed = carry_forward(assessment.stock, history.reported[seen:])
            if assessment.failed is not None:
                failures.append(assessment.failed)
        _, catch_set = plan.rule.advise(believed, assessment.points, catch_set)
        sought = catch_set * fishery.implementation[year] * (1 + fishery.misreporting) * (1 + fishery.discards)
        f = stock.f_for_catch(sought)
        removed = stock.catch(f)
        landed = removed / (1 + fishery.discards)
        reported = landed / (1 + fishery.misreporting)
        believed_f = believed.f_for_catch(reported)
        true.append((stock.biomass(f), f, landed, shortfall(sought, removed)))
        managed.append((catch_set, believed.biomass(believed_f), believed_f))
        in_force.append(assessment.points)
        stock = stock.next_year(f, shock)
        believed = believed.next_year(believed_f, 1.0)
        history = History([*history.stocks, stock], [*history.f, f], [*history.reported, reported])
        tell(year + 1, len(shocks))
    paths = Paths(*np.stack(true, axis=1))
    catches_set, perceived_biomass, perceived_f = np.stack(managed, axis=1)
    refits = int(np.size(failures))
    return Loop(paths, catches_set, perceived_biomass, perceived_f, in_force, refits, int(np.sum(failures)))
