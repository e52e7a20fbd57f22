"""The lists over which a caution with `each` is raised. The names in each item are declared in validation.py."""

from collections.abc import Callable, Iterator
from typing import Any

from lrpexpert.common.text import listing, show
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.decisions import adopted_on_an_index, possible_measures
from lrpexpert.consultation.status import status_if_any
from lrpexpert.engine.chart import method_title
from lrpexpert.record.consultation import DEFAULT_RULES, LIMIT_NAMES
from lrpexpert.stock.units import MEASURES

Items = list[dict[str, Any]]
_ROUNDING = 1.1


def _overruled(consultation: Consultation) -> Items:
    questions, steps = consultation.base.questions, consultation.trail.steps

    def in_words(question: str, answer: object) -> object:
        meaning = questions[question].choices.get(str(answer))
        return f'"{meaning}"' if meaning else answer

    return [
        {"question": step.id, "label": questions[step.id].label or step.text}
        | {"answer": in_words(step.id, step.value), "evidence": in_words(step.id, step.evidence)}
        for step in steps
        if step.against_evidence
    ]


def _unused_estimates(consultation: Consultation) -> Items:
    limits = consultation.limits.values()
    if any(limit.status == "needs_answer" for limit in limits):
        return []
    methods = [consultation.base.methods[limit.method] for limit in limits if limit.method]
    used = {method.estimate.id for method in methods if method.estimate}
    titles = {name: consultation.trail.facts.fill(slot.title) for name, slot in consultation.base.estimates().items()}
    unused = sorted(consultation.stock.estimates.keys() - used)
    return [{"estimate": name, "title": titles.get(name, name.replace("_", " "))} for name in unused]


def _no_results(consultation: Consultation) -> Items:
    base, failed = consultation.base, dict[str, list[str]]()
    for step in consultation.trail.steps:
        if step.outcome == "no_result":
            title = method_title(base, base.rules[step.id], consultation.trail.facts)
            failed.setdefault(" ".join(step.details), []).append(title)
    return [{"method": listing(titles), "reason": reason} for reason, titles in failed.items()]


def _own_tests_failed(consultation: Consultation) -> Items:
    supplied = any(result.supplied for result in consultation.results.values())
    failed = [it for it in consultation.base.questions.values() if it.id in consultation.trail.own_tests_failed]
    return [{"question": it.id, "label": it.label or it.text} for it in failed if supplied]


def _other_choices(consultation: Consultation) -> Items:
    if not consultation.stock.has_data() or consultation.is_a_trial:
        return []
    from lrpexpert.consultation.choices import other_choices  # NumPy, which a run without data does not need

    return other_choices(consultation)


def _halves(consultation: Consultation) -> Items:
    from lrpexpert.consultation.choices import halves_in_other_zones

    return halves_in_other_zones(consultation)


def _unused_settings(consultation: Consultation) -> Items:
    """Shipped settings that differ from their defaults, and numbers given as answers, that nothing asked for."""
    base, settings, trail = consultation.base, consultation.context.settings, consultation.trail
    changed = [name for name, default in base.defaults().items() if settings.by_name[name] != default]
    if changed:
        status_if_any(consultation)  # which reads the settings of the zones and buffers
    ours, used = consultation.rules.shipped.settings, settings.read | trail.facts.used
    unused = {
        name: settings.by_name[name] for name in changed if name in ours and not ours[name].quiet and name not in used
    }
    for name, value in consultation.given.items():
        if base.questions[name].kind == "number" and value is not None and not trail.steps_of(name):
            unused[name] = value
    if base.name != DEFAULT_RULES.name:  # under the default, an answer for another set serves its alternative
        unused |= {name: it.value for name, it in consultation.stock.answers.items() if name not in base.questions}
    named, on_an_index = (
        consultation.stock.index_for_proxies,
        trail.findings.keys() & {"index_peak", "replacement", "biomass"},
    )
    if named and not (on_an_index or trail.steps_of("has_index") or adopted_on_an_index(consultation.limits)):
        unused["index_for_proxies"] = named
    return [{"setting": name, "given": show(value, figures=12)} for name, value in unused.items()]


def _measures(consultation: Consultation) -> Iterator[tuple[dict[str, str], list[str]]]:
    stock = consultation.stock
    for part, entries in (("adopted", stock.adopted), ("previous", stock.previous)):
        for key, entry in entries.items():
            measures = possible_measures(consultation.context, key, entry, consultation.limits[key])
            yield {"part": part, "limit": LIMIT_NAMES[key]}, [MEASURES[measure] for measure in measures]


def _unclear_measures(consultation: Consultation) -> Items:
    several = [(item, measures) for item, measures in _measures(consultation) if len(measures) > 1]
    return [item | {"taken": measures[0], "others": listing(measures[1:], "or")} for item, measures in several]


def is_replaced(consultation: Consultation, key: str) -> bool:
    """Whether the Council has adopted a value that is more than a rounding of the rules' own."""
    limit, gap = consultation.limits[key], consultation.trail.facts.values.get(f"{key}.adopted_gap")
    return bool(limit.adopted and limit.value) and (gap is None or gap > _ROUNDING)


def _on_replaced_limits(consultation: Consultation) -> Items:
    base, limits, items = consultation.base, consultation.limits, []
    for key, limit in limits.items():
        for other in base.needs(base.rules[limit.rule]) if limit.rule and limit.value and not limit.adopted else []:
            if other in limits and is_replaced(consultation, other):
                names = {"limit": base.limits[key].title, "other": base.limits[other].title}
                items.append(names | {"value": show(limits[other].value, limits[other].unit)})
    return items


def _f_lim_for_other_rules(consultation: Consultation) -> Items:
    """An F_lim in a stock file that does not name these rules may have been set under others."""
    stock = consultation.stock
    parts = [part for part, entries in (("adopted", stock.adopted), ("previous", stock.previous)) if "f_lim" in entries]
    return [{"part": listing(parts)}] if parts and stock.rules != consultation.base.name else []


LISTS: dict[str, Callable[[Consultation], Items]] = {
    "overruled": _overruled,
    "unused_estimate": _unused_estimates,
    "no_result": _no_results,
    "data_warning": lambda consultation: [{"warning": warning} for warning in consultation.stock.warnings],
    "own_test_failed": _own_tests_failed,
    "other_choice": _other_choices,
    "half_in_other_zone": _halves,
    "unused_setting": _unused_settings,
    "on_replaced_limit": _on_replaced_limits,
    "f_lim_for_other_rules": _f_lim_for_other_rules,
    "unclear_measure": _unclear_measures,
    "unknown_measure": lambda consultation: [item for item, measures in _measures(consultation) if not measures],
}
