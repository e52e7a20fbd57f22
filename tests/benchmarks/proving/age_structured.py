"""Simulated age-structured stocks, whose recruits become the SSB of later years."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from lrpexpert.stock.model import AtAge, Recruits, Series, Stock
from tests.benchmarks.proving.simulated import AHEAD, YEARS, Simulated, deviations, fishing_history

CURVES = ("hockey stick", "Beverton-Holt", "Ricker", "no curve")
UNFISHED_RECRUITS = 100_000  # thousands
ASSESSMENT_SD = 0.1  # of the log SSB and F that the stock file gets, with a lag-one correlation of 0.7
_BEFORE = 30  # years simulated before the data begin
_F = np.geomspace(0.002, 4, 3000)


@dataclass(frozen=True)
class Life:
    mortality: float
    weight: np.ndarray
    maturity: np.ndarray
    selectivity: np.ndarray  # its mean over the last three ages is 1

    def numbers_per_recruit(self, f):
        """Ages along the last axis. The last is a plus group."""
        survival = np.exp(-self.mortality - np.multiply.outer(f, self.selectivity))
        numbers = np.ones_like(survival)
        numbers[..., 1:] = np.cumprod(survival[..., :-1], axis=-1)
        numbers[..., -1] /= 1 - survival[..., -1]
        return numbers

    def ssb_per_recruit(self, f):
        return self.numbers_per_recruit(f) @ (self.weight * self.maturity)

    def catch(self, numbers, f):
        fishing = np.multiply.outer(f, self.selectivity)
        caught = fishing / (fishing + self.mortality) * (1 - np.exp(-fishing - self.mortality))
        return (numbers * caught) @ self.weight

    def yield_per_recruit(self, f):
        return self.catch(self.numbers_per_recruit(f), f)

    def a_year_on(self, numbers, f, recruits):
        survivors = numbers * np.exp(-self.mortality - f * self.selectivity)
        older = np.append(recruits, survivors[:-1])
        older[-1] += survivors[-1]
        return older


def life_history(rng):
    """From a cod that lives for 25 years to a whiting that lives for 10."""
    mortality = np.exp(rng.uniform(np.log(0.12), np.log(0.4)))
    ages = np.arange(1, max(10, round(3 / mortality)) + 1)
    matures = rng.uniform(0.7, 1.1) / mortality
    selected = max(1.0, matures * rng.uniform(0.55, 1.1))
    selectivity = 1 / (1 + np.exp(-1.5 * (ages - selected)))
    weight = 5 * (1 - np.exp(-mortality * rng.uniform(0.55, 1.0) * ages)) ** 3
    return Life(mortality, weight, 1 / (1 + np.exp(-2 * (ages - matures))), selectivity / selectivity[-3:].mean())


def true_curve(kind, compensation, unfished_ssb):
    """Median recruits from SSB, equilibrium SSB from the share of unfished SSB per recruit, and B50.

    `compensation` is the survival of young at the origin over that in the unfished stock.
    """
    r0, s0, c = UNFISHED_RECRUITS, unfished_ssb, compensation
    return {
        "hockey stick": (lambda s: r0 * min(c * s / s0, 1), lambda spr: s0 * spr * (c * spr > 1), s0 / c / 2),
        "Beverton-Holt": (
            lambda s: r0 * c * s / (s0 + (c - 1) * s),
            lambda spr: s0 * (c * spr - 1) / (c - 1),
            s0 / (c - 1),
        ),
        "Ricker": (
            lambda s: r0 * s / s0 * c ** (1 - s / s0),
            lambda spr: s0 * np.log(c * spr) / np.log(c),
            0.231961 * s0 / np.log(c),
        ),
        "no curve": (lambda s: r0, lambda spr: s0 * spr, None),
    }[kind]


def recruitment_noise(rng):
    """An SD and a lag-one correlation such that fitted residuals have about the quartiles of the RAM stocks'."""
    return min(rng.lognormal(np.log(0.48), 0.58), 1.3), float(np.clip(rng.normal(0.5, 0.33), -0.2, 0.9))


def simulate(seed, compensation_range=(2.5, 20), assessment_sd=ASSESSMENT_SD):
    rng, kind = np.random.default_rng([1, seed]), CURVES[seed % len(CURVES)]
    life = life_history(rng)
    compensation = np.exp(rng.uniform(*np.log(compensation_range)))
    unfished = life.ssb_per_recruit(0.0)
    median_recruits, steady_ssb, b50 = true_curve(kind, compensation, UNFISHED_RECRUITS * unfished)
    per_recruit = life.ssb_per_recruit(_F)
    yields = steady_ssb(per_recruit / unfished) / per_recruit * life.yield_per_recruit(_F)
    falling = np.flatnonzero(np.diff(yields) < 0)
    fmsy = _F[falling[0]] if falling.size else None

    # Fmsy can be at the edge of collapse, or not exist, so the fishery is scaled to no more than F25%.
    scale = min(fmsy or np.inf, np.interp(-0.25, -per_recruit / unfished, _F))
    start = rng.uniform(0.1, 0.9)
    f = scale * np.append(np.full(_BEFORE, start), fishing_history(rng, start))
    sd, correlation = recruitment_noise(rng)
    luck = np.exp(deviations(rng, len(f), sd, correlation))
    first = life.numbers_per_recruit(f[0])
    numbers = first * steady_ssb(life.ssb_per_recruit(f[0]) / unfished) / life.ssb_per_recruit(f[0])
    ssb, recruits = np.empty((2, len(f)))
    for year, rate in enumerate(f):
        ssb[year] = numbers @ (life.weight * life.maturity)
        recruits[year] = median_recruits(ssb[year]) * luck[year]
        latest = numbers
        numbers = life.a_year_on(numbers, rate, recruits[year])
    ssb, recruits, f = ssb[_BEFORE:], recruits[_BEFORE:], f[_BEFORE:]

    survival = _median_survival([median_recruits(it) / it for it in ssb], sd)
    f_med = float(np.interp(-1 / survival, -per_recruit, _F))
    error = np.exp(deviations(rng, len(YEARS), assessment_sd, 0.7))
    # The assessment has the ages wrong together, and the youngest worse than the rest.
    assessed = latest * rng.lognormal(0, assessment_sd * np.geomspace(2, 0.3, len(latest)))
    assessed *= ssb[-1] * error[-1] / (assessed @ (life.weight * life.maturity))
    stock = _stock_file(life, ssb * error, recruits, f / error, assessed, assessment_sd)
    luck_ahead = [luck[-1]]
    for shock in rng.normal(0, sd * np.sqrt(1 - correlation**2), AHEAD - 1):
        luck_ahead.append(luck_ahead[-1] ** correlation * np.exp(shock))

    def future(catch):
        numbers, path = latest, []
        for lucky in luck_ahead:
            spawners = numbers @ (life.weight * life.maturity)
            rate = min(np.interp(catch, life.catch(numbers, _F), _F), 3.0)
            path.append((spawners, rate))
            numbers = life.a_year_on(numbers, rate, median_recruits(spawners) * lucky)
        return np.array(path).T

    truth = {"b50_rmax": b50, "sr_fmsy": fmsy, "f_med": f_med, "f_spr": fmsy}
    now = {"b50_rmax": ssb[-1], "sr_fmsy": f[-1], "f_med": f[-1]}
    return Simulated(stock, kind, truth, now, float(life.catch(latest, f[-1])), future)


def _median_survival(expected, sd):
    """The median R/S of endless year classes from these same SSBs: what Fmed's sample median estimates."""
    noise = [NormalDist(0, sd).inv_cdf((rank + 0.5) / 99) for rank in range(99)]
    return np.median(np.outer(expected, np.exp(noise)))


def _stock_file(life, ssb, recruits, f, numbers, sd):
    cv = float(np.sqrt(np.expm1(sd**2)))
    oldest = len(life.weight)
    at_age = AtAge(
        ages=tuple(range(1, oldest + 1)),
        natural_mortality=[life.mortality] * oldest,
        selectivity=life.selectivity.tolist(),
        maturity=life.maturity.tolist(),
        stock_weight=life.weight.tolist(),
        catch_weight=life.weight.tolist(),
        weight_unit="kg",
        fbar_ages=(oldest - 2, oldest),
        plus_group=True,
        numbers=numbers.tolist(),
        numbers_unit="thousands",
        numbers_year=YEARS[-1],
    )
    return Stock(
        name="Simulated age-structured stock",
        ssb=Series(years=YEARS, values=ssb.tolist(), unit="t", cv=cv),
        recruits=Recruits(years=YEARS, values=recruits.tolist(), unit="thousands", by="year_class", age=1),
        fishing_mortality=Series(years=YEARS, values=f.tolist(), unit="per year", cv=cv),
        at_age=at_age,
    )
