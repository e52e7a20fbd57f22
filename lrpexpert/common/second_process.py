"""Slow work on one stock, shared with a second process. The results are the same with it as without.

Nothing relies on that process. Whatever it has not reached, or fails at, is done in this one.
"""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, Generic, TypeVar

from lrpexpert.common.workers import NoWorker, WorkerKilled, Workers, result_of

_Result = TypeVar("_Result")

_second: Workers | None = None
_submitted: dict["Task[Any]", Future[bytes]] = {}  # oldest first


class Task(Generic[_Result]):
    """A picklable call whose result will be wanted. With no second process it is made at once."""

    def __init__(self, function: Callable[..., _Result], *arguments: Any) -> None:
        self._call: Callable[[], _Result] | None = partial(function, *arguments)
        self._result: _Result
        if _second:
            _submitted[self] = _second.submit(partial(_attempt, self._call))
        else:
            self.result()

    def result(self) -> _Result:
        future = _submitted.pop(self, None)
        if future is not None and not future.cancel():
            _work_until_done(future)
            self._collect(future)
        if self._call is not None:
            self._result = self._call()
            self._call = None
        return self._result

    def _collect(self, future: Future[bytes]) -> None:
        with suppress(NoWorker, WorkerKilled):
            succeeded, result = result_of(future)
            if succeeded:
                self._result = result
                self._call = None


def _work_until_done(awaited: Future[bytes]) -> None:
    """The second process takes the oldest tasks. This one, rather than stand idle, takes the newest."""
    for task in reversed(list(_submitted)):
        if awaited.done():
            return
        if _submitted[task].cancel():
            task.result()


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def second_process(preparations: Sequence[Callable[[], object]]) -> Iterator[None]:
    """Meanwhile a second process shares the tasks. With no preparations, it is not started.

    It makes those first, while this process has no task for it yet: importing a library, say.
    """
    global _second
    if preparations and cores() > 1:
        _second = Workers(1)
        for prepare in preparations:
            _second.submit(partial(_attempt, prepare))
    try:
        yield
    finally:
        if _second:
            _second.stop()
        _second = None
        _submitted.clear()


def _attempt(call: Callable[[], object]) -> tuple[bool, object]:
    """Whether the call succeeded, and its result. One that fails is made again where its error can be told."""
    try:
        return True, call()
    except Exception:
        return False, None
