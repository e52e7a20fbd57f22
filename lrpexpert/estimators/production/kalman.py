"""The likelihood and the hidden states of a state-space Schaefer model, by an extended Kalman filter.

The states are log B/K on 1 January and log F, as in Pedersen and Berg 2017. Within a year the stock follows the
Schaefer model at constant F. Between years, biomass takes a lognormal shock with a mean of one, and log F takes a
step of a random walk. Catch is F times mean biomass, and each index is proportional to biomass, both with lognormal
error. Modelling F, in place of subtracting the catch, lets a catch that falls at a steady F count as news of biomass.

A fishery that is developing is no random walk: its F rises year after year, in steps far larger than later ones. Taken
for one, its rising catches would be read as a small stock that grew fast. So in those years F is left nearly free.

Every function works on many sets of parameters at once. They are the last axis of each array, and are called rows.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.production.schaefer import fish_one_year, rough_f

_HIGHEST_F = 3.0  # no year is expanded about a higher F
_UNKNOWN_F = 25.0  # the variance of log F before the first catch
_DEVELOPING_STEP = 1.0  # added to the variance of each step in log F while the fishery develops


class Reading(NamedTuple):
    """One value of one index."""

    series: int
    log_value: Any  # a number, or one for each row
    design_variance: float = 0.0  # the survey's own for that year, to which the index's estimated variance is added


@dataclass(frozen=True)
class Observations:
    catches: Array  # years × (1 or rows). A zero means that F was zero
    at_start: list[list[Reading]]  # of biomass on each 1 January, and after the last year
    over_year: list[list[Reading]]  # of each year's mean biomass
    catch_sd: float
    least_unseen_sd: float = 0.0  # after the last survey nothing tests the model, so the process SD is at least this
    developing_years: int = 0  # at the start

    def process_variances(self, log_sd: Array) -> list[Array]:
        """For the shock at the end of each year."""
        seen = [year for year, readings in enumerate(self.over_year) if readings or self.at_start[year]]
        last = len(self.over_year) if self.at_start[-1] else seen[-1]
        variance = np.exp(2 * log_sd)
        unseen = np.maximum(variance, self.least_unseen_sd**2)
        return [variance if year <= last else unseen for year in range(len(self.over_year))]

    def step_variances(self, log_sd: Array) -> list[Array]:
        """For the step in log F at the end of each year."""
        variance = np.exp(2 * log_sd)
        later_years = len(self.over_year) - self.developing_years
        return [variance + _DEVELOPING_STEP] * self.developing_years + [variance] * later_years


class Parameters(NamedTuple):
    """Logarithms. K is in the unit of the catches."""

    r: Array
    k: Array
    initial_depletion: Array
    process_sd: Array
    f_step_sd: Array
    index_at_k: Array  # indices × rows: q times K
    index_sd: Array  # indices × rows

    @classmethod
    def of(cls, rows: Array) -> "Parameters":
        """From rows × parameters, in the order above."""
        columns = np.ascontiguousarray(rows.T)
        index_at_k, index_sd = np.split(columns[5:], 2)
        return cls(columns[0], columns[1], columns[2], columns[3], columns[4], index_at_k, index_sd)


class Belief(NamedTuple):
    """A normal distribution of the two states: b is log B/K, and f is log F."""

    b: Array
    f: Array
    var_b: Array
    cov: Array
    var_f: Array

    def given(self, surprise: Array, by_b: Any, by_f: Any, noise: Any) -> tuple["Belief", Array]:
        """After seeing by_b × b + by_f × f + noise exceed its expectation by `surprise`; and the variance of that."""
        with_b = self.var_b * by_b + self.cov * by_f
        with_f = self.cov * by_b + self.var_f * by_f
        variance = with_b * by_b + with_f * by_f + noise
        gain_b = with_b / variance
        gain_f = with_f / variance
        updated = Belief(
            self.b + gain_b * surprise,
            self.f + gain_f * surprise,
            self.var_b - gain_b * with_b,
            self.cov - gain_b * with_f,
            self.var_f - gain_f * with_f,
        )
        return updated, variance


class Line(NamedTuple):
    """A log biomass as a straight function of the two states."""

    intercept: Array
    by_b: Array
    by_f: Array

    def at(self, b: Array, f: Array) -> Any:
        return self.intercept + self.by_b * b + self.by_f * f


class FilteredYear(NamedTuple):
    belief: Belief  # from all that was seen up to the end of the year
    mean: Line  # the year's log mean B/K
    end: Line  # the expected log B/K of the next 1 January


@dataclass(frozen=True)
class Filtered:
    surprises: Array  # observations × rows: each log value less its prediction from those before it
    variances: Array  # of those predictions
    series: Array  # the index of each observation; -1 for a catch
    year: Array  # its year, counted from zero. A survey on 1 January belongs to the year before, which it ends
    years: list[FilteredYear]
    on_1_january: list[Belief]  # of each year, and after the last, from all that was seen until then


def _expand(b: Array, r: Array, catch: Array, process_variance: Array) -> tuple[Line, Line]:
    """A year's log mean and log end biomass, as lines through this biomass and about the F that takes the catch."""
    start = np.exp(b)
    f = np.minimum(rough_f(start, r, catch), _HIGHEST_F)
    year = fish_one_year(start, r, f)
    log_f = np.log(np.maximum(f, 1e-300))
    mean_by_b = year.by_log_start / year.mean
    mean_by_f = -f * year.by_f / year.mean
    end_by_b = 1 - r * year.by_log_start
    end_by_f = f * (r * year.by_f - 1)
    mean = np.log(year.mean) - mean_by_b * b - mean_by_f * log_f
    end = np.log(year.end) - process_variance / 2 - end_by_b * b - end_by_f * log_f
    return Line(mean, mean_by_b, mean_by_f), Line(end, end_by_b, end_by_f)


def _next_year(now: Belief, end: Line, process_variance: Array, step_variance: Array) -> Belief:
    with_b = now.var_b * end.by_b + now.cov * end.by_f
    with_f = now.cov * end.by_b + now.var_f * end.by_f
    var_b = with_b * end.by_b + with_f * end.by_f + process_variance
    return Belief(end.at(now.b, now.f), now.f, var_b, with_f, now.var_f + step_variance)


def run_filter(data: Observations, logs: Parameters) -> Filtered:
    """Go through the years, predicting each observation from those before it. An impossible row gives NaN."""
    r = np.exp(logs.r)
    share_of_k = data.catches / np.exp(logs.k)
    process_variances = data.process_variances(logs.process_sd)
    step_variances = data.step_variances(logs.f_step_sd)
    index_variance = np.exp(2 * logs.index_sd)
    zeros = np.zeros_like(r)
    fished = data.catches > 0
    any_fished: Any = fished.any(axis=1)
    all_fished: Any = fished.all(axis=1)
    log_catch = np.log(np.where(fished, data.catches, 1)) - logs.k
    biomass_itself = Line(zeros, zeros + 1, zeros)
    seen: list[tuple[Array, Array, int, int]] = []

    def read(belief: Belief, readings: list[Reading], biomass: Line, year: int) -> Belief:
        for series, log_value, design_variance in readings:
            surprise = log_value - logs.index_at_k[series] - biomass.at(belief.b, belief.f)
            noise = index_variance[series]
            if design_variance:
                noise = noise + design_variance
            belief, variance = belief.given(surprise, biomass.by_b, biomass.by_f, noise)
            seen.append((surprise, variance, series, year))
        return belief

    belief = Belief(logs.initial_depletion, zeros - 3, zeros, zeros, zeros + _UNKNOWN_F)
    years = []
    starts = []
    with np.errstate(all="ignore"):
        for year, (catch, process_variance) in enumerate(zip(share_of_k, process_variances, strict=True)):
            belief = read(belief, data.at_start[year], biomass_itself, year - 1)
            starts.append(belief)
            mean, end = _expand(belief.b, r, catch, process_variance)
            if any_fished[year]:
                surprise = log_catch[year] - belief.f - mean.at(belief.b, belief.f)
                by_b = mean.by_b
                by_f = 1 + mean.by_f
                if not all_fished[year]:  # nothing is learnt in a row with no catch
                    surprise, by_b, by_f = (part * fished[year] for part in (surprise, by_b, by_f))
                belief, variance = belief.given(surprise, by_b, by_f, data.catch_sd**2)
                seen.append((surprise, variance, -1, year))
            belief = read(belief, data.over_year[year], mean, year)
            years.append(FilteredYear(belief, mean, end))
            belief = _next_year(belief, end, process_variance, step_variances[year])
        starts.append(read(belief, data.at_start[-1], biomass_itself, len(years) - 1))
    surprises, variances, series, when = map(np.array, zip(*seen, strict=True))
    return Filtered(surprises, variances, series, when, years, starts)


class Paths(NamedTuple):
    """Years × rows. Biomass is a share of K."""

    start: Array  # one longer than the catches
    mean: Array
    f: Array


def smooth(data: Observations, logs: Parameters, rng: np.random.Generator | None = None) -> Paths:
    """The states in the light of all the data, working back from the last year.

    With a generator, each row gets one random path from their distribution. Without, it gets the median path.
    """
    filtered = run_filter(data, logs)
    process_variances = data.process_variances(logs.process_sd)
    step_variances = data.step_variances(logs.f_step_sd)
    b, f = _draw(filtered.on_1_january[-1], rng)
    starts = [b]
    means = []
    rates = []
    for year in reversed(range(len(filtered.years))):
        belief, mean, end = filtered.years[year]
        # The year after is two more observations of this one.
        belief, _ = belief.given(b - end.at(belief.b, belief.f), end.by_b, end.by_f, process_variances[year])
        belief, _ = belief.given(f - belief.f, 0, 1, step_variances[year])
        b, f = _draw(belief, rng)
        starts.append(b)
        means.append(mean.at(b, f))
        rates.append(f)
    return Paths(np.exp(starts[::-1]), np.exp(means[::-1]), np.exp(rates[::-1]) * (data.catches > 0))


def _draw(belief: Belief, rng: np.random.Generator | None) -> tuple[Array, Array]:
    if rng is None:
        return belief.b, belief.f
    first, second = rng.standard_normal((2, len(belief.b)))
    sd_f = np.sqrt(np.maximum(belief.var_f, 1e-20))
    shared = belief.cov / sd_f
    own = np.sqrt(np.maximum(belief.var_b - shared**2, 0))
    return belief.b + shared * first + own * second, belief.f + sd_f * first
