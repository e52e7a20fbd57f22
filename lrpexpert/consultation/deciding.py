"""One pass through the rules: the client that the engine asks, and that turns fired rules into limits."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from lrpexpert.analyses.context import Context
from lrpexpert.common.errors import CannotEstimate, InputError, MissingData
from lrpexpert.common.text import listing, show
from lrpexpert.consultation import advice
from lrpexpert.consultation.answering import all_supplied, answer
from lrpexpert.consultation.decisions import with_decisions
from lrpexpert.consultation.trail import Trail
from lrpexpert.consultation.validation import check_adopted, check_estimates, read_answers
from lrpexpert.consultation.valuing import Result, evaluate, gap, local_choices
from lrpexpert.engine.chart import method_title, outcome
from lrpexpert.engine.facts import cite
from lrpexpert.engine.loading import LoadedRules
from lrpexpert.engine.matcher import Chain
from lrpexpert.engine.schema import Method, Question, Rule, Value
from lrpexpert.engine.walk import dead_end
from lrpexpert.record import Interval, Limit, Step
from lrpexpert.record.consultation import steps_behind
from lrpexpert.stock.model import Stock
from lrpexpert.stock.units import MEASURES

_idle_chains: dict[str, list[Chain]] = {}


@contextmanager
def _chain(rules: LoadedRules) -> Iterator[Chain]:
    """Compiling takes longer than running, so chains are kept; each is lent to one consultation at a time."""
    idle = _idle_chains.setdefault(rules.sha256, [])
    try:
        chain = idle.pop()
    except IndexError:
        chain = Chain(rules.base)
    try:
        yield chain
    finally:
        idle.append(chain)


@dataclass
class Paused(Exception):
    """The consultation has stopped at a question, to put it to the analyst."""

    question: Question
    rule: Rule
    suggestion: Step


def _is_better(alone: Limit, together: Limit | None) -> bool:
    if together is None:
        return True
    if alone.value is None:
        return together.status == "needs_answer" != alone.status
    return alone.value != together.value or (alone.status, together.status) == ("determined", "provisional")


class Consultation:
    def __init__(self, stock: Stock, rules: LoadedRules, context: Context) -> None:
        self.stock, self.rules, self.base, self.context = stock, rules, rules.base, context
        self.given = read_answers(self.base, stock)
        check_estimates(self.base, stock)
        check_adopted(stock)
        self.trail = Trail(context)
        self.limits: dict[str, Limit] = {}
        self.results: dict[str, Result] = {}
        self.pause_at: Callable[[Question, Step], bool] = lambda question, suggestion: False
        self._seen, self._answering_for = stock, list(self.base.limits)
        self._latest: dict[str | None, int] = {}  # the last rule step for each limit, and under None for routing
        self._passed: set[tuple[str | None, str | None, str]] = set()

    def varied(self, **changes: Any) -> "Consultation":
        """A new consultation with other answers, estimates or notes. The data, and so the analyses, are shared."""
        return Consultation(self.stock.model_copy(update=changes), self.rules, self.context)

    def decide(self) -> dict[str, Limit]:
        if not self.limits:
            apart = self._better_apart()
            if apart:
                self._seek_apart(apart)
            else:
                self._seek(list(self.base.limits), self.stock)
        for limit in self.base.limits:
            if limit not in self.limits:
                answers = (f"{step.id}: {show(step.value)}" for step in self.trail.steps if step.kind == "answer")
                raise dead_end(limit, ", ".join(answers))
        return {limit: self.limits[limit] for limit in self.base.limits}

    def _seek(self, limits: list[str], seen: Stock, answering_for: list[str] | None = None) -> None:
        """One run of the rules. The questions see only the estimates in `seen`."""
        self._seen, self._answering_for, self._latest = seen, answering_for or list(self.base.limits), {}
        with _chain(self.rules) as chain:
            chain.run(self, limits)

    def _seek_alone(self, limit: str) -> None:
        """As if the other limit, and any estimate supplied for it, did not exist."""
        wanted = self.base.estimates_for([limit])
        estimates = {name: estimate for name, estimate in self.stock.estimates.items() if name in wanted}
        self._seek([limit], self.stock.model_copy(update={"estimates": estimates}), [limit])

    def _better_apart(self) -> list[str]:
        """The limits that fare worse on the shared path, where a supplied estimate answers questions for both."""
        if not (self.stock.estimates and self.stock.has_data()) or self.context.settings.edition == 1:
            return []
        together, apart = self.varied(), []
        together._seek(list(self.base.limits), self.stock)
        for limit in self.base.limits:
            alone = self.varied()
            with suppress(InputError):  # that path needs data that are faulty
                alone._seek_alone(limit)
            if limit in alone.limits and _is_better(alone.limits[limit], together.limits.get(limit)):
                apart.append(limit)
        return apart

    def _seek_apart(self, apart: list[str]) -> None:
        """A limit with no supplied estimate goes first, so that a meeting is first shown the evidence."""
        for limit in sorted(
            self.base.limits, key=lambda it: bool(self.base.estimates_for([it]) & set(self.stock.estimates))
        ):
            text = f"{self.base.limits[limit].title} is sought on its own, so that an estimate supplied for one limit "
            self.trail.note(kind="analysis", id=f"seeking_{limit}", text=f"{text}does not decide the other.")
            if limit in apart:
                self._seek_alone(limit)
            else:
                self._seek([limit], self.stock)

    def uses(self, *analyses: str) -> bool:
        """Whether a limit comes from our own calculation in one of these analyses."""
        own = [self.limits[key].method for key, result in self.results.items() if not result.supplied]
        return any(self.base.methods[method].quantity.split(".")[0] in analyses for method in own if method)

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
        # Rules that differ only in which choice they take are one method, passed over at most once.
        siblings = [
            other for other in self.base.rules.values() if (other.limit, other.method) == (rule.limit, rule.method)
        ]
        chosen = show(self.trail.step(question).value)
        if rule.method and (
            (rule.limit, rule.method, question) in self._passed
            or any(other.conditions.get(question) == chosen for other in siblings)
        ):
            return
        self._passed.add((rule.limit, rule.method, question))
        if rule.method and rule.limit:
            title = self.trail.facts.fill(self.base.methods[rule.method].title)
            what = f"{self.base.limits[rule.limit].title} is not set to {title}"
        else:
            what = (
                f"Branch {rule.go_to} is not entered from here"
                if rule.limit is None
                else f"Rule {rule.id} does not apply"
            )
        label = self.base.questions[question].label or question
        self._note(rule, "passed_over", f'{what}, because the answer to "{label}" is {chosen}.', [question])

    def wait(self, rule: Rule, limits: list[str]) -> None:
        asked = [name for name in self.base.questions_of(rule) if self.trail.steps_of(name)]
        unknown = [self.base.questions[name] for name in asked if self.trail.step(name).origin is None]
        names = listing(self.base.limits[limit].title for limit in limits)
        step = self._note(
            rule, "waiting", f"{names} cannot go on without an answer to {listing(q.id for q in unknown)}.", asked
        )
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
        facts, inputs = self.trail.facts, [*self.base.questions_of(rule), method.quantity, f"supplied_{method.id}"]
        decision, local = f"{outcome(self.base, rule, facts)}. {because}", local_choices(rule, method, self.context)
        chosen: dict[str, Any] = {"method": method.id, "method_title": method_title(self.base, rule, facts)}
        chosen |= {"branch": rule.branch, "rule": rule.id, "measure": MEASURES[method.measure]}
        try:
            result = self.results[limit] = evaluate(rule, method, self.stock, self.trail)
        except MissingData as lack:
            step = self._note(rule, "fired", decision, inputs, [f"There is no value. {lack}", *local])
            self._settle(limit, step, status="method_only", **chosen, **advice.to_supply(method, lack, self.trail))
            return True
        except CannotEstimate as reason:
            text = f"{self.base.limits[limit].title} is not set to {chosen['method_title']}, which has no result here."
            self._note(rule, "no_result", text, inputs, [str(reason)])
            return False
        inputs.append(result.quantity.widened_by or "")
        step = self._note(rule, "fired", decision, inputs, [result.working(), *local], result.value)
        assumed = [s for s in steps_behind(self.trail.steps, step.step) if s.origin == "assumed"]
        quantity, own = result.quantity, result.own
        notes = [quantity.interval_note, method.interval_note if result.interval and not result.supplied else None]
        chosen |= {"value": result.value, "unit": quantity.unit, "interval": result.interval}
        chosen |= {"interval_given_model": result.interval_given_model, "poorly_known": self._too_wide(result.interval)}
        chosen |= {"interval_note": " ".join(filter(None, notes)) or None, **advice.to_confirm(assumed)}
        self._settle(limit, step, status="provisional" if assumed else "determined", **chosen)
        facts.add(limit, {"basis": quantity.value}, dict.fromkeys(("basis", "value"), quantity.unit))
        if own:
            compared = {"own": own.value, "own_gap": gap(quantity.value, quantity.unit, own.value, own.unit)}
            facts.add(limit, compared, {"own": own.unit})
        for analysis in method.checked_by:
            self.trail.try_to_analyse(analysis)
        return True

    def _too_wide(self, interval: Interval | None) -> bool:
        if interval is None:
            return False
        lower, upper = interval.lower, interval.upper
        return lower is None or upper is None or upper > lower * self.context.settings.poorly_known_spread

    def _note(
        self, rule: Rule, result: str, text: str, inputs: list[str], details: list[str] | None = None, value: Any = None
    ) -> Step:
        before = {self._latest[key] for key in (None, rule.limit) if key in self._latest}
        step = self.trail.note(
            kind="rule",
            id=rule.id,
            text=text,
            details=details or [],
            value=value,
            limit=rule.limit,
            outcome=result,
            rests_on=sorted(before.union(self.trail.steps_of(*inputs))),
            sources=cite(self.base, rule.source),
        )
        self._latest[rule.limit] = step.step
        return step

    def _settle(self, limit: str, step: Step, **fields: Any) -> None:
        self.limits[limit] = settled = with_decisions(self.stock, self.context, limit, Limit(step=step.step, **fields))
        known = settled.model_dump(include={"status", "method", "rule", "value", "unit", "poorly_known"})
        adopted = settled.adopted
        if adopted and settled.value and (adopted.measure == settled.measure or self.context.settings.edition == 1):
            known["adopted_gap"] = gap(adopted.value, adopted.unit, settled.value, settled.unit or "")
        self.trail.facts.add(limit, known | {"branch": settled.branch if settled.method else None}, {})
        self.trail.name(limit, step)
