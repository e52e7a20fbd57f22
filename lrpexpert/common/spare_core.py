"""Slow work on one stock, shared with a second process. The results are the same with it as without.

Nothing relies on that process. Whatever it has not reached, or fails at, is done in this one.
"""

import os
import pickle
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any, Generic, TypeVar

from lrpexpert.common.worker import Worker

_Result = TypeVar("_Result")


class Later(Generic[_Result]):
    """A call whose result will be wanted. With no spare core it is made at once. It must be picklable."""

    def __init__(self, function: Callable[..., _Result], *arguments: Any) -> None:
        self._call: tuple[Any, ...] = (function, *arguments)
        self._result: _Result
        self.done = False
        if _spare:
            _spare.add(self, pickle.dumps(self._call))
        else:
            self.do_here()

    def do_here(self) -> None:
        function, *arguments = self._call
        self.settle(function(*arguments))

    def settle(self, result: _Result) -> None:
        self._result, self.done, self._call = result, True, ()

    def result(self) -> _Result:
        if _spare and not self.done:
            _spare.help_until(self)
        if not self.done:
            self.do_here()
        return self._result


class _Spare:
    """The worker takes calls from the front of a queue. This process, when it would be idle, takes from the back."""

    def __init__(self, modules: Sequence[str]) -> None:
        self._worker = Worker(_attempt)
        self._queue: deque[tuple[Later[Any], bytes]] = deque()
        self._away: Later[Any] | None = None  # the call that the worker has
        self._closed = False
        self._change = threading.Condition()
        self._feeder = threading.Thread(target=self._feed, args=(modules,), daemon=True)
        self._feeder.start()

    def add(self, call: Later[Any], pickled: bytes) -> None:
        with self._change:
            self._queue.append((call, pickled))
            self._change.notify_all()

    def help_until(self, wanted: Later[Any]) -> None:
        """Return when the call is done, or is left to this process."""
        while True:
            with self._change:
                while self._away is wanted and not self._queue:
                    self._change.wait(0.5)  # with no time limit, Windows would not notice Ctrl-C
                if self._away is not wanted:
                    self._queue = deque(entry for entry in self._queue if entry[0] is not wanted)
                    return
                other, _ = self._queue.pop()
            other.do_here()

    def close(self) -> None:
        with self._change:
            self._closed = True
            self._change.notify_all()
        self._worker.kill()
        self._feeder.join()
        self._worker.stop()

    def _feed(self, modules: Sequence[str]) -> None:
        with suppress(EOFError, OSError):  # the worker is gone
            self._send(pickle.dumps((_prepare, modules)))
            while (entry := self._next()) is not None:
                call, pickled = entry
                if (outcome := self._send(pickled)) is not None:
                    call.settle(pickle.loads(outcome))
        with self._change:
            self._away = None
            self._change.notify_all()

    def _next(self) -> tuple[Later[Any], bytes] | None:
        with self._change:
            self._away = None
            self._change.notify_all()
            self._change.wait_for(lambda: self._queue or self._closed)
            if self._closed:
                return None
            self._away = self._queue[0][0]
            return self._queue.popleft()

    def _send(self, pickled: bytes) -> Any:
        self._worker.give(pickled)
        return self._worker.pipe.recv()


_spare: _Spare | None = None


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def spare_core(modules: Sequence[str]) -> Iterator[None]:
    """Meanwhile a second process shares the `Later` calls. It imports `modules` first, and needs some to start."""
    global _spare
    if modules and cores() > 1:
        with suppress(OSError):  # some computers allow no more processes
            _spare = _Spare(modules)
    try:
        yield
    finally:
        if _spare:
            _spare.close()
        _spare = None


def _prepare(modules: Sequence[str]) -> None:
    for name in modules:
        import_module(name)


def _attempt(pickled: bytes) -> bytes | None:
    """None if the call fails. It is then made again where its error can be told."""
    try:
        function, *arguments = pickle.loads(pickled)
        return pickle.dumps(function(*arguments))
    except Exception:
        return None
