"""A record of an earlier release beside its replay: the decision must be the same, and the rest be explained."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

from lrpexpert.audit import content
from lrpexpert.audit.corrections import Correction, corrections_for
from lrpexpert.audit.differences import Comparison, Difference, name_step, parting, same_item, step_subject
from lrpexpert.record import Limit, Record, Step
from lrpexpert.record.consultation import LIMIT_NAMES, limit_name

# The decision. It is named here, and not in the table of corrections, so that no entry there can excuse it.
_OF_A_STEP = {"value", "origin", "reason", "limit", "outcome"}
_OF_A_LIMIT = {"status", "method", "branch", "rule", "value", "unit", "measure"}


@dataclass
class Judgement:
    unexplained: list[Difference] = field(default_factory=list)
    corrected: dict[str, list[Difference]] = field(default_factory=dict)  # by the reason


def judge(record: Record, again: Record) -> Judgement:
    comparison = Comparison(record, again, "on replay", allows_additions=True)
    in_the_decision = [*_path(comparison), *_limits(comparison), *_ratios(comparison)]
    if in_the_decision:
        return Judgement(unexplained=in_the_decision)
    corrections = corrections_for(record.provenance.version, again)
    judgement = Judgement()
    for difference in _the_rest(comparison):
        correction = _first_to_explain(corrections, difference)
        if correction is None:
            judgement.unexplained.append(difference)
        else:
            judgement.corrected.setdefault(correction.reason, []).append(difference)
    return judgement


def _first_to_explain(corrections: list[Correction], difference: Difference) -> Correction | None:
    return next((correction for correction in corrections if correction.explains(difference)), None)


def _is_on_the_path(step: Step) -> bool:
    return step.kind == "answer" or (step.kind == "rule" and step.outcome != "passed_over")


def _path(comparison: Comparison) -> list[Difference]:
    """The first answer or rule that differs. Those after it rest on it."""
    old_path = filter(_is_on_the_path, comparison.record.trace)
    new_path = filter(_is_on_the_path, comparison.again.trace)
    for old, new in zip_longest(old_path, new_path):
        if not same_item(old, new):
            return [parting(old, new)]
        recorded = old.model_dump(include=_OF_A_STEP)
        differences = comparison.between(step_subject(old), "trace", recorded, new.model_dump())
        if differences:
            return differences
    return []


def _limits(comparison: Comparison) -> Iterator[Difference]:
    for group in ("limits", "points"):
        old: dict[str, Limit] = getattr(comparison.record, group)
        new: dict[str, Limit] = getattr(comparison.again, group)
        for key, limit in (new | old).items():
            recorded = _decided(old.get(key))
            if "in_force" not in limit.model_fields_set:  # release 1.0.0 did not write it
                del recorded["in_force"]
            yield from comparison.between(limit_name(key, limit), f"{group}.{key}", recorded, _decided(new.get(key)))


def _decided(limit: Limit | None) -> dict[str, Any]:
    """A point that a record lacks has no value."""
    limit = limit or Limit(status="undetermined")
    fields: dict[str, Any] = dict.fromkeys(_OF_A_LIMIT, True)
    fields["adopted"] = {"value", "unit"}
    fields["in_force"] = {"value", "unit", "measure", "origin"}
    return limit.model_dump(include=fields)


def _ratios(comparison: Comparison) -> list[Difference]:
    old = comparison.record.status.values if comparison.record.status else {}
    new = comparison.again.status.values if comparison.again.status else {}
    recorded = _ratios_in(old)
    if "in_force" in old:  # release 1.0.0 did not write it
        recorded["in_force"] = _ratios_in(old["in_force"])
    replayed = _ratios_in(new) | {"in_force": _ratios_in(new.get("in_force"))}
    return comparison.between("Status", "status.values", recorded, replayed)


def _ratios_in(values: Any) -> dict[str, Any]:
    ratios = {}
    for key in LIMIT_NAMES:
        status = values.get(key) if isinstance(values, dict) else None
        ratio = status.get("ratio") if isinstance(status, dict) else None
        ratios[key] = {"ratio": ratio}
    return ratios


def _the_rest(comparison: Comparison) -> Iterator[Difference]:
    yield from comparison.limits(with_steps=False)
    yield from comparison.cautions()
    yield from comparison.sections()
    yield from comparison.figures()
    yield from _steps(comparison)
    yield from _settling_steps(comparison)
    yield from comparison.frame()


def _steps(comparison: Comparison) -> Iterator[Difference]:
    """The checks and sources of each step, and the steps that are off the path. Step numbers may have moved."""
    old = _steps_by_name(comparison.record)
    new = _steps_by_name(comparison.again)
    for name, step in (new | old).items():
        part = f"trace.{name[0]}"
        if name not in new:
            yield Difference(part, f"Step {step.step}: {name_step(step)} is only in the record.")
        elif name in old:
            recorded = content.of_step(step, only_stored=True)
            recorded.pop("step")
            recorded["rests_on"] = _grounds(comparison.record, step)
            replayed = content.of_step(new[name]) | {"rests_on": _grounds(comparison.again, new[name])}
            yield from comparison.between(step_subject(step), part, recorded, replayed)
        elif step.kind != "analysis":  # a later release may make further analyses
            yield Difference(part, f"The step {name_step(step)} is there only on replay.")


def _name(step: Step) -> str:
    if step.outcome == "passed_over":
        return f"passed_over.{step.id}"
    return f"{step.kind}.{step.id}"


def _steps_by_name(record: Record) -> dict[tuple[str, int], Step]:
    """A question can be answered twice, once for each limit, so each name has its count."""
    steps = {}
    seen: Counter[str] = Counter()
    for step in record.trace:
        if step.kind != "caution":
            seen[_name(step)] += 1
            steps[_name(step), seen[_name(step)]] = step
    return steps


def _grounds(record: Record, step: Step) -> list[str]:
    """The answers and rules on which a step rests directly."""
    earlier = [other for other in record.trace if other.step in step.rests_on]
    return [other.id for other in earlier if other.kind != "analysis"]


def _settling_steps(comparison: Comparison) -> Iterator[Difference]:
    for group in ("limits", "points"):
        new: dict[str, Limit] = getattr(comparison.again, group)
        for key, limit in getattr(comparison.record, group).items():
            if key in new:
                recorded = {"step": _id_of_step(comparison.record, limit.step)}
                replayed = {"step": _id_of_step(comparison.again, new[key].step)}
                yield from comparison.between(limit_name(key, limit), f"{group}.{key}", recorded, replayed)


def _id_of_step(record: Record, number: int | None) -> str | None:
    return next((step.id for step in record.trace if step.step == number), None)
