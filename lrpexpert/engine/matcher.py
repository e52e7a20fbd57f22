"""Matching productions against working memory, on experta. No other module imports it."""

import collections
import collections.abc
import logging
import threading
from collections.abc import Callable, Sequence, Set
from functools import lru_cache
from itertools import groupby
from typing import Any, Generic, TypeVar

_Action = TypeVar("_Action")
_MOST_REMEMBERED = 50_000


def _import_experta() -> Any:
    """experta 1.9.4 pins a frozendict that needs `collections.Mapping`, and it configures the root logger."""
    aliased = not hasattr(collections, "Mapping")
    root = logging.getLogger()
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


def _fact(statement: int) -> Any:
    # Facts are strings, because experta matches a value of 1 to a pattern of True.
    return _experta.Fact(str(statement))


class _Network:
    """Productions compiled by experta. It gives the rank of the first one whose statements all hold.

    Compiling is slow. So statements go by number here, and rules that differ only in their names share a network.
    """

    def __init__(self, productions: tuple[tuple[int, ...], ...]) -> None:
        # Rules of equal salience fire in no fixed order, so each has its own.
        members = {}
        for rank, premises in enumerate(productions):
            as_rule = _experta.Rule(*map(_fact, premises), salience=-rank)
            members[f"production_{rank}"] = as_rule(self._firing(premises[0], rank))
        self._engine = type("Compiled", (_experta.KnowledgeEngine,), members)()
        self._engine.reset()
        self._declared: dict[int, Any] = {}
        self._fired: int | None = None
        # A meeting, a batch and `rules check` all come to the same states again and again.
        self._remembered: dict[frozenset[int], int | None] = {}
        self._lock = threading.Lock()

    def first(self, state: frozenset[int]) -> int | None:
        with self._lock:
            if len(self._remembered) > _MOST_REMEMBERED:
                self._remembered.clear()
            if state not in self._remembered:
                self._remembered[state] = self._match(state)
            return self._remembered[state]

    def _match(self, state: frozenset[int]) -> int | None:
        self._fired = None
        self._engine.running = True  # so that the agenda is brought up to date only once
        for statement in sorted(self._declared.keys() - state):
            self._engine.retract(self._declared.pop(statement))
        for statement in sorted(state - self._declared.keys()):
            self._declared[statement] = self._engine.declare(_fact(statement))
        self._engine.run(1)
        return self._fired

    def _firing(self, premise: int, rank: int) -> Callable[[Any], None]:
        def fire(engine: Any) -> None:
            self._fired = rank
            engine.retract(self._declared.pop(premise))  # experta fires a production only once on the same facts

        return fire


_network = lru_cache(maxsize=1000)(_Network)


class _Group(Generic[_Action]):
    """The productions of one rule. They are compiled only once the statements that they share all hold."""

    def __init__(self, productions: Sequence[tuple[Sequence[str], _Action]]) -> None:
        self._actions = [action for _, action in productions]
        self._numbers: dict[str, int] = {}  # of the statements, in the order in which they first come
        self._premises = tuple(self._numbered(premises) for premises, _ in productions)
        self.shared = frozenset(self._numbers).intersection(*(premises for premises, _ in productions))

    def _numbered(self, statements: Sequence[str]) -> tuple[int, ...]:
        for statement in statements:
            self._numbers.setdefault(statement, len(self._numbers))
        return tuple(self._numbers[statement] for statement in statements)

    def first(self, memory: Set[str]) -> _Action | None:
        state = frozenset(number for statement, number in self._numbers.items() if statement in memory)
        rank = _network(self._premises).first(state)
        return None if rank is None else self._actions[rank]


def _first_premise(production: tuple[Sequence[str], object]) -> str:
    """The productions of one rule all have the same."""
    premises, _ = production
    return premises[0]


class Matcher(Generic[_Action]):
    """Productions in order of priority. Each is some statements, with the action to take when they all hold."""

    def __init__(self, productions: Sequence[tuple[Sequence[str], _Action]]) -> None:
        self._groups = [_Group(list(group)) for _, group in groupby(productions, _first_premise)]

    def first(self, memory: Set[str]) -> _Action | None:
        """The action of the first production whose statements are all in memory."""
        for group in self._groups:
            if group.shared <= memory:
                action = group.first(memory)
                if action is not None:
                    return action
        return None
