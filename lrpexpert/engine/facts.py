"""Named values, the tests that rules make of them, and the sentences that quote them. There is no `eval`."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from lrpexpert.common.text import percent, show
from lrpexpert.engine.schema import COMPARISONS, Citation, Criterion, RuleBase, as_number, token
from lrpexpert.record import Check, Source

# {name}, {name:%} or {name * other}
_PLACEHOLDER = re.compile(r"\{([\w.]+)(?: \* ([\w.]+))?(:%)?\}")


def placeholders(template: str) -> list[str]:
    return [name for first, second, _ in _PLACEHOLDER.findall(template) for name in (first, second) if name]


@dataclass
class Facts:
    values: dict[str, Any] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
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

        return _PLACEHOLDER.sub(replace, template)

    def applicable(self, criteria: Iterable[Criterion]) -> list[Criterion]:
        """Those that are made under the present settings."""
        return [
            criterion
            for criterion in criteria
            if all(token(self.values.get(name)) == choice for name, choice in criterion.only_if.items())
        ]

    def judge(self, criterion: Criterion) -> Check:
        """A fact that does not exist meets no test."""
        ((test, operand),) = criterion.tests()
        value: Any = self.values.get(criterion.fact)
        unit = self.units.get(criterion.fact)
        threshold: Any
        if test in COMPARISONS:
            threshold = self.number(operand)
            passed = _numeric(value, threshold) and bool(COMPARISONS[test](value, threshold))
        elif test == "known":
            threshold, passed = operand, token(value is not None) == operand
        else:
            threshold = self.values.get(operand) if "." in operand and as_number(operand) is None else operand
            passed = value is not None and threshold is not None and _same(value, threshold) == (test == "is")
        # Show enough figures that a near miss does not read as a tie.
        figures = next((n for n in range(3, 9) if show(value, None, n) != show(threshold, None, n)), 3)
        seen = "not available" if value is None else show(value, unit, figures)
        wanted = f"{'' if test == 'is' else test.replace('_', ' ')} {show(threshold, unit, figures)}".strip()
        text = f"{self.fill(criterion.text or criterion.fact)}: {seen}"
        if not isinstance(value, bool) and threshold is not None:
            text += f"; needs {wanted}"
        if value is not None:
            self.used.add(operand)
        return Check(fact=criterion.fact, value=value, test=test, threshold=threshold, passed=passed, text=text)


def _numeric(*values: Any) -> bool:
    return all(isinstance(value, int | float) for value in values)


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
