"""The assessment inside a closed loop on a production stock: new surveys, and a refit of every replicate."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np

from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.production.aspic import Problem, ProductionFit, on_bound
from lrpexpert.estimators.production.state_space import StateSpaceFit
from lrpexpert.simulation.closed_loop import Assessment, History, carry_forward
from lrpexpert.simulation.control import Points
from lrpexpert.simulation.populations import ProductionStock

# Multiples of the last K to start from, and the iterations allowed. Most refits need only a few steps from the
# last estimate. But that may be a stock too small to have given the new catches, so the rest try larger ones too.
_ATTEMPTS = (((1.0,), 12), ((1.0, 1.5, 4.0), 60))


@dataclass(frozen=True)
class Survey:
    """An index that carries on into the simulated years."""

    series: int  # its place among the fitted indices
    timing: str
    log_errors: Array  # years × replicates: log q plus the observation error

    def log_values(self, history: History) -> Array:
        """What it has shown in each simulated year so far."""
        if self.timing == "average":
            biomass = [stock.mean_biomass(f) for stock, f in zip(history.stocks, history.f, strict=False)]
        elif self.timing == "end":
            biomass = [stock.start for stock in history.stocks[1:]]
        else:
            biomass = [stock.start for stock in history.stocks[:-1]]
        return np.asarray(np.log(biomass) + self.log_errors[: len(history.f)])


Fit = TypeVar("Fit", ProductionFit, StateSpaceFit)


class RefittingAssessor(ABC, Generic[Fit]):
    """Refits the real data with the simulated years added. A replicate whose refit fails keeps its last fit."""

    def __init__(
        self, fit: Fit, surveys: Sequence[Survey], points: Callable[[ProductionStock], Points], top: float
    ) -> None:
        self.fit: Fit = fit
        self.surveys = surveys
        self.points = points
        everyone = np.ones(surveys[0].log_errors.shape[1])
        self.parameters: Array = np.outer(everyone, fit.parameters)
        self.stock: ProductionStock = ProductionStock(
            2 * fit.best.fmsy * everyone, fit.best.k * everyone, fit.biomass[-1] * everyone, top
        )
        self.years_seen = 0

    def assess(self, history: History) -> Assessment:
        if len(history.f) == self.years_seen:
            return Assessment(self.stock, self.points(self.stock))
        carried = carry_forward(self.stock, history.reported[self.years_seen :])
        r, k, latest, failed = self.estimate(history)
        start = np.where(failed, carried.start, latest)
        self.stock = replace(self.stock, r=r, k=k, start=start)
        self.years_seen = len(history.f)
        return Assessment(self.stock, self.points(self.stock), failed)

    @abstractmethod
    def estimate(self, history: History) -> tuple[Array, Array, Array, Array]:
        """For each replicate: r, K, the latest biomass, and whether its refit failed."""


class ProductionAssessor(RefittingAssessor[ProductionFit]):
    """Refits by least squares."""

    def estimate(self, history: History) -> tuple[Array, Array, Array, Array]:
        problem = self.problem(history)
        failed = self._refit(problem)
        r = np.exp(self.parameters[:, 0])
        k = np.exp(self.parameters[:, 1]) * problem.scale
        return r, k, problem.path(self.parameters).start[-1] * k, failed

    def _refit(self, problem: Problem) -> Array:
        """Which replicates have no converged fit inside the bounds of r and K."""
        failed = np.ones(len(self.parameters), dtype=bool)
        for factors, iterations in _ATTEMPTS:
            replicates = np.flatnonzero(failed)
            if not replicates.size:
                break
            rows = np.tile(replicates, len(factors))
            start = self.parameters[rows]
            start[:, 1] += np.log(factors).repeat(len(replicates))
            batch = replace(problem, catches=problem.catches[:, rows], log_indices=problem.log_indices[rows])
            solved = batch.solve(start, iterations)
            sse = np.where(solved.converged, solved.sse, np.inf).reshape(-1, len(replicates))
            best = sse.argmin(axis=0) * len(replicates) + np.arange(len(replicates))
            good = solved.converged[best] & ~on_bound(solved.parameters[best])[:, :2].any(axis=1)
            self.parameters[replicates[good]] = solved.parameters[best[good]]
            failed[replicates[good]] = False
        return failed

    def problem(self, history: History) -> Problem:
        """The fitting problem with one column of catches, and one row of log indices, for each replicate."""
        base = self.fit.problem
        replicates = len(self.parameters)
        old = len(base.catches)
        new = len(history.f)
        offsets = {"start": 0, "end": 1, "average": old + new + 1}
        # The mean biomasses follow the starting biomasses, of which there are now more.
        position = [np.where(base.position > old, base.position + new, base.position)]
        series = [base.series]
        weight = [base.root_weight]
        logs = [np.repeat(base.log_indices, replicates, axis=0)]
        for survey in self.surveys:
            logs.append(survey.log_values(history).T)
            position.append(offsets[survey.timing] + old + np.arange(new))
            series.append(np.full(new, survey.series))
            weight.append(np.full(new, _root_weight_of_a_new_year(base, survey.series)))
        order = np.argsort(np.concatenate(series), kind="stable")
        root_weight = np.concatenate(weight)[order]
        return replace(
            base,
            catches=np.vstack([np.repeat(base.catches, replicates, axis=1), np.array(history.reported) / base.scale]),
            log_indices=np.hstack(logs)[:, order],
            series=np.concatenate(series)[order],
            position=np.concatenate(position)[order],
            root_weight=root_weight,
            # The weight of the index as a whole cancels from the mean that gives its q.
            year_weight=None if base.year_weight is None else root_weight**2,
        )


def _root_weight_of_a_new_year(problem: Problem, series: int) -> float:
    """A simulated survey has the mean variance of the real ones."""
    past = problem.root_weight[problem.series == series]
    if problem.year_weight is None:
        return float(past[0])
    return float(np.mean(past**-2) ** -0.5)
