"""Prove a rule base sound by running the engine down every path of answers."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from itertools import dropwhile
from typing import Any

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing, show
from lrpexpert.engine.chain import Chain, Run
from lrpexpert.engine.loading import LoadedRules
from lrpexpert.engine.schema import Rule
from lrpexpert.engine.terms import Value


@dataclass
class _Fork(Exception):
    """A run has come to a choice for which it was given no turn."""

    state: Hashable
    width: int


@dataclass
class _Path:
    """One run, which takes the given turn at each fork."""

    chain: Chain
    turns: list[int]
    answers: dict[str, Value] = field(default_factory=dict)
    no_result: dict[str, bool] = field(default_factory=dict)
    failed_tests: list[str] = field(default_factory=list)
    fired: list[Rule] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.base = self.chain.base
        self.run = Run(self.chain, self)

    def _choose(self, options: Sequence[Any], rule: Rule, kind: str) -> Any:
        if self.turns:
            return options[self.turns.pop(0)]
        raise _Fork(self._state(rule, kind), len(options))

    def _state(self, rule: Rule, kind: str) -> Hashable:
        """What follows depends only on this, so paths that meet here need be walked on only once."""
        put_off = self.run.waiting_rules()
        answers: set[tuple[str, Value | None]] = set()
        failures = set()
        for later in dropwhile(lambda earlier: earlier.id not in (rule.id, *put_off), self.chain.rules):
            answers |= {(name, self.answers.get(name)) for name in self.base.questions_of(later)}
            failures.add((later.method, self.no_result.get(later.method or "")))
        place = (rule.id, kind, tuple(put_off), tuple(sorted(self.decided())))
        return place, frozenset(answers), frozenset(failures)

    def decided(self) -> list[str]:
        return [rule.limit for rule in self.fired if rule.limit]

    def ask(self, question: str, rule: Rule) -> Value:
        self.answers[question] = self._choose(self.base.questions[question].verdicts() or [1.0], rule, question)
        return self.answers[question]

    def test(self, rule: Rule) -> bool:
        passed = bool(self._choose([True, False], rule, "its tests"))
        if not passed:
            self.failed_tests.append(rule.id)
        return passed

    def fire(self, rule: Rule) -> bool:
        if rule.method and rule.method not in self.no_result:
            self.no_result[rule.method] = self._choose([False, True], rule, "its result")
        if rule.method and self.no_result[rule.method]:
            return False
        self.fired.append(rule)
        return True

    def pass_over(self, rule: Rule, question: str) -> None:
        """Nothing to note."""

    def wait(self, rule: Rule, limits: list[str]) -> None:
        """Every question is answered on a walk."""

    def describe(self) -> str:
        turns = [f"{name}: {show(answer)}" for name, answer in self.answers.items()]
        turns += [f"no result from {method}" for method, failed in self.no_result.items() if failed]
        turns += [f"the tests of {name} fail" for name in self.failed_tests]
        return ", ".join(turns)


def walk(loaded: LoadedRules) -> tuple[int, list[InputError]]:
    """Try each answer, each test both ways, and each method with and without a result. Gives a count and faults."""
    base = loaded.base
    chain = Chain(base)
    reached: set[str] = set()  # the rules that fire on some path
    paths_from: dict[Hashable, int] = {}
    dead_ends: dict[str, str] = {}  # for a limit, the first path that leaves it without one outcome
    deadlocks: dict[str, InputError] = {}

    def explore(turns: list[int]) -> int:
        path = _Path(chain, list(turns))
        try:
            path.run.seek(base.goals())
        except _Fork as fork:
            if fork.state not in paths_from:
                paths_from[fork.state] = sum(explore([*turns, turn]) for turn in range(fork.width))
            return paths_from[fork.state]
        finally:
            reached.update(rule.id for rule in path.fired)
        stuck = path.run.waiting_rules()
        if stuck:
            deadlocks.setdefault(stuck[0], deadlock(stuck))
            return 1
        for limit in base.limits:
            if path.decided().count(limit) != 1:
                dead_ends.setdefault(limit, path.describe())
        return 1

    count = explore([])
    faults = [*deadlocks.values(), *(dead_end(limit, answers) for limit, answers in dead_ends.items())]
    mend = "Put it before the rule that always comes first, mend its conditions, or drop it."
    faults += [loaded.error("rules", name, "can never fire.", mend) for name in base.rules if name not in reached]
    return count, faults


def dead_end(limit: str, answers: str) -> InputError:
    mend = f"End the last branch on that path with a rule that has 'decide: {{limit: {limit}}}', or a 'go_to'."
    return InputError(f"The rules reach no outcome for {limit} after these answers: {answers}.", mend)


def deadlock(rules: list[str]) -> InputError:
    cause = f"These rules each wait for a limit that is never settled: {listing(rules)}."
    return InputError(cause, "Let one limit be decided without the other, and give it a rule to fall back on.")
