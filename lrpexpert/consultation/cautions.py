"""Raise the cautions whose tests hold, once the limits are settled."""

from typing import Any

from lrpexpert.common.text import listing
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.engine.chart import method_title
from lrpexpert.engine.facts import cite, placeholders
from lrpexpert.record import Caution


def _lists(consultation: Consultation) -> dict[str, list[dict[str, Any]]]:
    base, stock, steps = consultation.base, consultation.stock, consultation.trail.steps
    methods = [base.methods[limit.method] for limit in consultation.limits.values() if limit.method]
    used = {method.estimate.id for method in methods if method.estimate}
    failed: dict[str, list[str]] = {}
    for step in (step for step in steps if step.outcome == "no_result"):
        title = method_title(base, base.rules[step.id], consultation.trail.facts)
        failed.setdefault(" ".join(step.details), []).append(title)
    waiting = any(limit.status == "needs_answer" for limit in consultation.limits.values())
    return {
        "overruled": [
            {"question": s.id, "label": base.questions[s.id].label or s.text, "answer": s.value, "evidence": s.evidence}
            for s in steps
            if s.against_evidence
        ],
        "unused_estimate": [{"estimate": name} for name in sorted(stock.estimates.keys() - used) if not waiting],
        "no_result": [{"method": listing(titles), "reason": reason} for reason, titles in failed.items()],
        "data_warning": [{"warning": warning} for warning in stock.warnings],
    }


def raise_cautions(consultation: Consultation) -> list[Caution]:
    base, trail, raised = consultation.base, consultation.trail, []
    in_rules = {name for rule in base.rules.values() for name in base.questions_of(rule)}
    for name in base.questions:
        if name in consultation.given and name not in in_rules:
            consultation.ask(name, None)
    lists = _lists(consultation)
    for caution in base.cautions.values():
        every = [trail.facts.judge(test) for test in trail.facts.applicable(caution.when)]
        some = [trail.facts.judge(test) for test in trail.facts.applicable(caution.when_any)]
        if not all(check.passed for check in every) or (caution.when_any and not any(check.passed for check in some)):
            continue
        names, sources = (
            [*(check.fact for check in every + some), *placeholders(caution.text)],
            cite(base, caution.source),
        )
        for item in lists[caution.each] if caution.each else [{}]:
            text, rests_on = trail.facts.fill(caution.text, **item), trail.steps_of(*names, item.get("question", ""))
            step = trail.note(kind="caution", id=caution.id, text=text, sources=sources, rests_on=rests_on)
            raised.append(Caution(id=caution.id, text=text, sources=sources, step=step.step))
    return raised
