"""Raise the cautions whose tests hold, once the limits are settled."""

from collections.abc import Iterable
from pkgutil import resolve_name
from typing import Any

from lrpexpert.consultation.caution_catalogue import LISTS
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.trail import analysis_of, names_tested
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.facts import Facts, cite, placeholders
from lrpexpert.engine.schema import CautionRule
from lrpexpert.record import Caution, Check

_ON_THE_DATA = ("data_warning", "unused_error")
_READERS_FIGURES = 2


def passed(caution: CautionRule, facts: Facts) -> list[Check] | None:
    """The caution's checks if they call for it to be raised, and otherwise None."""
    all_of = facts.checks(caution.when, alike=True)
    any_of = facts.checks(caution.when_any, alike=True)
    if not all(check.passed for check in all_of):
        return None
    if caution.when_any and not any(check.passed for check in any_of):
        return None
    return all_of + any_of


def raise_cautions(consultation: Consultation) -> list[Caution]:
    """Those that lead come first, then the others of high weight. Otherwise they are in the order of the rules."""
    return _raised(consultation, consultation.base.cautions.values())


def cautions_for_a_study(consultation: Consultation) -> list[Caution]:
    """For a result that is shown without its record: those that lead, and those on the data."""
    rules = consultation.base.cautions.values()
    return _raised(consultation, [caution for caution in rules if caution.leads or caution.each in _ON_THE_DATA])


def _raised(consultation: Consultation, cautions: Iterable[CautionRule]) -> list[Caution]:
    _take_other_answers(consultation)
    # All are judged before any is raised, since one of them reports the thresholds that went unused.
    judged = [(caution, passed(caution, consultation.trail.facts)) for caution in cautions]
    items = {}
    for caution, checks in judged:
        if checks is not None:
            items[caution.id] = _items(consultation, caution)
    raised = []
    for caution, checks in judged:
        if checks is not None and not any(items.get(name) for name in caution.unless):
            raised += [_raise(consultation, caution, checks, item) for item in items[caution.id]]
    return sorted(raised, key=lambda caution: (not caution.leads, not caution.is_weighty))


def _items(consultation: Consultation, caution: CautionRule) -> list[dict[str, Any]]:
    """It is raised once for each. One that names no list has a single, empty item."""
    if caution.each is None:
        return [{}]
    declared = LISTS[caution.each]
    if declared.needs_status and not (consultation.stock.has_data() or consultation.settled.in_force):
        return []
    return list(resolve_name(f"lrpexpert.consultation.{declared.function}")(consultation))


def _take_other_answers(consultation: Consultation) -> None:
    """Put in the trace the analyst's answers to questions that no rule asks, since a caution may test them."""
    base = consultation.base
    in_rules = set()
    for rule in base.rules.values():
        in_rules.update(base.questions_of(rule))
    for name in base.questions:
        if name in consultation.analyst_answers and name not in in_rules:
            consultation.ask(name, None)


def _raise(consultation: Consultation, caution: CautionRule, checks: list[Check], item: dict[str, Any]) -> Caution:
    base = consultation.base
    trail = consultation.trail
    text = trail.facts.fill(caution.text, **item)
    limit = only_limit_tested(caution, base)
    in_force = True
    if limit and consultation.settled.is_replaced(limit):
        in_force = False
        text = f"This concerns the rules' {base.limits[limit].title}, not the adopted one. {text}"
    tested = [check.fact for check in checks]
    rests_on = trail.steps_of(*tested, *placeholders(caution.text), item.get("question", ""))
    sources = cite(base, caution.source)
    step = trail.note(kind="caution", id=caution.id, text=text, sources=sources, rests_on=rests_on)
    advice = trail.facts.fill(caution.advice or "", **item) or None
    return Caution(
        id=caution.id,
        text=text,
        for_readers=trail.facts.fill(caution.for_readers or "", _READERS_FIGURES, **item) or None,
        advice=advice,
        in_force=in_force,
        weight=caution.weight,
        leads=caution.leads and in_force,
        about_input=caution.about_input,
        sources=sources,
        step=step.step,
    )


def tested_names(caution: CautionRule) -> list[str]:
    return names_tested([*caution.when, *caution.when_any])


def only_limit_tested(caution: CautionRule, base: RuleBase) -> str | None:
    """The limit that the caution is about, if it tests the rules' value of that limit and of no other."""
    names = tested_names(caution)
    limits = {analysis_of(name) for name in names} & base.limits.keys()
    if caution.each or len(limits) != 1 or any(name.endswith(".adopted_gap") for name in names):
        return None
    return limits.pop()


def cautions_on(consultation: Consultation, key: str) -> list[str]:
    """The texts of the cautions of high weight that are about this limit alone."""
    facts = consultation.trail.facts
    holding = {}
    for caution in consultation.base.cautions.values():
        if only_limit_tested(caution, consultation.base) == key and passed(caution, facts) is not None:
            holding[caution.id] = caution
    weighty = [caution for caution in holding.values() if caution.weight == "high"]
    return [facts.fill(caution.text) for caution in weighty if not holding.keys() & set(caution.unless)]
