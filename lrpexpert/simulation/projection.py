"""Fishing with no assessment in the loop: short-term projections, and the long term at constant F."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from lrpexpert.estimators.numerics import Array
from lrpexpert.simulation.control import ControlRule, Points
from lrpexpert.simulation.populations import Population

Progress = Callable[[int, int], object]  # is told how much is done, and of how much
_STOCKS_AT_ONCE = 10_000  # values of F × replicates; keeps the arrays in the processor's cache, and the memory small
_YEARS_SAMPLED = 5  # for percentiles in the long term; the risk counts every year


def silent(done: int, total: int) -> None:
    """Progress that nobody watches."""


@dataclass(frozen=True)
class Paths:
    """Years × replicates."""

    biomass: Array
    f: Array
    catch: Array
    shortfall: Array  # the catch that was sought but could not be taken


def shortfall(sought: Array, taken: Array) -> Array:
    """Zero where the two differ only by the solver's rounding."""
    return np.where(taken < sought * (1 - 1e-6), sought - taken, 0.0)


def project(
    stock: Population, shocks: Array, rules: Sequence[ControlRule], points: Points, last_catch: Any = None
) -> Paths:
    """Fish by one rule a year."""
    years = []
    for rule, shock in zip(rules, shocks, strict=True):
        f, last_catch = rule.advise(stock, points, last_catch)
        short = shortfall(last_catch, stock.catch(f))
        years.append((stock.biomass(f), f, last_catch - short, short))
        stock = stock.next_year(f, shock)
    return Paths(*np.stack(years, axis=1))


@dataclass(frozen=True)
class LongTerm:
    f: Array
    risk: Array  # the share of years and replicates below B_lim, at each F
    biomass: Array  # F × a sample of years and replicates
    catch: Array


def long_term(stock: Population, shocks: Array, f: Array, b_lim: Any, kept: int, tell: Progress = silent) -> LongTerm:
    """Fish at each F with the same shocks, and count the last `kept` years (manual chapter 9, 9.5.1.4)."""
    parts = []
    batch = max(_STOCKS_AT_ONCE // shocks.shape[1], 1)
    for first in range(0, len(f), batch):
        parts.append(_settle(stock, shocks, f[first : first + batch, None], b_lim, kept))
        tell(min(first + batch, len(f)), len(f))
    return LongTerm(f, *(np.concatenate(part) for part in zip(*parts, strict=True)))


def _settle(stock: Population, shocks: Array, f: Array, b_lim: Any, kept: int) -> tuple[Array, Array, Array]:
    below = np.zeros(len(f))
    biomasses = []
    catches = []
    for left, shock in zip(range(len(shocks) - 1, -1, -1), shocks, strict=True):
        if left < kept:
            biomass = stock.biomass(f)
            below += (biomass < b_lim).mean(axis=-1)
            if left % max(kept // _YEARS_SAMPLED, 1) == 0:
                biomasses.append(biomass)
                catches.append(stock.catch(f))
        stock = stock.next_year(f, shock)
    return below / kept, np.hstack(biomasses), np.hstack(catches)


def f_at_risk(f: Array, risk: Array, probability: float) -> float | None:
    """The F at which the risk first passes this probability; None if it starts above it, or never gets there."""
    past = np.flatnonzero(risk > probability)
    if not past.size or past[0] == 0:
        return None
    around = slice(past[0] - 1, past[0] + 1)
    return float(np.interp(probability, risk[around], f[around]))
