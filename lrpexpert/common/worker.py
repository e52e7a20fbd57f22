"""Another process, with a pipe of its own, that does one thing at a time. It writes no files."""

import gc
import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any


class Worker:
    """It sends back what `work` makes of each thing that it is given. `work` must be picklable."""

    def __init__(self, work: Callable[[Any], object]) -> None:
        from multiprocessing import get_context

        # Spawning is all that Windows has, so using it everywhere keeps one behaviour.
        context = get_context("spawn")
        self.pipe, far_end = context.Pipe()
        self._process = context.Process(target=_serve, args=(work, far_end), daemon=True)
        with _interrupts_ignored():  # which the worker inherits, so that Ctrl-C cannot catch it starting up
            self._process.start()
        far_end.close()

    def give(self, thing: object) -> None:
        with suppress(OSError):  # if it has died, waiting for its result shows that
            self.pipe.send(thing)

    def kill(self) -> None:
        self._process.kill()  # nothing is left half done
        self._process.join()

    def stop(self) -> None:
        self.kill()
        self.pipe.close()


@contextmanager
def _interrupts_ignored() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():  # only that one may handle signals
        yield
        return
    before = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def _serve(work: Callable[[Any], object], pipe: Any) -> None:
    """The life of a worker."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to act on
    gc.set_threshold(100_000)  # as the command does
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(work(pipe.recv()))


def _end_with_parent() -> None:
    """A parent that is killed cannot dismiss its workers, so each watches for that itself."""
    from multiprocessing import parent_process

    parent = parent_process()
    if parent is not None:
        parent.join()
        os._exit(1)
