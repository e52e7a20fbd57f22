"""The limits that a simulation tests, and what the consultation thinks of the models that it could run."""

from dataclasses import dataclass, replace
from typing import Literal

from lrpexpert.analyses.refusals import Judge
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.engine.base import RuleBase
from lrpexpert.record import Limit
from lrpexpert.stock.units import conversion

ADOPTED, GIVEN = "adopted", "given"  # in place of a method: a Council's limit, and a B_lim given for one study
Which = Literal["in_force", "rules"]
# An overlay may take one of these methods from another estimator of the same quantity. It still moves with that.
_QUANTITY_OF = {
    "b50_rmax": "stock_recruit.b50",
    "sr_fmsy": "msy.fmsy",
    "f_med": "f_med.f_med",
    "bmsy_fraction": "production.bmsy",
    "production_fmsy": "production.fmsy",
    "replacement_ratio": "replacement.relative_f",
}


@dataclass(frozen=True)
class Basis:
    limits: dict[str, Limit]  # those that are tested
    by_rules: dict[str, Limit]
    judge: Judge
    fitted: dict[str, str]  # for each of the rules' limits, the `analysis.quantity` of which it is a multiple
    supplied: frozenset[str]  # the rules' limits that come from a supplied estimate instead
    rules: RuleBase

    def with_b_lim(self, b_lim: Limit) -> "Basis":
        return replace(self, limits=self.limits | {"b_lim": b_lim})

    def origin(self, key: str) -> str | None:
        limit = self.limits[key]
        if limit.value is None:
            return None
        return limit.method if limit.method in (ADOPTED, GIVEN) else "rules"


def basis_of(consultation: Consultation, which: Which = "in_force") -> Basis:
    by_rules = consultation.decide()
    fitted = _fitted(consultation)
    supplied = frozenset(key for key, result in consultation.results.items() if result.supplied)
    if consultation.context.settings.edition == 1:
        return Basis(by_rules, by_rules, lambda question: None, fitted, supplied, consultation.base)
    limits = {key: _in_force(limit) for key, limit in by_rules.items()} if which == "in_force" else by_rules
    return Basis(limits, by_rules, consultation.objection, fitted, supplied, consultation.base)


def _fitted(consultation: Consultation) -> dict[str, str]:
    found = {}
    for key, limit in consultation.limits.items():
        result = consultation.results.get(key)
        if result is None or result.supplied:
            continue
        if limit.method in _QUANTITY_OF:
            found[key] = _QUANTITY_OF[limit.method]
        elif consultation.context.settings.edition > 1 and not result.choice:
            found[key] = result.source
    return found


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
