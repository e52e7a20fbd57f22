"""One pass through the rules: the client that the engine asks, and that turns fired rules into limits."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

from lrpexpert.analyses.context import Context
from lrpexpert.common.errors import CannotEstimate, MissingData
from lrpexpert.common.text import listing, show
from lrpexpert.consultation import advice
from lrpexpert.consultation.answering import answer, as_suggested
from lrpexpert.consultation.limits import Settled
from lrpexpert.consultation.reasons import reason_for_no, reasons
from lrpexpert.consultation.rule_tests import Verdict, judge_rule
from lrpexpert.consultation.trail import Trail, names_tested
from lrpexpert.consultation.validation import check_adopted, check_estimates, read_answers
from lrpexpert.consultation.valuing import Valuer, Working, local_choices
from lrpexpert.engine.chain import Chain, Run
from lrpexpert.engine.chart import method_title, outcome
from lrpexpert.engine.facts import cite
from lrpexpert.engine.loading import LoadedRules
from lrpexpert.engine.schema import Question, Rule
from lrpexpert.engine.terms import Value
from lrpexpert.engine.walk import deadlock
from lrpexpert.record import Limit, Step
from lrpexpert.record.consultation import steps_behind
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import Stock

_chains: dict[str, Chain] = {}  # by the hash of their rules, since compiling takes longer than running


@dataclass
class Paused(Exception):
    """The consultation has stopped at a question, to put it to the analyst."""

    question: Question
    rule: Rule | None  # None for a question that the meeting itself has reopened
    suggestion: Step


class RuleFiring:
    """The engine says which question or rule is next. This answers or applies it, and writes the trace."""

    def __init__(self, stock: Stock, rules: LoadedRules, context: Context) -> None:
        self.stock = stock
        self.rules = rules
        self.base = rules.base
        self.context = context
        self.analyst_answers = read_answers(self.base, stock)
        check_estimates(self.base, stock)
        check_adopted(stock)
        self.trail = Trail(context)
        self.settled = Settled(self.base, stock, context, self.trail.facts)
        self.limits = self.settled.limits
        self.points = self.settled.points
        self.pause_at: Callable[[Question, Step], bool] = lambda question, suggestion: False
        self.values_only = False  # whether to leave out the honest intervals, and analyses that only cautions need
        self._valuer = Valuer(self.base, stock, self.trail, self.settled.workings)
        self._stock_for_questions = stock
        self._answering_for = list(self.base.limits)
        self._latest: dict[str | None, int] = {}  # the last rule step for each limit, and under None for routing
        self._passed_over: set[tuple[str | None, str | None, str]] = set()
        self._verdicts: dict[str, Verdict] = {}  # of each rule whose tests were made

    def varied(self, **changes: Any) -> Self:
        """A new consultation with other answers, estimates or notes. The data, and so the analyses, are shared."""
        other = type(self)(self.stock.model_copy(update=changes), self.rules, self.context)
        other.values_only = self.values_only
        return other

    def seek(self, goals: list[str], seen: Stock, answering_for: list[str] | None = None) -> None:
        """One run of the rules. The questions see only the estimates in `seen`."""
        self._stock_for_questions = seen
        self._answering_for = answering_for or list(self.base.limits)
        self._latest = {}
        if self.rules.sha256 not in _chains:
            _chains[self.rules.sha256] = Chain(self.base)
        run = Run(_chains[self.rules.sha256], self)
        run.seek(goals, settled=[*self.limits, *self.points])
        stuck = run.waiting_rules()
        if stuck:
            raise deadlock(stuck)

    # What the engine calls. `Client` in engine/chain.py says what each is for.

    def ask(self, question: str, rule: Rule | None) -> Value | None:
        asked = self.base.questions[question]
        if rule and self._is_left_out(asked):
            return "none"
        stock = self._stock_for_questions
        step = answer(asked, self.base, stock, self.analyst_answers, self.trail, self._answering_for)
        if rule and question not in self.analyst_answers and self.pause_at(asked, step):
            raise Paused(asked, rule, as_suggested(asked, step))
        asked_before = bool(self.trail.steps_of(question))
        if not asked_before or self.trail.step(question).model_copy(update={"step": 0}) != step:
            self.trail.add(step, question)
        if not asked_before or step.origin != "assumed":  # the cautions go by the evidence, where there was some
            self.trail.facts.values[question] = step.value
            self.trail.facts.values[f"{question}.origin"] = step.origin
        return step.value

    def pass_over(self, rule: Rule, question: str) -> None:
        asked = self.base.questions[question]
        if self._is_left_out(asked):
            return
        step = self.trail.step(question)
        if self._goes_without_saying(rule, asked, step):
            return
        self._passed_over.add((rule.limit, rule.method, question))
        why_not = None
        if step.value is False:
            why_not = reason_for_no(asked, step, self.trail.facts)
        reply = f'"{step.meaning}"' if step.meaning else show(step.value)
        text = f'{self._not_applied(rule)}, because the answer to "{asked.label or question}" is {reply}.'
        self._note(rule, "passed_over", text, [question], why_not=why_not)

    def test(self, rule: Rule) -> bool:
        used = [rule.given]
        if rule.method:
            used.append(self.base.methods[rule.method].quantity)
        if any(name in self.base.goals() and name not in self.settled.by_rules for name in used):
            return False  # the trace has already said why that limit has no value
        verdict = judge_rule(rule, self._valuer)
        self._verdicts[rule.id] = verdict
        if not verdict.passed and (rule.if_not or rule.limit not in self.base.points):
            text = f"{self._not_applied(rule)}. {verdict.reason or 'A test is not met.'}"
            self._note(rule, "passed_over", text, self.base.questions_of(rule), verdict.details, why_not=verdict.reason)
        return verdict.passed

    def wait(self, rule: Rule, limits: list[str]) -> None:
        asked = [name for name in self.base.questions_of(rule) if self.trail.steps_of(name)]
        unknown = [self.base.questions[name] for name in asked if self.trail.step(name).origin is None]
        names = listing(self.base.goals()[limit].title for limit in limits)
        wanted = listing(f'"{question.label or question.id}"' for question in unknown)
        step = self._note(rule, "waiting", f"{names} cannot go on without an answer to {wanted}.", asked)
        next_steps = advice.to_answer(unknown, self.trail)
        for limit in limits:
            self._settle(limit, step, status="needs_answer", branch=rule.branch, **next_steps)

    def fire(self, rule: Rule) -> bool:
        because = self.trail.facts.fill(rule.because)
        decision = f"{outcome(self.base, rule, self.trail.facts)}. {because}"
        if rule.limit and rule.method:
            return self._apply_method(rule, rule.limit, decision)
        step = self._note(rule, "fired", decision, self.base.questions_of(rule))
        if rule.limit:
            unlocking = advice.to_unlock(self.base, steps_behind(self.trail.steps, step.step), self.trail)
            self._settle(rule.limit, step, status="undetermined", branch=rule.branch, rule=rule.id, advice=unlocking)
        return True

    def _is_left_out(self, question: Question) -> bool:
        return question.optional and self.analyst_answers.get(question.id) is None

    def _goes_without_saying(self, rule: Rule, asked: Question, step: Step) -> bool:
        """Rules that differ only in the answer that they take are one way to a limit, passed over at most once."""
        siblings = [other for other in self.base.rules.values() if other.limit == rule.limit]
        if asked.kind != "choice" or rule.limit is None:
            if rule.method is None:
                return False
            siblings = [other for other in siblings if other.method == rule.method]
        if any(other.conditions.get(asked.id) == asked.verdict(step.value) for other in siblings):
            return True
        return (rule.limit, rule.method, asked.id) in self._passed_over

    def _not_applied(self, rule: Rule) -> str:
        if rule.limit is None:
            return f"Branch {rule.go_to} is not entered from here"
        limit = self.base.goals()[rule.limit].title
        if rule.method is None:
            return f"{limit} is still sought"
        return f"{limit} is not set to {self.trail.facts.fill(self.base.methods[rule.method].title)}"

    def _apply_method(self, rule: Rule, limit: str, decision: str) -> bool:
        method = self.base.methods[rule.method or ""]
        title = method_title(self.base, rule, self.trail.facts)
        inputs = [*self.base.questions_of(rule), *method.quantities(), *rule.operands(), f"supplied_{method.id}"]
        local = local_choices(rule, method, self.rules.shipped, self.context)
        chosen: dict[str, Any] = {"method": method.id, "method_title": title, "branch": rule.branch, "rule": rule.id}
        try:
            working = self._valuer.plain(rule) if self.values_only else self._valuer.honest(rule)
        except MissingData as lack:
            step = self._note(rule, "fired", decision, inputs, [f"There is no value. {lack}", *local])
            if method.measure:
                chosen["measure"] = Measure(method.measure).words
            self._settle(limit, step, status="method_only", **chosen, **advice.to_supply(method, lack, self.trail))
            return True
        except CannotEstimate as reason:
            text = f"{self.base.goals()[limit].title} is not set to {title}, which has no result here."
            self._note(rule, "no_result", text, inputs, [str(reason)], why_not=str(reason))
            return False
        inputs.append(working.basis.widened_by or "")
        step = self._note(rule, "fired", decision, inputs, [working.text(), *local], working.result().value)
        self._settle(limit, step, working, **chosen, **self._firmness(step))
        if not self.values_only:
            for analysis in method.checked_by:
                self.trail.try_to_analyse(analysis)
        return True

    def _firmness(self, step: Step) -> dict[str, Any]:
        """The status of a limit that has a value, and what would make it firm."""
        path = steps_behind(self.trail.steps, step.step)
        assumed = [earlier for earlier in path if earlier.origin == "assumed"]
        decisions = [self.base.rules[earlier.id].decide for earlier in path if earlier.outcome == "fired"]
        is_a_fall_back = any(decision and decision.provisional for decision in decisions)
        status = "provisional" if assumed or is_a_fall_back else "determined"
        return {"status": status, **advice.to_confirm(assumed)}

    def _note(
        self,
        rule: Rule,
        result: str,
        text: str,
        inputs: list[str],
        details: list[str] | None = None,
        value: float | None = None,
        why_not: str | None = None,
    ) -> Step:
        """Put what became of a rule in the trace. `inputs` names the answers and analyses that it rests on."""
        checks = self._verdicts[rule.id].checks if rule.id in self._verdicts else []
        inputs = [*inputs, *self.base.needs(rule)]
        if checks:
            inputs += names_tested(rule.tests)
        rests_on = {self._latest[key] for key in (None, rule.limit) if key in self._latest}
        rests_on.update(self.trail.steps_of(*inputs))
        step = self.trail.note(
            kind="rule",
            id=rule.id,
            text=text,
            details=details or [],
            value=value,
            checks=checks,
            why_not=why_not,
            limit=rule.limit,
            outcome=result,
            rests_on=sorted(rests_on),
            sources=cite(self.base, rule.source),
        )
        self._latest[rule.limit] = step.step
        return step

    def _settle(self, key: str, step: Step, working: Working | None = None, **fields: Any) -> None:
        why = []
        if key in self.base.limits:
            failures = {name: verdict.reason for name, verdict in self._verdicts.items() if not verdict.passed}
            path = [earlier for earlier in steps_behind(self.trail.steps, step.step) if earlier.limit in (None, key)]
            why = reasons(self.base, path, self.trail.facts, failures)
        limit = Limit(step=step.step, title=self.base.goals()[key].title, reasons=why, **fields)
        self.settled.settle(key, limit, working)
        self.trail.name(key, step)
