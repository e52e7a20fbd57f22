"""The trace as it grows, with the analyses that it has called and the facts that they gave."""

from contextlib import suppress
from typing import Any

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.common.errors import CannotEstimate, MissingData
from lrpexpert.engine.facts import Facts
from lrpexpert.record import Step


class Trail:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.steps: list[Step] = []
        self.facts = Facts(dict(context.settings.by_name))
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

    def analyse(self, name: str) -> Finding:
        """Run an analysis. Its result enters the trace once; a refusal is for the caller to explain."""
        finding = self.context.run(name)
        if name not in self.findings:
            self.findings[name] = finding
            self.facts.add(name, finding.facts, finding.units)
            if finding.summary:
                self.note(name, kind="analysis", id=name, text=finding.summary, details=list(finding.notes))
        return finding

    def quantity(self, name: str) -> Quantity:
        """What a rule calls `analysis.quantity`, or else its refusal is raised."""
        analysis, key = name.split(".")
        found = self.analyse(analysis).quantities[key]
        if isinstance(found, CannotEstimate):
            raise found
        return found

    def try_to_analyse(self, name: str) -> None:
        with suppress(CannotEstimate, MissingData):
            self.analyse(name)
