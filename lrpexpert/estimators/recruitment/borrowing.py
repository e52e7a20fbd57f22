"""B50, Fmsy and Bmsy for a stock that need not have been fished down through B50, with a prior from other stocks.

It is the posterior of model_average.py under other priors. A curve's B50 over its unfished SSB, B0, depends only on
its slope at the origin times the unfished SSB per recruit. So a prior on B50/B0 is one on that slope, which can then
no longer be integrated out, and becomes a third axis of the grid.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import listing
from lrpexpert.estimators.age_based.msy import equilibrium, fmsy_many
from lrpexpert.estimators.age_based.yield_per_recruit import HIGHEST_F, Schedule
from lrpexpert.estimators.numerics import Array, fixed_stream, floats, positive
from lrpexpert.estimators.recruitment.curves import Curve, MixedCurves
from lrpexpert.estimators.recruitment.model_average import CORRELATIONS, pick_evenly, shapes_with_b50, weigh_shapes
from lrpexpert.estimators.recruitment.stock_recruit import checked_pairs

FORMS_WITH_A_PRIOR = ("hockey_stick", "beverton_holt", "ricker")
_COARSE_STEPS = 31  # of B50, to find where the posterior lies
_FINE_STEPS = 120  # across that range
_NEGLIGIBLE = 10  # in log probability, below the best step
# The log slopes that are tried, in standard errors from the best. They are sparse in the tails, which a prior may need.
_EVEN_NODES = np.linspace(-3.6, 3.6, 19)
_NODES = np.sinh(_EVEN_NODES)
_KNOTS = 40
_STEEPEST = 200  # a log slope beyond this would overflow, and is as good as vertical


@dataclass(frozen=True)
class B50Prior:
    """B50/B0 is lognormal. So is B0, vaguely: data with no plateau would leave a flat prior on it unbounded."""

    median: float = 0.1  # of B50/B0
    sd: float = 0.7  # of its logarithm
    b0_median: float = 1.5  # as a multiple of the highest SSB observed
    b0_sd: float = 1.5
    correlation: float = 0.45  # the mean of the errors' lag-one correlation
    correlation_sd: float = 0.35
    forms: Mapping[str, float] = field(default_factory=lambda: dict.fromkeys(FORMS_WITH_A_PRIOR, 1.0))  # weights


@dataclass(frozen=True)
class BorrowedCurves:
    """Draws from the posterior. Element i of each array belongs to curve i."""

    curves: MixedCurves
    b50: Array
    b0: Array  # the unfished SSB
    fmsy: Array  # infinite where yield never falls
    bmsy: Array  # the SSB at Fmsy
    correlation: Array
    weights: dict[str, float]  # the posterior probability of each form


@dataclass(frozen=True)
class _Data:
    years: Array
    ssb: Array
    log_recruits: Array
    unfished: float  # SSB per recruit


@dataclass(frozen=True)
class _Cells:
    """One form's part of the posterior. The arrays are B50s × slopes × correlations."""

    shapes: Curve
    log_a: Array
    log_mass: Array

    def log_mass_by_b50(self) -> Array:
        top = self.log_mass.max()
        if top == -np.inf:
            return np.full(len(self.log_mass), -np.inf)
        with np.errstate(divide="ignore"):
            return floats(top + np.log(np.exp(self.log_mass - top).sum(axis=(1, 2))))


def b50_with_prior(
    years: ArrayLike,
    ssb: ArrayLike,
    recruits: ArrayLike,
    schedule: Schedule,
    prior: B50Prior | None = None,
    draws: int = 1000,
) -> BorrowedCurves:
    """The posterior of the stock-recruit curve, with a prior on B50 over the unfished SSB.

    NAFO 2004, 6.10 looks to other stocks where a stock's own data fail, and NEFSC 2002, 2.1.2 takes priors from them.
    The posterior is over three forms of median curve, with lognormal errors whose autocorrelation and variance are
    unknown. The draws are evenly spaced through it, so the same data always give the same ones.

    The default prior is our own summary of 22 ICES stocks that show compensation, in which B50/B0 had a median of 0.09.
    They are bony fish of the north-east Atlantic, so it does not suit a skate, a shark or an invertebrate.

    Args:
        years: The year classes, in rising order. Gaps are allowed.
        ssb: The SSB that produced each.
        recruits: The recruits of each, at the first age of the schedule.
        schedule: The vectors at age, from `make_schedule`. Recruits × its weights must be in the unit of SSB. They
            should be those of the years that gave the recruits.
        prior: By default B50/B0 has a median of 0.1 and a log SD of 0.7.
        draws: The number of curves to draw.

    Example:
        >>> from lrpexpert.estimators import make_schedule
        >>> m, ones, kg = [0.2] * 4, [1] * 4, [0.2, 1, 2, 3]
        >>> life = make_schedule([1, 2, 3, 4], m, ones, [0, 0, 1, 1], kg, kg, fbar_ages=(2, 4), plus_group=True)
        >>> ssb, recruits = [300, 420, 380, 510, 460, 350, 600, 550], [110, 85, 120, 95, 105, 80, 115, 90]
        >>> posterior = b50_with_prior(range(2001, 2009), ssb, recruits, life)
        >>> round(float(np.median(posterior.b50)), -1), round(float(np.median(posterior.b0)), -2)
        (100.0, 1100.0)
    """
    prior = prior or B50Prior()
    _check(prior, draws)
    data = _checked_data(years, ssb, recruits, schedule)
    cells = _posterior(data, prior)
    support = floats([np.logaddexp.reduce(part.log_mass_by_b50()) for part in cells.values()])
    weights = np.exp(support - np.logaddexp.reduce(support))
    counts = np.diff(np.rint(np.cumsum(weights) * draws), prepend=0).astype(int)
    groups = []
    correlations = []
    for part, count in zip(cells.values(), counts, strict=True):
        if count:
            picked = pick_evenly(part.log_mass.ravel(), count, fixed_stream())
            shape, node, place = np.unravel_index(picked, part.log_mass.shape)
            groups.append(replace(part.shapes.take(shape), a=np.exp(part.log_a[shape, node, place])))
            correlations.append(CORRELATIONS[place])
    curves = MixedCurves(tuple(groups))
    fmsy, bmsy = curves.each(lambda group: _at_msy(schedule, group))
    return BorrowedCurves(
        curves=curves,
        b50=curves.each(lambda group: group.b50),
        b0=curves.each(lambda group: group.equilibrium_ssb(data.unfished)),
        fmsy=fmsy,
        bmsy=bmsy,
        correlation=np.concatenate(correlations),
        weights=dict(zip(cells, weights.tolist(), strict=True)),
    )


def _check(prior: B50Prior, draws: int) -> None:
    positive([prior.median, prior.b0_median], "median of the prior")
    positive([prior.sd, prior.b0_sd, prior.correlation_sd], "SD of the prior")
    positive(list(prior.forms.values()), "prior weight of a form")
    if not prior.forms or not set(prior.forms) <= set(FORMS_WITH_A_PRIOR):
        raise CannotEstimate(f"The prior on B50 is for these curves only: {listing(FORMS_WITH_A_PRIOR)}.")
    if prior.median >= 0.5:
        raise CannotEstimate("The prior median of B50/B0 must be below 0.5. Give a share, such as 0.1.")
    if draws < 1:
        raise CannotEstimate("There must be at least one draw.")


def _checked_data(years: ArrayLike, ssb: ArrayLike, recruits: ArrayLike, schedule: Schedule) -> _Data:
    spawners, young = checked_pairs(ssb, recruits)
    year_classes = floats(years)
    if year_classes.shape != spawners.shape or not np.all(np.diff(year_classes) >= 1):
        raise CannotEstimate("The year classes must be in rising order, with one for each pair.")
    return _Data(year_classes, spawners, np.log(young), float(schedule.ssb_per_recruit(0.0)))


def _posterior(data: _Data, prior: B50Prior) -> dict[str, _Cells]:
    """A coarse grid finds the range of B50 that matters, so that the fine one suits data of any precision."""
    coarse = np.linspace(-4.5, 4.5, _COARSE_STEPS)
    by_form = [_cells(model, coarse, data, prior).log_mass_by_b50() for model in prior.forms]
    log_mass = np.logaddexp.reduce(by_form)
    if not np.isfinite(log_mass).any():
        raise CannotEstimate("No curve that fits these year classes lets the unfished stock replace itself.")
    matter = coarse[log_mass > log_mass.max() - _NEGLIGIBLE]
    step = coarse[1] - coarse[0]
    fine = np.linspace(matter[0] - step, matter[-1] + step, _FINE_STEPS)
    return {model: _cells(model, fine, data, prior) for model in prior.forms}


def _cells(model: str, steps: Array, data: _Data, prior: B50Prior) -> _Cells:
    """`steps` are values of B50, in SDs of the prior that the two on B50/B0 and B0 imply."""
    log_typical_b0 = math.log(prior.b0_median * data.ssb.max())
    log_b50 = log_typical_b0 + math.log(prior.median) + math.hypot(prior.sd, prior.b0_sd) * steps
    shapes = shapes_with_b50(model, np.exp(log_b50))
    log_weight = np.full(len(steps), math.log(prior.forms[model]))
    correlation = (prior.correlation, prior.correlation_sd)
    grid = weigh_shapes(shapes, log_weight, data.years, data.ssb, data.log_recruits, correlation)
    # Given B50 and the correlation, the data alone leave the log slope with Student's distribution.
    freedom = len(data.ssb) - 1
    standard_error = np.sqrt(grid.rss / freedom / grid.weight_of_mean)
    log_a = grid.log_a[:, None] + standard_error[:, None] * _NODES[:, None]
    log_student = np.log(np.cosh(_EVEN_NODES)) - (freedom + 1) / 2 * np.log1p(_NODES**2 / freedom)
    log_compensation = log_a + math.log(data.unfished)
    possible = (log_compensation > 1e-6) & (log_compensation < _STEEPEST)
    log_share, log_density = _prior_on_the_slope(model, np.clip(log_compensation, 1e-6, _STEEPEST), prior)
    log_b0 = log_b50[:, None, None] - log_share
    log_density -= ((log_b0 - log_typical_b0) / prior.b0_sd) ** 2 / 2
    log_mass = grid.log_mass[:, None] + log_student[:, None] + log_density
    return _Cells(shapes, log_a, np.where(possible, log_mass, -np.inf))


def _prior_on_the_slope(model: str, log_compensation: Array, prior: B50Prior) -> tuple[Array, Array]:
    """Log B50/B0, and the log prior density of log k, where k is the slope times the unfished SSB per recruit."""
    unit_b50 = math.log(Curve(model, 1.0, 1.0).b50)
    reachable = 1.0  # the share of the prior that this form can take
    if model == "hockey_stick":  # B0 = k b
        log_share = unit_b50 - log_compensation
        log_stretch = floats(0.0)  # of the change in log B50/B0 with log k
        reachable = NormalDist(math.log(prior.median), prior.sd).cdf(unit_b50)
    elif model == "beverton_holt":  # B0 = (k - 1) b
        log_share = unit_b50 - np.log(np.expm1(log_compensation))
        log_stretch = log_compensation + log_share
    else:  # Ricker: B0 = log(k) / b
        log_share = unit_b50 - np.log(log_compensation)
        log_stretch = log_share - unit_b50
    distance = (log_share - math.log(prior.median)) / prior.sd
    return log_share, log_stretch - distance**2 / 2 - math.log(reachable)


def _at_msy(schedule: Schedule, curves: Curve) -> Array:
    """Fmsy and Bmsy of curves of one form. Where yield never falls, Bmsy is the SSB at the highest F that is tried.

    Fmsy and Bmsy/B50 depend on the slope alone, so they are found for some slopes and interpolated for the rest.
    """
    log_a = np.log(curves.a)
    knots = np.union1d(np.quantile(log_a, np.linspace(0, 1, _KNOTS)), np.linspace(log_a.min(), log_a.max(), _KNOTS))
    with_unit_b50 = replace(shapes_with_b50(curves.model, np.ones(len(knots))), a=np.exp(knots))
    fmsy_at_knots = np.minimum(fmsy_many(schedule, with_unit_b50), HIGHEST_F)
    bmsy_at_knots = equilibrium(schedule, with_unit_b50, fmsy_at_knots).ssb
    fmsy = np.interp(log_a, knots, fmsy_at_knots)
    bmsy = np.interp(log_a, knots, bmsy_at_knots) * curves.b50
    return floats([np.where(fmsy < HIGHEST_F, fmsy, np.inf), bmsy])
