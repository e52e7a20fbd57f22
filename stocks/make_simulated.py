"""Make the tables of the simulated example stocks: python stocks/make_simulated.py [FOLDER]

The populations are stepped here by plain loops that share no code with lrpexpert, so their truths are an
independent check on its estimators.
"""

import math
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Table = dict[str, NDArray[np.float64]]

AGES = np.arange(1, 11)
NATURAL_MORTALITY = 0.2
SELECTIVITY = np.round(1 / (1 + np.exp(-2.5 * (AGES - 2.5))), 3)
MATURITY = np.round(1 / (1 + np.exp(-2.0 * (AGES - 4))), 3)
WEIGHT = np.round(6 * (1 - np.exp(-0.25 * AGES)) ** 3, 3)  # kg, so thousands of fish weigh tonnes


def age_structured(f: NDArray[np.float64], slope: float, change_point: float, seed: int) -> tuple[Table, Table]:
    """Hockey-stick recruitment at age 1 with lognormal noise, after 40 years at the first F."""
    rng, numbers, rows = np.random.default_rng(seed), 30_000 * np.exp(-0.45 * AGES), []
    for rate in np.append(np.full(40, f[0]), f):
        ssb = float(numbers @ (MATURITY * WEIGHT))
        rows.append((ssb, numbers[0], rate * SELECTIVITY[3:7].mean()))
        survivors = numbers * np.exp(-NATURAL_MORTALITY - rate * SELECTIVITY)
        numbers = np.append(slope * min(ssb, change_point) * rng.lognormal(0, 0.3), survivors[:-1])
        numbers[-1] += survivors[-1]
    ssb_t, recruits, fbar = np.array(rows[40:]).T
    series = {"year": np.arange(2025.0 - len(f), 2025), "ssb_t": ssb_t, "age1_thousands": recruits, "fbar": fbar}
    at_age = {"age": AGES * 1.0, "natural_mortality": np.full(len(AGES), NATURAL_MORTALITY), "selectivity": SELECTIVITY}
    at_age |= {"maturity": MATURITY, "stock_weight": WEIGHT, "catch_weight": WEIGHT}
    return series, at_age | {"numbers": numbers, "numbers_cv": np.where(AGES < 3, 0.3, 0.15)}


def schaefer(f: NDArray[np.float64], r: float, k: float) -> NDArray[np.float64]:
    """Mean biomass in each year from an unfished start, by a thousand small steps a year."""
    biomass, means = k, []
    for rate in f:
        total = 0.0
        for _ in range(1000):
            biomass *= math.exp((r * (1 - biomass / k) - rate) / 1000)
            total += biomass
        means.append(total / 1000)
    return np.array(means)


def production() -> Table:
    """r = 0.5 and K = 200 kt, so Fmsy = 0.25 and Bmsy = 100 kt."""
    rng, f = np.random.default_rng(1), np.interp(range(40), [0, 18, 22, 26, 39], [0.05, 0.5, 0.45, 0.08, 0.18])
    biomass = schaefer(f, 0.5, 200)
    spring, fall = (q * biomass * rng.lognormal(0, 0.15, 40) for q in (0.4, 0.6))
    fall[:12] = np.nan
    return {"year": np.arange(1985.0, 2025), "catch_kt": f * biomass, "spring": spring, "fall": fall}


def replacement() -> Table:
    """Growth of 0.25 a year with no density dependence, so the index (q = 0.1) holds at a relative F of 2.5."""
    rng, f = np.random.default_rng(2), 0.25 - 0.15 * np.cos(np.arange(40) * 2 * np.pi / 20)
    biomass = 100 * np.exp(np.cumsum(0.25 - f) - (0.25 - f) / 2)
    return {
        "year": np.arange(1985.0, 2025),
        "catch_kt": f * biomass,
        "survey": 0.1 * biomass * rng.lognormal(0, 0.1, 40),
    }


def survey_sets() -> Table:
    """Five strata of 20,000 km2 in all. The chance of a catch falls from 0.8, so the true greatest area is 16,000."""
    rng, areas = np.random.default_rng(3), [2000, 3000, 4000, 5000, 6000]
    rows = [
        (year, stratum + 1, area, float(rng.random() < chance) * (1 + rng.poisson(3)))
        for year, chance in zip(range(2005, 2025), np.interp(range(20), [2, 19], [0.8, 0.3]), strict=True)
        for stratum, area in enumerate(areas[:2] if year == 2020 else areas)
        for _ in range(area // 500)
    ]
    return dict(zip(("year", "stratum", "area_km2", "number"), np.array(rows).T, strict=True))


def tables() -> dict[str, Table]:
    collapse = np.interp(range(45), [0, 8, 20, 30, 34, 44], [0.25, 0.35, 0.85, 0.85, 0.2, 0.25])
    series, at_age = age_structured(collapse, slope=0.8, change_point=50_000, seed=4)
    depleted, _ = age_structured(np.interp(range(35), [0, 15, 34], [0.45, 0.7, 0.45]), 0.8, math.inf, seed=5)
    return {
        "age_based": series,
        "at_age": at_age,
        "no_compensation": depleted,
        "production": production(),
        "replacement": replacement(),
        "survey_sets": survey_sets(),
    }


def main(folder: Path) -> None:
    for name, table in tables().items():
        rows = (",".join("" if np.isnan(v) else f"{v:.6g}" for v in row) for row in zip(*table.values(), strict=True))
        text = "\n".join([",".join(table), *rows]) + "\n"
        (folder / f"simulated_{name}.csv").write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "data")
