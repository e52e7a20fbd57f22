import math

import numpy as np
import pytest
from pytest import approx

from lrpexpert import estimators as e
from tests.support import REFERENCE, STOCKS, columns, needs_reference

VECTORS = ("age", "natural_mortality", "selectivity", "maturity", "stock_weight", "catch_weight")


def schedule(path, fbar_ages, plus_group=True, **options):
    table = columns(path)
    return e.make_schedule(*(table[name] for name in VECTORS), fbar_ages=fbar_ages, plus_group=plus_group, **options)


def plaice(**options):
    return schedule(STOCKS / "data" / "north_sea_plaice_1994_at_age.csv", (2, 10), **options)


def knife_edge(m=0.2):
    """Fish of one weight, all mature and all selected, for which everything has a closed form."""
    return e.make_schedule([1, 2], [m, m], [1, 1], [1, 1], [1, 1], [1, 1], fbar_ages=(1, 2), plus_group=True)


@pytest.mark.parametrize("plus_group", [True, False])
def test_per_recruit_matches_a_cohort_followed_year_by_year(plus_group):
    life, alive, caught, spawning = plaice(plus_group=plus_group, f_before_spawning=0.2, m_before_spawning=0.4), 1, 0, 0
    for year in range(2000 if plus_group else 15):
        age = min(year, 14)
        f, m = 0.3 * life.selectivity[age], life.natural_mortality[age]
        caught += alive * f / (f + m) * (1 - math.exp(-f - m)) * life.catch_weight[age]
        spawning += alive * math.exp(-0.2 * f - 0.4 * m) * life.maturity[age] * life.stock_weight[age]
        alive *= math.exp(-f - m)
    found = e.per_recruit(life, 0.3)
    assert (found.yield_per_recruit, found.ssb_per_recruit) == approx((caught, spawning))


def test_closed_forms():
    life = knife_edge()
    assert e.f_01(life) == approx(0.2 * (math.sqrt(10) - 1), rel=1e-5)
    assert e.f_spr(life, 35) == approx(-math.log(1 - (1 - math.exp(-0.2)) / 0.35) - 0.2)
    assert e.f_replacement(life, [1, 1, 1], [0.1, 0.5, 0.9]) == approx(math.log(2) - 0.2)
    assert e.f_max(life) is None


def test_fmax_is_the_first_peak_though_yield_rises_again():
    assert (e.f_01(plaice()), e.f_max(plaice())) == approx((0.1101, 0.2403), abs=1e-4)


@pytest.mark.parametrize(("survival", "reason"), [(0.1, "even with no fishing"), (5, "at every F")])
def test_fmed_is_refused_where_no_f_gives_the_median(survival, reason):
    with pytest.raises(e.CannotEstimate, match=reason):
        e.f_replacement(knife_edge(), [1], [survival])


@pytest.mark.parametrize(
    "curve",
    [
        e.Curve("hockey_stick", 0.6, 2),
        e.Curve("hockey_stick", 3, 2),
        e.Curve("ricker", 2, 0.1),
        e.Curve("beverton_holt", 2, 5),
    ],
)
def test_msy_matches_a_population_run_to_equilibrium(curve):
    life, f = plaice(), np.linspace(0.02, 0.6, 291)[:, None]
    numbers, z = np.ones((291, 15)), life.natural_mortality + f * life.selectivity
    for _ in range(3000):
        ssb, left = numbers @ (life.maturity * life.stock_weight), numbers * np.exp(-z)
        numbers = np.column_stack([curve.recruits(ssb), left[:, :-2], left[:, -2:].sum(axis=1)])
    catch = (numbers * f * life.selectivity / z * (1 - np.exp(-z))) @ life.catch_weight
    best = e.age_msy(life, curve)
    assert (best.fmsy, best.msy) == (approx(f[catch.argmax(), 0], abs=0.003), approx(catch.max(), rel=0.005))
    assert e.per_recruit(life, best.fcrash).ssb_per_recruit == approx(1 / curve.a)


@needs_reference
def test_north_sea_plaice_and_saithe_match_flbrp():
    life, pairs = (
        schedule(REFERENCE / "data" / "north_sea_plaice_at_age.csv", (2, 6)),
        columns(REFERENCE / "data" / "north_sea_plaice.csv"),
    )
    assert (e.f_01(life), e.f_max(life), e.f_spr(life, 30), e.f_spr(life, 35)) == approx(
        (0.193145, 0.279756, 0.193814, 0.167623), rel=1e-4
    )
    crashes = [
        e.age_msy(life, e.fit_curve(model, pairs["ssb"], pairs["rec"]).curve).fcrash
        for model in ("ricker", "beverton_holt")
    ]
    assert crashes == approx([0.525167, 0.797646], rel=1e-4)
    life = schedule(REFERENCE / "data" / "north_sea_saithe_at_age.csv", (3, 6))
    assert (e.f_01(life), e.f_max(life), e.f_spr(life, 35)) == approx((0.166915, 0.367250, 0.159700), rel=1e-4)
