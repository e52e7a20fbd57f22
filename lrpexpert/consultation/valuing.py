"""The number behind a fired rule: calculated by an analysis or supplied by the Council, times the rule's factor."""

import math
from dataclasses import dataclass, replace

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.finding import Quantity
from lrpexpert.common.errors import CannotEstimate, InputError, LrpError
from lrpexpert.common.text import number, show
from lrpexpert.consultation.trail import Trail
from lrpexpert.engine.facts import placeholders
from lrpexpert.engine.loading import load_rules
from lrpexpert.engine.schema import Method, Rule
from lrpexpert.record import Interval
from lrpexpert.stock.model import Estimate, Stock
from lrpexpert.stock.units import MEASURES, conversion


@dataclass(frozen=True)
class Result:
    """How a limit got its value."""

    quantity: Quantity
    factor: float
    arithmetic: str  # the factor in writing
    measure: str
    supplied: bool
    own: Quantity | None  # beside a supplied quantity, what the stock's data give
    given_model: Interval | None  # the quantity's interval before it was widened

    @property
    def value(self) -> float:
        return self.quantity.value * self.factor

    @property
    def interval(self) -> Interval | None:
        return self._scaled(self.quantity.interval)

    @property
    def interval_given_model(self) -> Interval | None:
        return self._scaled(self.given_model)

    def _scaled(self, interval: Interval | None) -> Interval | None:
        if interval is None:
            return None
        lower, upper = (end and end * self.factor for end in (interval.lower, interval.upper))
        return interval.model_copy(update={"lower": lower, "upper": upper})

    def working(self) -> str:
        result = show(self.value, self.quantity.unit, 4)
        return (
            f"{number(self.quantity.value, 4)}{self.arithmetic} = {result}."
            if self.arithmetic
            else f"The value is {result}."
        )


def gap(value: float, unit: str, other: float, other_unit: str) -> float | None:
    """The factor between two values, or None where their units cannot be compared."""
    factor = conversion(unit, other_unit)
    return factor and max(value * factor / other, other / (value * factor))


def evaluate(rule: Rule, method: Method, stock: Stock, trail: Trail) -> Result:
    """Raises MissingData where the inputs are absent, and CannotEstimate where they give no result."""
    analysis, name = method.quantity.split(".")
    own = None
    if supplied := bool(method.estimate and method.estimate.id in stock.estimates):
        quantity, own = _supplied(method, stock, trail), _for_comparison(trail.context, analysis, name)
    else:
        quantity = trail.quantity(method.quantity)
        if quantity.measure not in (None, method.measure) and trail.context.settings.edition > 1:
            found, wanted = MEASURES[quantity.measure or ""], MEASURES[method.measure]
            raise CannotEstimate(f"For this stock that quantity measures the {found}, and the method needs {wanted}.")
    result = Result(_honest(quantity, trail), *_factor(rule, trail), method.measure, supplied, own, quantity.interval)
    if not 0 < result.value < math.inf:
        raise InputError(f"Rule {rule.id} gives {result.value}, which cannot be a limit.", "Check its numbers.")
    return result


def _honest(quantity: Quantity, trail: Trail) -> Quantity:
    """The quantity with the interval that allows for what its model leaves out, where there is one."""
    if not quantity.widened_by or trail.context.settings.intervals != "honest":
        return quantity
    try:
        wider = trail.quantity(quantity.widened_by)
    except CannotEstimate as reason:
        note = f"The interval takes the model as true, so it is probably too narrow; no wider one was found. {reason}"
        return replace(quantity, interval_note=note)
    if wider.interval is None or quantity.interval is None:
        return wider
    lowers, uppers = (wider.interval.lower, quantity.interval.lower), (wider.interval.upper, quantity.interval.upper)
    ends = {
        "lower": None if None in lowers else min(filter(None, lowers)),
        "upper": None if None in uppers else max(filter(None, uppers)),
    }
    return replace(wider, interval=wider.interval.model_copy(update=ends))


def local_choices(rule: Rule, method: Method, context: Context) -> list[str]:
    """So that a Council's own number is never credited to the rule's source."""
    shipped, settings = load_rules().base.defaults(), context.settings.by_name
    return [
        f"{name} = {show(settings[name], figures=12)} is a local choice. The citation is for {show(shipped[name])}."
        for name in dict.fromkeys([*rule.operands(), *placeholders(method.title)])
        if name in shipped and settings[name] != shipped[name]
    ]


def _factor(rule: Rule, trail: Trail) -> tuple[float, str]:
    factor, arithmetic = 1.0, ""
    operands = {"x": rule.decide.times, "/": rule.decide.divided_by} if rule.decide else {}
    for sign, name in operands.items():
        if name is not None:
            value = trail.facts.number(name)
            trail.facts.used.add(name)
            if not isinstance(value, int | float) or value <= 0:
                raise InputError(f"Rule {rule.id} needs '{name}' to be a positive number.", "Give it one.")
            factor *= value if sign == "x" else 1 / value
            arithmetic += f" {sign} {number(value, 4)}"
    return factor, arithmetic


def _for_comparison(context: Context, analysis: str, name: str) -> Quantity | None:
    try:
        found = context.run(analysis).quantities[name] if context.stock.has_data() else None
    except LrpError:
        return None
    return found if isinstance(found, Quantity) else None


def _supplied(method: Method, stock: Stock, trail: Trail) -> Quantity:
    assert method.estimate is not None
    name, estimate = method.estimate.id, stock.estimates[method.estimate.id]
    unit, title = estimate.unit or method.estimate.unit or "", trail.facts.fill(method.estimate.title)
    trail.note(
        f"supplied_{method.id}",
        kind="analysis",
        id=name,
        text=f"{title} is supplied as {show(estimate.value, unit, 6)}, not calculated here.",
        value=estimate.value,
        reason=estimate.source,
        details=[] if estimate.source else ["The stock file gives no source for it."],
    )
    if estimate.draws or estimate.cv:
        return _uncertain(name, estimate, unit, trail.context)
    return Quantity(estimate.value, unit, interval_note="There is no interval: the estimate came with no CV or draws.")


def _uncertain(name: str, estimate: Estimate, unit: str, context: Context) -> Quantity:
    # NumPy is imported only here, so that an interview without data starts quickly.
    from lrpexpert.estimators.numerics import floats, log_sd, normal_quantile, percentile_interval

    level = context.settings.interval_level
    if estimate.draws:
        interval = context.interval(percentile_interval(estimate.draws, level), "supplied draws")
        return Quantity(estimate.value, unit, interval, draws=floats(estimate.draws), draws_supplied=True)
    sd = log_sd(estimate.cv or 0)
    spread = math.exp(normal_quantile(level) * sd)
    interval = context.interval((estimate.value / spread, estimate.value * spread), "supplied CV, lognormal")
    draws = estimate.value * context.rng(name).lognormal(0, sd, context.settings.bootstrap_draws)
    return Quantity(estimate.value, unit, interval, draws=draws)
