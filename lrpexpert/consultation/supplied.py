"""A Council's own estimate, standing in for a method's calculation."""

from lrpexpert.analyses.finding import Quantity
from lrpexpert.common.text import show
from lrpexpert.consultation.trail import Trail
from lrpexpert.engine.schema import Method
from lrpexpert.stock.model import Stock


def supplied_quantity(method: Method, stock: Stock, trail: Trail) -> Quantity:
    assert method.estimate is not None
    name, estimate, context = method.estimate.id, stock.estimates[method.estimate.id], trail.context
    unit = estimate.unit or method.estimate.unit or ""
    title = trail.facts.fill(method.estimate.title)
    text = f"{title} is supplied as {show(estimate.value, unit, 6)}, not calculated here."
    details = [] if estimate.source else ["The stock file gives no source for it."]
    trail.note(
        f"supplied_{method.id}",
        kind="analysis",
        id=name,
        text=text,
        value=estimate.value,
        reason=estimate.source,
        details=details,
    )
    if not estimate.draws and not estimate.cv:
        return Quantity(
            estimate.value, unit, interval_note="There is no interval: the estimate came with no CV or draws."
        )

    import numpy as np  # only here, so that an interview without data starts quickly

    from lrpexpert.estimators.numerics import floats, log_sd, normal_quantile, percentile_interval

    level = context.settings["interval_level"]
    if estimate.draws:
        interval = context.interval(percentile_interval(estimate.draws, level), "supplied draws")
        return Quantity(estimate.value, unit, interval, draws=floats(estimate.draws))
    sd = log_sd(estimate.cv or 0)
    spread = float(np.exp(normal_quantile(level) * sd))
    interval = context.interval((estimate.value / spread, estimate.value * spread), "supplied CV, lognormal")
    draws = estimate.value * context.rng(name).lognormal(0, sd, context.settings["bootstrap_draws"])
    return Quantity(estimate.value, unit, interval, draws=draws)
