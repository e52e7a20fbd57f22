"""Tests by simulation that no seed can turn, and intervals that enclose two others."""

import numpy as np
import pytest
from pytest import approx

from lrpexpert.estimators.monte_carlo import Settling, p_value
from lrpexpert.estimators.widening import widened, widened_rows


def p_and_draws(true_p, seed, settling):
    counts = []

    def simulate(count, rng):
        counts.append(count)
        return rng.random(count) < true_p

    return p_value(simulate, 1000, np.random.default_rng(seed), settling), sum(counts)


@pytest.mark.parametrize("true_p", [0.03, 0.045, 0.05, 0.055, 0.08])
def test_every_seed_gives_one_verdict_within_the_cap(true_p):
    found = [p_and_draws(true_p, seed, Settling()) for seed in range(40)]
    assert len({p < 0.05 for p, _ in found}) == 1
    assert found[0][0] == approx(true_p, abs=0.012) and max(draws for _, draws in found) <= 21_000


def test_without_settling_the_seed_decides_a_close_test_and_a_clear_one_draws_no_more():
    assert len({p_and_draws(0.05, seed, None)[0] < 0.05 for seed in range(20)}) == 2
    assert p_and_draws(0.3, 1, Settling()) == p_and_draws(0.3, 1, None)


@pytest.mark.parametrize("seed", range(4))
def test_each_usual_interval_is_the_union_of_the_two_and_ranks_are_kept(seed):
    rng = np.random.default_rng(seed)
    draws, others = rng.normal(0, 1, 1001), rng.normal(rng.normal(), rng.uniform(0.2, 2), 1001)
    wide = widened(draws, np.append(others, np.nan))
    for tail in (0.025, 0.1, 0.15):
        ends = np.quantile([draws, others], [tail, 1 - tail], axis=1)
        assert np.quantile(wide, [tail, 1 - tail]) == approx([ends[0].min(), ends[1].max()])
    assert np.array_equal(wide.argsort(), draws.argsort())
    assert np.append(draws, others)[widened_rows(draws, others)] == approx(wide, abs=0.05)


@pytest.mark.parametrize("shift", [-1.5, 1.5])
def test_the_risk_rises_steadily_between_two_medians_that_differ(shift):
    rng = np.random.default_rng(0)
    draws, others = rng.normal(shift, 1, 2001), rng.normal(0, 0.05, 2001)
    wide = widened(draws, others)
    assert np.median(wide) == approx(np.median(others))
    risks = [np.mean(wide < value) for value in np.sort(np.linspace(0, shift, 8))]
    assert np.diff(risks).min() > 0.02
