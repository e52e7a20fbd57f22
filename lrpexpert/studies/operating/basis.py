"""The limits that a simulation tests, and what the consultation thinks of the models that it could run."""

from dataclasses import dataclass, replace
from typing import Literal

from lrpexpert.analyses import edition
from lrpexpert.analyses.finding import Origin, Quantity
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.loading import rule_set
from lrpexpert.record.consultation import DEFAULT_RULES

Which = Literal["in_force", "rules"]


@dataclass(frozen=True)
class Basis:
    consultation: Consultation
    limits: dict[str, Quantity]  # those that are tested, and the further points. One with no value is absent

    @property
    def rules(self) -> RuleBase:
        return self.consultation.base

    @property
    def by_rules(self) -> dict[str, Quantity]:
        return self.consultation.settled.by_rules

    def with_b_lim(self, b_lim: Quantity) -> "Basis":
        return replace(self, limits=self.limits | {"b_lim": b_lim})

    def origin(self, key: str) -> str | None:
        """As the JSON gives it: adopted, given or rules."""
        if key not in self.limits:
            return None
        origin = self.limits[key].origin
        return origin.value if origin in (Origin.ADOPTED, Origin.GIVEN) else "rules"

    def fitted(self, key: str) -> str | None:
        """The `analysis.quantity` of our own fit of which the rules' limit is a multiple, whichever is tested."""
        working = self.consultation.settled.workings.get(key)
        if working is None or working.basis.origin != Origin.ESTIMATED:
            return None
        # An overlay may take a shipped method from another estimator of the same quantity. It still moves with that.
        shipped = rule_set(DEFAULT_RULES.name).base.methods.get(self.consultation.limits[key].method or "")
        if shipped:
            return shipped.quantity
        return None if working.choice else working.basis.source

    def follows(self, key: str, quantity: str) -> bool:
        """Whether the limit that is tested is a multiple of this quantity, and so moves with our own fit."""
        return self.origin(key) == "rules" and self.fitted(key) == quantity

    def objection(self, question: str) -> str | None:
        if edition.runs_what_is_now_refused(self.consultation.context.settings):
            return None
        return self.consultation.objection(question)


def basis_of(consultation: Consultation, which: Which = "in_force") -> Basis:
    consultation.decide()
    by_rules = consultation.settled.by_rules
    if which == "rules" or edition.ignores_adopted_limits(consultation.context.settings):
        return Basis(consultation, by_rules)
    limits = dict(consultation.settled.in_force)
    for key, adopted in consultation.settled.adopted().items():
        # In the unit of the rules' limit where it can be, since the setting b_trigger is in that.
        ours = by_rules.get(key)
        value = adopted.value_in(ours.unit) if ours and ours.measure == adopted.measure else None
        if ours and value:
            limits[key] = replace(adopted, value=value, unit=ours.unit)
    return Basis(consultation, limits)
