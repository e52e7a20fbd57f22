"""MCMC against quadrature, and its checks against chains whose faults are known."""

import numpy as np
import pytest
from pytest import approx

from lrpexpert.estimators import CannotEstimate, Curve, fit_curve, sample_posterior
from lrpexpert.estimators.recruitment.posterior import quantile_plot
from lrpexpert.estimators.solvers.mcmc import convergence
from tests.estimators.simulated import HOCKEY_STICK, pairs


def test_the_posterior_matches_quadrature_under_a_flat_prior_on_steepness():
    _, ssb, recruits = pairs(Curve("beverton_holt", 3.0, 300.0), n=25)
    steepness = np.linspace(0.2005, 0.9995, 4000)
    b = ssb.max() * (1 - steepness) / (5 * steepness - 1)  # NEFSC 2002, 2.1.2
    density = np.log(recruits * (b[:, None] + ssb) / ssb).var(axis=1) ** -((25 - 1) / 2)
    expected = np.interp([0.9, 0.5, 0.1], np.cumsum(density) / density.sum(), b)
    posterior = sample_posterior(fit_curve("beverton_holt", ssb, recruits))
    assert np.quantile(posterior.curves.b50, [0.1, 0.5, 0.9]) == approx(expected, rel=0.03)
    assert posterior.r_hat < 1.02


def test_short_chains_give_no_interval():
    with pytest.raises(CannotEstimate, match="did not converge: R-hat"):
        sample_posterior(fit_curve("hockey_stick", *pairs(HOCKEY_STICK)[1:]), steps=100)


def test_data_that_allow_a_straight_line_give_no_interval():
    fit = fit_curve("beverton_holt", *pairs(Curve("beverton_holt", 2.0, 6000.0), sd=0.5, seed=3)[1:])
    assert fit.interior
    with pytest.raises(CannotEstimate, match="improper"):
        sample_posterior(fit)


def test_the_effective_size_of_ar1_chains_has_its_closed_form():
    draws = np.random.default_rng(0).normal(size=(2000, 16))
    for step in range(1, 2000):
        draws[step] = 0.8 * draws[step - 1] + 0.6 * draws[step]
    r_hat, size = convergence(draws)
    assert r_hat < 1.02
    assert size == approx(draws.size * 0.2 / 1.8, rel=0.15)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda d: d + np.arange(4),
        lambda d: d * [1, 1, 8, 8],
        lambda d: d + np.linspace(0, 3, 500)[:, None],
        np.zeros_like,
    ],
    ids=["apart", "unequal spread", "drifting", "stuck"],
)
def test_faulty_chains_fail_a_check(spoil):
    r_hat, size = convergence(spoil(np.random.default_rng(0).normal(size=(500, 4))))
    assert r_hat > 1.05 or size < 20


def test_the_envelope_holds_normal_residuals_and_not_skewed_ones():
    rng = np.random.default_rng(0)

    def outside(residuals):
        plot = quantile_plot(residuals, draws=400)
        return np.mean((plot.observed < plot.lower) | (plot.observed > plot.upper))

    assert np.mean([outside(rng.normal(size=40)) for _ in range(100)]) == approx(0.05, abs=0.02)
    assert outside(rng.lognormal(size=40)) > 0.4
