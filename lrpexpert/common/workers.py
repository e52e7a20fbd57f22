"""Other processes that make calls for this one. They write no files, so they may be killed at any time.

The queue is the standard library's pool of threads, and each thread waits on one process. Its pool of processes
will not do: one killed process breaks it, and it cannot be stopped in the middle of a call.
"""

import gc
import os
import pickle
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from queue import SimpleQueue
from typing import Any

_CTRL_C_SECONDS = 0.5  # Windows does not notice Ctrl-C during a wait that has no time limit


class NoWorker(Exception):
    """No process could start, so the call was not made."""


class WorkerKilled(Exception):
    """The process died during the call."""


class Workers:
    """Makes calls in the order that they are submitted, `count` at a time."""

    def __init__(self, count: int) -> None:
        self._threads = ThreadPoolExecutor(count)
        self._workers = [_Worker() for _ in range(count)]
        self._idle: SimpleQueue[_Worker] = SimpleQueue()
        for worker in self._workers:
            self._idle.put(worker)

    def submit(self, call: Callable[[], object]) -> Future[bytes]:
        """The call must be picklable, and must raise nothing. Give the future to `result_of`."""
        try:
            return self._threads.submit(self._make_call, pickle.dumps(call))
        except RuntimeError:  # the computer allows no more threads
            refused: Future[bytes] = Future()
            refused.set_exception(NoWorker())
            return refused

    def stop(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._workers:
            worker.dismiss()
        self._threads.shutdown()

    def _make_call(self, call: bytes) -> bytes:
        worker = self._idle.get()
        try:
            return worker.make_call(call)
        except WorkerKilled:
            return worker.make_call(call)  # the cause may have been something else
        finally:
            self._idle.put(worker)


def result_of(future: Future[bytes]) -> Any:
    """Wait for a submitted call. Raises NoWorker, or WorkerKilled if two processes in turn died in it."""
    while not future.done():
        wait([future], timeout=_CTRL_C_SECONDS)
    return pickle.loads(future.result())


class _Worker:
    """One process with a pipe of its own. If it is killed, the next call starts another."""

    def __init__(self) -> None:
        self._lock = threading.Lock()  # so that none starts after the dismissal
        self._usable = True
        self._process: Any = None
        with suppress(NoWorker):
            self._start()

    def make_call(self, call: bytes) -> bytes:
        if self._process is None:
            self._start()
        if not self._ready:
            self._wait_until_ready()
        try:
            self._pipe.send_bytes(call)
            return self._receive()
        except (EOFError, OSError):
            self._kill()
            raise WorkerKilled from None

    def dismiss(self) -> None:
        self._usable = False
        self._kill()

    def _start(self) -> None:
        with self._lock:
            if not self._usable:
                raise NoWorker
            try:
                self._process, self._pipe = _new_process()
            except Exception:  # a limit on processes, a security policy, a Python that cannot find itself...
                self._usable = False
                raise NoWorker from None
            self._ready = False

    def _wait_until_ready(self) -> None:
        """On Windows, a long message to a process that died while starting would block for ever."""
        try:
            self._receive()
        except (EOFError, OSError):
            self.dismiss()
            raise NoWorker from None
        self._ready = True

    def _receive(self) -> bytes:
        from multiprocessing.connection import wait as wait_for_any

        process = self._process
        # On Windows the pipe stays open if the process dies before it takes its end, so both are watched.
        if process is None or self._pipe not in wait_for_any([self._pipe, process.sentinel]):
            raise EOFError
        return bytes(self._pipe.recv_bytes())

    def _kill(self) -> None:
        with self._lock:
            if self._process is not None:
                self._process.kill()
                self._process.join()
                self._process = None


def _new_process() -> tuple[Any, Any]:
    """A running process, and our end of its pipe."""
    from multiprocessing import get_context

    # Spawning is all that Windows has, so using it everywhere keeps one behaviour.
    context = get_context("spawn")
    near_end, far_end = context.Pipe()
    process = context.Process(target=_serve, args=(far_end,), daemon=True)
    with far_end, _interrupts_ignored():  # the process inherits that, so Ctrl-C cannot catch it starting up
        process.start()
    return process, near_end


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


def _serve(pipe: Any) -> None:
    """The life of a worker."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to act on
    gc.set_threshold(100_000)  # as the command does
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        pipe.send_bytes(b"ready")
        while True:
            call = pipe.recv()
            pipe.send(call())


def _end_with_parent() -> None:
    """A parent that is killed cannot dismiss its workers, so each watches for that itself."""
    from multiprocessing import parent_process

    parent = parent_process()
    if parent is not None:
        parent.join()
        os._exit(1)
