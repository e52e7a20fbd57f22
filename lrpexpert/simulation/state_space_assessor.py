"""The assessment inside a closed loop, where the limits come from the state-space production model."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.production.kalman import Observations, Parameters, Reading, run_filter
from lrpexpert.estimators.production.state_space import StateSpaceFit
from lrpexpert.estimators.solvers.scoring import find_modes
from lrpexpert.simulation.closed_loop import Assessment, History, carry_forward
from lrpexpert.simulation.control import Points
from lrpexpert.simulation.populations import ProductionStock
from lrpexpert.simulation.production_assessor import Survey

# Each refit starts from the last, so a few steps are enough. This tolerance is a fifth of a standard error.
_ITERATIONS, _TOLERANCE = 15, 0.02


class StateSpaceAssessor:
    """Refits the real data with the simulated years added. A replicate whose refit fails keeps its last fit."""

    def __init__(
        self, fit: StateSpaceFit, surveys: Sequence[Survey], points: Callable[[ProductionStock], Points], top: float
    ) -> None:
        self.base, self.surveys, self.points = fit.problem, surveys, points
        everyone = np.ones(surveys[0].log_errors.shape[1])
        self.parameters = np.outer(everyone, fit.parameters)
        self.stock = ProductionStock(
            2 * fit.best.fmsy * everyone, fit.best.k * everyone, fit.biomass[-1] * everyone, top
        )
        self.years_seen = 0

    def assess(self, history: History) -> Assessment:
        if len(history.f) == self.years_seen:
            return Assessment(self.stock, self.points(self.stock))
        carried = carry_forward(self.stock, history.reported[self.years_seen :])
        catches = np.array(history.reported) / self.base.scale
        logs = [survey.log_values(history) - self.base.centres[survey.series] for survey in self.surveys]

        def errors(parameters: Array, replicates: Array) -> tuple[Array, Array]:
            return replace(self.base, data=self._data(catches, logs, replicates)).errors(parameters)

        found = find_modes(errors, self.base.prior, self.parameters, _ITERATIONS, _TOLERANCE)
        self.parameters[found.converged] = found.parameters[found.converged]
        fitted = Parameters.of(self.parameters)
        latest = run_filter(self._data(catches, logs, np.arange(len(self.parameters))), fitted).on_1_january[-1]
        k = np.exp(fitted.k) * self.base.scale
        start = np.where(found.converged, k * np.exp(np.where(found.converged, latest.b, 0)), carried.start)
        self.stock, self.years_seen = replace(self.stock, r=np.exp(fitted.r), k=k, start=start), len(history.f)
        return Assessment(self.stock, self.points(self.stock), ~found.converged)

    def _data(self, catches: Array, logs: list[Array], replicates: Array) -> Observations:
        """The real observations, followed by the simulated ones of these replicates."""
        real, old = self.base.data, len(self.base.data.catches)
        at_start = [*map(list, real.at_start), *([] for _ in catches)]
        over_year = [*real.over_year, *([] for _ in catches)]
        for survey, values in zip(self.surveys, logs, strict=True):
            readings = {"start": at_start[old:], "end": at_start[old + 1 :], "average": over_year[old:]}[survey.timing]
            for of_year, value in zip(readings, values[:, replicates], strict=False):
                of_year.append(Reading(survey.series, value))
        together = np.vstack([np.repeat(real.catches, len(replicates), axis=1), catches[:, replicates]])
        return replace(real, catches=together, at_start=at_start, over_year=over_year)
