"""The number behind a fired rule: calculated by an analysis or supplied by the Council, times the rule's factor."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace

from lrpexpert.analyses.catalogue import FACTS
from lrpexpert.analyses.context import Context
from lrpexpert.analyses.finding import GivenLimit, Quantity
from lrpexpert.common.errors import CannotEstimate, InputError, LrpError, MissingData
from lrpexpert.common.text import listing, number, show
from lrpexpert.consultation.trail import Trail, quantity_in
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.facts import placeholders
from lrpexpert.engine.schema import Decision, Method, Rule, Term
from lrpexpert.record import Interval, Step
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
    source: str = ""  # the `analysis.quantity` behind it
    parent: str | None = None  # the limit of which it is a multiple, if it is one
    choice: str = ""  # how it was chosen among several, in a sentence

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
        result = show(self.value, self.quantity.unit)
        if self.arithmetic:
            return f"{self.choice} {number(self.quantity.value)}{self.arithmetic} = {result}.".strip()
        return f"{self.choice} The value is {result}.".strip()


def gap(value: float, unit: str, other: float, other_unit: str) -> float | None:
    """The factor between two values, or None where their units cannot be compared."""
    factor = conversion(unit, other_unit)
    return factor and max(value * factor / other, other / (value * factor))


class Valuer:
    """Works out what a rule would give. It raises MissingData where inputs are absent, and CannotEstimate where they
    give no result."""

    def __init__(self, base: RuleBase, stock: Stock, trail: Trail, settled: Mapping[str, Result]) -> None:
        self.base, self.stock, self.trail, self.settled = base, stock, trail, settled

    def given(self, rule: Rule) -> Hashable:
        """The input that the rule hands to an analysis."""
        if rule.given and rule.given in self.settled:
            limit = self.settled[rule.given]
            return GivenLimit(limit.value, limit.quantity.unit, limit.measure)
        return self.trail.facts.values.get(rule.given or "")

    def plain(self, rule: Rule, method: Method) -> Result:
        """With the interval of the quantity's own analysis, which is quicker to find than the honest one."""
        if method.estimate and method.estimate.id in self.stock.estimates:
            quantity, source = _supplied(method, self.stock, self.trail), method.quantity or ""
            own = _for_comparison(self.trail.context, source, self.given(rule))
            result = Result(quantity, 1.0, "", method.measure or "", True, own, quantity.interval, source)
        elif method.quantity:
            result = self._term(rule, method, method.terms()[0])
        else:
            result = self._extreme(rule, method)
        result = self._multiplied(result, rule, rule.decide.multipliers() if rule.decide else [], rule.decide)
        goal = self.base.goals()[rule.limit or ""]
        if result.measure not in goal.measures:
            raise CannotEstimate(f"For this stock that is {MEASURES[result.measure]}, which {goal.title} cannot be.")
        if not 0 < result.value < math.inf:
            raise InputError(f"Rule {rule.id} gives {result.value}, which cannot be a limit.", "Check its numbers.")
        return result

    def honest(self, rule: Rule, method: Method) -> Result:
        result = self.plain(rule, method)
        return result if result.parent else replace(result, quantity=_honest(result.quantity, self.trail))

    def _term(self, rule: Rule, method: Method, term: Term) -> Result:
        if term.quantity in self.settled:
            result = replace(self.settled[term.quantity], own=None, parent=term.quantity, choice="")
        elif term.quantity in self.base.goals():
            raise CannotEstimate(f"{self.base.goals()[term.quantity].title} has no value.")
        else:
            quantity = self.trail.quantity(term.quantity, self.given(rule))
            measure = self.trail.facts.measures[term.quantity]
            if self.trail.context.settings.edition == 1:
                measure = method.measure or measure
            result = Result(quantity, 1.0, "", measure, False, None, quantity.interval, term.quantity)
        if method.measure not in (None, result.measure):
            found, wanted = MEASURES[result.measure], MEASURES[method.measure or ""]
            raise CannotEstimate(f"For this stock that quantity measures the {found}, and the method needs {wanted}.")
        return self._multiplied(result, rule, [term.times] if term.times else [])

    def _extreme(self, rule: Rule, method: Method) -> Result:
        """The least or the greatest of those that have a value, in the measure and unit of the first."""
        found: list[tuple[str, Result]] = []
        refusals: list[LrpError] = []
        for term in method.terms():
            try:
                found.append((self.trail.facts.fill(term.title or term.quantity), self._term(rule, method, term)))
            except (CannotEstimate, MissingData) as refusal:
                refusals.append(refusal)
        if not found:
            raise refusals[0]
        first, sizes = found[0][1], []
        for _, result in found:
            factor = conversion(result.quantity.unit, first.quantity.unit)
            if factor is None or result.measure != first.measure:
                raise CannotEstimate("For this stock its quantities differ in measure or unit, and cannot be compared.")
            sizes.append(result.value * factor)
        title, chosen = found[sizes.index(min(sizes) if method.least_of else max(sizes))]
        named = listing(f"{name} ({show(result.value, result.quantity.unit)})" for name, result in found)
        return replace(chosen, choice=f"Of {named}, the {'least' if method.least_of else 'greatest'} is {title}.")

    def _multiplied(self, result: Result, rule: Rule, times: list[str], decision: Decision | None = None) -> Result:
        factor, arithmetic = result.factor, result.arithmetic
        for value in (self._number(rule, name) for name in times):
            factor, arithmetic = factor * value, f"{arithmetic} x {number(value, 4)}"
        if decision and decision.divided_by:
            value = self._number(rule, decision.divided_by)
            factor, arithmetic = factor * (1 / value), f"{arithmetic} / {number(value, 4)}"
        if decision and decision.times_exp:
            powers = [self._number(rule, name, least=-math.inf) for name in decision.times_exp]
            factor *= math.exp(min(math.prod(powers), 700))
            arithmetic += f" x exp({' x '.join(number(power, 4) for power in powers)})"
        return replace(result, factor=factor, arithmetic=arithmetic)

    def _number(self, rule: Rule, name: str, least: float = 0) -> float:
        if name in FACTS:
            self.trail.analyse(name.split(".")[0], self.given(rule))
        value = self.trail.facts.number(name)
        self.trail.facts.used.add(name)
        if isinstance(value, int | float) and value > least:
            return value
        if name in FACTS:
            raise CannotEstimate(f"This stock has no usable value of {name}.")
        raise InputError(f"Rule {rule.id} needs '{name}' to be a positive number.", "Give it one.")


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


def local_choices(rule: Rule, method: Method, shipped: RuleBase, context: Context) -> list[str]:
    """So that a Council's own number is never credited to the rule's source."""
    defaults, settings = shipped.defaults(), context.settings.by_name
    return [
        f"{name} = {show(settings[name], figures=12)} is a local choice. The citation is for {show(defaults[name])}."
        for name in dict.fromkeys([*rule.operands(), *placeholders(method.title)])
        if name in defaults and settings[name] != defaults[name]
    ]


def _for_comparison(context: Context, source: str, given: Hashable) -> Quantity | None:
    if source not in FACTS or not context.stock.has_data():
        return None
    analysis, key = source.split(".")
    try:
        found = quantity_in(context.run(analysis, given), analysis, key)
    except LrpError:
        return None
    return found if isinstance(found, Quantity) else None


def _supplied(method: Method, stock: Stock, trail: Trail) -> Quantity:
    assert method.estimate is not None
    name, estimate = method.estimate.id, stock.estimates[method.estimate.id]
    unit, title = estimate.unit or method.estimate.unit or "", trail.facts.fill(method.estimate.title)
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
