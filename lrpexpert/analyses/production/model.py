"""A stock's catch and indices joined by year, with the Schaefer fit and its bootstrap."""

from dataclasses import dataclass

import numpy as np

from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.inputs import on_years
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import year_ranges
from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.production.aspic import (
    BiomassIndex,
    ProductionDraws,
    ProductionFit,
    bootstrap_production,
    fit_production,
)
from lrpexpert.stock.model import Index


@dataclass(frozen=True)
class Model:
    years: range
    unit: str
    catch: Array
    indices: tuple[Index, ...]  # those that were fitted
    observed: Array  # indices × years
    fit: ProductionFit
    draws: ProductionDraws
    notes: tuple[str, ...]


def production_model(context: Context) -> Model:
    """The fit and its bootstrap. Ask for it through `context.once`."""
    stock, settings = context.stock, context.settings
    catch = required(stock.catch, "catch")
    required(stock.indices or None, "indices")
    years = range(catch.years[0], catch.years[-1] + 1)
    if gaps := set(years) - set(catch.years):
        mend = "Fill them in (0 if nothing was caught), or fit an unbroken run with 'years: [first, last]'."
        raise stock.error(
            "catch", f"the production model needs a catch in every year, and {year_ranges(gaps)} has none.", mend
        )
    notes: list[str] = []
    usable = [(index, values) for index in stock.indices if (values := _usable(index, years, notes)) is not None]
    if not usable:
        raise CannotEstimate("No index has two or more values above zero within the years of catch.")
    landed, start = on_years(catch, years), settings.initial_depletion
    series = [BiomassIndex(values, index.timing, index.weight) for index, values in usable]
    fit = fit_production(landed, series, None if start == "estimate" else start)
    draws = bootstrap_production(fit, settings.bootstrap_draws, context.rng("production"))
    if draws.failed or draws.at_bound:
        notes.append(
            f"Bootstrap draws: {settings.bootstrap_draws} made, {draws.failed} left out for not converging, "
            f"{draws.at_bound} kept though on a bound."
        )
    indices, observed = zip(*usable, strict=True)
    if unseen := years[np.flatnonzero(np.isfinite(observed).any(axis=0))[-1] + 1 :]:
        notes.append(f"No index covers {year_ranges(unseen)}, so biomass then follows from the catches alone.")
    return Model(years, catch.unit, landed, indices, np.array(observed), fit, draws, tuple(notes))


def _usable(index: Index, years: range, notes: list[str]) -> Array | None:
    values = on_years(index, years)
    if outside := set(index.years) - set(years):
        notes.append(f"{index.name}: left out {year_ranges(outside)}, outside the years of catch.")
    if zeros := [year for year, value in zip(years, values, strict=True) if value == 0]:
        notes.append(f"{index.name}: left out {year_ranges(zeros)}, because a zero has no logarithm.")
    if index.weight == 0 or (values > 0).sum() < 2:
        notes.append(f"{index.name} was not fitted: it has {'fewer than two values' if index.weight else 'no weight'}.")
        return None
    return np.where(values > 0, values, np.nan)
