"""Whether a production fit describes a stock that could exist."""

from typing import Any

from lrpexpert.analyses.production.model import AnyModel
from lrpexpert.estimators.numerics import Array
from lrpexpert.stock.units import conversion


def plausibility_facts(model: AnyModel) -> dict[str, Any]:
    catchabilities = _catchabilities(model)
    highest_q = max(catchabilities.values(), default=None)
    return {
        "grown_over_k": highest_after_growth(model.fit.biomass) / model.fit.best.k,
        "highest_q": highest_q,
        "highest_q_index": next((name for name, q in catchabilities.items() if q == highest_q), None),
    }


def highest_after_growth(biomass: Array) -> float:
    """A Schaefer stock may begin above K and fall back, but has no growth of its own that could carry it there."""
    has_risen = biomass[1:] > biomass[:-1]
    return float(biomass[1:][has_risen].max(initial=0))


def _catchabilities(model: AnyModel) -> dict[str, float]:
    """Each index that is a weight, as a multiple of the stock's biomass. Any other index has no such scale."""
    catchabilities = {}
    for index, q in zip(model.data.indices, model.fit.q, strict=True):
        factor = conversion(index.unit, model.data.unit)
        if factor and index.unit != "index":
            catchabilities[index.name] = float(q) * factor
    return catchabilities
