"""Survey years weighted by their own error. All the data are simulated."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq, least_squares, minimize

from lrpexpert import consult, load_stock
from lrpexpert.estimators import BiomassIndex, CannotEstimate, bootstrap_production, fit_production, fit_state_space
from lrpexpert.estimators.production.bootstrap import bootstrap_indices
from lrpexpert.estimators.production.survey_error import extra_variance
from lrpexpert.simulation.closed_loop import History
from lrpexpert.simulation.populations import ProductionStock
from lrpexpert.simulation.production_assessor import ProductionAssessor, Survey
from lrpexpert.simulation.state_space_assessor import StateSpaceAssessor
from tests.estimators.production.test_aspic import integrated
from tests.support import write_stock

_, MEAN, CATCH = integrated()
NOISY = np.isin(np.arange(30), [3, 9, 15, 21, 28])
SDS = np.where(NOISY, 0.9, 0.1)


def survey(seed, sds=SDS):
    return MEAN * np.random.default_rng(seed).lognormal(0, np.hypot(sds, 0.1))


def plain_mean_biomass(r, k):
    """Each year's F by bisection, on the logistic curve."""
    biomass = k
    means = []
    for catch in CATCH:

        def mean(f, start=biomass):
            return k / r * np.log1p(r / k * start * np.expm1(r - f) / (r - f))

        f = brentq(lambda f, catch=catch: f * mean(f) - catch, 0, 5)
        means.append(mean(f))
        net = r - f
        biomass = net * biomass * np.exp(net) / (net + r / k * biomass * np.expm1(net))
    return np.array(means)


def test_the_fit_is_that_of_plain_weighted_least_squares():
    first = survey(1)
    second = survey(2, 0.1)
    second[:8] = np.nan
    fit = fit_production(CATCH, [BiomassIndex(first, log_sds=SDS), BiomassIndex(second, weight=2)])
    weights = 1 / (SDS**2 + fit.extra_sd[0] ** 2)
    weights /= weights.mean()

    def misfit(logs):
        r, k, first_q, second_q = np.exp(logs)
        mean = plain_mean_biomass(r, k)
        return np.append(np.log(first / first_q / mean) * weights**0.5, np.log(second / second_q / mean)[8:] * 2**0.5)

    plain = least_squares(misfit, np.log([0.51, 205, 1, 1]), x_scale=0.01)
    assert (2 * fit.best.fmsy, fit.best.k, *fit.q) == approx(np.exp(plain.x), rel=1e-4)
    assert np.isnan(fit.extra_sd[1])


def test_the_extra_variance_is_the_likeliest():
    residuals = np.random.default_rng(0).normal(3, np.hypot(SDS, 0.3))

    def misfit(parameters):
        variances = SDS**2 + parameters[1] ** 2
        return (np.log(variances) + (residuals - parameters[0]) ** 2 / variances).sum()

    assert extra_variance(residuals, SDS**2) ** 0.5 == approx(abs(minimize(misfit, [3, 0.3]).x[1]), rel=0.01)


def test_equal_errors_give_the_fit_and_draws_that_none_give():
    values = [survey(1), survey(2)]
    without = fit_production(CATCH, [BiomassIndex(row) for row in values])
    some_unknown = np.where(NOISY, np.nan, 0.2)
    equal = fit_production(
        CATCH, [BiomassIndex(values[0], log_sds=some_unknown), BiomassIndex(values[1], log_sds=[0.6] * 30)]
    )
    assert equal.best == without.best
    assert np.array_equal(bootstrap_production(equal, 20).fmsy, bootstrap_production(without, 20).fmsy)


def test_a_tiny_error_does_not_let_one_year_rule():
    sds = np.where(np.arange(30) == 12, 1e-6, 0.3)
    fit = fit_production(CATCH, [BiomassIndex(MEAN * np.where(sds < 0.3, 1.02, 1), log_sds=sds)])
    assert 1 < fit.problem.year_weight[12] / fit.problem.year_weight[0] <= 4


def test_flagged_years_give_a_better_least_squares_fit():
    errors = {True: [], False: []}
    for seed in range(12):
        for weighted, own in errors.items():
            fit = fit_production(CATCH, [BiomassIndex(survey(seed), log_sds=SDS if weighted else None)])
            own.append(np.log(fit.best.fmsy / 0.25))
    assert np.mean(np.square(errors[True])) < 0.5 * np.mean(np.square(errors[False]))


def test_the_bootstrap_gives_each_year_its_own_error():
    fit = fit_production(CATCH, [BiomassIndex(survey(1), log_sds=SDS)])
    drawn = bootstrap_indices(fit, 4000, 0)
    expected = np.hypot(0.9, fit.extra_sd[0]) / np.hypot(0.1, fit.extra_sd[0])
    assert drawn.std(axis=0)[NOISY].mean() / drawn.std(axis=0)[~NOISY].mean() == approx(expected, rel=0.03)
    assert drawn.mean(axis=0) == approx(np.log(fit.fitted[0]), abs=0.06)


def test_in_the_state_space_fit_a_year_of_huge_error_is_a_year_without_a_survey():
    values = survey(1, 0.1)
    wild = fit_state_space(
        CATCH, [BiomassIndex(np.where(NOISY, 5 * values, values), log_sds=np.where(NOISY, 100, 0.1))], draws=20
    )
    absent = fit_state_space(CATCH, [BiomassIndex(np.where(NOISY, np.nan, values), log_sds=[0.1] * 30)], draws=20)
    assert (wild.best.fmsy, wild.best.k, *wild.index_sd) == approx(
        (absent.best.fmsy, absent.best.k, *absent.index_sd), rel=0.02
    )
    assert wild.draws.index_sd.min() > 0.1


@pytest.mark.parametrize(
    ("fit_model", "assessor"), [(fit_production, ProductionAssessor), (fit_state_space, StateSpaceAssessor)]
)
def test_a_refit_in_a_closed_loop_keeps_the_weights(fit_model, assessor):
    fit = fit_model(CATCH, [BiomassIndex(np.where(NOISY, 6, 1) * MEAN, log_sds=np.where(NOISY, 20, 0.1))])
    stock = ProductionStock(np.array([0.5]), np.array([200.0]), integrated()[0][-1:], 5.0)
    f = np.array([0.2])
    history = History([stock, stock], [f], [f * stock.mean_biomass(f)])
    r, k, _, failed = assessor(fit, [Survey(0, "average", np.zeros((1, 1)))], None, 5.0).estimate(history)
    assert not failed[0]
    assert (r[0], k[0]) == approx((2 * fit.best.fmsy, fit.best.k), rel=0.03)
    assert r[0] == approx(0.5, rel=0.1)


@pytest.mark.parametrize("sds", [[0.1] * 29, [-0.1] * 30, [np.inf] * 30])
def test_unusable_errors_are_refused(sds):
    with pytest.raises(CannotEstimate, match="log SDs"):
        fit_production(CATCH, [BiomassIndex(survey(1), log_sds=sds)])


@pytest.mark.parametrize("model", ["aspic", "state_space"])
def test_a_consultation_weights_the_years_says_so_and_draws_the_bars(tmp_path, model):
    cvs = np.sqrt(np.expm1(SDS**2)).tolist()
    cvs[0] = ""
    values = survey(1)
    rows = [",".join(map(str, row)) for row in zip(range(1990, 2020), CATCH, values, cvs, strict=True)]
    (tmp_path / "t.csv").write_text("\n".join(["year,catch,spring,cv", *rows]), encoding="utf-8")
    keys = "data: t.csv\ncatch: {column: catch, unit: kt}\nindices: [{column: spring, unit: kg/tow, cv_column: cv}]"
    settings = f"settings: {{production_model: {model}, bootstrap_draws: 100}}"
    record = consult(load_stock(write_stock(tmp_path, f"{keys}\n{settings}")), sensitivity=False)
    section = next(section for section in record.analyses if section.id == "production")
    text = " ".join(section.paragraphs)
    assert "spring: each year is weighted by its own error" in text
    assert "no error is known for 1990, so the median" in text
    fit_model = fit_production if model == "aspic" else fit_state_space
    assert section.values["fmsy"] == approx(fit_model(CATCH, [BiomassIndex(values, log_sds=SDS)]).best.fmsy, rel=1e-3)
    bars = section.figures[0].panels[0].layers[0]
    assert (bars.kind, bars.x[0], bars.y2[0]) == ("ranges", 1990, None)
    assert bars.y2[3] == approx(values[3] * np.exp(1.28155 * 0.9), rel=1e-4)
