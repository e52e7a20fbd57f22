"""The assessment inside a closed loop, where the limits come from the state-space production model."""

from dataclasses import replace

import numpy as np

from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.production.kalman import Observations, Parameters, Reading, run_filter
from lrpexpert.estimators.production.state_space import StateSpaceFit
from lrpexpert.estimators.solvers.scoring import find_modes
from lrpexpert.simulation.closed_loop import History
from lrpexpert.simulation.production_assessor import RefittingAssessor

# Each refit starts from the last, so a few steps are enough. This tolerance is a fifth of a standard error.
_ITERATIONS = 15
_TOLERANCE = 0.02


class StateSpaceAssessor(RefittingAssessor[StateSpaceFit]):
    """Refits by the mode of the posterior."""

    def estimate(self, history: History) -> tuple[Array, Array, Array, Array]:
        base = self.fit.problem
        catches = np.array(history.reported) / base.scale
        logs = [survey.log_values(history) - base.centres[survey.series] for survey in self.surveys]

        def errors(parameters: Array, replicates: Array) -> tuple[Array, Array]:
            return replace(base, data=self._data(catches, logs, replicates)).errors(parameters)

        modes = find_modes(errors, base.prior, self.parameters, _ITERATIONS, _TOLERANCE)
        self.parameters[modes.converged] = modes.parameters[modes.converged]
        fitted = Parameters.of(self.parameters)
        latest = run_filter(self._data(catches, logs, np.arange(len(self.parameters))), fitted).on_1_january[-1]
        k = np.exp(fitted.k) * base.scale
        return np.exp(fitted.r), k, k * np.exp(np.where(modes.converged, latest.b, 0)), ~modes.converged

    def _data(self, catches: Array, logs: list[Array], replicates: Array) -> Observations:
        """The real observations, followed by the simulated ones of these replicates."""
        real = self.fit.problem.data
        old = len(self.fit.problem.data.catches)
        at_start = [*map(list, real.at_start), *([] for _ in catches)]
        over_year = [*real.over_year, *([] for _ in catches)]
        for survey, values in zip(self.surveys, logs, strict=True):
            readings = {"start": at_start[old:], "end": at_start[old + 1 :], "average": over_year[old:]}[survey.timing]
            design_variance = float(self.fit.problem.design_sd[survey.series] ** 2)
            for of_year, value in zip(readings, values[:, replicates], strict=False):
                of_year.append(Reading(survey.series, value, design_variance))
        together = np.vstack([np.repeat(real.catches, len(replicates), axis=1), catches[:, replicates]])
        return replace(real, catches=together, at_start=at_start, over_year=over_year)
