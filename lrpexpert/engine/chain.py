"""Forward chaining. Working memory holds the answers, the verdicts on facts, and which limits are settled.

Each YAML rule compiles to productions that are tried in this order: pass over (an answer rules it out), ask
(a question is still open), put off (it uses a limit that is not yet settled), test (of its facts), fire (all
holds), wait (nobody could answer). So a question is asked, and an analysis run, only while a rule that needs it
can still fire. A limit that was put off is taken up again, in the same branch, once the other is settled.
"""

from collections.abc import Callable, Collection, Iterable
from functools import partial
from typing import Protocol

from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.matcher import Matcher
from lrpexpert.engine.schema import Rule
from lrpexpert.engine.terms import Value

_Action = Callable[["Run"], None]
_Production = tuple[list[str], _Action]


class Client(Protocol):
    """Whoever answers the questions and carries out the rules."""

    def ask(self, question: str, rule: Rule) -> Value | None:
        """The answer, or None where nobody can give one."""

    def test(self, rule: Rule) -> bool:
        """Whether the facts meet the rule's tests, and the limits that it uses have values."""

    def fire(self, rule: Rule) -> bool:
        """Act on a rule whose conditions hold. False if its method has no result, so that the chain goes on."""

    def pass_over(self, rule: Rule, question: str) -> None:
        """The answer to this question rules the rule out."""

    def wait(self, rule: Rule, limits: list[str]) -> None:
        """These limits can go no further, because a question of this rule has no answer."""


class Chain:
    """A rule base as productions. Those of a branch are made when it is first entered."""

    def __init__(self, base: RuleBase) -> None:
        self.base = base
        self.rules = base.ordered_rules()
        self.needs = {rule.id: base.needs(rule) for rule in self.rules}
        self.in_branches = {rule.limit for rule in self.rules if rule.branch is not None}
        self.at_start = {f"unasked {name}" for name in base.questions}
        for rule in self.rules:
            self.at_start |= {f"untried {rule.id}", f"untested {rule.id}"}
        self._matchers: dict[float | None, Matcher[_Action]] = {}

    def used_for(self, goal: str) -> list[str]:
        """The other limits and points that any rule for this one uses."""
        used = []
        for rule in self.rules:
            if rule.limit == goal:
                used += self.needs[rule.id]
        return list(dict.fromkeys(used))

    def next_action(self, branch: float | None, memory: set[str]) -> _Action | None:
        if branch not in self._matchers:
            self._matchers[branch] = Matcher(self._productions(branch))
        return self._matchers[branch].first(memory)

    def _productions(self, branch: float | None) -> list[_Production]:
        productions = []
        for rule in self.rules:
            if rule.branch == branch:
                productions += self._compile(rule)
        if branch is None:
            productions += self._last_resorts()
        return productions

    def _compile(self, rule: Rule) -> list[_Production]:
        live = [f"untried {rule.id}", f"seeking {rule.limit or 'any'}"]
        questions = self.base.questions_of(rule)
        needs = self.needs[rule.id]
        holds = [f"{name} is {rule.conditions.get(name, 'known')}" for name in questions]
        productions: list[_Production] = [
            ([*live, f"{name} is not {value}"], partial(Run.pass_over, rule=rule, question=name))
            for name, value in rule.conditions.items()
        ]
        for position, name in enumerate(questions):
            # After an unknown, a question about the data may still rule this out; more judgement would be idle.
            earlier = [] if self.base.questions[name].about_data else holds[:position]
            productions.append(([*live, *earlier, f"unasked {name}"], partial(Run.ask, rule=rule, name=name)))
        for other in needs:
            productions.append(([*live, *holds, f"open {other}"], partial(Run.put_off, rule=rule, other=other)))
        if rule.tests or needs:
            holds = [*holds, *(f"settled {other}" for other in needs)]
            productions.append(([*live, *holds, f"untested {rule.id}"], partial(Run.test, rule=rule)))
            holds = [*holds, f"passed {rule.id}"]
        productions.append(([*live, *holds], partial(Run.fire, rule=rule)))
        if questions:
            productions.append((live, partial(Run.wait, rule=rule)))
        return productions

    def _last_resorts(self) -> list[_Production]:
        """When no rule can fire: give up a point that has none left, or take up a limit that was put off."""
        productions: list[_Production] = [
            ([f"seeking {point}"], partial(Run.close, goals=[point])) for point in self.base.points
        ]
        for rule in self.rules:
            for other in self.needs[rule.id]:
                premises = [f"{rule.id} awaits {other}", f"settled {other}"]
                productions.append((premises, partial(Run.resume, rule=rule, other=other)))
        return productions


class Run:
    """One run of a chain. Its other public methods are the actions of the productions."""

    def __init__(self, chain: Chain, client: Client) -> None:
        self._chain = chain
        self._client = client
        self._memory = set(chain.at_start)
        self._branch = min(chain.base.branches)

    def seek(self, goals: Iterable[str], settled: Collection[str] = ()) -> None:
        """These limits and points, and any others that their rules use and that are not settled already."""
        sought = list(goals)
        for goal in sought:  # it grows meanwhile
            sought += [other for other in self._chain.used_for(goal) if other not in sought and other not in settled]
        self._memory |= {f"settled {goal}" for goal in settled if goal not in sought}
        self._memory |= {f"open {goal}" for goal in sought}
        self._set_seeking(sought, True)
        action = self._next_action()
        while action:
            action(self)
            action = self._next_action()

    def _next_action(self) -> _Action | None:
        """The rules that are in no branch come after those of the present one."""
        return self._chain.next_action(self._branch, self._memory) or self._chain.next_action(None, self._memory)

    def waiting_rules(self) -> list[str]:
        """Those that were put off for another limit. After the run, that limit was never settled."""
        return sorted(statement.split()[0] for statement in self._memory if " awaits " in statement)

    def _sought(self) -> list[str]:
        """What the branches are still being walked for."""
        goals = self._chain.base.goals()
        return [goal for goal in goals if goal in self._chain.in_branches and f"seeking {goal}" in self._memory]

    def _set_seeking(self, goals: Iterable[str], seeking: bool) -> None:
        statements = {f"seeking {goal}" for goal in goals}
        if seeking:
            self._memory |= statements
        else:
            self._memory -= statements
        self._memory.discard("seeking any")
        if self._sought():
            self._memory.add("seeking any")

    def close(self, goals: list[str]) -> None:
        self._set_seeking(goals, False)
        self._memory -= {f"open {goal}" for goal in goals}
        self._memory |= {f"settled {goal}" for goal in goals}

    def pass_over(self, rule: Rule, question: str) -> None:
        self._memory.remove(f"untried {rule.id}")
        self._client.pass_over(rule, question)

    def ask(self, rule: Rule, name: str) -> None:
        self._memory.remove(f"unasked {name}")
        answer = self._client.ask(name, rule)
        if answer is None:
            return
        question = self._chain.base.questions[name]
        self._memory.add(f"{name} is known")
        for verdict in question.verdicts():
            relation = "is" if verdict == question.verdict(answer) else "is not"
            self._memory.add(f"{name} {relation} {verdict}")

    def put_off(self, rule: Rule, other: str) -> None:
        self._set_seeking([rule.limit or ""], False)  # engine/names.py lets no `go_to` use a limit
        self._memory.add(f"{rule.id} awaits {other}")

    def resume(self, rule: Rule, other: str) -> None:
        self._memory.remove(f"{rule.id} awaits {other}")
        self._set_seeking([rule.limit or ""], True)
        if rule.branch is not None:
            self._branch = rule.branch

    def test(self, rule: Rule) -> None:
        self._memory.remove(f"untested {rule.id}")
        if self._client.test(rule):
            self._memory.add(f"passed {rule.id}")
        else:
            self._memory.remove(f"untried {rule.id}")

    def fire(self, rule: Rule) -> None:
        if rule.go_to is not None:  # it stays untried, since a limit that was put off may come this way again
            self._client.fire(rule)
            self._branch = rule.go_to
            return
        self._memory.remove(f"untried {rule.id}")
        if self._client.fire(rule) and rule.limit:
            self.close([rule.limit])

    def wait(self, rule: Rule) -> None:
        goals = [rule.limit] if rule.limit else self._sought()
        self._client.wait(rule, goals)
        self.close(goals)
