"""What the other shipped rule sets give for a limit that these rules leave short of determined."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from lrpexpert.common.errors import InputError
from lrpexpert.consultation.cautions import cautions_on
from lrpexpert.consultation.deciding import Consultation, under_rules
from lrpexpert.engine.loading import LAID_OVER, RULE_SETS, rule_set
from lrpexpert.record import Alternative, Interval, Limit
from lrpexpert.record.consultation import content_hash

if TYPE_CHECKING:
    from lrpexpert.consultation.status.against_limit import Status


def other_sets_hash() -> str:
    return content_hash([rule_set(name).sha256 for name in RULE_SETS])


@dataclass(frozen=True)
class Alternatives:
    limits: dict[str, Limit]  # those that are not determined list their alternatives
    statuses: dict[str, list["Status"]]  # by limit, the stock against each of its alternatives


def with_alternatives(consultation: Consultation) -> Alternatives:
    limits = consultation.decide()
    statuses: dict[str, list[Status]] = {key: [] for key in limits}
    if not (consultation.stock.has_data() or consultation.stock.estimates):
        return Alternatives(limits, statuses)
    for name in RULE_SETS:
        keys = _sought_under(consultation, name)
        other = _decided(consultation, name, keys)
        for key in keys:
            if other is None or key not in other.settled.by_rules or _only_repeats(other, key):
                continue
            status = _status(other, key)
            statuses[key].append(status)
            listed = [*limits[key].alternatives, _alternative(other, key, status)]
            limits[key] = limits[key].model_copy(update={"alternatives": listed})
    return Alternatives(limits, statuses)


def _sought_under(consultation: Consultation, name: str) -> list[str]:
    """The limits that are not determined, and that mean the same in that set."""
    if name == consultation.base.name:
        return []
    unsettled = [key for key in consultation.base.limits if consultation.limits[key].status != "determined"]
    return [key for key in unsettled if consultation.base.means_the_same(key, rule_set(name).base)]


def _decided(consultation: Consultation, name: str, keys: list[str]) -> Consultation | None:
    """None where no limit is sought, or where that set needs data that are faulty, as a run with it would say."""
    if not keys:
        return None
    try:
        other = under_rules(consultation, name)
        other.values_only = True
        if other.stock.estimates:
            other.decide()
        else:
            other.seek(keys, other.stock)
    except InputError:
        return None
    consultation.context.settings.read |= other.context.settings.read | other.trail.facts.used
    return other


def _only_repeats(other: Consultation, key: str) -> bool:
    """Whether the limit comes from a method of the set beneath, which is listed under its own name."""
    beneath = LAID_OVER.get(other.base.name)
    return beneath is not None and other.limits[key].method in rule_set(beneath).base.methods


def _interval(other: Consultation, key: str) -> Interval | None:
    """None where the honest one would take a further analysis, since the plain one is too narrow to show."""
    limit = other.limits[key]
    if limit.interval is None or other.settled.by_rules[key].widened_by:
        return None
    honest = other.with_all_error(other.base.rules[limit.rule or ""]).result().interval
    return honest and honest.model_copy(update={"leaves_out": limit.interval.leaves_out})


def _status(other: Consultation, key: str) -> "Status":
    from lrpexpert.consultation.status.against_limit import status_against  # a run without data needs no NumPy

    return status_against(other, key, other.settled.by_rules[key])


def _alternative(other: Consultation, key: str, status: "Status") -> Alternative:
    limit = other.limits[key]
    return Alternative(
        **limit.model_dump(include={"method", "value", "unit", "measure"}),
        rules=other.base.name,
        label=other.base.label,
        title=limit.method_title or "",
        ratio=status.ratio,
        year=status.year,
        provisional=limit.status == "provisional",
        second_hand=other.base.second_hand,
        interval=_interval(other, key),
        leads=other.base.leads,
        cautions=cautions_on(other, key),
    )
