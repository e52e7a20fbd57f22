"""Named values, the tests that rules make of them, and the sentences that quote them. There is no `eval`."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from lrpexpert.common.text import P_VALUE, p_phrase, percent, show
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.terms import COMPARISONS, Citation, Criterion, as_number, token
from lrpexpert.record import Check, Source

_SAME_WITHIN = 1e-6  # two searches for one point, such as Fmax and a hockey stick's Fmsy, agree only so far
_IDS = (".method", ".rule", ".measure", ".status")
# {name}, {name:%} or {name * other}
_PLACEHOLDER = re.compile(r"\{([\w.]+)(?: \* ([\w.]+))?(:%)?\}")


def placeholders(template: str) -> list[str]:
    names = []
    for name, factor, _ in _PLACEHOLDER.findall(template):
        names.append(name)
        if factor:
            names.append(factor)
    return names


@dataclass
class Facts:
    """What is known so far, by name: the settings, the answers, and results such as "msy.fmsy"."""

    values: dict[str, Any] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    measures: dict[str, str] = field(default_factory=dict)  # of the facts that are a stock size or a fishing mortality
    convert: Callable[[str, str], float | None] = lambda unit, other: 1.0 if unit == other else None
    used: set[str] = field(default_factory=set)  # the names that have served as a factor or a threshold

    def add(self, prefix: str, values: Mapping[str, Any], units: Mapping[str, str]) -> None:
        for name, value in values.items():
            is_numpy = hasattr(value, "item")
            self.values[f"{prefix}.{name}"] = value.item() if is_numpy else value
        self.units |= {f"{prefix}.{name}": unit for name, unit in units.items()}

    def number(self, operand: str) -> Any:
        """A number as written, or the value of the name."""
        literal = as_number(operand)
        return self.values.get(operand) if literal is None else literal

    def fill(self, template: str, rate_figures: int = 3, /, **extra: Any) -> str:
        """Rates and ratios have `rate_figures` significant figures, and other amounts three."""

        def replace(match: re.Match[str]) -> str:
            name, factor, as_percent = match.groups()
            value = extra.get(name, self.values.get(name))
            if factor:
                other = self.number(factor)
                value = value * other if _numeric(value, other) else None
            if value is None:
                return "not available"
            if as_percent and _numeric(value):
                return percent(value)
            unit = self.units.get(name)
            return show(value, unit, rate_figures if unit in (None, "per year") else 3)

        return _PLACEHOLDER.sub(replace, template).replace("p = < ", "p < ")

    def applicable(self, criteria: Iterable[Criterion]) -> list[Criterion]:
        """Those that are made under the present settings."""
        return [criterion for criterion in criteria if self._applies(criterion)]

    def _applies(self, criterion: Criterion) -> bool:
        return all(token(self.values.get(name)) == choice for name, choice in criterion.only_if.items())

    def checks(self, criteria: Iterable[Criterion], alike: bool = False) -> list[Check]:
        """The verdict on each test that is made for this stock."""
        checks = []
        for criterion in self.applicable(criteria):
            check = self.judge(criterion, alike)
            is_known = check.value is not None and check.threshold is not None
            if is_known or not criterion.if_known:
                checks.append(check)
        return checks

    def _in_terms_of(self, fact: str, operand: str) -> float | None:
        """The factor that puts one fact in the unit of another, or None where the two cannot be compared."""
        if not all(name in self.measures and name in self.units for name in (fact, operand)):
            return 1.0
        if self.measures[fact] != self.measures[operand]:
            return None
        return self.convert(self.units[operand], self.units[fact])

    def _threshold(self, criterion: Criterion, value: Any, alike: bool) -> Any:
        """The number with which a comparison is made."""
        _, operand = criterion.comparison()
        threshold = self.number(operand)
        if criterion.times:
            self.used.add(criterion.times)
            threshold = _scaled(threshold, self.number(criterion.times))
        if alike and len(criterion.names()) == 2:
            threshold = _scaled(threshold, self._in_terms_of(criterion.fact, operand))
            if _nearly_equal(value, threshold):
                return value
        return threshold

    def judge(self, criterion: Criterion, alike: bool = False) -> Check:
        """A fact that does not exist meets no test. With `alike`, nor does an SSB that is set against an index."""
        test, operand = criterion.comparison()
        value: Any = self.values.get(criterion.fact)
        threshold: Any = operand
        if test in COMPARISONS:
            threshold = self._threshold(criterion, value, alike)
            passed = _numeric(value, threshold) and bool(COMPARISONS[test](value, threshold))
        elif test == "known":
            passed = token(value is not None) == operand
        else:
            if operand in criterion.names()[1:]:  # it is another fact
                threshold = self.values.get(operand)
            passed = value is not None and threshold is not None and _same(value, threshold) == (test == "is")
        if value is not None:
            self.used.add(operand)
        text = self._verdict(criterion, value, threshold, passed)
        return Check(fact=criterion.fact, value=value, test=test, threshold=threshold, passed=passed, text=text)

    def _verdict(self, criterion: Criterion, value: Any, threshold: Any, passed: bool) -> str:
        test, _ = criterion.comparison()
        subject = self.fill(criterion.text or criterion.fact)
        if criterion.text and criterion.fact.endswith(_IDS):  # an id means nothing to a reader
            return f"{subject}: {show(passed)}"
        unit = self.units.get(criterion.fact)
        figures = _figures_to_tell_apart(value, threshold, unit)
        if value is None:
            text = f"{subject}: not available"
        elif unit == P_VALUE:
            text = f"{subject.removesuffix(' (p)')}: {p_phrase(value, figures)}"
            unit = None
        else:
            text = f"{subject}: {show(value, unit, figures)}"
        if isinstance(value, bool) or threshold is None or test == "known":
            return text
        wanted = show(threshold, unit, figures)
        if test != "is":
            wanted = f"{test.replace('_', ' ')} {wanted}"
        return f"{text}; needs {wanted.strip()}"


def _numeric(*values: Any) -> bool:
    return all(isinstance(value, int | float) for value in values)


def _scaled(threshold: Any, factor: Any) -> Any:
    if factor == 1:  # a whole number stays whole
        return threshold
    return threshold * factor if _numeric(threshold, factor) else None


def _figures_to_tell_apart(value: Any, threshold: Any, unit: str | None) -> int:
    """Enough that a near miss does not read as a tie."""
    for figures in range(3, 9):
        if show(value, unit, figures) != show(threshold, unit, figures):
            return figures
    return 3


def _nearly_equal(one: Any, other: Any) -> bool:
    return _numeric(one, other) and math.isclose(one, other, rel_tol=_SAME_WITHIN)


def _same(value: Any, wanted: Any) -> bool:
    if token(value) == token(wanted):
        return True
    return as_number(value) is not None and as_number(value) == as_number(wanted)


def _citation(base: RuleBase, source: Citation) -> str:
    parts = []
    if source.reference:
        parts.append(base.references[source.reference].short)
    if source.section:
        parts.append(source.section)
    place = ", ".join(parts)
    if source.basis != "project":
        return f"{place}; {source.basis}"
    # It is ours, so it must not read as the cited work's.
    return f"project default; compare {place}" if place else "project default"


def cite(base: RuleBase, sources: Iterable[Citation]) -> list[Source]:
    return [
        Source(
            reference=source.reference or "",
            section=source.section,
            basis=source.basis,
            citation=_citation(base, source),
        )
        for source in sources
    ]
