"""Which branches a stock's data can reach, found without running any estimator."""

from collections.abc import Mapping
from pathlib import Path

from lrpexpert.common.text import listing, show
from lrpexpert.engine.chart import outcome
from lrpexpert.engine.schema import Rule
from lrpexpert.running.consult import prepare
from lrpexpert.stock.model import Stock


def preview(stock: Stock, rules: Path | None, overrides: Mapping[str, object]) -> list[str]:
    """One sentence a branch. It also checks the answers, settings and estimates against the rules."""
    consultation = prepare(stock, rules, overrides)
    base, facts = consultation.base, consultation.trail.facts
    settled = {name: show(consultation.ask(name, None)) for name, q in base.questions.items() if q.about_data}

    def lacks(rule: Rule) -> list[str]:
        return [name for name, wanted in rule.conditions.items() if settled.get(name, wanted) != wanted]

    reached, sentences = {min(base.branches)}, []
    for number, branch in sorted(base.branches.items()):
        inside = [rule for rule in base.rules.values() if rule.branch == number]
        for rule in inside:
            if number in reached and rule.go_to is not None and not lacks(rule):
                reached.add(rule.go_to)
                if settled.keys() >= rule.conditions.keys():
                    break
        if methods := [rule for rule in inside if rule.method]:
            possible = [outcome(base, rule, facts) for rule in methods if number in reached and not lacks(rule)]
            verdict = f"can give {listing(possible, 'or')}." if possible else "is out of reach of these data."
            sentences.append(f"Branch {number} ({branch.title.lower()}) {verdict}")
    wanted = [base.questions[name].unlock for name, answer in settled.items() if answer == "no"]
    if lacking := " ".join(facts.fill(text) for text in wanted if text):
        sentences.append(f"Data that would open more of them: {lacking}")
    return sentences
