"""The trace as it grows, with the analyses that it has called and the facts that they gave."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

from lrpexpert.analyses.catalogue import FACTS
from lrpexpert.analyses.context import Context
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.common.errors import CannotEstimate, MissingData
from lrpexpert.common.text import P_VALUE
from lrpexpert.engine.facts import Facts
from lrpexpert.engine.terms import Criterion
from lrpexpert.record import Step
from lrpexpert.stock.units import conversion


def analysis_of(name: str) -> str:
    """From `analysis.fact`. The name of a question or a limit is left as it is."""
    return name.split(".")[0]


def names_tested(tests: Iterable[Criterion]) -> list[str]:
    """The facts and thresholds that these tests compare."""
    names = []
    for test in tests:
        names += test.names()
    return names


def analyses_tested(tests: Iterable[Criterion]) -> list[str]:
    """The analyses and limits whose facts these tests compare, each once."""
    return list(dict.fromkeys(analysis_of(name) for name in names_tested(tests) if "." in name))


class Trail:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.steps: list[Step] = []
        self.facts = Facts(dict(context.settings.by_name), convert=conversion)
        self.findings: dict[str, Finding] = {}
        self.own_tests_failed: set[str] = set()  # the questions that only a supplied estimate got past
        self._step_of: dict[str, int] = {}  # of each analysis, question and limit

    def add(self, step: Step, name: str | None = None) -> Step:
        """Number a step and keep it. `name` is what later steps will call it."""
        step = step.model_copy(update={"step": len(self.steps) + 1})
        self.steps.append(step)
        if name:
            self.name(name, step)
        return step

    def name(self, name: str, step: Step) -> None:
        self._step_of[name] = step.step

    def note(self, name: str | None = None, **fields: Any) -> Step:
        return self.add(Step(step=0, **fields), name)

    def steps_of(self, *names: str) -> list[int]:
        """The steps that gave these answers, facts or analyses."""
        named = {analysis_of(name) for name in names} & self._step_of.keys()
        return sorted({self._step_of[name] for name in named})

    def step(self, name: str) -> Step:
        return self.steps[self._step_of[name] - 1]

    def analyse(self, name: str, rule_input: Hashable = None) -> Finding:
        """Run an analysis. Its result enters the trace once; a refusal is for the caller to explain."""
        finding = self.context.run(name, rule_input)
        if self.findings.get(name) is finding:
            return finding
        self.findings[name] = finding
        self._learn(name, finding)
        if finding.summary:
            self.note(name, kind="analysis", id=name, text=finding.summary, details=list(finding.notes))
        return finding

    def _learn(self, analysis: str, finding: Finding) -> None:
        measures = {key: FACTS[f"{analysis}.{key}"].measure for key in finding.facts}
        for key, quantity in finding.quantities.items():
            if isinstance(quantity, Quantity):
                self.facts.add(analysis, {key: quantity.value}, {key: quantity.unit})
                measures[key] = quantity.measure or FACTS[f"{analysis}.{key}"].measure
        self.facts.add(analysis, finding.facts, finding.units)
        for key, measure in measures.items():
            name = f"{analysis}.{key}"
            if FACTS[name].is_p:
                self.facts.units[name] = P_VALUE
            if measure:
                self.facts.measures[name] = measure

    def quantity(self, name: str, rule_input: Hashable = None) -> Quantity:
        """What a rule calls `analysis.quantity`. It raises the refusal, where there is none."""
        return quantity_in(self.analyse(analysis_of(name), rule_input), name)

    def try_to_analyse(self, name: str, rule_input: Hashable = None) -> str | None:
        """Gives the reason, where there is no result."""
        try:
            self.analyse(name, rule_input)
        except (CannotEstimate, MissingData) as refusal:
            return str(refusal)
        return None


def quantity_in(finding: Finding, name: str) -> Quantity:
    """With its measure and source. A plain fact that has a measure serves as a quantity with no interval."""
    key = name.split(".")[1]
    if key in finding.quantities:
        quantity = finding.quantities[key]
    elif finding.facts[key]:
        note = "There is no interval for it."
        quantity = Quantity(float(finding.facts[key]), finding.units[key], interval_note=note)
    else:
        raise CannotEstimate(f"This stock has no value for that quantity ({FACTS[name].meaning}).")
    if isinstance(quantity, CannotEstimate):
        raise quantity
    return replace(quantity, measure=quantity.measure or FACTS[name].measure, source=name)
