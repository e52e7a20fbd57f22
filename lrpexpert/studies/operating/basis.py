"""The limits that a simulation tests, and what the consultation thinks of the models that it could run."""

from dataclasses import dataclass, replace
from typing import Literal

from lrpexpert.analyses.refusals import Judge
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.record import Limit
from lrpexpert.stock.units import conversion

ADOPTED, GIVEN = "adopted", "given"  # in place of a method: a Council's limit, and a B_lim given for one study
Which = Literal["in_force", "rules"]


@dataclass(frozen=True)
class Basis:
    limits: dict[str, Limit]  # those that are tested
    by_rules: dict[str, Limit]
    judge: Judge

    def with_b_lim(self, b_lim: Limit) -> "Basis":
        return replace(self, limits=self.limits | {"b_lim": b_lim})

    def origin(self, key: str) -> str | None:
        limit = self.limits[key]
        if limit.value is None:
            return None
        return limit.method if limit.method in (ADOPTED, GIVEN) else "rules"


def basis_of(consultation: Consultation, which: Which = "in_force") -> Basis:
    by_rules = consultation.decide()
    if consultation.context.settings.edition == 1:
        return Basis(by_rules, by_rules, lambda question: None)
    limits = {key: _in_force(limit) for key, limit in by_rules.items()} if which == "in_force" else by_rules
    return Basis(limits, by_rules, consultation.objection)


def _in_force(limit: Limit) -> Limit:
    """In the unit of the rules' limit where it can be, since the setting b_trigger is in that."""
    adopted = limit.adopted
    if adopted is None:
        return limit
    value, unit = adopted.value, adopted.unit
    factor = conversion(unit, limit.unit or "") if adopted.measure == limit.measure else None
    if factor and limit.unit:
        value, unit = value * factor, limit.unit
    return Limit(status="determined", method=ADOPTED, value=value, unit=unit, measure=adopted.measure)
