"""Simulated stocks whose truth is known."""

import numpy as np

from lrpexpert.estimators import Curve, make_schedule
from lrpexpert.running.consult import prepare
from lrpexpert.stock.load import load_stock
from tests.support import write_stock

AGES = np.arange(1, 13)
WEIGHT = 5 * (1 - np.exp(-0.25 * AGES)) ** 3
MATURITY = 1 / (1 + np.exp(-2 * (AGES - 4)))
SELECTIVITY = 1 / (1 + np.exp(-2 * (AGES - 3)))
LIFE = make_schedule(AGES, np.full(12, 0.2), SELECTIVITY, MATURITY, WEIGHT, WEIGHT, fbar_ages=(5, 8), plus_group=True)
HOCKEY_STICK = Curve("hockey_stick", 1.5, 400.0)


def pairs(curve, n=40, sd=0.3, phi=0.0, seed=1, highest=1500):
    """Year classes from 1970, with SSB in no order and stationary AR(1) errors."""
    rng = np.random.default_rng(seed)
    ssb, errors = rng.uniform(highest / 30, highest, n), rng.normal(0, sd, n)
    for at in range(1, n):
        errors[at] = phi * errors[at - 1] + np.sqrt(1 - phi**2) * errors[at]
    return np.arange(1970, 1970 + n), ssb, curve.recruits(ssb) * np.exp(errors)


def series(years, values, unit, more=""):
    listed = ", ".join(f"{year}: {value:.12g}" for year, value in zip(years, values, strict=True))
    return f"{{values: {{{listed}}}, unit: {unit}{more}}}"


def age_based(folder, curve=HOCKEY_STICK, more="", at_age=True, kilotonnes=False, **options):
    years, ssb, recruits = pairs(curve, **options)
    rows = (f"{a},0.2,{s},{m},{w},{w}" for a, s, m, w in zip(AGES, SELECTIVITY, MATURITY, WEIGHT, strict=True))
    head = "age,natural_mortality,selectivity,maturity,stock_weight,catch_weight"
    (folder / "at_age.csv").write_text("\n".join([head, *rows]), encoding="utf-8")
    text = f"ssb: {series(years, ssb / 1000, 'kt') if kilotonnes else series(years, ssb, 't')}\n"
    text += f"recruits: {series(years, recruits, 'thousands', ', age: 1, by: year_class')}\n"
    text += "at_age: {file: at_age.csv, weight_unit: kg, fbar_ages: [5, 8], plus_group: true}\n" * at_age
    return write_stock(folder, text + more)


def consultation(path, rules=None, **settings):
    return prepare(load_stock(path), rules, {"bootstrap_draws": 100} | settings)
