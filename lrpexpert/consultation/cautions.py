"""Raise the cautions whose tests hold, once the limits are settled."""

from lrpexpert.consultation.caution_lists import LISTS, is_replaced
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.facts import Facts, cite, placeholders
from lrpexpert.engine.schema import CautionRule
from lrpexpert.record import Caution, Check


def passed(caution: CautionRule, facts: Facts) -> list[Check] | None:
    """Its checks, if they raise it."""
    alike = facts.values.get("edition") != 1
    every, some = facts.checks(caution.when, alike), facts.checks(caution.when_any, alike)
    holds = all(check.passed for check in every) and (any(check.passed for check in some) or not caution.when_any)
    return every + some if holds else None


def raise_cautions(consultation: Consultation) -> list[Caution]:
    base, trail, raised = consultation.base, consultation.trail, []
    in_rules = {name for rule in base.rules.values() for name in base.questions_of(rule)}
    for name in base.questions:
        if name in consultation.given and name not in in_rules:
            consultation.ask(name, None)
    # All are judged before any is raised, since one of them reports the thresholds that went unused.
    for caution, checks in [(caution, passed(caution, trail.facts)) for caution in base.cautions.values()]:
        if checks is None:
            continue
        names, sources = [*(check.fact for check in checks), *placeholders(caution.text)], cite(base, caution.source)
        replaced = _replaced_limit(caution, consultation)
        for item in LISTS[caution.each](consultation) if caution.each else [{}]:
            text, rests_on = trail.facts.fill(caution.text, **item), trail.steps_of(*names, item.get("question", ""))
            if replaced:
                text = f"This concerns the rules' {base.limits[replaced].title}, not the adopted one. {text}"
            step = trail.note(kind="caution", id=caution.id, text=text, sources=sources, rests_on=rests_on)
            advice = trail.facts.fill(caution.advice, **item) if caution.advice else None
            raised.append(
                Caution(
                    id=caution.id,
                    text=text,
                    advice=advice or None,
                    in_force=not replaced,
                    sources=sources,
                    step=step.step,
                )
            )
    return raised


def tested_names(caution: CautionRule) -> list[str]:
    return [name for test in (*caution.when, *caution.when_any) for name in test.names()]


def only_limit_tested(caution: CautionRule, base: RuleBase) -> str | None:
    """The limit whose value by the rules it tests, if there is just one."""
    names = tested_names(caution)
    tested = {name.split(".")[0] for name in names} & base.limits.keys()
    if caution.each or len(tested) != 1 or any(name.endswith(".adopted_gap") for name in names):
        return None
    return tested.pop()


def _replaced_limit(caution: CautionRule, consultation: Consultation) -> str | None:
    key = only_limit_tested(caution, consultation.base)
    return key if key and consultation.context.settings.edition > 1 and is_replaced(consultation, key) else None
