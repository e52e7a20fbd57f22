"""The populations, noise and control rules, against closed forms and the estimators' equilibria."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from lrpexpert.estimators import Curve, equilibrium, make_schedule, per_recruit
from lrpexpert.estimators.diagnostics import lag_one
from lrpexpert.estimators.numerics import bisect
from lrpexpert.simulation.control import ControlRule, Points
from lrpexpert.simulation.noise import by_rank, lognormal, normal_series
from lrpexpert.simulation.populations import AgeStock, IndexStock, ProductionStock
from lrpexpert.simulation.projection import f_at_risk, long_term, project
from lrpexpert.simulation.recovery import unfished_growth
from lrpexpert.simulation.recruitment import bootstrap_forms
from tests.benchmarks.nafo_3_7 import experiment

ONE = np.ones(1)
CURVES = [Curve("hockey_stick", 2.0, 300.0), Curve("ricker", 2.0, 1e-3), Curve("beverton_holt", 2.0, 300.0)]


def schedule(first_age=1, plus_group=True):
    ages, weight = np.arange(6) + first_age, np.linspace(0.2, 3, 6)
    vectors = np.full(6, 0.25), [0.1, 0.5, 1, 1, 1, 0.8], [0, 0.3, 0.8, 1, 1, 1], weight, weight * 1.1
    timing = {"f_before_spawning": 0.3, "m_before_spawning": 0.4}
    return make_schedule(ages, *vectors, fbar_ages=(ages[2], ages[4]), plus_group=plus_group, **timing)


def age_stock(life=None, curve=CURVES[2]):
    return AgeStock.with_ssb(life or schedule(), curve, np.ones(6), 0.0, 500 * ONE, 3.0)


def schaefer(*biomass):
    everyone = np.ones(len(biomass))
    return ProductionStock(0.5 * everyone, 200 * everyone, np.array(biomass, dtype=float), 3.0)


def index_stock():
    return IndexStock(tuple(value * ONE for value in (4, 5, 6, 7, 8)), 5, -0.4, 2 * ONE, 0.5, 20.0, ONE)


def fish(stock, rule, years):
    return project(stock, np.ones((years, 1)), [rule] * years, Points())


@pytest.mark.parametrize("curve", CURVES, ids=lambda curve: curve.model)
@pytest.mark.parametrize(("first_age", "plus_group"), [(0, True), (1, False), (3, True)])
def test_an_age_stock_settles_on_the_equilibrium_of_the_estimators(curve, first_age, plus_group):
    life, f = schedule(first_age, plus_group), np.array([0, 0.2, 0.4])
    settled = long_term(age_stock(life, curve), np.ones((300, 1)), f, 0.0, 1)
    assert settled.biomass[:, 0] == approx(equilibrium(life, curve, f).ssb, rel=1e-6)
    assert settled.catch[:, 0] == approx(equilibrium(life, curve, f).catch, rel=1e-6)


def test_a_production_stock_settles_on_the_schaefer_equilibrium():
    f = np.array([0, 0.25, 0.4, 0.7])
    settled = long_term(schaefer(30), np.ones((300, 1)), f, 30.0, 10)
    assert settled.biomass[:, 0] == approx([200, 100, 40, 0], abs=1e-6)
    assert settled.catch[1, 0] == approx(25)
    assert list(settled.risk) == [0, 0, 0, 1]


def test_a_production_year_solves_the_differential_equation():
    solved = solve_ivp(
        lambda _, y: [0.5 * y[0] * (1 - y[0] / 200) - 0.3 * y[0], 0.3 * y[0]], (0, 1), [50, 0], rtol=1e-10
    )
    stock = schaefer(50)
    assert [stock.next_year(0.3, 1.0).start[0], stock.catch(0.3)[0]] == approx(solved.y[:, -1], rel=1e-6)


def test_an_index_is_steady_at_replacement_and_grows_by_the_fitted_ratio():
    # At a ratio of one, the mean of the window weighted 1 to 5 never changes.
    steady = np.average([4, 5, 6, 7, 8], weights=[1, 2, 3, 4, 5])
    assert fish(index_stock(), ControlRule(f=2), 80).biomass[-1] == approx(steady)
    assert index_stock().biomass(1.0) == approx(6 * 2**0.4)
    assert index_stock().biomass(0.0) == approx(index_stock().biomass(0.5))


@pytest.mark.parametrize("first_age", [0, 1, 3])
def test_recruits_come_from_the_ssb_of_their_own_year_class(first_age):
    stocks = [age_stock(schedule(first_age))]
    for _ in range(6):
        stocks.append(stocks[-1].next_year(0.3, 1.0))
    assert stocks[6].numbers[0] == approx(CURVES[2].recruits(stocks[6 - first_age].biomass(0.3)))


@pytest.mark.parametrize("stock", [age_stock(), schaefer(100), index_stock()], ids=["age", "production", "index"])
def test_the_catch_taken_is_the_catch_set_or_the_shortfall_is_reported(stock):
    for catch in (0, 1e-3, 5, 20):
        paths = fish(stock, ControlRule(catch=catch), 1)
        assert stock.catch(paths.f[0]) == approx(catch, rel=1e-7)
        assert not paths.shortfall.any()
    paths = fish(stock, ControlRule(catch=1e6), 30)
    assert paths.shortfall.all() and np.all(paths.f == stock.highest_f)
    assert paths.catch[0] == approx(stock.catch(stock.highest_f))
    assert paths.catch + paths.shortfall == approx(1e6)


@pytest.mark.parametrize(("edge", "halfway"), [("lower", 0.25), ("middle", 0.5), ("upper", 0.75)])
def test_the_leaf_runs_from_b_lim_to_the_trigger(edge, halfway):
    rule = ControlRule(f_lim_fraction=0.8, edge=edge, trigger_fraction=0.7)
    f, _ = rule.advise(schaefer(10, 30, 50, 70, 150), Points(0.25, 30, 100), None)
    assert f == approx(0.2 * np.array([0, 0, halfway, 1, 1]))


def test_the_cap_on_change_holds_only_in_an_open_fishery_above_the_trigger():
    stock, rule = schaefer(20, 50, 150, 150, 150), ControlRule(f=0.2, edge="middle", b_trigger=70, catch_change=0.1)
    f, catch = rule.advise(stock, Points(b_lim=30), np.array([10, 10, 10, 100, 0]))
    assert catch == approx([0, stock.catch(0.1)[1], 11, 90, stock.catch(0.2)[4]])
    assert stock.catch(f) == approx(catch)


def test_noise_has_the_stated_spread_and_autocorrelation():
    series = normal_series(np.random.default_rng(1), 400, 500, 0.6)
    assert [series[0].std(), series[-1].std()] == approx([1, 1], abs=0.12)
    assert lag_one(series.T, np.arange(400)).mean() == approx(0.6, abs=0.01)
    assert lag_one(series.T, 2 * np.arange(400)) == approx(0)  # no two of those years are consecutive
    assert [lognormal(series, 0.3).mean(), lognormal(series, 0.3).std()] == approx([1, 0.3], abs=0.005)
    values, counts = np.unique(by_rank(series, np.tile([5, 1, 9, 2], (500, 1))), return_counts=True)
    assert list(values) == [1, 2, 5, 9] and counts / series.size == approx(0.25, abs=0.01)


@pytest.mark.parametrize("truth", CURVES[:2], ids=lambda curve: curve.model)
def test_the_bootstrap_of_forms_finds_a_clear_truth(truth):
    rng, ssb = np.random.default_rng(2), np.linspace(50, 2500, 40)
    recruits = truth.recruits(ssb) * np.exp(rng.normal(0, 0.08, 40))
    mixed = bootstrap_forms([curve.model for curve in CURVES], ssb, recruits, 100, rng)
    assert sum(len(group.a) for group in mixed.groups if group.model == truth.model) > 90
    assert np.median(mixed.recruits(np.full(100, 800.0))) == approx(truth.recruits(800), rel=0.05)


def test_f_at_risk_is_interpolated_and_never_the_edge_of_the_grid():
    f, risk = np.array([0, 0.1, 0.2, 0.3]), np.array([0.06, 0.08, 0.16, 0.4])
    assert [f_at_risk(f, risk, p) for p in (0.05, 0.1, 0.5)] == [None, approx(0.125), None]


def test_an_unfished_stock_at_replacement_does_not_grow():
    life = schedule(2)
    replacement = 1 / per_recruit(life, 0.0).ssb_per_recruit
    assert unfished_growth(life, replacement * ONE, 0.0, 7.4) == approx(1)


def test_growth_tends_to_the_rate_of_euler_and_lotka():
    life, survival = schedule(1, plus_group=False), 1.5
    rate = (unfished_growth(life, survival * ONE, 0.3, 81) / unfished_growth(life, survival * ONE, 0.3, 80))[0]
    offspring = survival * per_recruit(life, 0.0).survivors * life.ssb_per_fish(0.0)
    assert offspring @ rate**-life.ages == approx(1, rel=1e-6)


def test_the_findings_of_nafo_2004_section_3_7_hold():
    clear, murky, wide = experiment(0.9, 0.2, 30, 300), experiment(0.4, 1.0, 20, 300), experiment(0.95, 0.2, 30, 300)
    assert clear.bh50_median == approx(1, abs=0.06)
    assert murky.bh50_median == approx(0.5, abs=0.12)  # the report: a bias that approaches -50%
    assert murky.sb_median < 0.2 < 1 < clear.sb_median < wide.sb_median
    assert murky.sb_cv < murky.bh50_cv


def test_the_f_for_a_catch_at_age_is_the_one_that_halving_finds():
    rng = np.random.default_rng(4)
    ones = np.ones(6)
    life = make_schedule(
        range(1, 7), 0.2 * ones, rng.uniform(0.01, 3, 6), ones, ones, ones, fbar_ages=(2, 4), plus_group=True
    )
    numbers = rng.lognormal(0, 2, (6, 300))
    numbers[:, 0] = 0
    stock = AgeStock(life, None, tuple(numbers), (), 3.0)
    catch = np.append(1.0, numbers.sum(axis=0)[1:] * np.geomspace(1e-9, 1.2, 299))
    halved = np.fmin(bisect(lambda f: stock.catch(f) - catch, 0.0, 3.0, steps=80), 3.0)
    assert stock.f_for_catch(catch) == approx(halved, rel=1e-8) and (halved == 3).sum() > 2
    assert not stock.f_for_catch(0 * catch).any()
