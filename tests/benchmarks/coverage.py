"""How often each limit's 80% interval holds a known truth: python -m tests.benchmarks.coverage [REPLICATES]

Each replicate is a simulated stock, taken through the same analyses as a real one. Replicates that give no
estimate are counted and left out, as they would give no limit.
"""

import sys
from functools import partial

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.settings import Settings
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.engine.loading import load_rules
from lrpexpert.estimators import Curve, age_msy, bootstrap_curve, f_replacement, fit_curve, make_schedule
from lrpexpert.estimators.numerics import percentile_interval
from lrpexpert.stock.model import AtAge, Index, Recruits, Series, Stock
from stocks import make_simulated as truth

YEARS = tuple(range(1985, 2025))
VECTORS = {
    "ages": truth.AGES.tolist(),
    "natural_mortality": [0.2] * 10,
    "selectivity": truth.SELECTIVITY.tolist(),
    "maturity": truth.MATURITY.tolist(),
    "stock_weight": truth.WEIGHT.tolist(),
    "catch_weight": truth.WEIGHT.tolist(),
    "fbar_ages": (4, 7),
    "plus_group": True,
}
CURVES = {
    "hockey_stick": Curve("hockey_stick", 0.35, 50_000),  # so that Fcrash, not Fmax, sets Fmsy
    "ricker": Curve("ricker", 1.2, 1 / 80_000),
    "beverton_holt": Curve("beverton_holt", 1.5, 30_000),
}
RATES = np.interp(range(40), [0, 18, 22, 26, 39], [0.05, 0.5, 0.45, 0.08, 0.18])
BIOMASS = truth.schaefer(RATES, 0.5, 200)


def noise(rng, sd, rho):
    errors = rng.normal(0, sd, len(YEARS))
    for year in range(1, len(YEARS)):
        errors[year] = rho * errors[year - 1] + np.sqrt(1 - rho**2) * errors[year]
    return np.exp(errors)


def age_based(curve, rng, rho):
    ssb = np.geomspace(150_000, 10_000, len(YEARS))
    recruits = curve.recruits(ssb) * noise(rng, 0.4, rho)
    return Stock(
        name="simulated",
        ssb=Series(years=YEARS, values=ssb.tolist(), unit="t"),
        recruits=Recruits(years=YEARS, values=recruits.tolist(), unit="thousands", by="year_class", age=1),
        at_age=AtAge(**VECTORS, weight_unit="kg"),
    )


def surveyed(catch, index):
    survey = Index(name="survey", years=YEARS, values=index.tolist(), unit="kg/tow")
    return Stock(name="simulated", catch=Series(years=YEARS, values=catch.tolist(), unit="kt"), indices=(survey,))


def production(rng, rho):
    return surveyed(RATES * BIOMASS, BIOMASS * noise(rng, 0.25, rho))


def replacement(rng, rho):
    """The index holds steady at F = 0.25, which with q = 0.1 is a relative F of 2.5."""
    f = 0.25 - 0.15 * np.cos(np.arange(len(YEARS)) * 2 * np.pi / 20)
    biomass = 100 * np.exp(np.cumsum(0.25 - f) - (0.25 - f) / 2)
    return surveyed(f * biomass, 0.1 * biomass * noise(rng, 0.25, rho))


def cases():
    """The name, the maker of a stock, the settings, and the true value of each quantity."""
    life = make_schedule(**VECTORS)
    for model, curve in CURVES.items():
        truths = {"stock_recruit.b50": float(curve.b50), "msy.fmsy": age_msy(life, curve).fmsy}
        yield curve.form.title, partial(age_based, curve), {"sr_model": model}, truths
    proportional = Curve("hockey_stick", 0.6, np.inf)
    yield "proportional", partial(age_based, proportional), {}, {"f_med.f_med": f_replacement(life, [1], [0.6])}
    yield "Schaefer", production, {}, {"production.fmsy": 0.25, "production.bmsy": 100}
    for regression in ("robust", "ols"):
        yield regression, replacement, {"replacement_regression": regression}, {"replacement.relative_f": 2.5}


def covered(context, name, true_value):
    analysis, part = name.split(".")
    try:
        quantity = context.run(analysis).quantities[part]
    except CannotEstimate:
        return None
    if isinstance(quantity, CannotEstimate):
        return None
    lower, upper = quantity.interval.lower or 0, quantity.interval.upper or np.inf
    return lower * (1 - 1e-6) <= true_value <= upper * (1 + 1e-6)


def measure(make, settings, truths, replicates, rho):
    """For each quantity, whether each replicate that gave an estimate covered the truth."""
    defaults, rng, hits = load_rules().base.defaults(), np.random.default_rng(1), {name: [] for name in truths}
    for seed in range(replicates):
        context = Context(make(rng, rho), Settings(defaults | settings | {"seed": seed}))
        for name, true_value in truths.items():
            if (hit := covered(context, name, true_value)) is not None:
                hits[name].append(hit)
    return hits


def b50_by_bootstrap(curve, replicates):
    """The coverage of the interval that is not used, on the same stocks as the profile likelihood."""
    rng, hits = np.random.default_rng(1), []
    for seed in range(replicates):
        stock = age_based(curve, rng, 0)
        drawn, _ = bootstrap_curve(fit_curve(curve.model, stock.ssb.values, stock.recruits.values), seed=seed)
        lower, upper = percentile_interval(np.where(np.isnan(drawn.b50), np.inf, drawn.b50), 0.8)
        hits.append((lower or 0) <= curve.b50 <= (upper or np.inf))
    return np.mean(hits)


def main(replicates):
    print("| Quantity | Model | Independent errors | Lag-one correlation 0.5 | No estimate |\n|---|---|---|---|---|")
    for title, make, settings, truths in cases():
        plain, correlated = (measure(make, settings, truths, replicates, rho) for rho in (0, 0.5))
        for name in truths:
            lost = f"{replicates - len(plain[name])}, {replicates - len(correlated[name])}"
            print(
                f"| `{name}` | {title} | {np.mean(plain[name]):.0%} | {np.mean(correlated[name]):.0%} | {lost} |",
                flush=True,
            )
    for curve in CURVES.values():
        print(f"| B50 by bootstrap | {curve.form.title} | {b50_by_bootstrap(curve, replicates):.0%} | | |")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 400)
