"""A record of an earlier release beside its replay: the decision must be the same, and the rest be explained."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from lrpexpert.audit import content
from lrpexpert.audit.corrections import corrections_for
from lrpexpert.audit.differences import Comparison, Difference, name_step, step_subject
from lrpexpert.record import Limit, Record, Step
from lrpexpert.record.consultation import LIMIT_NAMES, limit_name

# The decision. It is named here, and not in the table of corrections, so that no entry there can excuse it.
_OF_A_STEP = {"value", "origin", "reason", "limit", "outcome"}
_OF_A_LIMIT: dict[str, Any] = dict.fromkeys(("status", "method", "branch", "rule", "value", "unit", "measure"), True)
_OF_A_LIMIT |= {"adopted": {"value", "unit"}, "in_force": {"value", "unit", "measure", "origin"}}


@dataclass
class Judgement:
    unexplained: list[Difference] = field(default_factory=list)
    corrected: dict[str, list[Difference]] = field(default_factory=dict)  # by the reason


def judge(record: Record, again: Record) -> Judgement:
    comparison = Comparison(record, again, "on replay", allows_additions=True)
    path = comparison.first_parting(_is_on_the_path, lambda step: step.model_dump(include=_OF_A_STEP))
    in_the_decision = [*path, *_limits(comparison), *_ratios(comparison)]
    if in_the_decision:
        return Judgement(unexplained=in_the_decision)
    corrections = corrections_for(record.provenance.version, again)
    judgement = Judgement()
    for difference in _the_rest(comparison):
        reasons = [correction.reason for correction in corrections if correction.explains(difference)]
        if reasons:
            judgement.corrected.setdefault(reasons[0], []).append(difference)
        else:
            judgement.unexplained.append(difference)
    return judgement


def _is_on_the_path(step: Step) -> bool:
    return step.kind == "answer" or (step.kind == "rule" and step.outcome != "passed_over")


def _limits(comparison: Comparison) -> Iterator[Difference]:
    absent = Limit(status="undetermined")  # a point that a record lacks has no value
    for part, key, old, new in comparison.limit_pairs():
        recorded = (old or absent).model_dump(include=_OF_A_LIMIT)
        if old and "in_force" not in old.model_fields_set:  # release 1.0.0 did not write it
            del recorded["in_force"]
        name = limit_name(key, old or new or absent)
        yield from comparison.between(name, part, recorded, (new or absent).model_dump(include=_OF_A_LIMIT))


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
    for part, key, old, new in comparison.limit_pairs():
        if old and new:
            recorded = {"step": _id_of_step(comparison.record, old.step)}
            replayed = {"step": _id_of_step(comparison.again, new.step)}
            yield from comparison.between(limit_name(key, old), part, recorded, replayed)


def _id_of_step(record: Record, number: int | None) -> str | None:
    return next((step.id for step in record.trace if step.step == number), None)
