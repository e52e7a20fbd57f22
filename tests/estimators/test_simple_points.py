"""The points that need no search, against closed forms, worked examples and published tables."""

import math

import numpy as np
import pytest
from pytest import approx

from lrpexpert import estimators
from lrpexpert.estimators import CannotEstimate, b_loss, b_recover, concentration, g_loss, serebryakov
from tests.estimators.simulated import LIFE, MATURITY, WEIGHT


def knife_edge(plus_group=True):
    """Every fish weighs 2, is fished from age 1 and spawns from age 3."""
    ones = np.ones(4)
    return estimators.make_schedule(
        [1, 2, 3, 4], 0.2 * ones, ones, [0, 0, 1, 1], 2 * ones, 2 * ones, fbar_ages=(1, 4), plus_group=plus_group
    )


def test_generation_time_counts_the_ages_inside_the_plus_group():
    assert estimators.generation_time(knife_edge()) == approx(3 + 1 / math.expm1(0.2))
    assert estimators.generation_time(knife_edge(), 0.3) == approx(3 + 1 / math.expm1(0.5))
    assert estimators.generation_time(knife_edge(False)) == approx(3 + 1 / (1 + math.exp(0.2)))
    ages = np.arange(1, 301)
    spawners = np.exp(-0.2 * ages) * np.pad(MATURITY * WEIGHT, (0, 288), "edge")
    assert estimators.generation_time(LIFE) == approx(ages @ spawners / spawners.sum())


def test_the_msy_proxy_is_recruitment_times_the_per_recruit_values():
    proxy = estimators.msy_proxy(knife_edge(), 1000, 40)
    assert proxy.bmsy == approx(1000 * 0.4 * 2 * math.exp(-0.4) / -math.expm1(-0.2))
    assert proxy.msy == approx(1000 * 2 * proxy.f / (proxy.f + 0.2))


@pytest.mark.parametrize(
    ("fmax", "fmed", "fmsy", "printed"), [(0.28, 0.83, 0.72, 0.28), (0.28, 0.83, 0.24, 0.24), (0.92, 0.16, 0.23, 0.16)]
)
def test_fcomfie_follows_table_2_4_1_of_ices_1996(fmax, fmed, fmsy, printed):
    assert estimators.f_comfie(fmed, fmax, fmsy) == printed


HISTORY = np.array([100, 90, 30, 45, 70, 90, 95, 100, 105, 110, 60, 20, 5, 8, 12, 12, 13, 14, 15.0])
YEARS = np.arange(1980, 1999)


def test_a_collapsed_stock_that_doubles_has_not_recovered():
    assert (b_loss(YEARS, HISTORY).year, b_loss(YEARS, HISTORY).biomass) == (1992, 5)
    found = b_recover(YEARS[::-1], HISTORY[::-1])
    assert (found.year, found.biomass, found.recovered_by) == (1982, 30, 1984)
    assert b_recover(YEARS, HISTORY, percentile=0).biomass == 5


@pytest.mark.parametrize(
    ("years", "biomass", "options"),
    [
        (YEARS, np.sort(HISTORY)[::-1], {}),
        (YEARS, HISTORY, {"held": 9}),
        (YEARS, HISTORY, {"within": 1, "factor": 2.5}),
        (np.delete(YEARS, 6), np.delete(HISTORY, 6), {}),
    ],
    ids=["only falls", "not held", "too slow", "a year unseen"],
)
def test_no_recovery_is_a_refusal(years, biomass, options):
    with pytest.raises(CannotEstimate, match="no recovery on record"):
        b_recover(years, biomass, **options)


def test_a_zero_is_not_bloss():
    assert b_loss([1, 2, 3], [4, 0, 2]).biomass == 2


def test_gloss_is_exact_on_a_power_curve():
    ssb = np.random.default_rng(0).uniform(10, 500, 30)
    assert g_loss(ssb, 7 * ssb**0.4).value == approx(7 * ssb.min() ** -0.6)


def test_gloss_has_the_spread_of_repeated_samples():
    rng, ssb = np.random.default_rng(0), np.geomspace(10, 500, 30)
    fits = [g_loss(ssb, ssb**0.5 * rng.lognormal(0, 0.4, 30), draws=50, seed=rng) for _ in range(150)]
    spread = np.log([fit.value for fit in fits]).std()
    assert np.mean([np.log(fit.draws).std() for fit in fits]) == approx(spread, rel=0.15)


def test_gloss_refuses_when_the_ssbs_are_nearly_all_one():
    with pytest.raises(CannotEstimate, match="share one SSB"):
        g_loss([5] * 9 + [6], np.arange(1, 11))


def test_serebryakov_by_hand():
    recruits = np.arange(10.0, 120, 10)
    assert serebryakov(recruits / np.arange(11, 0, -1), recruits) == approx(60 / 10)


def test_concentration_of_an_even_a_single_and_an_absent_stock():
    found = concentration(np.repeat([1, 2, 3], 4), ["a"] * 12, [100] * 12, [3, 3, 3, 3, 0, 0, 9, 0, 0, 0, 0, 0])
    assert found.gini == approx([0, 0.75, math.nan], nan_ok=True)
    assert found.core_area == approx([95, 0.95 * 25, math.nan], nan_ok=True)


def test_the_gini_index_is_half_the_relative_mean_difference_weighted_by_area():
    catches = np.random.default_rng(0).poisson(1.5, 30) ** 2.0
    strata, areas = np.repeat(["a", "b"], [10, 20]), np.repeat([500.0, 100], [10, 20])
    weight = areas / np.repeat([10, 20], [10, 20]) / 600
    expected = weight @ np.abs(catches - catches[:, None]) @ weight / (2 * weight @ catches)
    assert concentration([1] * 30, strata, areas, catches).gini == approx([expected])
