"""The average over curves and autocorrelation, against plain matrix algebra."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from lrpexpert.estimators import Curve
from lrpexpert.estimators.recruitment.compensation import autocorrelated_tests, compensation_tests
from lrpexpert.estimators.recruitment.curves import FORMS
from lrpexpert.estimators.recruitment.model_average import Beliefs, average_curves, survival_quantile
from tests.estimators.simulated import HOCKEY_STICK, pairs

BELIEFS = Beliefs({"hockey_stick": 0.5, "ricker": 0.25, "beverton_holt": 0.25}, 0.15, 1.2, 0.45, 0.35)
_, SSB, RECRUITS = pairs(HOCKEY_STICK, n=24, sd=0.4, phi=0.4)
YEARS = np.delete(np.arange(1990, 2016), [5, 6])


def averaged(beliefs=BELIEFS, ssb=SSB, recruits=RECRUITS, years=YEARS):
    return average_curves(years, ssb, recruits, beliefs, 4000, np.random.default_rng(0))


def b50_of(found):
    return found.curves.each(lambda group: group.b50)


def test_it_matches_generalised_least_squares_on_a_plain_grid():
    b50s, mass, ones = SSB.max() * 0.15 * np.exp(1.2 * np.linspace(-4, 4, 161)), {}, np.ones(len(SSB))
    for model, to_b in (
        ("hockey_stick", lambda x: 2 * x),
        ("ricker", lambda x: 0.231961 / x),
        ("beverton_holt", lambda x: x),
    ):
        excess, mass[model] = np.log(RECRUITS / Curve(model, 1, to_b(b50s)[:, None]).recruits(SSB)), 0
        for rho in np.linspace(-0.35, 0.95, 14):
            inverse = np.linalg.inv(rho ** np.abs(YEARS[:, None] - YEARS))
            errors = excess - (excess @ inverse @ ones / (ones @ inverse @ ones))[:, None]
            rss = np.einsum("ij,jk,ik->i", errors, inverse, errors)
            likelihood = (np.linalg.det(inverse) / (ones @ inverse @ ones) / rss ** (len(SSB) - 1)) ** 0.5
            prior = stats.norm.pdf(rho, 0.45, 0.35) * stats.norm.pdf(np.linspace(-4, 4, 161)) * BELIEFS.forms[model]
            mass[model] = mass[model] + likelihood * prior
    found, total = averaged(), sum(mass.values())
    assert found.weights == approx({model: it.sum() / total.sum() for model, it in mass.items()}, abs=0.005)
    plain = np.interp([0.1, 0.5, 0.9], (np.cumsum(total) - total / 2) / total.sum(), b50s)
    assert np.quantile(b50_of(found), [0.1, 0.5, 0.9]) == approx(plain, rel=0.04)


def test_units_and_the_calendar_change_nothing():
    assert b50_of(averaged(ssb=SSB / 1000, recruits=RECRUITS * 7, years=YEARS + 30)) * 1000 == approx(
        b50_of(averaged())
    )


@pytest.mark.parametrize("model", FORMS)
def test_an_imposed_curve_is_the_only_one_and_holds_its_true_b50(model):
    c = {"logistic_hockey_stick": 0.1, "shepherd": 1.7, "deriso_schnute": -0.4}.get(model)
    truth = Curve(model, 1.5, 0.001 if model == "ricker" else 400.0, c)
    _, ssb, recruits = pairs(truth, n=120, sd=0.1)
    found = averaged(replace(BELIEFS, forms={model: 1.0}), ssb, recruits, np.arange(120))
    assert found.curves.shares() == {model: 1.0}
    assert np.median(b50_of(found)) == approx(float(truth.b50), rel=0.12)


def test_the_median_survival_is_that_of_simulated_year_classes():
    found, rng = averaged(replace(BELIEFS, forms={"ricker": 1.0})), np.random.default_rng(2)
    curve = found.curves.groups[0].take(7)
    survival = curve.recruits(SSB) / SSB * rng.lognormal(0, found.sd[7], (20_000, len(SSB)))
    assert survival_quantile(found, SSB, 0.5)[7] == approx(np.median(survival), rel=0.01)


def test_runs_of_years_fool_the_published_test_far_more_often_than_the_one_that_allows_for_them():
    rng, ssb, published, allowing = np.random.default_rng(4), np.geomspace(100, 10, 40), [], []
    for seed in range(80):
        errors = np.zeros(40)
        for year in range(40):
            errors[year] = 0.7 * errors[year - 1] + rng.normal(0, 0.3)
        published.append(compensation_tests(ssb, np.exp(errors), 99, seed).constant.p <= 0.05)
        allowing.append(autocorrelated_tests(np.arange(40), ssb, np.exp(errors), 99, seed, None).constant.p <= 0.05)
    assert np.mean(allowing) < 0.15 < 0.22 < np.mean(published)
