"""The trace as it grows, with the analyses that it has called and the facts that they gave."""

from collections.abc import Hashable
from typing import Any

from lrpexpert.analyses.catalogue import FACTS
from lrpexpert.analyses.context import Context
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.common.errors import CannotEstimate, MissingData
from lrpexpert.common.text import P_VALUE
from lrpexpert.engine.facts import Facts
from lrpexpert.record import Step
from lrpexpert.stock.units import conversion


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
        return sorted({self._step_of[root] for name in names if (root := name.split(".")[0]) in self._step_of})

    def step(self, name: str) -> Step:
        return self.steps[self._step_of[name] - 1]

    def analyse(self, name: str, given: Hashable = None) -> Finding:
        """Run an analysis. Its result enters the trace once; a refusal is for the caller to explain."""
        finding = self.context.run(name, given)
        if self.findings.get(name) is not finding:
            self.findings[name] = finding
            self._learn(name, finding)
            if finding.summary:
                self.note(name, kind="analysis", id=name, text=finding.summary, details=list(finding.notes))
        return finding

    def _learn(self, name: str, finding: Finding) -> None:
        found = {key: it for key, it in finding.quantities.items() if isinstance(it, Quantity)}
        self.facts.add(name, {key: it.value for key, it in found.items()}, {key: it.unit for key, it in found.items()})
        self.facts.add(name, finding.facts, finding.units)
        for key in (*finding.facts, *found):
            measure = (found[key].measure if key in found else None) or FACTS[f"{name}.{key}"].measure
            if FACTS[f"{name}.{key}"].is_p:
                self.facts.units[f"{name}.{key}"] = P_VALUE
            if measure:
                self.facts.measures[f"{name}.{key}"] = measure

    def quantity(self, name: str, given: Hashable = None) -> Quantity:
        """What a rule calls `analysis.quantity`, or else its refusal is raised."""
        analysis, key = name.split(".")
        found = quantity_in(self.analyse(analysis, given), analysis, key)
        if isinstance(found, CannotEstimate):
            raise found
        return found

    def try_to_analyse(self, name: str, given: Hashable = None) -> str | None:
        """Gives the reason, where there is no result."""
        try:
            self.analyse(name, given)
        except (CannotEstimate, MissingData) as refusal:
            return str(refusal)
        return None


def quantity_in(finding: Finding, analysis: str, key: str) -> Quantity | CannotEstimate:
    """A plain fact that has a measure serves as a quantity with no interval."""
    if key in finding.quantities:
        return finding.quantities[key]
    if not finding.facts[key]:
        return CannotEstimate(f"This stock has no value for that quantity ({FACTS[f'{analysis}.{key}'].meaning}).")
    return Quantity(float(finding.facts[key]), finding.units[key], interval_note="There is no interval for it.")
