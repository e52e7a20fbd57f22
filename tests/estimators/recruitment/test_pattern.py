import math

import numpy as np
import pytest
from scipy import optimize, stats

from lrpexpert.estimators.recruitment import pattern

SSB = np.array([10.0, 20, 30, 40, 50, 60, 70, 80, 90, 100, 110])
RECRUITS = np.array([5.0, 40, 12, 70, 20, 60, 25, 200, 35, 30, 100])
YEARS = np.arange(40)


def test_the_ssbs_read_from_a_scatter_by_hand():
    assert pattern.lowest_ssb_with(SSB, RECRUITS, 50, 3) == 40  # 20, 40 and 60 gave at least the median, 35
    assert pattern.lowest_ssb_with(SSB, RECRUITS, 90) == 80  # of eleven, the 90th percentile is the second highest
    assert pattern.lowest_ssb_with(SSB, RECRUITS, 90, 3) == 95  # only two qualify
    assert pattern.ssb_for_large_classes(SSB, RECRUITS, 90) == pytest.approx(100 / 2)
    assert pattern.share_of_largest(RECRUITS, 90) == pytest.approx(200 / 597)


@pytest.mark.parametrize("sigma", [0.4, 1.3])
def test_the_share_of_large_year_classes_follows_the_lognormal_lorenz_curve(sigma):
    recruits = np.random.default_rng(1).lognormal(0, sigma, 100_000)
    assert pattern.share_of_largest(recruits, 90) == pytest.approx(stats.norm.cdf(sigma - 1.28155), abs=0.01)


def test_without_runs_the_test_of_falling_recruitment_is_pearsons():
    rng = np.random.default_rng(2)
    for slope in (-0.4, -0.1, 0.2):
        x = rng.normal(size=40) * 0.3 + (-1) ** YEARS
        y = slope * x + np.convolve(rng.normal(size=41), [0.7, 0.7], "valid")
        expected = stats.pearsonr(x, y, alternative="less").pvalue
        assert pattern.p_of_falling(YEARS, np.exp(x), np.exp(y)) == pytest.approx(expected, abs=0.005)


def test_runs_of_years_do_not_pass_for_falling_recruitment():
    series = np.random.default_rng(3).normal(size=(600, 2, 60))
    for year in range(1, 60):
        series[..., year] += 0.7 * series[..., year - 1]
    unrelated = series[..., 20:]
    ours = np.mean([pattern.p_of_falling(YEARS, np.exp(x), np.exp(y)) < 0.05 for x, y in unrelated])
    plain = np.mean([np.corrcoef(x, y)[0, 1] < -0.264 for x, y in unrelated])  # Pearson's 5% point for 40 pairs
    assert 0.02 < ours < 0.09 and plain > 0.12


def test_constant_recruitment_is_not_falling():
    assert pattern.p_of_falling(YEARS[:11], SSB, np.full(11, 7.0)) == 1


@pytest.mark.parametrize("bend", [5, 45, 500])
def test_the_slope_for_a_given_bend_is_that_of_least_squares(bend):
    def squares(log_slope):
        return sum((math.log(r / min(s, bend)) - log_slope) ** 2 for s, r in zip(SSB, RECRUITS, strict=True))

    best = math.exp(optimize.minimize_scalar(squares).x)
    assert pattern.slope_with_bend_at(SSB, RECRUITS, bend) == pytest.approx(best, rel=1e-6)
