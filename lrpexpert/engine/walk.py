"""Prove a rule base sound by running the engine down every path of answers."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import show
from lrpexpert.engine.loading import LoadedRules
from lrpexpert.engine.matcher import Chain
from lrpexpert.engine.schema import Rule, RuleBase, Value


@dataclass
class _Fork(Exception):
    """A run has come to a choice for which it was given no turn."""

    state: Hashable
    width: int


@dataclass
class _Path:
    """One run, which takes the given turn at each fork."""

    base: RuleBase
    turns: list[int]
    answers: dict[str, Value] = field(default_factory=dict)
    no_result: dict[str, bool] = field(default_factory=dict)
    fired: list[Rule] = field(default_factory=list)

    def _choose(self, options: Sequence[Any], rule: Rule) -> Any:
        if self.turns:
            return options[self.turns.pop(0)]
        # What follows depends only on this, so paths that meet here need be walked on only once.
        ordered = self.base.ordered_rules()
        ahead = ordered[ordered.index(rule) :]
        answers = {(name, self.answers.get(name)) for later in ahead for name in self.base.questions_of(later)}
        failures = {(later.method, self.no_result.get(later.method or "")) for later in ahead}
        raise _Fork((rule.id, frozenset(answers), frozenset(failures), tuple(sorted(self.decided()))), len(options))

    def decided(self) -> list[str]:
        return [rule.limit for rule in self.fired if rule.limit]

    def ask(self, question: str, rule: Rule) -> Value:
        self.answers[question] = self._choose(self.base.questions[question].options() or [1.0], rule)
        return self.answers[question]

    def fire(self, rule: Rule) -> bool:
        if rule.method and rule.method not in self.no_result:
            self.no_result[rule.method] = self._choose([False, True], rule)
        if rule.method and self.no_result[rule.method]:
            return False
        self.fired.append(rule)
        return True

    def pass_over(self, rule: Rule, question: str) -> None:
        """Nothing to note."""

    def wait(self, rule: Rule, limits: list[str]) -> None:
        """Every question is answered on a walk."""

    def describe(self) -> str:
        failures = [f"no result from {method}" for method, failed in self.no_result.items() if failed]
        return ", ".join([*(f"{name}: {show(value)}" for name, value in self.answers.items()), *failures])


def walk(loaded: LoadedRules) -> tuple[int, list[InputError]]:
    """Try every answer, and every method with and without a result. Gives the number of paths, and their faults."""
    base, chain = loaded.base, Chain(loaded.base)
    reached, dead_ends, paths_from = set[str](), dict[str, str](), dict[Hashable, int]()

    def explore(turns: list[int]) -> int:
        path = _Path(base, list(turns))
        try:
            chain.run(path, base.limits)
        except _Fork as fork:
            if fork.state not in paths_from:
                paths_from[fork.state] = sum(explore([*turns, turn]) for turn in range(fork.width))
            return paths_from[fork.state]
        finally:
            reached.update(rule.id for rule in path.fired)
        for limit in base.limits:
            if path.decided().count(limit) != 1:
                dead_ends.setdefault(limit, path.describe())
        return 1

    count = explore([])
    faults = [dead_end(limit, answers) for limit, answers in dead_ends.items()]
    mend = "Put it before the rule that always comes first, mend its conditions, or drop it."
    faults += [loaded.error("rules", name, "can never fire.", mend) for name in base.rules if name not in reached]
    return count, faults


def dead_end(limit: str, answers: str) -> InputError:
    mend = f"End the last branch on that path with a rule that has 'decide: {{limit: {limit}}}', or a 'go_to'."
    return InputError(f"The rules reach no outcome for {limit} after these answers: {answers}.", mend)
