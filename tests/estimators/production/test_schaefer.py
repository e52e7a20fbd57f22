"""A few stocks are fished in plain Python, and many in NumPy. Both must give what a slow search gives."""

import numpy as np
from pytest import approx
from scipy.optimize import brentq

from lrpexpert.estimators.production.paths import HIGHEST_F, trajectory
from lrpexpert.estimators.production.schaefer import fish_one_year


def slow_starts(r, first, catches):
    """One stock's biomass by year. Each F is bracketed on a grid, and then found by Brent's method."""
    starts = np.full(len(catches) + 1, np.nan)
    starts[0] = first
    grid = np.linspace(0, HIGHEST_F, 81)
    for year, catch in enumerate(catches):

        def excess(f, start=starts[year], catch=catch):
            return f * fish_one_year(start, r, f).mean - catch

        enough = grid[excess(grid) > 0]
        if not len(enough):
            break
        f = brentq(excess, 0, enough[0], xtol=1e-12)
        starts[year + 1] = fish_one_year(starts[year], r, f).end
    return starts


def test_a_stock_has_the_same_path_alone_as_among_many():
    rng = np.random.default_rng(0)
    r, first = np.exp(rng.uniform(np.log(0.01), np.log(4), 300)), rng.uniform(0.02, 2, 300)
    catches = rng.uniform(0, 1, (25, 1)) * rng.lognormal(-0.8, 1, 300) * r
    catches[[3, 10]] = 0
    together = trajectory(r, first, catches)
    assert 50 < np.isnan(together.start[-1]).sum() < 250  # some cannot give their catches
    for row in range(100):
        slow = slow_starts(r[row], first[row], catches[:, row])
        assert together.start[:, row] == approx(slow, rel=1e-5, nan_ok=True)
    for row in range(300):
        alone = trajectory(r[[row]], first[[row]], catches[:, [row]])
        assert alone.start[:, 0] == approx(together.start[:, row], rel=1e-5, nan_ok=True)
        assert alone.f[:, 0] == approx(together.f[:, row], rel=1e-5, nan_ok=True)


def test_f_is_the_root_that_a_slow_search_finds_even_where_it_equals_r():
    start, r = np.array(0.6), np.array(0.5)
    for catch in (0.01, 0.3, 0.45, float(0.5 * fish_one_year(start, r, r).mean)):
        slow = brentq(lambda f, catch=catch: f * fish_one_year(start, r, np.array(f)).mean - catch, 0, 8, xtol=1e-12)
        for rows in (1, 100):
            path = trajectory(np.full(rows, r), np.full(rows, start), np.full((1, rows), catch))
            assert path.f[0] == approx(slow, rel=1e-7)
