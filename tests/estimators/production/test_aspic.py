import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from lrpexpert.estimators import BiomassIndex, CannotEstimate, bootstrap_production, fit_production
from lrpexpert.estimators.production.aspic import make_problem
from tests.support import REFERENCE, columns, needs_reference

RATES = np.interp(range(30), [0, 12, 16, 20, 29], [0.05, 0.5, 0.45, 0.0, 0.2])


def integrated(first=1.0, r=0.5, k=200):
    """Starting biomass, mean biomass and catch, from the differential equation itself."""
    start, mean = [first * k], []
    for f in RATES:
        year = solve_ivp(
            lambda _, y, f=f: [(r - f) * y[0] - r * y[0] ** 2 / k, y[0]], (0, 1), [start[-1], 0], rtol=1e-11, atol=1e-11
        )
        start.append(year.y[0, -1])
        mean.append(year.y[1, -1])
    return np.array(start), np.array(mean), RATES * mean


@pytest.mark.parametrize(("first", "setting"), [(1, 1), (0.6, 0.6), (0.6, None)])
def test_exact_data_give_back_the_truth_for_each_timing(first, setting):
    start, mean, catch = integrated(first)
    indices = [BiomassIndex(0.1 * start[:-1], "start"), BiomassIndex(0.2 * mean), BiomassIndex(3 * start[1:], "end", 2)]
    fit = fit_production(catch, indices, setting)
    assert (fit.best.fmsy, fit.best.k, fit.best.initial_depletion) == approx((0.25, 200, first), rel=1e-5)
    assert (*fit.q, *fit.f) == approx((0.1, 0.2, 3, *RATES), abs=1e-4)
    assert fit.best.converged and not fit.best.at_bound


def test_catches_after_the_last_survey_must_be_possible():
    _, mean, catch = integrated()
    index = np.append(mean * np.random.default_rng(0).lognormal(0, 0.2, 30), [np.nan] * 4)
    fit = fit_production(np.append(catch, [70] * 4), [BiomassIndex(index)])
    assert np.isfinite(fit.biomass).all() and np.isfinite(bootstrap_production(fit, 50).biomass).all()
    assert fit.f[-4:] * fit.mean_biomass[-4:] == approx([70] * 4, rel=1e-5)


def test_the_derivatives_match_finite_differences():
    start, mean, catch = integrated(0.8)
    problem = make_problem(catch, [BiomassIndex(mean), BiomassIndex(start[1:], "end", 3)], None)
    point, rows = np.log([[0.55, 210 / catch.max(), 0.8]]), np.arange(3)
    up, down = (problem.residuals(point + h * np.eye(3), rows)[0] for h in (1e-6, -1e-6))
    assert problem.residuals(point, rows[:1])[1][0] == approx((up - down) / 2e-6, abs=1e-5)


def test_a_weight_of_two_is_the_index_given_twice():
    _, mean, catch = integrated()
    one, other = mean * np.random.default_rng(0).lognormal(0, 0.2, (2, 30))
    weighted = fit_production(catch, [BiomassIndex(one, weight=2), BiomassIndex(other)])
    repeated = fit_production(catch, [BiomassIndex(one), BiomassIndex(one), BiomassIndex(other)])
    assert (weighted.best.fmsy, weighted.r_squared) == approx((repeated.best.fmsy, repeated.r_squared), rel=1e-5)


def test_the_bootstrap_spreads_as_much_as_fits_to_fresh_data():
    _, mean, catch = integrated()
    rng = np.random.default_rng(1)
    fits = [fit_production(catch, [BiomassIndex(mean * rng.lognormal(0, 0.2, 30))]) for _ in range(25)]
    drawn = np.mean([bootstrap_production(fit, 100).fmsy.std() for fit in fits[:6]])
    assert drawn == approx(np.std([fit.best.fmsy for fit in fits]), rel=0.35)


@pytest.mark.parametrize(
    ("catch", "index", "reason"),
    [
        ([1, np.nan] * 5, range(1, 11), "every year"),
        ([1] * 10, range(10), "positive"),
        ([1] * 10, [2] * 10, "never change"),
    ],
)
def test_unusable_data_are_refused_with_the_reason(catch, index, reason):
    with pytest.raises(CannotEstimate, match=reason):
        fit_production(catch, [BiomassIndex(index)])


@needs_reference
def test_greenland_halibut_matches_aspic_with_its_second_optimum():
    data = columns(REFERENCE / "data" / "greenland_halibut.csv")
    indices = [
        BiomassIndex(data["can_2J3K_campelen"], "end"),
        BiomassIndex(data["can_3LNO_campelen"]),
        BiomassIndex(data["eu_3M"]),
    ]
    fit = fit_production(data["landings_kt"], indices)
    (rival,) = fit.rivals
    assert (fit.best.msy, fit.best.k, fit.best.sse) == approx((32.70, 273.0, 3.72), rel=1e-3)
    assert (rival.msy, rival.k, rival.sse) == approx((51.72, 130.7, 4.12), rel=3e-3)
    assert fit.biomass[-1] / fit.best.bmsy == approx(0.60, abs=0.01)
