"""The sets' limits against a simulation and a published figure, and under changes that should not matter."""

import math

import numpy as np
import pytest
import yaml

from lrpexpert import load_stock
from lrpexpert.analyses.finding import Quantity
from lrpexpert.running.consult import prepare
from tests.rules.made_up import AT_AGE, SETS, M, decided, made_up
from tests.support import REFERENCE, needs_reference, write_stock

CURVES = {
    "plateau": lambda ssb: 0.5 * np.minimum(ssb, 400),
    "no plateau": lambda ssb: 0.3 * ssb,
    "no signal": lambda ssb: np.full_like(ssb, 250),
}


def random_rows(curve, years=24, sigma=0.25):
    rng = np.random.default_rng(list(CURVES).index(curve))
    ssb = rng.uniform(80, 1200, years)
    return np.column_stack([1970 + np.arange(years), ssb, CURVES[curve](ssb) * rng.lognormal(0, sigma, years)])


def stock_of(folder, rows, unit="t", recruit_unit="thousands"):
    lines = "".join(f"{year:.0f},{ssb},{recruits}\n" for year, ssb, recruits in rows)
    (folder / "data.csv").write_text(f"year,ssb,recruits\n{lines}", encoding="utf-8")
    (folder / "at_age.csv").write_text(AT_AGE, encoding="utf-8")
    keys = {
        "data": "data.csv",
        "ssb": {"column": "ssb", "unit": unit},
        "recruits": {"column": "recruits", "unit": recruit_unit, "age": 1, "by": "year_class"},
        "at_age": {"file": "at_age.csv", "weight_unit": "kg", "fbar_ages": [1, 3], "plus_group": True},
    }
    return load_stock(write_stock(folder, yaml.safe_dump(keys)))


@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize("rules", SETS)
def test_units_row_order_and_the_calendar_do_not_move_a_limit(tmp_path, rules, curve):
    rows = random_rows(curve)
    plain = decided(stock_of(tmp_path, rows), rules)
    assert plain["b_lim"].value and plain["f_lim"].value
    variants = [
        (stock_of(tmp_path, rows / [1, 1000, 1000], "kt", "millions"), 1000),
        (stock_of(tmp_path, np.random.default_rng(0).permutation(rows)), 1),
        (stock_of(tmp_path, rows + np.array([17, 0, 0])), 1),
    ]
    for stock, tonnes in variants:
        found = decided(stock, rules)
        assert {key: it.rule for key, it in found.items()} == {key: it.rule for key, it in plain.items()}
        values = {key: it.value * (1 if key == "f_lim" else tonnes) for key, it in found.items()}
        assert values == pytest.approx({key: it.value for key, it in plain.items()}, rel=1e-5)


def test_ices_finds_a_simulated_change_point_and_the_f_that_leads_to_it(tmp_path):
    found = decided(stock_of(tmp_path, random_rows("plateau", years=50, sigma=0.1)), "ices")
    assert (found["b_lim"].rule, found["b_lim"].value) == ("type_2", pytest.approx(400, rel=0.08))
    assert found["f_lim"].value == pytest.approx(math.log(2) - M, rel=0.08)


def test_a_stock_fished_at_the_ices_f_lim_settles_at_b_lim(tmp_path):
    stock = made_up(tmp_path, "no_signal", at_age=True)
    context, ssb = prepare(stock, "ices", {}).context, 1000.0
    f = context.run("at_limit", Quantity(0.3, "kt", measure="ssb")).quantities["f"].value
    plateau = 200 * (3 * 1.5) ** (1 / 12)  # two of the twelve SSBs, 100 t and 200 t, are below the bend
    for _ in range(100):
        ssb = ssb * math.exp(-M - f) + plateau
    assert ssb == pytest.approx(300, rel=1e-4)


def test_canadas_shares_of_a_bmsy_found_by_a_plain_search(tmp_path):
    f = np.linspace(0.001, 1, 100_000)
    ssb = 225 / (1 - np.exp(-M - f))
    catch = np.where(ssb >= 450, 225 * f / (M + f), 0)
    found = decided(made_up(tmp_path, "plateau", at_age=True), "dfo")
    expected = {"b_lim": 0.4 * ssb[catch.argmax()], "b_upper": 0.8 * ssb[catch.argmax()], "f_lim": f[catch.argmax()]}
    assert {key: it.value for key, it in found.items()} == pytest.approx(expected, rel=1e-3)


@needs_reference
def test_the_ices_f_lim_of_saithe_is_near_eqsims():
    context = prepare(load_stock(REFERENCE / "stocks" / "north_sea_saithe.yaml"), "ices", {}).context
    found = context.run("at_limit", Quantity(106_000, "t", measure="ssb")).quantities["f"]
    assert found.value == pytest.approx(0.586, rel=0.05)
