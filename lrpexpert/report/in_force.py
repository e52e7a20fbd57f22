"""The value of a limit that is in force: the Council's if it has adopted one, else the rules'."""

from lrpexpert.common.text import show
from lrpexpert.record import Adopted, InForce, Limit

TONNES = {"t": 1.0, "kt": 1000.0}


def value_in_force(limit: Limit) -> InForce | None:
    """None if there is neither an adopted value nor one by the rules."""
    if limit.in_force:
        return limit.in_force
    # Records of release 1.0.0 do not say.
    if limit.adopted:
        adopted = limit.adopted
        return InForce(value=adopted.value, unit=adopted.unit, measure=adopted.measure, origin="adopted")
    if limit.value is None:
        return None
    return InForce(value=limit.value, unit=limit.unit or "", measure=limit.measure, origin="rules")


def is_the_rules_value(limit: Limit) -> bool:
    """False for an adopted limit, and for a further point that has been scaled to one."""
    in_force = value_in_force(limit)
    return in_force is None or in_force.origin == "rules"


def follows_the_adopted(point: Limit) -> bool:
    """Whether a further point, such as Bpa, is in force as a multiple of an adopted limit."""
    return point.adopted is None and not is_the_rules_value(point)


def is_above_the_estimate(limit: Limit) -> bool:
    """Whether the limit in force is higher than the rules' own. Both must have a value."""
    in_force = value_in_force(limit)
    assert in_force is not None and limit.value is not None
    return in_force.value * TONNES.get(in_force.unit, 1) > limit.value * TONNES.get(limit.unit or "", 1)


def as_decided(decision: Adopted) -> str:
    """An adopted value is a decision, not an estimate, so it is not rounded. One from a definition is."""
    if decision.definition:
        return show(decision.value, decision.unit)
    return show(decision.value, decision.unit, figures=12)


def value_text(limit: Limit) -> str:
    """The value in force, with its unit."""
    if limit.adopted:
        return as_decided(limit.adopted)
    in_force = value_in_force(limit)
    if in_force is None:
        return show(None)
    return show(in_force.value, in_force.unit)
