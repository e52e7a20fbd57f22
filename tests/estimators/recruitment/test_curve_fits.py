"""The extra curves, autocorrelated errors and priors, against closed forms and plain implementations."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

from lrpexpert.estimators import (
    Assumptions,
    CannotEstimate,
    Curve,
    Prior,
    akaike_weights,
    b50_interval,
    bootstrap_curve,
    fit_curve,
)
from lrpexpert.estimators.recruitment.likelihood import colour, dominant_period, log_likelihood, whiten
from lrpexpert.estimators.recruitment.stock_recruit import fit_many
from tests.estimators.simulated import HOCKEY_STICK, pairs

EXTRA = [
    Curve("logistic_hockey_stick", 1.5, 400.0, 0.1),
    Curve("shepherd", 1.5, 500.0, 2.5),
    Curve("deriso_schnute", 2.0, 400.0, -0.4),
    Curve("deriso_schnute", 2.0, 900.0, 0.4),
]
RICKER = Curve("ricker", 2.0, 1 / 700)
SSB = np.array([1.0, 50, 400, 1300])
each_curve = pytest.mark.parametrize("curve", EXTRA, ids=lambda curve: f"{curve.model}{curve.c}")


@each_curve
def test_peak_b50_and_equilibrium_meet_their_definitions(curve):
    assert curve.max_recruits == approx(curve.recruits(np.linspace(0, 5000, 50001)).max(), rel=1e-6)
    assert curve.recruits(curve.b50) == approx(curve.max_recruits / 2)
    assert curve.recruits(curve.b50 * 1.01) > curve.recruits(curve.b50)
    assert curve.recruits(1e-4) == approx(curve.a * 1e-4, rel=1e-5)
    steady = curve.equilibrium_ssb([0.1, 1, 8])
    assert steady[0] == 0 and steady[1] > 0
    assert curve.recruits(steady[1:]) * [1, 8] == approx(steady[1:])


@pytest.mark.parametrize(
    ("general", "special"),
    [
        (Curve("shepherd", 2, 300, 1), Curve("beverton_holt", 2, 300)),
        (Curve("deriso_schnute", 2, 300, -1), Curve("beverton_holt", 2, 300)),
        (Curve("deriso_schnute", 2, 300, 0), Curve("ricker", 2, 1 / 300)),
        (Curve("logistic_hockey_stick", 2, 300, 1e-4), Curve("hockey_stick", 2, 300)),
    ],
)
def test_the_general_curves_hold_the_special_ones(general, special):
    assert general.recruits(SSB) == approx(special.recruits(SSB))
    assert general.b50 == approx(special.b50)
    assert general.equilibrium_ssb(3.0) == approx(special.equilibrium_ssb(3.0))


def test_the_logistic_hockey_stick_is_the_integral_of_its_published_slope():
    def slope(ssb):  # NAFO 2004, equation 3.3.2
        return 1.5 * (1 + math.exp(-1 / 0.3)) / (1 + math.exp((ssb - 400) / (0.3 * 400)))

    curve = Curve("logistic_hockey_stick", 1.5, 400, 0.3)
    assert curve.recruits(SSB) == approx([integrate.quad(slope, 0, ssb)[0] for ssb in SSB])


@each_curve
def test_a_fit_recovers_the_simulated_curve(curve):
    fit = fit_curve(curve.model, *pairs(curve, n=80, sd=0.005)[1:])
    assert fit.interior
    assert (fit.curve.a, fit.curve.b, fit.curve.c) == approx((curve.a, curve.b, curve.c), rel=0.03)


def test_a_curve_that_rises_without_limit_has_no_b50():
    fit = fit_curve("shepherd", *pairs(Curve("shepherd", 3.0, 100.0, 0.7), sd=0.005)[1:])
    assert fit.interior and fit.b50 is None


@pytest.mark.parametrize("model", ["logistic_hockey_stick", "shepherd", "deriso_schnute"])
@pytest.mark.parametrize("power", [0, 1])
def test_flat_or_proportional_recruitment_is_no_interior_optimum(model, power):
    ssb = np.linspace(100, 1000, 20)
    assert fit_curve(model, ssb, 3 * ssb**power).b50 is None


def test_the_ar1_likelihood_is_that_of_a_multivariate_normal_across_gaps():
    years, phi = np.array([1990, 1991, 1992, 1995, 1996, 1998, 1999]), -0.6
    errors = np.random.default_rng(0).normal(size=7)
    correlation = phi ** np.abs(years - years[:, None])
    variance = errors @ np.linalg.solve(correlation, errors) / 7
    carried = Assumptions(years).carry_over(phi)
    assert log_likelihood(errors, carried) == approx(
        stats.multivariate_normal(cov=variance * correlation).logpdf(errors)
    )
    assert colour(whiten(errors, carried), carried) == approx(errors)


def test_an_ar1_ricker_fit_is_generalised_least_squares():
    years, ssb, recruits = (np.delete(v, [5, 6, 20]) for v in pairs(RICKER, n=60, phi=0.7))
    x, y = np.column_stack([np.ones_like(ssb), -ssb]), np.log(recruits / ssb)

    def solved(phi):
        weight = np.linalg.inv(phi ** np.abs(years - years[:, None]))
        beta = np.linalg.solve(x.T @ weight @ x, x.T @ weight @ y)
        return len(y) * math.log((y - x @ beta) @ weight @ (y - x @ beta)) - np.linalg.slogdet(weight)[1], beta

    phi = optimize.minimize_scalar(lambda phi: solved(phi)[0], bounds=(-0.9, 0.95)).x
    fit = fit_curve("ricker", ssb, recruits, Assumptions(years))
    assert (fit.phi, math.log(fit.curve.a), fit.curve.b) == approx((phi, *solved(phi)[1]), rel=1e-3)
    assert fit.aicc == approx(-2 * fit.log_likelihood + 8 + 40 / (len(y) - 5))


def test_a_long_series_with_gaps_gives_back_its_autocorrelation():
    years, ssb, recruits = (v[np.arange(900) % 3 > 0] for v in pairs(RICKER, n=900, phi=0.7))
    assert fit_curve("ricker", ssb, recruits, Assumptions(years)).phi == approx(0.7, abs=0.06)


@pytest.mark.parametrize("model", ["hockey_stick", "ricker", "beverton_holt"])
def test_the_general_search_and_profile_agree_with_the_exact_ones(model):
    _, ssb, recruits = pairs(HOCKEY_STICK)
    exact = fit_curve(model, ssb, recruits)
    searched = fit_curve(model, ssb, recruits, Assumptions(priors=(Prior("log_slope", 0, 1e6, 1),)))
    assert searched.b50 == approx(exact.b50, rel=1e-3)
    assert b50_interval(searched) == approx(b50_interval(exact), rel=2e-3)


def test_the_shepherd_profile_ends_where_a_plain_profile_crosses_chi_squared():
    _, ssb, recruits = pairs(EXTRA[1], sd=0.2)
    fit = fit_curve("shepherd", ssb, recruits)
    for end in b50_interval(fit, 0.8):
        c = np.linspace(1.01, 6, 2000)[:, None]
        misfit = np.log(recruits / ssb * (1 + (ssb * Curve("shepherd", 1, 1, c).b50 / end) ** c))
        assert 40 * math.log(40 * misfit.var(axis=1).min() / fit.rss) == approx(stats.chi2.ppf(0.8, 1), rel=0.02)


def test_units_and_the_calendar_change_nothing():
    years, ssb, recruits = pairs(EXTRA[1], phi=0.5)
    first = fit_curve("shepherd", ssb, recruits, Assumptions(years))
    second = fit_curve("shepherd", ssb / 1e3, recruits * 1e6, Assumptions(years - 1969))
    assert (second.b50 * 1e3, second.phi) == approx((first.b50, first.phi), rel=1e-3)


def test_many_rows_are_fitted_as_each_would_be_alone():
    _, ssb, recruits = np.array([pairs(EXTRA[1], sd=0.1, seed=seed) for seed in range(12)]).transpose(1, 0, 2)
    curves, interior = fit_many("shepherd", ssb, np.log(recruits))
    assert interior.all()
    assert curves.b50[::5] == approx(
        [fit_curve("shepherd", *row).b50 for row in zip(ssb[::5], recruits[::5], strict=True)], rel=2e-3
    )


def test_steepness_and_unfished_recruitment_have_their_closed_forms():
    curve = Curve("beverton_holt", 2.0, 300.0)
    assert Prior("steepness", 0.8, 1, 5).value(curve) == approx(10 / 14)
    assert Prior("recruits", 1, 1, 5).value(curve) == approx(300 * 9 / 5)


@pytest.mark.parametrize(("on", "mean"), [("steepness", 0.6), ("log_slope", 1.0), ("recruits", 900.0)])
def test_a_prior_pulls_the_fit_as_far_as_its_precision_warrants(on, mean):
    _, ssb, recruits = pairs(HOCKEY_STICK)
    prior = Prior(on, mean, mean / 10, 5.0, 0.2)
    free = prior.value(fit_curve("beverton_holt", ssb, recruits).curve)
    loose, tight = (
        prior.value(fit_curve("beverton_holt", ssb, recruits, Assumptions(priors=(p,))).curve)
        for p in (prior, replace(prior, se=mean / 1e4))
    )
    assert min(free, mean) < loose < max(free, mean)
    assert tight == approx(mean, rel=1e-3)


def test_the_bootstrap_under_a_prior_has_the_spread_of_the_posterior():
    _, ssb, recruits = pairs(RICKER)
    fit = fit_curve("ricker", ssb, recruits, Assumptions(priors=(Prior("log_slope", math.log(2), 0.05, 1),)))
    x = np.column_stack([np.ones_like(ssb), ssb])
    precision = x.T @ x / (fit.rss / 38) + np.diag([1 / 0.05**2, 0])
    assert np.log(bootstrap_curve(fit, 600)[0].a).std() == approx(np.linalg.inv(precision)[0, 0] ** 0.5, rel=0.1)


def test_the_bootstrap_under_ar1_has_the_spread_of_generalised_least_squares():
    years, ssb, recruits = pairs(RICKER, n=100, phi=0.7)
    fit = fit_curve("ricker", ssb, recruits, Assumptions(years))
    x, covariance = np.column_stack([np.ones_like(ssb), ssb]), fit.phi ** np.abs(years - years[:, None])
    expected = np.sqrt(np.diag(np.linalg.inv(x.T @ np.linalg.solve(covariance * fit.innovations.var(), x))))
    drawn = bootstrap_curve(fit, 400)[0]
    assert (np.log(drawn.a).std(), drawn.b.std()) == approx(expected, rel=0.12)


def test_akaike_weights_use_half_the_difference():
    assert akaike_weights([1000, 1002]) == approx([math.e / (1 + math.e), 1 / (1 + math.e)])


def test_the_dominant_period_halves_the_spectrum():
    def spectrum(frequency):
        return 1 / (1 - 1.2 * math.cos(frequency) + 0.36)

    slower = integrate.quad(spectrum, 0, 2 * math.pi / dominant_period(0.6))[0]
    assert slower == approx(integrate.quad(spectrum, 0, math.pi)[0] / 2)


@pytest.mark.parametrize(
    ("model", "assumptions", "reason"),
    [
        ("shepherd", Assumptions(), "at least 6 pairs"),
        ("ricker", Assumptions([5, 4, 3, 2, 1]), "ascending order"),
        ("ricker", Assumptions(priors=(Prior("steepness", 0.8, 0, 1),)), "standard error"),
        ("ricker", Assumptions(priors=(Prior("log_slope", 1e3, 1e-300, 1),)), "can meet these priors"),
        ("cushing", Assumptions(), "There is no curve"),
    ],
)
def test_refusals_say_why(model, assumptions, reason):
    with pytest.raises(CannotEstimate, match=reason):
        fit_curve(model, [1, 2, 3, 4, 5], [2, 3, 4, 4, 3], assumptions)
