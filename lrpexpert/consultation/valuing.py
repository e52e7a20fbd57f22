"""The number behind a fired rule: calculated by an analysis or supplied by the Council, times the rule's factor."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace

from lrpexpert.analyses import edition
from lrpexpert.analyses.catalogue import FACTS
from lrpexpert.analyses.context import Context
from lrpexpert.analyses.finding import Quantity
from lrpexpert.common.errors import CannotEstimate, InputError, LrpError, MissingData
from lrpexpert.common.text import listing, number, show
from lrpexpert.consultation.supplied import supplied_quantity
from lrpexpert.consultation.trail import Trail, analysis_of, quantity_in
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.facts import placeholders
from lrpexpert.engine.schema import Decision, Method, Rule, Term
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import Stock

_LARGEST_POWER = 700  # e to any more overflows


@dataclass(frozen=True)
class Working:
    """The arithmetic by which a rule makes its limit from a quantity."""

    basis: Quantity
    factor: float = 1.0
    arithmetic: str = ""  # the factor in writing
    parent: str | None = None  # the limit of which it is a multiple, if it is one
    choice: str = ""  # how it was chosen among several, in a sentence
    own: Quantity | None = None  # beside a supplied basis, what the stock's data give

    def result(self) -> Quantity:
        return self.basis.times(self.factor)

    def then(self, factor: float, arithmetic: str) -> "Working":
        return replace(self, factor=self.factor * factor, arithmetic=f"{self.arithmetic} {arithmetic}")

    def text(self) -> str:
        result = show(self.result().value, self.basis.unit)
        if self.arithmetic:
            return f"{self.choice} {number(self.basis.value)}{self.arithmetic} = {result}.".strip()
        return f"{self.choice} The value is {result}.".strip()


class Valuer:
    """Works out what a rule would give.

    It raises MissingData where inputs are absent, and CannotEstimate where they give no result.
    """

    def __init__(self, base: RuleBase, stock: Stock, trail: Trail, settled: Mapping[str, Working]) -> None:
        self.base = base
        self.stock = stock
        self.trail = trail
        self.settled = settled

    def rule_input(self, rule: Rule) -> Hashable:
        """The limit or the answer that the rule hands to an analysis."""
        if rule.given and rule.given in self.settled:
            return self.settled[rule.given].result()
        return self.trail.facts.values.get(rule.given or "")

    def plain(self, rule: Rule) -> Working:
        """The limit, with the quick interval that takes its model as true."""
        assert rule.decide is not None
        method = self.base.methods[rule.method or ""]
        if method.estimate and method.estimate.id in self.stock.estimates:
            working = _begin(supplied_quantity(method, self.stock, self.trail))
            working = replace(working, own=self._for_comparison(rule, working.basis.source))
        elif method.quantity:
            working = self._term(rule, method, method.terms()[0])
        else:
            working = self._least_or_greatest(rule, method)
        working = self._with_factors(working, rule, rule.decide)
        self._check(rule, working.result())
        return working

    def honest(self, rule: Rule) -> Working:
        """The limit, with the interval that allows for what the model leaves out, and for the assessment's draws."""
        working = self.plain(rule)
        if working.parent:
            return working
        basis = _widened(working.basis, self.trail)
        if basis.refit and self.stock.has_ssb_or_recruit_draws():
            from lrpexpert.analyses.recruitment.refitting import with_assessment_error  # it needs NumPy

            basis = with_assessment_error(self.trail.context, basis)
        return replace(working, basis=basis)

    def _check(self, rule: Rule, limit: Quantity) -> None:
        goal = self.base.goals()[rule.limit or ""]
        assert limit.measure is not None
        if limit.measure not in goal.measures:
            raise CannotEstimate(f"For this stock that is {limit.measure.words}, which {goal.title} cannot be.")
        if not 0 < limit.value < math.inf:
            raise InputError(f"Rule {rule.id} gives {limit.value}, which cannot be a limit.", "Check its numbers.")

    def _term(self, rule: Rule, method: Method, term: Term) -> Working:
        if term.quantity in self.settled:
            working = replace(self.settled[term.quantity], own=None, parent=term.quantity, choice="")
        elif term.quantity in self.base.goals():
            raise CannotEstimate(f"{self.base.goals()[term.quantity].title} has no value.")
        else:
            quantity = self.trail.quantity(term.quantity, self.rule_input(rule))
            if edition.trusts_method_measure(self.trail.context.settings) and method.measure:
                quantity = replace(quantity, measure=Measure(method.measure))
            working = _begin(quantity)
        measure = working.basis.measure
        if measure and method.measure and measure != method.measure:
            raise CannotEstimate(
                f"For this stock that quantity measures the {measure.words}, "
                f"and the method needs {Measure(method.measure).words}."
            )
        if term.times:
            return self._times(working, rule, term.times)
        return working

    def _least_or_greatest(self, rule: Rule, method: Method) -> Working:
        """As for "the least of Fmed and Fmax". A term that has no value for this stock is left out."""
        titles: list[str] = []
        workings: list[Working] = []
        refusals: list[LrpError] = []
        for term in method.terms():
            title = self.trail.facts.fill(term.title or term.quantity)
            try:
                workings.append(self._term(rule, method, term))
                titles.append(title)
            except (CannotEstimate, MissingData) as refusal:
                refusals.append(refusal)
        if not workings:
            raise refusals[0]
        results = [working.result() for working in workings]
        sizes = _in_one_unit(results)
        if method.least_of:
            word = "least"
            chosen = sizes.index(min(sizes))
        else:
            word = "greatest"
            chosen = sizes.index(max(sizes))
        named = [f"{title} ({show(result.value, result.unit)})" for title, result in zip(titles, results, strict=True)]
        return replace(workings[chosen], choice=f"Of {listing(named)}, the {word} is {titles[chosen]}.")

    def _times(self, working: Working, rule: Rule, name: str) -> Working:
        factor = self._number(rule, name)
        return working.then(factor, f"x {number(factor, 4)}")

    def _with_factors(self, working: Working, rule: Rule, decision: Decision) -> Working:
        for name in decision.multipliers():
            working = self._times(working, rule, name)
        if decision.divided_by:
            divisor = self._number(rule, decision.divided_by)
            working = working.then(1 / divisor, f"/ {number(divisor, 4)}")
        if decision.times_exp:
            powers = [self._number(rule, name, least=-math.inf) for name in decision.times_exp]
            written = " x ".join(number(power, 4) for power in powers)
            working = working.then(math.exp(min(math.prod(powers), _LARGEST_POWER)), f"x exp({written})")
        return working

    def _number(self, rule: Rule, name: str, least: float = 0) -> float:
        if name in FACTS:
            self.trail.analyse(analysis_of(name), self.rule_input(rule))
        value = self.trail.facts.number(name)
        self.trail.facts.used.add(name)
        if isinstance(value, int | float) and value > least:
            return value
        if name in FACTS:
            raise CannotEstimate(f"This stock has no usable value of {name}.")
        raise InputError(f"Rule {rule.id} needs '{name}' to be a positive number.", "Give it one.")

    def _for_comparison(self, rule: Rule, source: str) -> Quantity | None:
        """Our own calculation of a supplied quantity. It stays out of the trace."""
        context = self.trail.context
        if source not in FACTS or not context.stock.has_data():
            return None
        try:
            return quantity_in(context.run(analysis_of(source), self.rule_input(rule)), source)
        except LrpError:
            return None


def _begin(quantity: Quantity) -> Working:
    return Working(replace(quantity, interval_given_model=quantity.interval))


def _in_one_unit(quantities: list[Quantity]) -> list[float]:
    first = quantities[0]
    sizes = []
    for quantity in quantities:
        size = quantity.value_in(first.unit)
        if size is None or quantity.measure != first.measure:
            raise CannotEstimate("For this stock its quantities differ in measure or unit, and cannot be compared.")
        sizes.append(size)
    return sizes


def _widened(quantity: Quantity, trail: Trail) -> Quantity:
    if not quantity.widened_by or trail.context.settings.intervals != "honest":
        return quantity
    try:
        wider = trail.quantity(quantity.widened_by)
    except CannotEstimate as reason:
        note = f"The interval takes the model as true, so it is probably too narrow; no wider one was found. {reason}"
        return replace(quantity, interval_note=note)
    return replace(wider, measure=quantity.measure, source=quantity.source, interval_given_model=quantity.interval)


def local_choices(rule: Rule, method: Method, shipped: RuleBase, context: Context) -> list[str]:
    """A sentence for each setting that the Council has changed, so that its number is not credited to the source."""
    defaults = shipped.defaults()
    settings = context.settings.by_name
    sentences = []
    for name in dict.fromkeys([*rule.operands(), *placeholders(method.title)]):
        if name in defaults and settings[name] != defaults[name]:
            chosen = show(settings[name], figures=12)
            sentences.append(f"{name} = {chosen} is a local choice. The citation is for {show(defaults[name])}.")
    return sentences
