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


def numbers_at_age(f: NDArray[np.float64], slope: float, change_point: float, seed: int) -> NDArray[np.float64]:
    """On each 1 January, after 40 years at the first F. Recruitment is a hockey stick with lognormal noise."""
    rng = np.random.default_rng(seed)
    by_year = [30_000 * np.exp(-0.45 * AGES)]
    for rate in np.append(np.full(40, f[0]), f):
        ssb = float(by_year[-1] @ (MATURITY * WEIGHT))
        survivors = by_year[-1] * np.exp(-NATURAL_MORTALITY - rate * SELECTIVITY)
        numbers = np.append(slope * min(ssb, change_point) * rng.lognormal(0, 0.3), survivors[:-1])
        numbers[-1] += survivors[-1]
        by_year.append(numbers)
    return np.array(by_year[40:])


def age_structured(f: NDArray[np.float64], slope: float, change_point: float, seed: int) -> tuple[Table, Table]:
    by_year = numbers_at_age(f, slope, change_point, seed)
    numbers = by_year[-1]
    series = {
        "year": np.arange(2025.0 - len(f), 2025),
        "ssb_t": by_year[:-1] @ (MATURITY * WEIGHT),
        "age1_thousands": by_year[:-1, 0],
        "fbar": f * SELECTIVITY[3:7].mean(),
    }
    at_age = {"age": AGES * 1.0, "natural_mortality": np.full(len(AGES), NATURAL_MORTALITY), "selectivity": SELECTIVITY}
    at_age |= {"maturity": MATURITY, "stock_weight": WEIGHT, "catch_weight": WEIGHT}
    return series, at_age | {"numbers": numbers, "numbers_cv": np.where(AGES < 3, 0.3, 0.15)}


def assessment(last_year: int) -> dict[str, Table]:
    """The tables that a model of the guide's stock would write. Its latest years are the least well known."""
    true_f = np.interp(range(1980, 2026), [1980, 1988, 2000, 2010, 2014, 2025], [0.25, 0.35, 0.8, 0.8, 0.2, 0.22])
    true_numbers = numbers_at_age(true_f, slope=0.9, change_point=50_000, seed=6)
    years = np.arange(1980.0, last_year + 1)
    cv = 0.05 + 0.15 * np.exp((years - last_year) / 4)
    error = np.exp(0.5 * cv * np.random.default_rng(last_year).standard_normal())
    numbers = true_numbers[: len(years)] * error[:, None]
    f_at_age = np.outer(true_f[: len(years)] / error, SELECTIVITY)
    z = f_at_age + NATURAL_MORTALITY
    summary = {
        "year": years,
        "recruits": numbers[:, 0],
        "ssb": numbers @ (MATURITY * WEIGHT),
        "ssb_cv": cv.round(3),
        "fbar": f_at_age[:, 3:7].mean(axis=1),
        "fbar_cv": cv.round(3),
        "catch": (numbers * f_at_age / z * (1 - np.exp(-z))) @ WEIGHT,
    }
    at_age = {
        "natage": numbers,
        "fatage": f_at_age,
        "natmort": NATURAL_MORTALITY,
        "maturity": MATURITY,
        "wstock": WEIGHT,
        "wcatch": WEIGHT,
    }
    files = {"summary": summary}
    for name, values in at_age.items():
        last_three = np.broadcast_to(values, numbers.shape)[-3:]
        files[name] = {"year": years[-3:]} | dict(zip([*map(str, AGES[:-1]), "10+"], last_three.T, strict=True))
    return files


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


def write(path: Path, table: Table) -> None:
    lines = [",".join(table)]
    for row in zip(*table.values(), strict=True):
        lines.append(",".join("" if np.isnan(value) else f"{value:.6g}" for value in row))
    path.parent.mkdir(exist_ok=True)
    path.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


def main(folder: Path) -> None:
    for name, table in tables().items():
        write(folder / f"simulated_{name}.csv", table)
    for last_year in (2024, 2025):
        for name, table in assessment(last_year).items():
            write(folder / f"simulated_cod_{last_year}" / f"{name}.csv", table)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "data")
