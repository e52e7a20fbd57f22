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
    return [name for first, second, _ in _PLACEHOLDER.findall(template) for name in (first, second) if name]


@dataclass
class Facts:
    values: dict[str, Any] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    measures: dict[str, str] = field(default_factory=dict)  # of the facts that are a stock size or a fishing mortality
    convert: Callable[[str, str], float | None] = lambda unit, other: 1.0 if unit == other else None
    used: set[str] = field(default_factory=set)  # the names that have served as a factor or a threshold

    def add(self, prefix: str, values: Mapping[str, Any], units: Mapping[str, str]) -> None:
        plain = {name: value.item() if hasattr(value, "item") else value for name, value in values.items()}
        self.values |= {f"{prefix}.{name}": value for name, value in plain.items()}
        self.units |= {f"{prefix}.{name}": unit for name, unit in units.items()}

    def number(self, operand: str) -> Any:
        """A number as written, or the value of the name."""
        literal = as_number(operand)
        return self.values.get(operand) if literal is None else literal

    def fill(self, template: str, **extra: Any) -> str:
        def replace(found: re.Match[str]) -> str:
            name, factor, as_percent = found.groups()
            value = extra.get(name, self.values.get(name))
            if factor:
                other = self.number(factor)
                value = value * other if _numeric(value, other) else None
            if value is None:
                return "not available"
            return percent(value) if as_percent and _numeric(value) else show(value, self.units.get(name))

        return _PLACEHOLDER.sub(replace, template).replace("p = < ", "p < ")

    def applicable(self, criteria: Iterable[Criterion]) -> list[Criterion]:
        """Those that are made under the present settings."""
        return [
            criterion
            for criterion in criteria
            if all(token(self.values.get(name)) == choice for name, choice in criterion.only_if.items())
        ]

    def checks(self, criteria: Iterable[Criterion], alike: bool = False) -> list[Check]:
        """The verdict on each test that is made for this stock."""
        judged = [(test, self.judge(test, alike)) for test in self.applicable(criteria)]
        return [check for test, check in judged if not (test.if_known and None in (check.value, check.threshold))]

    def _in_terms_of(self, fact: str, operand: str) -> float | None:
        """The factor that puts one fact in the unit of another, or None where the two cannot be compared."""
        if not {fact, operand} <= self.measures.keys() & self.units.keys():
            return 1.0
        same = self.measures[fact] == self.measures[operand]
        return self.convert(self.units[operand], self.units[fact]) if same else None

    def _threshold(self, criterion: Criterion, operand: str, alike: bool) -> Any:
        factors = [self.number(criterion.times)] if criterion.times else []
        if alike and len(criterion.names()) == 2:
            factors.append(self._in_terms_of(criterion.fact, operand))
        threshold = self.number(operand)
        if criterion.times:
            self.used.add(criterion.times)
        for factor in factors:
            if factor != 1:
                threshold = threshold * factor if _numeric(threshold, factor) else None
        return threshold

    def judge(self, criterion: Criterion, alike: bool = False) -> Check:
        """A fact that does not exist meets no test. With `alike`, nor does one set against another measure."""
        ((test, operand),) = criterion.tests()
        value: Any = self.values.get(criterion.fact)
        unit = self.units.get(criterion.fact)
        threshold: Any
        if test in COMPARISONS:
            threshold = self._threshold(criterion, operand, alike)
            if alike and len(criterion.names()) == 2 and _nearly_equal(value, threshold):
                threshold = value
            passed = _numeric(value, threshold) and bool(COMPARISONS[test](value, threshold))
        elif test == "known":
            threshold, passed = operand, token(value is not None) == operand
        else:
            threshold = self.values.get(operand) if "." in operand and as_number(operand) is None else operand
            passed = value is not None and threshold is not None and _same(value, threshold) == (test == "is")
        # Show enough figures that a near miss does not read as a tie.
        figures = next((n for n in range(3, 9) if _tells_apart(value, threshold, unit, n)), 3)
        seen = "not available" if value is None else show(value, unit, figures)
        subject = self.fill(criterion.text or criterion.fact)
        if unit == P_VALUE and value is not None:
            subject, seen, unit = subject.removesuffix(" (p)"), p_phrase(value, figures), None
        wanted = f"{'' if test == 'is' else test.replace('_', ' ')} {show(threshold, unit, figures)}".strip()
        text = f"{subject}: {seen}"
        if not isinstance(value, bool) and threshold is not None and test != "known":
            text += f"; needs {wanted}"
        if criterion.text and criterion.fact.endswith(_IDS):  # an id means nothing to a reader
            text = f"{subject}: {show(passed)}"
        if value is not None:
            self.used.add(operand)
        return Check(fact=criterion.fact, value=value, test=test, threshold=threshold, passed=passed, text=text)


def _numeric(*values: Any) -> bool:
    return all(isinstance(value, int | float) for value in values)


def _tells_apart(value: Any, threshold: Any, unit: str | None, figures: int) -> bool:
    return show(value, unit, figures) != show(threshold, unit, figures)


def _nearly_equal(one: Any, other: Any) -> bool:
    return _numeric(one, other) and math.isclose(one, other, rel_tol=_SAME_WITHIN)


def _same(value: Any, wanted: Any) -> bool:
    return token(value) == token(wanted) or (as_number(value) is not None and as_number(value) == as_number(wanted))


def cite(base: RuleBase, sources: Iterable[Citation]) -> list[Source]:
    cited = []
    for source in sources:
        where = [base.references[source.reference].short] if source.reference else []
        place = ", ".join([*where, *filter(None, [source.section])])
        citation = f"{place}; {source.basis}"
        if source.basis == "project":  # it is ours, so it must not read as the cited work's
            citation = f"project default; compare {place}" if place else "project default"
        cited.append(Source(**source.model_dump() | {"reference": source.reference or "", "citation": citation}))
    return cited
