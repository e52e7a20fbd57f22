"""The posterior with a prior on B50/B0, against plain matrix algebra on a grid of other coordinates."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from lrpexpert.estimators import B50Prior, CannotEstimate, age_msy, b50_with_prior, make_schedule, per_recruit

ONES, KG = [1] * 4, [0.2, 1, 2, 3]
LIFE = make_schedule([1, 2, 3, 4], [0.2] * 4, ONES, [0, 0, 1, 1], KG, KG, fbar_ages=(2, 4), plus_group=True)
UNFISHED = float(per_recruit(LIFE, 0.0).ssb_per_recruit)
YEARS = np.delete(np.arange(1990, 2012), [5, 6])


def year_classes(seed, lowest=100, sd=0.4):
    """From a hockey stick whose B50 is 125 and whose B0 is 1,042."""
    rng = np.random.default_rng(seed)
    ssb = rng.uniform(lowest, 900, len(YEARS))
    return ssb, 0.4 * np.minimum(ssb, 250) * rng.lognormal(0, sd, len(YEARS))


def plain_posterior(ssb, recruits, prior):
    """The mass on a grid of B50 and B50/B0, for each form."""
    b50 = np.geomspace(1, 20_000, 170)[:, None, None]
    share = prior.median * np.exp(prior.sd * np.linspace(-4.5, 4.5, 130))[None, :, None]
    b0 = b50 / share
    r0 = b0 / UNFISHED
    expected = {
        "hockey_stick": r0 * np.minimum(ssb / (2 * b50), 1),
        "beverton_holt": r0 * (b0 + b50) / b0 * ssb / (ssb + b50),
        "ricker": r0 * ssb / b0 * np.exp(np.maximum(0.231961 * (b0 - ssb) / b50, -600)),
    }
    mass = {}
    for model, curve in expected.items():
        on_share = stats.norm.pdf(np.log(share), np.log(prior.median), prior.sd)
        on_share = on_share * (share < 0.5) if model == "hockey_stick" else on_share
        weight = on_share / on_share.sum() * stats.norm.pdf(np.log(b0 / ssb.max()), np.log(1.5), 1.5)
        errors = np.log(recruits / curve)
        likelihood = 0
        for rho in np.linspace(-0.35, 0.95, 14):
            inverse = np.linalg.inv(rho ** np.abs(YEARS[:, None] - YEARS))
            rss = ((errors @ inverse) * errors).sum(axis=-1)
            likelihood += rss ** (-len(ssb) / 2) * np.linalg.det(inverse) ** 0.5 * stats.norm.pdf(rho, 0.45, 0.35)
        mass[model] = likelihood * weight[..., 0]
    return b50.ravel(), share.ravel(), mass


def quantiles(grid, mass):
    return np.interp([0.1, 0.5, 0.9], (np.cumsum(mass) - mass / 2) / mass.sum(), grid)


@pytest.mark.parametrize(("lowest", "prior"), [(60, B50Prior()), (400, B50Prior()), (150, B50Prior(0.2, 0.2))])
def test_it_matches_a_plain_grid(lowest, prior):
    ssb, recruits = year_classes(lowest, lowest)
    b50, share, mass = plain_posterior(ssb, recruits, prior)
    total = sum(mass.values())
    posterior = b50_with_prior(YEARS, ssb, recruits, LIFE, prior, draws=4000)
    assert posterior.weights == approx({model: part.sum() / total.sum() for model, part in mass.items()}, abs=0.02)
    assert np.quantile(posterior.b50, [0.1, 0.5, 0.9]) == approx(quantiles(b50, total.sum(axis=1)), rel=0.05)
    shares = posterior.b50 / posterior.b0
    assert np.quantile(shares, [0.1, 0.5, 0.9]) == approx(quantiles(share, total.sum(axis=0)), rel=0.05)


def test_precise_data_give_the_true_b50_whatever_the_prior():
    ssb, recruits = year_classes(1, lowest=30, sd=0.01)
    assert np.median(b50_with_prior(YEARS, ssb, recruits, LIFE, B50Prior(0.03)).b50) == approx(125, rel=0.02)


def test_each_draw_has_the_fmsy_and_bmsy_of_its_own_curve():
    posterior = b50_with_prior(YEARS, *year_classes(2), LIFE)
    for row in range(5, 1000, 83):
        (group,) = posterior.curves.take(np.array([row])).groups
        exact = age_msy(LIFE, group.take(0))
        assert (posterior.fmsy[row], posterior.bmsy[row]) == approx((exact.fmsy, exact.bmsy), rel=0.02)


@pytest.mark.parametrize("seed", range(3))
def test_other_units_and_other_years_change_nothing(seed):
    ssb, recruits = year_classes(seed)
    usual = b50_with_prior(YEARS, ssb, recruits, LIFE)
    other = b50_with_prior(YEARS + 30, ssb / 1000, recruits / 1000, LIFE)
    assert other.b50 == approx(usual.b50 / 1000) and other.fmsy == approx(usual.fmsy, rel=1e-5)


def test_bad_input_is_refused_with_its_cause():
    ssb, recruits = year_classes(0)
    with pytest.raises(CannotEstimate, match="rising order"):
        b50_with_prior(YEARS[::-1], ssb, recruits, LIFE)
    with pytest.raises(CannotEstimate, match="Give a share"):
        b50_with_prior(YEARS, ssb, recruits, LIFE, B50Prior(median=10))
    with pytest.raises(CannotEstimate, match="these curves only"):
        b50_with_prior(YEARS, ssb, recruits, LIFE, B50Prior(forms={"shepherd": 1}))
