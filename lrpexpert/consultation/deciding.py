"""One pass through the rules: the client that the engine asks, and that turns fired rules into limits."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from lrpexpert.analyses.context import Context
from lrpexpert.common.errors import CannotEstimate, InputError, MissingData
from lrpexpert.common.text import listing, show
from lrpexpert.consultation import advice
from lrpexpert.consultation.answering import all_supplied, answer
from lrpexpert.consultation.apart import better_apart, seek_apart
from lrpexpert.consultation.decisions import following_the_adopted, with_decisions
from lrpexpert.consultation.reasons import reason_for_no, reasons
from lrpexpert.consultation.testing import Verdict, judge_rule
from lrpexpert.consultation.trail import Trail
from lrpexpert.consultation.validation import check_adopted, check_estimates, read_answers
from lrpexpert.consultation.valuing import Result, Valuer, gap, local_choices
from lrpexpert.engine.chain import Chain, Run
from lrpexpert.engine.chart import method_title, outcome
from lrpexpert.engine.facts import cite
from lrpexpert.engine.loading import LoadedRules
from lrpexpert.engine.schema import Method, Question, Rule
from lrpexpert.engine.terms import Value
from lrpexpert.engine.walk import dead_end, deadlock
from lrpexpert.record import Interval, Limit, Step
from lrpexpert.record.consultation import steps_behind
from lrpexpert.stock.model import Stock
from lrpexpert.stock.units import MEASURES

_chains: dict[str, Chain] = {}  # by the hash of their rules, since compiling takes longer than running


@dataclass
class Paused(Exception):
    """The consultation has stopped at a question, to put it to the analyst."""

    question: Question
    rule: Rule | None  # None for a question that the meeting itself has reopened
    suggestion: Step


def _in_words(answer: Step) -> str:
    return f'"{answer.meaning}"' if answer.meaning else show(answer.value)


class Consultation:
    def __init__(self, stock: Stock, rules: LoadedRules, context: Context) -> None:
        self.stock, self.rules, self.base, self.context = stock, rules, rules.base, context
        self.given = read_answers(self.base, stock)
        check_estimates(self.base, stock)
        check_adopted(stock)
        self.trail = Trail(context)
        self.limits: dict[str, Limit] = {}
        self.points: dict[str, Limit] = {}  # the further reference points that a rule settled
        self.results: dict[str, Result] = {}  # of each limit and point that has a value
        self.pause_at: Callable[[Question, Step], bool] = lambda question, suggestion: False
        self.values_only = False  # whether to leave out the honest intervals, and analyses that only cautions need
        self.is_a_trial = False  # a meeting is comparing choices itself, so no caution runs the other choice again
        self._valuer = Valuer(self.base, stock, self.trail, self.results)
        self._seen, self._answering_for = stock, list(self.base.limits)
        self._latest: dict[str | None, int] = {}  # the last rule step for each limit, and under None for routing
        self._passed: set[tuple[str | None, str | None, str]] = set()
        self._verdicts: dict[str, Verdict] = {}  # of each rule whose tests were made

    def varied(self, **changes: Any) -> "Consultation":
        """A new consultation with other answers, estimates or notes. The data, and so the analyses, are shared."""
        other = Consultation(self.stock.model_copy(update=changes), self.rules, self.context)
        other.values_only = self.values_only
        return other

    def decide(self) -> dict[str, Limit]:
        if not self.limits:
            if apart := better_apart(self):
                seek_apart(self, apart)
            else:
                self.seek(list(self.base.goals()), self.stock)
        for limit in self.base.limits:
            if limit not in self.limits:
                answers = (f"{step.id}: {show(step.value)}" for step in self.trail.steps if step.kind == "answer")
                raise dead_end(limit, ", ".join(answers))
        return {limit: self.limits[limit] for limit in self.base.limits}

    def seek(self, goals: list[str], seen: Stock, answering_for: list[str] | None = None) -> None:
        """One run of the rules. The questions see only the estimates in `seen`."""
        self._seen, self._answering_for, self._latest = seen, answering_for or list(self.base.limits), {}
        if self.rules.sha256 not in _chains:
            _chains[self.rules.sha256] = Chain(self.base)
        run = Run(_chains[self.rules.sha256], self)
        run.seek(goals, settled=[*self.limits, *self.points])
        if stuck := run.waiting_rules():
            raise deadlock(stuck)

    def would_give(self, rule: Rule, settled: Mapping[str, Result] | None = None) -> Result:
        """The value of a rule's method, whether or not the rule applies."""
        valuer = Valuer(self.base, self.stock, self.trail, settled or self.results)
        return valuer.plain(rule, self.base.methods[rule.method or ""])

    def valued_points(self) -> dict[str, Limit]:
        return {key: self.points[key] for key in self.base.points if key in self.results}

    def uses(self, *analyses: str) -> bool:
        """Whether a limit comes from our own calculation in one of these analyses."""
        return any(not it.supplied and it.source.split(".")[0] in analyses for it in self.results.values())

    def limits_if_any(self) -> dict[str, Limit] | None:
        """For a variation that the analyst did not ask for: None where its path needs data that are faulty."""
        try:
            return self.decide()
        except InputError:
            return None

    def objection(self, question: str) -> str | None:
        """Why the rules answer no to this question, if they do. Its own trace is left as it is."""
        if question not in self.base.questions:
            return None
        aside = self.varied()
        if self.stock.estimates and self.context.settings.edition > 1:
            # What was said or assumed of a supplied estimate is no verdict on our own calculation.
            answers = dict(self.stock.answers)
            if self.given.get(question) and all_supplied(
                self.base.questions[question], self.base, self.stock, self.base.limits
            ):
                del answers[question]
            aside = self.varied(estimates={}, answers=answers)
        if aside.ask(question, None) is not False:
            return None
        step = aside.trail.step(question)
        grounds = [f"{check.text}." for check in step.checks if not check.passed] or step.details
        who = "analyst answers" if step.origin == "analyst" else "rules answer"
        return " ".join([f'The {who} no to "{step.text}"', *grounds])

    def ask(self, question: str, rule: Rule | None) -> Value | None:
        step = answer(self.base.questions[question], self.base, self._seen, self.given, self.trail, self._answering_for)
        if rule and question not in self.given and self.pause_at(self.base.questions[question], step):
            raise Paused(self.base.questions[question], rule, step)
        asked = bool(self.trail.steps_of(question))
        if not (asked and self.trail.step(question).model_copy(update={"step": 0}) == step):
            self.trail.add(step, question)
        if not (asked and step.origin == "assumed"):  # the cautions go by the evidence, where there was some
            self.trail.facts.values |= {question: step.value, f"{question}.origin": step.origin}
        return step.value

    def pass_over(self, rule: Rule, question: str) -> None:
        asked, answer = self.base.questions[question], self.trail.step(question).value
        # Rules that differ only in which choice they take are one way to the limit, passed over at most once.
        any_method = asked.kind == "choice" and self.context.settings.edition > 1
        siblings = [it for it in self.base.rules.values() if it.limit == rule.limit]
        siblings = [it for it in siblings if any_method or it.method == rule.method]
        taken = any(other.conditions.get(question) == asked.verdict(answer) for other in siblings)
        if (rule.method or (any_method and rule.limit)) and (
            taken or (rule.limit, rule.method, question) in self._passed
        ):
            return
        self._passed.add((rule.limit, rule.method, question))
        step = self.trail.step(question)
        why_not = reason_for_no(asked, step, self.trail.facts) if answer is False else None
        why = f'because the answer to "{asked.label or question}" is {_in_words(step)}'
        self._note(rule, "passed_over", f"{self._not_applied(rule)}, {why}.", [question], why_not=why_not)

    def _not_applied(self, rule: Rule) -> str:
        if rule.method and rule.limit:
            title = self.trail.facts.fill(self.base.methods[rule.method].title)
            return f"{self.base.goals()[rule.limit].title} is not set to {title}"
        return (
            f"Branch {rule.go_to} is not entered from here"
            if rule.limit is None
            else f"{self.base.goals()[rule.limit].title} is still sought"
        )

    def test(self, rule: Rule) -> bool:
        goals, taken = self.base.goals(), self.base.methods[rule.method].quantity if rule.method else None
        if any(name in goals and name not in self.results for name in (taken, rule.given)):
            return False  # the trace has already said why that limit has no value
        verdict = self._verdicts[rule.id] = judge_rule(rule, self._valuer)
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
        for limit in limits:
            self._settle(
                limit, step, status="needs_answer", branch=rule.branch, **advice.to_answer(unknown, self.trail)
            )

    def fire(self, rule: Rule) -> bool:
        because, questions = self.trail.facts.fill(rule.because), self.base.questions_of(rule)
        if rule.limit and rule.method:
            return self._apply(rule, rule.limit, self.base.methods[rule.method], because)
        step = self._note(rule, "fired", f"{outcome(self.base, rule, self.trail.facts)}. {because}", questions)
        if rule.limit:
            unlocking = advice.to_unlock(self.base, steps_behind(self.trail.steps, step.step), self.trail)
            self._settle(rule.limit, step, status="undetermined", branch=rule.branch, rule=rule.id, advice=unlocking)
        return True

    def _apply(self, rule: Rule, limit: str, method: Method, because: str) -> bool:
        facts = self.trail.facts
        inputs = [*self.base.questions_of(rule), *method.quantities(), *rule.operands(), f"supplied_{method.id}"]
        decision = f"{outcome(self.base, rule, facts)}. {because}"
        local = local_choices(rule, method, self.rules.shipped, self.context)
        chosen: dict[str, Any] = {"method": method.id, "method_title": method_title(self.base, rule, facts)}
        chosen |= {"branch": rule.branch, "rule": rule.id}
        try:
            result = (self._valuer.plain if self.values_only else self._valuer.honest)(rule, method)
        except MissingData as lack:
            step = self._note(rule, "fired", decision, inputs, [f"There is no value. {lack}", *local])
            chosen |= {"measure": MEASURES.get(method.measure or ""), **advice.to_supply(method, lack, self.trail)}
            self._settle(limit, step, status="method_only", **chosen)
            return True
        except CannotEstimate as reason:
            text = f"{self.base.goals()[limit].title} is not set to {chosen['method_title']}, which has no result here."
            self._note(rule, "no_result", text, inputs, [str(reason)], why_not=str(reason))
            return False
        inputs.append(result.quantity.widened_by or "")
        step = self._note(rule, "fired", decision, inputs, [result.working(), *local], result.value)
        self._give_value(rule, limit, step, result, chosen)
        for analysis in [] if self.values_only else method.checked_by:
            self.trail.try_to_analyse(analysis)
        return True

    def _give_value(self, rule: Rule, limit: str, step: Step, result: Result, chosen: dict[str, Any]) -> None:
        behind, rules = steps_behind(self.trail.steps, step.step), self.base.rules
        assumed = [it for it in behind if it.origin == "assumed"]
        decisions = [rules[it.id].decide for it in behind if it.outcome == "fired"]
        provisional = assumed or any(decision and decision.provisional for decision in decisions)
        quantity, own, method = result.quantity, result.own, self.base.methods[rule.method or ""]
        notes = [quantity.interval_note, method.interval_note if result.interval and not result.supplied else None]
        chosen |= {"value": result.value, "unit": quantity.unit, "measure": MEASURES[result.measure]}
        chosen |= {"interval": result.interval, "interval_given_model": result.interval_given_model}
        chosen |= {"poorly_known": self._too_wide(result.interval), **advice.to_confirm(assumed)}
        chosen |= {"interval_note": " ".join(filter(None, notes)) or None}
        if result.measure == "fbar" and self.stock.at_age:
            chosen["ages"] = list(self.stock.at_age.fbar_ages)
        self.results[limit] = result
        self._settle(limit, step, status="provisional" if provisional else "determined", **chosen)
        if limit in self.points and result.parent:
            parent = (self.limits | self.points)[result.parent]
            self.points[limit] = following_the_adopted(self.points[limit], parent)
        facts = self.trail.facts
        facts.add(
            limit,
            {"basis": quantity.value, "measure": result.measure},
            dict.fromkeys(("basis", "value"), quantity.unit),
        )
        facts.measures |= dict.fromkeys((f"{limit}.value", f"{limit}.basis"), result.measure)
        if own:
            compared = {"own": own.value, "own_gap": gap(quantity.value, quantity.unit, own.value, own.unit)}
            facts.add(limit, compared, {"own": own.unit})

    def _too_wide(self, interval: Interval | None) -> bool:
        if interval is None:
            return False
        lower, upper = interval.lower, interval.upper
        return lower is None or upper is None or upper > lower * self.context.settings.poorly_known_spread

    def _note(
        self,
        rule: Rule,
        result: str,
        text: str,
        inputs: list[str],
        details: list[str] | None = None,
        value: Any = None,
        why_not: str | None = None,
    ) -> Step:
        before = {self._latest[key] for key in (None, rule.limit) if key in self._latest}
        checks = self._verdicts[rule.id].checks if rule.id in self._verdicts else []
        inputs = [*inputs, *self.base.needs(rule), *(name for test in rule.tests if checks for name in test.names())]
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
            rests_on=sorted(before.union(self.trail.steps_of(*inputs))),
            sources=cite(self.base, rule.source),
        )
        self._latest[rule.limit] = step.step
        return step

    def _settle(self, limit: str, step: Step, **fields: Any) -> None:
        failures = {name: verdict.reason for name, verdict in self._verdicts.items() if not verdict.passed}
        path = [it for it in steps_behind(self.trail.steps, step.step) if it.limit in (None, limit)]
        why = reasons(self.base, path, self.trail.facts, failures) if limit in self.base.limits else []
        ours = Limit(step=step.step, title=self.base.goals()[limit].title, reasons=why, **fields)
        settled = with_decisions(self.stock, self.context, limit, ours)
        (self.limits if limit in self.base.limits else self.points)[limit] = settled
        known = settled.model_dump(include={"status", "method", "rule", "value", "unit", "poorly_known"})
        adopted = settled.adopted
        if adopted and settled.value and (adopted.measure == settled.measure or self.context.settings.edition == 1):
            known["adopted_gap"] = gap(adopted.value, adopted.unit, settled.value, settled.unit or "")
        self.trail.facts.add(limit, known | {"branch": settled.branch if settled.method else None}, {})
        self.trail.name(limit, step)
