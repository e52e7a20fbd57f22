"""A correction to the spread of the state-space posterior, from simulated stocks with a known truth.

Catches and a survey or two tell the process SD poorly: stocks with a true SD of 0 get about 0.07, and those with 0.15
about 0.12. So the posterior is too wide for a steady stock and too narrow for an erratic one. No prior mended both.
"""

from dataclasses import replace

import numpy as np

from lrpexpert.estimators.numerics import Array, floats
from lrpexpert.estimators.production.state_space import StateSpaceDraws, StateSpaceFit

_LEAST_FACTOR = 0.7
_GREATEST_FACTOR = 1.4


def spread_factor(process_sd: float, calibrated_sd: float) -> float:
    """`calibrated_sd` is the estimated process SD at which the posterior needs no correction."""
    return min(max(process_sd / calibrated_sd, _LEAST_FACTOR), _GREATEST_FACTOR)


def with_spread(fit: StateSpaceFit, factor: float) -> StateSpaceDraws:
    """The fit's draws, with this multiple of their spread on a log scale. So F times biomass still gives the catch."""
    draws = fit.draws
    return replace(
        draws,
        fmsy=_scaled(draws.fmsy, fit.best.fmsy, factor),
        k=_scaled(draws.k, fit.best.k, factor),
        biomass=_scaled(draws.biomass, fit.biomass, factor),
        f=_scaled(draws.f, fit.f, factor),
    )


def _scaled(draws: Array, best: Array | float, factor: float) -> Array:
    """Draws widen from their median but narrow toward the best fit, which so never falls out of its own interval."""
    centre = floats(best)
    if factor > 1:
        centre = np.median(draws, axis=0)
    centre = np.where(centre > 0, centre, 1)  # in a year with no catch, every F is zero
    return floats(centre * (draws / centre) ** factor)
