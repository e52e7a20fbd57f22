"""The search for stock-recruit fits that have no quick solution: a third parameter, autocorrelation or a prior.

The parameters are the level (mean log fitted recruitment), the log of the curve's scale (b, or 1 / b for Ricker)
over the highest SSB, then c and phi where they are estimated. So no result depends on the units, and the level
is nearly independent of the rest.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from lrpexpert.common.errors import CannotEstimate
from lrpexpert.estimators.numerics import Array, Bounds, floats
from lrpexpert.estimators.recruitment.curves import FORMS, Curve, Form
from lrpexpert.estimators.recruitment.likelihood import Assumptions, log_likelihood
from lrpexpert.estimators.solvers.simplex import Objective, minimise

# A scale is sought from the lowest SSB divided by this to the highest SSB times this.
# Beyond them the curve cannot be told from a constant or from a proportional line.
SEARCH_FACTOR = 1e4
_HIGHEST_PHI = 0.98
_NEGLIGIBLE = 1e-3  # of a parameter's distance from its bound, or of a bend in log recruitment over the data
_ROWS_FOR_MANY_STARTS = 10

Rows = Array | slice
_ALL = slice(None)


@dataclass(frozen=True)
class Surface:
    """The objective of one model for each row of `log_recruits`. `ssb` is one row for all, or one for each."""

    model: str
    ssb: Array
    log_recruits: Array
    assumptions: Assumptions

    @property
    def form(self) -> Form:
        return FORMS[self.model]

    @property
    def autocorrelated(self) -> bool:
        return self.assumptions.ar1_years is not None

    @cached_property
    def bounds(self) -> tuple[Array, Array]:
        """The lower and the upper bounds, each rows × parameters."""
        lowest = np.log(self.ssb.min(axis=-1) / self.ssb.max(axis=-1))
        far = math.log(SEARCH_FACTOR)
        ranges: list[tuple[Any, Any]] = [(-np.inf, np.inf)]  # of the level
        if self.form.change_point:
            ranges.append((lowest, 0))
        elif self.model == "ricker":
            ranges.append((-math.log(500), far))
        else:
            ranges.append((lowest - far, far))
        if self.form.c_range:
            ranges.append(self.form.c_range)
        if self.autocorrelated:
            ranges.append((-_HIGHEST_PHI, _HIGHEST_PHI))
        count = len(self.log_recruits)
        lower = np.column_stack([np.full(count, low) for low, _ in ranges])
        upper = np.column_stack([np.full(count, high) for _, high in ranges])
        return lower, upper

    @property
    def _sign(self) -> int:
        return -1 if self.model == "ricker" else 1

    def _spawners(self, rows: Rows) -> Array:
        return self.ssb if self.ssb.ndim == 1 else self.ssb[rows]

    def phi(self, parameters: Array) -> Array:
        return parameters[:, -1] if self.autocorrelated else np.zeros(len(parameters))

    def _fitted(self, parameters: Array, rows: Rows) -> tuple[Curve, Array]:
        """The curves, and their log recruitment at each SSB."""
        ssb = self._spawners(rows)
        b = (np.exp(parameters[:, 1]) * ssb.max(axis=-1)) ** self._sign
        c = parameters[:, 2] if self.form.c_range else None
        if self.model == "logistic_hockey_stick":
            c = np.full(len(b), self.assumptions.smoothness)
        shape = np.log(self.form.shape(ssb, b[:, None], None if c is None else c[:, None]))
        log_a = parameters[:, 0] - shape.mean(axis=1)
        return Curve(self.model, np.exp(log_a), b, c), shape + log_a[:, None]

    def curves(self, parameters: Array) -> Curve:
        return self._fitted(parameters, _ALL)[0]

    def parameters(self, curve: Curve, phi: float) -> Array:
        """The inverse of `curves`, for one curve."""
        level = np.log(curve.recruits(self.ssb)).mean()
        scale = np.log(curve.b**self._sign / self.ssb.max())
        parameters = [level, scale]
        if self.form.c_range:
            parameters.append(curve.c)
        if self.autocorrelated:
            parameters.append(phi)
        return floats(parameters)

    def objective(self, parameters: Array, rows: Array) -> Array:
        """Minus the log of the likelihood times the priors. Beyond a bound it slopes back, to guide a search."""
        inside = np.clip(parameters, self.bounds[0][rows], self.bounds[1][rows])
        with np.errstate(all="ignore"):  # a search tries absurd curves, which get an infinite value
            curves, fitted = self._fitted(inside, rows)
            value = -log_likelihood(self.log_recruits[rows] - fitted, self.assumptions.carry_over(self.phi(inside)))
            for prior in self.assumptions.priors:
                mean = prior.mean[rows] if np.ndim(prior.mean) else prior.mean
                value += ((prior.value(curves) - mean) / prior.se) ** 2 / 2
        return floats(np.where(np.isnan(value), np.inf, value) + ((parameters - inside) ** 2).sum(axis=1))

    def interior(self, parameters: Array) -> Array:
        """Off every bound, and bending over the data. On log axes a flat, proportional or power curve is straight."""
        _, fitted = self._fitted(parameters, _ALL)
        x = np.log(self.ssb) - np.log(self.ssb).mean(axis=-1, keepdims=True)
        y = fitted - fitted.mean(axis=-1, keepdims=True)
        slope = (x * y).sum(axis=-1) / (x * x).sum(axis=-1)
        bend = np.ptp(y - x * slope[:, None], axis=1)
        room = np.minimum(parameters - self.bounds[0], self.bounds[1] - parameters).min(axis=1)
        return np.asarray(np.minimum(bend, room) > _NEGLIGIBLE)

    def starts(self, scales: Array) -> Array:
        """For each row and each of its scales (rows × scales), the best start on a coarse grid of c and phi."""
        rows = np.repeat(np.arange(len(scales)), scales.shape[1])
        level = self.log_recruits.mean(axis=1)[rows]
        axes = []
        if self.form.c_range:
            low, high = self.form.c_range
            axes.append([(low + self.form.c_for_peak) / 2, *np.linspace(self.form.c_for_peak + 0.2, 0.7 * high, 3)])
        if self.autocorrelated:
            axes.append([0.0, 0.6])
        grid = np.array([np.column_stack([level, scales.ravel(), np.tile(x, (len(rows), 1))]) for x in product(*axes)])
        best = np.argmin([self.objective(points, rows) for points in grid], axis=0)
        return floats(grid[best, np.arange(len(rows))].reshape(*scales.shape, -1))


def _polish(objective: Objective, start: Array, tolerance: float) -> tuple[Array, Array, Array]:
    """A simplex can collapse before it arrives, so each search is begun again from where it ended."""
    step = np.full(start.shape[1], 0.1)
    return minimise(objective, minimise(objective, start, step, 100 * tolerance)[0], -step / 2, tolerance)


def best_parameters(surface: Surface) -> tuple[Array, Array]:
    """The best parameters of each row, and whether the search converged.

    A few rows are searched from every scale on a grid, since a change point has many local optima. The many rows
    of a bootstrap are each searched from the best point of that grid.
    """
    count = len(surface.log_recruits)
    observed = np.log(surface.ssb / surface.ssb.max(axis=-1, keepdims=True))
    scales = np.quantile(observed, np.linspace(0, 1, 32 if surface.form.change_point else 6), axis=-1).T
    if not surface.form.change_point:
        scales = np.concatenate([scales[..., :1] + np.array([-5, -2, -1]), scales, scales[..., -1:] + [1, 2, 5]], -1)
    starts = surface.starts(np.broadcast_to(scales, (count, scales.shape[-1])))
    few = count <= _ROWS_FOR_MANY_STARTS
    each = np.arange(count)
    if not few:
        values = [surface.objective(starts[:, at], each) for at in range(starts.shape[1])]
        starts = starts[each, np.argmin(values, axis=0)][:, None]
    owner = np.repeat(each, starts.shape[1])
    parameters, value, converged = _polish(
        lambda points, rows: surface.objective(points, owner[rows]), np.concatenate(starts), 1e-9 if few else 1e-6
    )
    best = each * starts.shape[1] + value.reshape(count, -1).argmin(axis=1)
    if few and not np.isfinite(value[best]).all():
        raise CannotEstimate(f"No {surface.form.title} curve can meet these priors. Check their units.")
    return np.clip(parameters[best], *surface.bounds), converged[best]


def b50_bounds(surface: Surface, best: Array, drop: float) -> Bounds:
    """The lowest and highest B50 at which the profile of the objective is within `drop` of its least."""
    first = np.zeros(1, dtype=int)
    most = float(surface.objective(best[None], first)[0]) + drop
    form = surface.form
    lower, upper = (bound[0] for bound in surface.bounds)
    # log B50 is the log scale plus an offset that depends on c alone, so it is tabulated once.
    c = form.c_for_peak + np.append(0, np.geomspace(1e-6, upper[2] - form.c_for_peak, 500)) if form.c_range else None
    offsets = np.log(floats(form.b50(1.0, surface.assumptions.smoothness if c is None else c)))

    def offset(points: Array) -> Array:
        return offsets if c is None else floats(np.interp(points[:, 2], c, offsets))

    def excess(log_b50: Array) -> Array:
        def objective(others: Array, rows: Array) -> Array:
            points = np.insert(others, 1, log_b50[rows % len(log_b50)], axis=1)
            short = np.maximum(form.c_for_peak - points[:, 2], 0) if form.c_range else np.zeros(len(rows))
            points[:, -1 - surface.autocorrelated] += short  # c stays where the curve has a peak
            points[:, 1] -= offset(points)
            return floats(surface.objective(points, np.zeros_like(rows)) + short**2)

        gridded = surface.starts(log_b50[None] - offsets.mean())[0]
        starts = np.delete(np.vstack([gridded, np.tile(best, (len(log_b50), 1))]), 1, axis=1)
        return floats(_polish(objective, starts, 1e-6)[1].reshape(2, -1).min(axis=0) - most)

    observed = np.log(surface.ssb / surface.ssb.max())
    scales = np.concatenate([np.linspace(lower[1], upper[1], 40), observed if form.change_point else [], best[1:2]])
    grid = np.unique(scales + offset(best[None]))
    inside = np.flatnonzero(excess(grid) <= 0)
    if not inside.size:
        return None, None

    def end(within: int, beyond: int) -> float | None:
        if not 0 <= beyond < len(grid):
            return None
        fine = np.linspace(grid[within], grid[beyond], 30)
        values = excess(fine)
        last = int(np.flatnonzero(values[:-1] <= 0).max(initial=0))
        return float(np.exp(np.interp(0, values[last : last + 2], fine[last : last + 2])) * surface.ssb.max())

    unbounded = form.c_range is not None and _least_without_peak(surface) <= most
    return end(inside[0], inside[0] - 1), None if unbounded else end(inside[-1], inside[-1] + 1)


def _least_without_peak(surface: Surface) -> float:
    """The best objective among the curves that rise without limit, whose B50 is infinite."""

    def objective(points: Array, rows: Array) -> Array:
        over = np.maximum(points[:, 2] - surface.form.c_for_peak, 0)
        without_peak = points.copy()
        without_peak[:, 2] -= over
        return floats(surface.objective(without_peak, np.zeros_like(rows)) + over**2)

    starts = surface.starts(np.linspace(-6, 3, 7)[None])[0]
    starts[:, 2] = surface.form.c_for_peak - 0.2
    return float(_polish(objective, starts, 1e-6)[1].min())
