"""The bootstrap of the least-squares fit, and the spread of Fmsy by which the rules judge it."""

import math

from lrpexpert.analyses.context import Context
from lrpexpert.estimators.numerics import Array, fixed_stream, percentile_interval
from lrpexpert.estimators.production.aspic import ProductionFit
from lrpexpert.estimators.production.bootstrap import ProductionDraws, bootstrap_production

_NEAR = 1.5  # within this factor of its threshold, the seed could decide the test of Fmsy's spread
_FIXED_DRAWS = 2000
_CHANCE_OF_A_MISS = 0.001  # that the first few draws all fall short of one end of the interval


def bootstrap(context: Context, fit: ProductionFit) -> ProductionDraws:
    """Where no interval will be shown, a few draws are enough if even their whole range of Fmsy is narrow."""
    settings = context.settings
    if not context.intervals:
        few = math.ceil(math.log(_CHANCE_OF_A_MISS) / math.log((1 + settings.fmsy_spread_level) / 2))
        if few < settings.bootstrap_draws / 2:
            first = bootstrap_production(fit, few, fixed_stream())
            if not first.failed and first.fmsy.max() / first.fmsy.min() < settings.max_fmsy_spread / _NEAR:
                return first
    return bootstrap_production(fit, settings.bootstrap_draws, context.rng("production"))


def spread(context: Context, draws: Array) -> float | None:
    """The upper end of the interval over the lower."""
    lower, upper = percentile_interval(draws, context.settings.fmsy_spread_level)
    if lower and upper:
        return upper / lower
    return None


def settled_spread(context: Context, fit: ProductionFit, fmsy: Array) -> float | None:
    """Near its threshold, the spread is taken from many fixed draws, so that the seed cannot accept or reject a fit."""
    settings = context.settings
    first = spread(context, fmsy)
    if settings.most_test_draws and first and 1 / _NEAR < first / settings.max_fmsy_spread < _NEAR:
        draws = bootstrap_production(fit, _FIXED_DRAWS, fixed_stream())
        return spread(context, draws.fmsy)
    return first
