"""A few stocks are fished in plain Python, and many in NumPy. Both must give the plain paths."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from lrpexpert.analyses.production.model import aspic_model
from lrpexpert.estimators.production.quick_paths import quick_trajectory
from lrpexpert.estimators.production.schaefer import fish_one_year, trajectory
from lrpexpert.running.consult import prepare
from tests.consultation.examples import example


def test_a_stock_has_the_same_path_alone_as_among_many():
    rng = np.random.default_rng(0)
    r, first = np.exp(rng.uniform(np.log(0.01), np.log(4), 300)), rng.uniform(0.02, 2, 300)
    catches = rng.uniform(0, 1, (25, 1)) * rng.lognormal(-0.8, 1, 300) * r
    catches[[3, 10]] = 0
    together = quick_trajectory(r, first, catches)
    assert 50 < np.isnan(together.start[-1]).sum() < 250  # some cannot give their catches
    assert together.start == approx(trajectory(r, first, catches).start, rel=1e-5, nan_ok=True)
    for row in range(300):
        alone = quick_trajectory(r[[row]], first[[row]], catches[:, [row]])
        assert alone.start[:, 0] == approx(together.start[:, row], rel=1e-5, nan_ok=True)
        assert alone.f[:, 0] == approx(together.f[:, row], rel=1e-5, nan_ok=True)


def test_f_is_the_root_that_a_slow_search_finds_even_where_it_equals_r():
    start, r = np.array(0.6), np.array(0.5)
    for catch in (0.01, 0.3, 0.45, float(0.5 * fish_one_year(start, r, r).mean)):
        slow = brentq(lambda f, catch=catch: f * fish_one_year(start, r, np.array(f)).mean - catch, 0, 8, xtol=1e-12)
        for rows in (1, 100):
            path = quick_trajectory(np.full(rows, r), np.full(rows, start), np.full((1, rows), catch))
            assert path.f[0] == approx(slow, rel=1e-7)


@pytest.mark.parametrize(("edition", "quick"), [(1, False), (2, True)])
def test_the_records_of_release_1_0_0_are_replayed_on_the_plain_paths(edition, quick):
    context = prepare(example("simulated_production"), None, {"edition": edition, "bootstrap_draws": 200}).context
    fit = context.once(aspic_model).fit
    r, k = np.exp(fit.parameters[:, None])
    follow = quick_trajectory if quick else trajectory
    assert np.array_equal(fit.f, follow(r, np.ones(1), fit.problem.catches / k).f[:, 0])
    assert fit.problem.quick == quick
