"""An estimate that the Council's own assessment supplies, in place of our calculation."""

import math
from dataclasses import replace

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.finding import Origin, Quantity
from lrpexpert.common.lognormal import log_sd
from lrpexpert.common.text import show
from lrpexpert.consultation.trail import Trail
from lrpexpert.engine.schema import Method
from lrpexpert.record import Step
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import Estimate, Stock


def supplied_quantity(method: Method, stock: Stock, trail: Trail) -> Quantity:
    """The estimate that this method takes. It enters the trace."""
    assert method.estimate is not None
    assert method.measure is not None
    name = method.estimate.id
    estimate = stock.estimates[name]
    unit = estimate.unit or method.estimate.unit or ""
    title = trail.facts.fill(method.estimate.title)
    step = Step(
        step=len(trail.steps),
        kind="analysis",
        id=name,
        text=f"{title} is supplied as {show(estimate.value, unit, 6)}, not calculated here.",
        value=estimate.value,
        reason=estimate.source,
        details=[] if estimate.source else ["The stock file gives no source for it."],
    )
    if trail.steps[-1:] != [step]:  # a rule's tests may have just asked for it
        trail.add(step, f"supplied_{method.id}")
    quantity = Quantity(
        estimate.value, unit, measure=Measure(method.measure), origin=Origin.SUPPLIED, source=method.quantity or ""
    )
    if estimate.draws or estimate.cv:
        return _with_error(quantity, estimate, trail.context)
    return replace(quantity, interval_note="There is no interval: the estimate came with no CV or draws.")


def _with_error(quantity: Quantity, estimate: Estimate, context: Context) -> Quantity:
    # NumPy is imported only here, so that an interview without data starts quickly.
    from lrpexpert.analyses.draws import limit_errors, supplied_on_every_row
    from lrpexpert.estimators.numerics import floats, normal_quantile

    if estimate.draws:
        interval = context.interval_of(estimate.draws, "supplied draws")
        return replace(quantity, interval=interval, draws=supplied_on_every_row(context, floats(estimate.draws)))
    assert estimate.cv is not None and quantity.measure is not None
    spread = math.exp(normal_quantile(context.settings.interval_level) * log_sd(estimate.cv))
    interval = context.interval((estimate.value / spread, estimate.value * spread), "supplied CV, lognormal")
    errors = limit_errors(context, estimate.cv, quantity.measure)
    return replace(quantity, interval=interval, draws=estimate.value * errors)
