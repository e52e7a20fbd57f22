import math
from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx

from lrpexpert.estimators import CannotEstimate, area_occupied, bootstrap_replacement, fit_replacement
from lrpexpert.estimators.diagnostics import lowess, normal_ellipse, runs_p, two_way_contrast
from lrpexpert.estimators.frameworks import buffer, leaf
from lrpexpert.estimators.numerics import percentile_interval
from lrpexpert.estimators.survey.replacement import relative_f, replacement_ratio
from tests.support import REFERENCE, columns, needs_reference

NAN = math.nan


def on_a_line(n=30):
    """Data for which log ratio = 0.4 - 0.5 log relative F exactly, with the trailing window."""
    index = np.exp(np.random.default_rng(0).normal(0, 0.3, n))
    catch = np.full(n, NAN)
    for t in range(5, n):
        catch[t] = index[t - 2 : t + 1].mean() * math.exp((0.4 - math.log(index[t] / index[t - 5 : t].mean())) / 0.5)
    return catch, index


def test_windows_go_by_calendar_year_and_use_two_years_at_the_ends():
    index = [2, 4, 6, 8, NAN, 10, 20, 30]
    assert relative_f([12] * 8, index) == approx([4, 3, 2, NAN, NAN, NAN, 0.6, 0.48], nan_ok=True)
    assert relative_f([12] * 8, index, "trailing") == approx([NAN, NAN, 3, 2, NAN, NAN, NAN, 0.6], nan_ok=True)
    assert replacement_ratio(index, 2) == approx([NAN, NAN, 2, 1.6, NAN, NAN, NAN, 2], nan_ok=True)


def test_the_robust_line_ignores_a_wild_year_that_moves_least_squares():
    catch, index = on_a_line()
    assert fit_replacement(catch, index, "trailing").ols.relative_f() == approx(math.exp(0.8))
    catch[20] *= 20
    fit = fit_replacement(catch, index, "trailing")
    assert fit.robust.relative_f() == approx(math.exp(0.8), rel=1e-6)
    assert fit.robust.slope == approx(-0.5) and fit.ols.slope > -0.3
    assert np.median(bootstrap_replacement(fit)) == approx(math.exp(0.8), rel=1e-4)


def test_unrelated_series_pass_the_randomization_test_about_one_time_in_twenty():
    rng = np.random.default_rng(2)
    fits = [fit_replacement(*rng.lognormal(0, 0.5, (2, 30)), draws=99, seed=k) for k in range(200)]
    assert np.mean([fit.correlation for fit in fits]) < -0.15  # the spurious correlation that the test allows for
    assert 0.01 <= np.mean([fit.p < 0.05 for fit in fits]) < 0.1


def test_a_survey_every_other_year_is_refused():
    with pytest.raises(CannotEstimate, match="unbroken run"):
        fit_replacement([1] * 30, [1, NAN] * 15)


@needs_reference
def test_windowpane_matches_the_published_aim_run():
    data = columns(REFERENCE / "data" / "windowpane_south.csv")
    fit = fit_replacement(data["catch_t"] / 1000, data["fall_kg_per_tow"], "trailing")
    assert fit.relative_f == approx(data["published_rel_f"], abs=0.006, nan_ok=True)
    assert fit.ratio == approx(data["published_replacement_ratio"], abs=0.0006, nan_ok=True)
    assert (fit.ols.relative_f(), fit.robust.relative_f()) == approx((1.47, 1.543), abs=0.002)


def test_area_is_each_stratum_times_its_share_of_sets_with_a_catch():
    found = area_occupied([1, 1, 1, 1, 2, 3, 3], list("aaabaab"), [30, 30, 30, 70, 30, 30, 70], [0, 0, 9, 1, 5, 0, 0])
    assert (*found.occupied, *found.coverage) == approx((80, 30, 0, 1, 0.3, 1))


def test_repast_matches_nafo_2004_4_2_2():
    assert buffer(0.226, 0.4, 0.2, 0.21) == approx(0.159, abs=5e-4)
    assert buffer(1.48, 0.4, 0.2, 0.21) == approx(1.04, abs=5e-3)
    assert buffer(0.226, 0.4, 0.2) == approx(0.226 / (1 + 0.4 * NormalDist().inv_cdf(0.8)))


@pytest.mark.parametrize("risk", [0.2, 0.9])
@pytest.mark.parametrize("distribution", ["normal", "lognormal"])
def test_aiming_at_the_buffer_runs_the_stated_risk(distribution, risk):
    rng = np.random.default_rng(0)

    def around(centre, cv):
        noise = rng.normal(size=400_000)
        return centre * (1 + cv * noise if distribution == "normal" else np.exp(math.sqrt(math.log(1 + cv**2)) * noise))

    assert np.mean(around(buffer(5, 0.3, risk, 0.2, distribution), 0.3) > around(5, 0.2)) == approx(risk, abs=0.003)


def test_the_leaf():
    assert np.array(leaf([5, 10, 15, 20, 30], 10, 20)) == approx(
        np.array([[0, 0, 0.25, 1, 1], [0, 0, 0.5, 1, 1], [0, 0, 0.75, 1, 1]])
    )


def test_percentile_intervals_skip_failures_and_stay_open():
    assert percentile_interval([*range(1, 102), NAN], 0.8) == (11, 91)
    assert percentile_interval([0] * 20 + [5] * 60 + [np.inf] * 20, 0.8) == (None, None)


def test_diagnostics():
    # Ten of each sign in two runs: the mean is 11 runs and the variance 200 × 180 / (400 × 19).
    assert runs_p(np.repeat([1.0, -1.0], 10)) == approx(NormalDist(11, math.sqrt(36000 / 7600)).cdf(2.5))
    assert (two_way_contrast(np.array([9, 5, 2.0])), two_way_contrast(np.array([9, 3, 6.0]))) == (1, 2)
    x = np.arange(20.0)
    assert lowess(x, 3 * x + 1) == approx(3 * x + 1)
    cloud = np.random.default_rng(0).normal(size=(2, 100_000))
    assert np.mean(np.hypot(*cloud) < np.hypot(*normal_ellipse(*cloud)).mean()) == approx(0.6827, abs=0.005)
