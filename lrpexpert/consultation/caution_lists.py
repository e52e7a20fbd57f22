"""What the analyst gave in vain, overruled or left unclear. caution_catalogue.py names these lists for the rules."""

from collections.abc import Iterator
from typing import Any

from lrpexpert.analyses.finding import Origin
from lrpexpert.common.text import listing, show
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.status import status_if_any
from lrpexpert.engine.chart import method_title
from lrpexpert.engine.schema import Question
from lrpexpert.record.consultation import DEFAULT_RULES, LIMIT_NAMES

Items = list[dict[str, Any]]
_ON_THE_PROXY_INDEX = {"index_peak", "replacement", "biomass"}


def _in_words(question: Question, answer: object) -> object:
    meaning = question.choices.get(str(answer))
    return f'"{meaning}"' if meaning else answer


def overruled(consultation: Consultation) -> Items:
    items = []
    for step in consultation.trail.steps:
        if not step.against_evidence:
            continue
        question = consultation.base.questions[step.id]
        item = {
            "question": step.id,
            "label": question.label or step.text,
            "answer": _in_words(question, step.value),
            "evidence": _in_words(question, step.evidence),
        }
        items.append(item)
    return items


def unused_estimates(consultation: Consultation) -> Items:
    base = consultation.base
    if consultation.awaits_an_answer():
        return []
    methods = [base.methods[limit.method] for limit in consultation.limits.values() if limit.method]
    used = {method.estimate.id for method in methods if method.estimate}
    titles = {name: consultation.trail.facts.fill(slot.title) for name, slot in base.estimates().items()}
    unused = sorted(consultation.stock.estimates.keys() - used)
    return [{"estimate": name, "title": titles.get(name, name.replace("_", " "))} for name in unused]


def no_results(consultation: Consultation) -> Items:
    base = consultation.base
    titles_by_reason: dict[str, list[str]] = {}
    for step in consultation.trail.steps:
        if step.outcome == "no_result":
            title = method_title(base, base.rules[step.id], consultation.trail.facts)
            titles_by_reason.setdefault(" ".join(step.details), []).append(title)
    return [{"method": listing(titles), "reason": reason} for reason, titles in titles_by_reason.items()]


def data_warnings(consultation: Consultation) -> Items:
    return [{"warning": warning} for warning in consultation.stock.warnings]


def own_tests_failed(consultation: Consultation) -> Items:
    if not any(limit.origin == Origin.SUPPLIED for limit in consultation.settled.by_rules.values()):
        return []
    items = []
    for name, question in consultation.base.questions.items():
        if name in consultation.trail.own_tests_failed:
            items.append({"question": name, "label": question.label or question.text})
    return items


def given_in_vain(consultation: Consultation) -> Items:
    unused = _unused_settings(consultation) | _unused_answers(consultation)
    if consultation.stock.index_for_proxies and not _uses_the_proxy_index(consultation):
        unused["index_for_proxies"] = consultation.stock.index_for_proxies
    return [{"setting": name, "given": show(value, figures=12)} for name, value in unused.items()]


def _unused_settings(consultation: Consultation) -> dict[str, Any]:
    """Shipped settings that differ from their defaults, and that nothing asked for."""
    settings = consultation.context.settings
    changed = [name for name, default in consultation.base.defaults().items() if settings.by_name[name] != default]
    if not settings.read.issuperset(changed):
        status_if_any(consultation)  # which reads the settings of the zones and buffers
    shipped = consultation.rules.shipped.settings
    used = settings.read | consultation.trail.facts.used
    unused = [name for name in changed if name in shipped and name not in used]
    return {name: settings.by_name[name] for name in unused if not shipped[name].quiet}


def _unused_answers(consultation: Consultation) -> dict[str, Any]:
    """Numbers that nothing asked for, and answers to questions that these rules do not have."""
    questions = consultation.base.questions
    unused: dict[str, Any] = {}
    for name, value in consultation.analyst_answers.items():
        is_a_figure = questions[name].kind == "number" or questions[name].optional
        if is_a_figure and value is not None and not consultation.trail.steps_of(name):
            unused[name] = value
    if consultation.base.name == DEFAULT_RULES.name:
        return unused  # there, an answer for another set serves its alternative
    for name, answer in consultation.stock.answers.items():
        if name not in questions:
            unused[name] = answer.value
    return unused


def _uses_the_proxy_index(consultation: Consultation) -> bool:
    if consultation.trail.findings.keys() & _ON_THE_PROXY_INDEX:
        return True
    return bool(consultation.trail.steps_of("has_index") or consultation.settled.adopted_on_a_survey())


def _council_measures(consultation: Consultation) -> Iterator[tuple[dict[str, str], list[str]]]:
    """Each adopted or previous value, with the words for what it can measure."""
    stock = consultation.stock
    for part, entries in (("adopted", stock.adopted), ("previous", stock.previous)):
        for key, entry in entries.items():
            measures = consultation.settled.possible_measures(key, entry)
            yield {"part": part, "limit": LIMIT_NAMES[key]}, [measure.words for measure in measures]


def unclear_measures(consultation: Consultation) -> Items:
    items = []
    for item, measures in _council_measures(consultation):
        if len(measures) > 1:
            items.append(item | {"taken": measures[0], "others": listing(measures[1:], "or")})
    return items


def unknown_measures(consultation: Consultation) -> Items:
    return [item for item, measures in _council_measures(consultation) if not measures]


def on_replaced_limits(consultation: Consultation) -> Items:
    """The limits in force that were worked out from another, which the Council has replaced."""
    base = consultation.base
    settled = consultation.settled
    items = []
    for key, limit in consultation.limits.items():
        if key not in settled.by_rules or key in settled.adopted():
            continue
        for other in base.needs(base.rules[limit.rule or ""]):
            if settled.is_replaced(other):
                value = show(settled.by_rules[other].value, settled.by_rules[other].unit)
                items.append({"limit": base.limits[key].title, "other": base.limits[other].title, "value": value})
    return items


def f_lim_for_other_rules(consultation: Consultation) -> Items:
    """An F_lim in a stock file that does not name these rules may have been set under others."""
    parts = consultation.settled.council_values("f_lim")
    if parts and consultation.stock.rules != consultation.base.name:
        return [{"part": listing(parts)}]
    return []
