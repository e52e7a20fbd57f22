"""Which branches a stock's data can reach, found without running any estimator."""

from collections.abc import Mapping

from lrpexpert.common.text import listing, show
from lrpexpert.consultation.validation import RulesChosen
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.chart import outcome
from lrpexpert.engine.schema import Rule
from lrpexpert.running.consult import prepare
from lrpexpert.stock.model import Stock


def preview(stock: Stock, rules: RulesChosen, overrides: Mapping[str, object]) -> list[str]:
    """One sentence a branch. It also checks the answers, settings and estimates against the rules."""
    consultation = prepare(stock, rules, overrides)
    base = consultation.base
    facts = consultation.trail.facts
    about_data = [name for name, question in base.questions.items() if question.about_data]
    settled = {name: show(consultation.ask(name, None)) for name in about_data}
    reached = _branches_reached(base, settled)
    sentences = []
    for number, branch in sorted(base.branches.items()):
        deciding = [rule for rule in base.rules.values() if rule.branch == number and rule.method]
        if not deciding:
            continue
        possible = [outcome(base, rule, facts) for rule in deciding if _can_hold(rule, settled)]
        verdict = "is out of reach of these data."
        if possible and number in reached:
            verdict = f"can give {listing(dict.fromkeys(possible), 'or')}."
        sentences.append(f"Branch {number} ({branch.title.lower()}) {verdict}")
    unlocks = [base.questions[name].unlock for name, answer in settled.items() if answer == "no"]
    wanted = [facts.fill(unlock) for unlock in unlocks if unlock]
    if wanted:
        sentences.append(f"Data that would open more of them: {' '.join(wanted)}")
    return sentences


def _can_hold(rule: Rule, settled: Mapping[str, str]) -> bool:
    """Whether no answer about the data goes against one of the rule's conditions."""
    return all(settled.get(name, wanted) == wanted for name, wanted in rule.conditions.items())


def _is_sure_to_fire(rule: Rule, settled: Mapping[str, str]) -> bool:
    """Of a rule that can hold: whether the answers about the data are all that it needs."""
    return not rule.tests and all(name in settled for name in rule.conditions)


def _branches_reached(base: RuleBase, settled: Mapping[str, str]) -> set[float]:
    reached: set[float] = {min(base.branches)}
    for number in sorted(base.branches):
        if number not in reached:
            continue
        for rule in base.rules.values():
            if rule.branch == number and rule.go_to is not None and _can_hold(rule, settled):
                reached.add(rule.go_to)
                if _is_sure_to_fire(rule, settled):
                    break
    return reached
