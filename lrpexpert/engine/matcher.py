"""Forward chaining on experta. No other module imports it.

Each YAML rule compiles to productions that are tried in this order: pass over (an answer rules it out), ask
(a question is still open), fire (every condition holds), wait (nobody could answer). So a question is asked
only while a rule that needs it can still fire.
"""

import collections
import collections.abc
import logging
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, Protocol

from lrpexpert.engine.schema import Rule, RuleBase, Value, token


def _import_experta() -> Any:
    """experta 1.9.4 pins a frozendict that needs `collections.Mapping`, and it configures the root logger."""
    root, aliased = logging.getLogger(), not hasattr(collections, "Mapping")
    handlers = list(root.handlers)
    if aliased:
        collections.Mapping = collections.abc.Mapping  # type: ignore[attr-defined]
    try:
        import experta
    finally:
        if aliased:
            del collections.Mapping  # type: ignore[attr-defined]
        root.handlers[:] = handlers
    # Its watchers would fill the log of a program that runs at the INFO level.
    logging.getLogger("experta.watchers").setLevel(logging.WARNING)
    return experta


_experta = _import_experta()


class Client(Protocol):
    """Whoever answers the questions and carries out the rules."""

    def ask(self, question: str, rule: Rule) -> Value | None:
        """The answer, or None where nobody can give one."""

    def fire(self, rule: Rule) -> bool:
        """Act on a rule whose conditions hold. False if its method has no result, so that the chain goes on."""

    def pass_over(self, rule: Rule, question: str) -> None:
        """The answer to this question rules the rule out."""

    def wait(self, rule: Rule, limits: list[str]) -> None:
        """These limits can go no further, because a question of this rule has no answer."""


def _pattern(statement: str) -> Any:
    # Facts are strings, because experta matches a value of 1 to a pattern of True.
    return _experta.Fact(*statement.split(" ", 1))


class Chain:
    """A compiled rule base. It runs one consultation at a time."""

    def __init__(self, base: RuleBase) -> None:
        self._base = base
        productions = [production for rule in base.ordered_rules() for production in self._compile(rule)]
        # Rules of equal salience fire in no fixed order, so each has its own.
        members = {
            f"production_{rank}": _experta.Rule(*map(_pattern, statements), salience=-rank)(_as_method(action))
            for rank, (statements, action) in enumerate(productions)
        }
        self._engine = type("Compiled", (_experta.KnowledgeEngine,), members)()
        self._held: dict[str, Any] = {}

    def _compile(self, rule: Rule) -> list[tuple[list[str], Callable[[], None]]]:
        live = [f"untried {rule.id}", f"seeking {rule.limit or 'any'}"]
        questions = self._base.questions_of(rule)
        holds = [f"{name} is {rule.conditions.get(name, 'known')}" for name in questions]
        productions: list[tuple[list[str], Callable[[], None]]] = [
            ([*live, f"{name} is not {value}"], partial(self._pass_over, rule, name))
            for name, value in rule.conditions.items()
        ]
        for position, name in enumerate(questions):
            # After an unknown, a question about the data may still rule this out; more judgement would be idle.
            earlier = [] if self._base.questions[name].about_data else holds[:position]
            productions.append(([*live, *earlier, f"unasked {name}"], partial(self._ask, rule, name)))
        productions.append(([*live, *holds], partial(self._fire, rule)))
        if questions:
            productions.append((live, partial(self._wait, rule)))
        return productions

    def run(self, client: Client, limits: Iterable[str]) -> None:
        """Seek these limits."""
        self._client, self._held = client, {}
        self._engine.reset()
        asked = dict.fromkeys(name for rule in self._base.rules.values() for name in self._base.questions_of(rule))
        self._declare(*(f"seeking {limit}" for limit in (*limits, "any")), *(f"unasked {q}" for q in asked))
        self._enter(min(self._base.branches))
        self._engine.run()

    def _declare(self, *statements: str) -> None:
        for statement in statements:
            self._held[statement] = self._engine.declare(_pattern(statement))

    def _retract(self, *statements: str) -> None:
        for statement in statements:
            self._engine.retract(self._held.pop(statement))

    def _enter(self, branch: int) -> None:
        self._retract(*[statement for statement in self._held if statement.startswith("untried ")])
        self._declare(*(f"untried {rule.id}" for rule in self._base.rules.values() if rule.branch == branch))

    def _sought(self) -> list[str]:
        return [limit for limit in self._base.limits if f"seeking {limit}" in self._held]

    def _close(self, limits: list[str]) -> None:
        self._retract(*(f"seeking {limit}" for limit in limits))
        if not self._sought():
            self._engine.halt()

    def _pass_over(self, rule: Rule, question: str) -> None:
        self._retract(f"untried {rule.id}")
        self._client.pass_over(rule, question)

    def _ask(self, rule: Rule, question: str) -> None:
        self._retract(f"unasked {question}")
        if (answer := self._client.ask(question, rule)) is not None:
            options = self._base.questions[question].options()
            verdicts = [f"is {option}" if option == token(answer) else f"is not {option}" for option in options]
            self._declare(*(f"{question} {verdict}" for verdict in verdicts or ["is known"]))

    def _fire(self, rule: Rule) -> None:
        self._retract(f"untried {rule.id}")
        if self._client.fire(rule):
            if rule.go_to is not None:
                self._enter(rule.go_to)
            elif rule.limit:
                self._close([rule.limit])

    def _wait(self, rule: Rule) -> None:
        limits = [rule.limit] if rule.limit else self._sought()
        self._client.wait(rule, limits)
        self._close(limits)


def _as_method(action: Callable[[], None]) -> Callable[[Any], None]:
    return lambda _engine: action()
