import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import least_squares, minimize

from lrpexpert.estimators import CannotEstimate, Curve, b50_interval, compensation_tests, fit_curve
from lrpexpert.estimators.recruitment.influence import fit_halves, fit_quasi, leave_one_out, local_influence
from tests.support import REFERENCE, STOCKS, columns, needs_reference

COD = columns(STOCKS / "data" / "north_sea_cod.csv")
SSB, RECRUITS = COD["ssb_t"], COD["recruits_thousands"]
MODELS = ["hockey_stick", "ricker", "beverton_holt"]


def simulated(seed, n=30):
    rng = np.random.default_rng(seed)
    ssb = rng.uniform(5, 100, n)
    return ssb, 2 * np.minimum(ssb, 45) * rng.lognormal(0, 0.4, n)


def test_north_sea_cod_matches_table_4_1_1_of_obrien_2003():
    fit, tests = fit_curve("hockey_stick", SSB, RECRUITS), compensation_tests(SSB, RECRUITS)
    assert (fit.curve.b, fit.curve.max_recruits) == approx((159_349, 417_758), abs=1)
    assert (fit.curve.a, fit.rss, tests.constant.null_rss, tests.constant.f) == approx(
        (2.62, 9.52, 13.64, 15.13), abs=0.005
    )
    assert tests.constant.p < 0.003
    assert (tests.proportional.null_rss, tests.proportional.f) == approx((11.885, 8.69), abs=0.005)
    assert 2 * np.array(b50_interval(fit)) == approx([130_609, 182_972], rel=1e-4)


def test_north_sea_cod_matches_flr():
    ricker, beverton_holt = (fit_curve(model, SSB, RECRUITS) for model in MODELS[1:])
    assert (ricker.curve.a, ricker.curve.b) == approx((3.725711, 3.175268e-6), rel=1e-6)
    assert beverton_holt.b50 == approx(192_842, rel=1e-5)


@pytest.mark.parametrize("seed", range(15))
def test_no_change_point_on_a_fine_grid_beats_the_exact_one(seed):
    ssb, recruits = simulated(seed, 12)
    grid = [np.var(np.log(recruits / np.minimum(ssb, b))) * 12 for b in np.linspace(ssb.min(), ssb.max(), 2000)]
    assert min(grid) - 5e-3 < fit_curve("hockey_stick", ssb, recruits).rss <= min(grid) + 1e-10


@pytest.mark.parametrize("seed", range(4))
def test_beverton_holt_agrees_with_a_general_optimiser(seed):
    ssb, recruits = simulated(seed)
    plain = least_squares(
        lambda p: np.log(recruits * (1 + ssb / np.exp(p[1])) / ssb) - p[0], [1, 3], xtol=1e-13, ftol=1e-13
    )
    assert fit_curve("beverton_holt", ssb, recruits).curve.b == approx(math.exp(plain.x[1]), rel=1e-4)


@pytest.mark.parametrize("model", MODELS)
def test_b50_gives_half_of_the_highest_recruitment(model):
    curve = fit_curve(model, SSB, RECRUITS).curve
    highest = curve.recruits(np.geomspace(1, 1e13, 200_001)).max()
    assert curve.recruits(curve.b50) == approx(highest / 2, rel=1e-6)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("power", [1, 1.5])
def test_a_straight_or_convex_scatter_has_no_b50(model, power):
    ssb = np.linspace(10, 100, 20)
    assert fit_curve(model, ssb, ssb**power).b50 is None


@pytest.mark.parametrize("model", ["hockey_stick", "beverton_holt"])
def test_a_flat_scatter_has_no_b50(model):
    assert fit_curve(model, np.linspace(10, 100, 20), np.full(20, 7.0)).b50 is None


def test_the_tests_reject_a_true_null_about_one_time_in_twenty():
    rng, ssb = np.random.default_rng(0), np.linspace(10, 100, 30)
    flat = [compensation_tests(ssb, rng.lognormal(0, 0.5, 30), 199, k).constant.p < 0.05 for k in range(300)]
    line = [compensation_tests(ssb, ssb * rng.lognormal(0, 0.5, 30), 199, k).proportional.p < 0.05 for k in range(300)]
    assert 0.015 < np.mean(flat) < 0.09 and 0.015 < np.mean(line) < 0.09


def test_an_interval_that_the_data_do_not_bound_is_open():
    ssb = np.linspace(10, 100, 20)
    lower, upper = b50_interval(
        fit_curve("hockey_stick", ssb, np.minimum(ssb, 85) * np.exp(0.4 * (-1.0) ** np.arange(20)))
    )
    assert upper is None and 10 < lower < 42.5


@pytest.mark.parametrize(
    ("ssb", "recruits", "reason"),
    [
        ([1, 2, 3], [1, 2, 3], "at least 5"),
        ([5] * 6, range(1, 7), "same in every year"),
        (range(6), range(1, 7), "positive"),
    ],
)
def test_unusable_pairs_are_refused_with_the_reason(ssb, recruits, reason):
    with pytest.raises(CannotEstimate, match=reason):
        fit_curve("ricker", ssb, recruits)


@pytest.mark.parametrize("model", MODELS)
def test_the_lognormal_quasi_fit_is_the_default_fit(model):
    assert fit_quasi(model, SSB, RECRUITS, "lognormal").b50 == approx(fit_curve(model, SSB, RECRUITS).b50, rel=1e-5)


@pytest.mark.parametrize("errors", ["gamma", "poisson"])
@pytest.mark.parametrize("model", MODELS[1:])
def test_quasi_fits_maximise_the_gamma_and_poisson_likelihoods(model, errors):
    ssb, recruits = simulated(1)

    def cost(p):
        mean = Curve(model, *np.exp(p)).recruits(ssb)
        return (recruits / mean + np.log(mean) if errors == "gamma" else mean - recruits * np.log(mean)).sum()

    plain = minimize(
        cost, [1, -4 if model == "ricker" else 4], method="Nelder-Mead", options={"xatol": 1e-8, "fatol": 1e-10}
    )
    assert fit_quasi(model, ssb, recruits, errors).curve.b == approx(math.exp(plain.x[1]), rel=1e-4)


@pytest.mark.parametrize("errors", ["lognormal", "gamma", "poisson"])
@pytest.mark.parametrize("model", MODELS)
def test_local_influence_matches_finite_differences(model, errors):
    ssb, recruits = simulated(1, 14)
    up, down = (
        [fit_quasi(model, ssb, recruits, errors, 1 + h * case).b50 for case in np.eye(14)] for h in (0.005, -0.005)
    )
    slopes = local_influence(model, ssb, recruits, errors)
    assert slopes == approx(np.log(np.divide(up, down)) / 0.01, abs=2e-4)
    assert np.abs(slopes).max() > 0.01


@pytest.mark.parametrize("model", MODELS)
def test_leaving_one_out_matches_a_loop(model):
    loop = [fit_curve(model, np.delete(SSB, i), np.delete(RECRUITS, i)).b50 for i in range(len(SSB))]
    assert leave_one_out(model, SSB, RECRUITS) == approx(loop, rel=1e-5)


def test_the_test_of_halves_is_an_f_test():
    from scipy.stats import f

    apart = sum(fit_curve("ricker", SSB[part], RECRUITS[part]).rss for part in (slice(18), slice(18, None)))
    statistic = (fit_curve("ricker", SSB, RECRUITS).rss - apart) / 2 / (apart / 33)
    assert fit_halves("ricker", SSB, RECRUITS).p == approx(f.sf(statistic, 2, 33))


@needs_reference
def test_the_best_change_point_of_north_sea_plaice_is_its_lowest_ssb():
    plaice = columns(REFERENCE / "data" / "north_sea_plaice.csv")
    fit = fit_curve("hockey_stick", plaice["ssb"], plaice["rec"])
    assert (fit.curve.b, fit.rss, fit.interior) == (approx(203_391, abs=1), approx(13.750, abs=1e-3), False)
