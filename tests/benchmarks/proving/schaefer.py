"""Simulated Schaefer stocks, with process error in every month, and surveys with runs of error."""

from functools import partial

import numpy as np

from lrpexpert.stock.model import Index, Series, Stock
from tests.benchmarks.proving.simulated import AHEAD, YEARS, Simulated, deviations, fishing_history

K = 1000  # kt
PROCESS_SDS = (0.0, 0.05, 0.1, 0.15, 0.2)
_STEPS = 12


def simulate(seed):
    """A fishery that is under way in the first year, with one to three surveys."""
    rng = np.random.default_rng([2, seed])
    r = np.exp(rng.uniform(np.log(0.2), np.log(0.8)))
    depletion = rng.uniform(0.4, 0.8) if rng.random() < 0.3 else 1.0
    # At 2 Fmsy a Schaefer stock dies out, so the peaks are lower than for an age-structured one.
    f = r / 2 * fishing_history(rng, max(0.1, 2 * (1 - depletion))) ** 0.8
    return _fished(rng, PROCESS_SDS[seed % len(PROCESS_SDS)], r, depletion, f, _several_surveys, catch_sd=0.03)


def developing(seed):
    """An unfished stock, whose F climbs from near zero over three to eight years and then goes on rising.

    Its catches are exact, and its one survey starts up to 12 years late.
    """
    rng = np.random.default_rng([3, seed])
    r = np.exp(rng.uniform(np.log(0.2), np.log(0.8)))
    climb = np.interp(range(len(YEARS)), [0, rng.integers(3, 9)], [rng.uniform(0.02, 0.2), 1])
    f = r / 2 * climb * fishing_history(rng, rng.uniform(0.3, 1)) ** 0.8
    return _fished(rng, PROCESS_SDS[seed % len(PROCESS_SDS)], r, 1.0, f, _one_survey, catch_sd=0)


def _fished(rng, process_sd, r, depletion, f, surveys, catch_sd):
    biomass, starts, means = depletion * K, [], []
    for rate in f:
        months = []
        for shock in rng.normal(-(process_sd**2) / 2 / _STEPS, process_sd / np.sqrt(_STEPS), _STEPS):
            later = biomass * np.exp((r * (1 - biomass / K) - rate) / _STEPS + shock)
            months.append((biomass + later) / 2)
            starts.append(biomass)
            biomass = later
        means.append(np.mean(months))
    seen = {"average": np.array(means), "start": np.array(starts[::_STEPS])}
    indices = surveys(rng, seen)
    catch = f * seen["average"] * rng.lognormal(0, catch_sd, len(YEARS))
    stock = Stock(
        name="Simulated production stock",
        catch=Series(years=YEARS, values=catch.tolist(), unit="kt"),
        indices=tuple(index for index, _ in indices),
    )
    q = indices[0][1]
    truth = {
        "production_fmsy": r / 2,
        "bmsy_fraction": 0.3 * K / 2,
        "replacement_ratio": r / 2 / q,
        "index_decline": q * 0.3 * K / 2,
    }
    latest = {"production_fmsy": f[-1], "bmsy_fraction": biomass}
    shocks = rng.normal(-(process_sd**2) / 2 / _STEPS, process_sd / np.sqrt(_STEPS), (AHEAD, _STEPS))
    return Simulated(
        stock, f"process SD {process_sd:g}", truth, latest, catch[-1], partial(_future, r, biomass, shocks)
    )


def _future(r, biomass, shocks, catch):
    """Each year is run at many values of F, to find the one that takes the catch."""
    rates, path = np.linspace(0, 3, 3001), []
    for of_the_year in shocks:
        ends, caught = np.full(len(rates), biomass), 0
        for shock in of_the_year:
            later = ends * np.exp((r * (1 - ends / K) - rates) / _STEPS + shock)
            caught += rates * (ends + later) / 2 / _STEPS
            ends = later
        enough = np.flatnonzero(caught >= catch)
        chosen = enough[0] if len(enough) else -1
        path.append((biomass, rates[chosen]))
        biomass = ends[chosen]
    return np.array(path).T


def _several_surveys(rng, seen):
    count = rng.integers(1, 4)
    return [_survey(rng, f"Survey {at + 1}", seen, (5, 16) if rng.random() < 0.5 else None) for at in range(count)]


def _one_survey(rng, seen):
    return [_survey(rng, "Survey 1", seen, (0, 13))]


def _survey(rng, name, seen, late):
    """An index, and its catchability. One whose first year is in the range `late` may also miss a year or two."""
    timing, q = rng.choice(list(seen), p=[0.75, 0.25]), rng.lognormal(-2, 1)
    values = q * seen[timing] * np.exp(deviations(rng, len(YEARS), rng.uniform(0.1, 0.35), rng.uniform(0, 0.3)))
    kept = np.arange(rng.integers(*late) if late else 0, len(YEARS))
    if late:
        kept = np.delete(kept, rng.integers(1, len(kept) - 1, rng.integers(0, 3)))
    years = [YEARS[at] for at in kept]
    return Index(name=name, years=years, values=values[kept].tolist(), unit="kg/tow", timing=str(timing)), q
