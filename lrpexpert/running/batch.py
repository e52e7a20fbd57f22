"""Many stocks, in order, on any number of processes. Neither a bad stock nor a killed process stops the rest.

Each worker has a pipe of its own. The standard library's pools share one, so that a single killed worker breaks or
hangs them all, and nothing says which stock it had.
"""

from collections import deque
from collections.abc import Callable, Generator, Sequence
from functools import partial
from pathlib import Path
from typing import Generic, TypeVar

from lrpexpert.common.errors import InputError, LrpError
from lrpexpert.common.machine import machine_fault
from lrpexpert.common.worker import Worker

_Done = TypeVar("_Done")
_MOST_WORKERS = 60  # Windows can wait on few more
_AHEAD = 8  # results held for each worker while an earlier stock is awaited, so that memory does not grow


def each_stock(
    work: Callable[[Path], _Done], files: Sequence[Path], jobs: int
) -> Generator[_Done | LrpError, None, None]:
    """What `work` gives for each file, or the error that stopped it. `work` must be picklable."""
    workers = min(jobs, len(files), _MOST_WORKERS)
    if workers <= 1:
        for file in files:
            yield _guarded(work, file)
        return
    crew = _Crew(work, files, workers)
    try:
        for position in range(len(files)):
            yield crew.result(position)
    finally:
        crew.dismiss()


def _guarded(work: Callable[[Path], _Done], file: Path) -> _Done | LrpError:
    try:
        return work(file)
    except InputError as error:
        return error if error.file else InputError(error.cause, error.mend, file)
    except LrpError as error:
        return InputError(str(error), "", file)
    except (OSError, MemoryError) as error:
        return machine_fault(error, file)
    except Exception as error:  # one stock's surprise must not cost a whole batch
        cause = f"lrpexpert failed on this stock ({type(error).__name__}: {error})."
        return InputError(cause, "This is a fault in the program; please report it with the stock file.", file)


class _Crew(Generic[_Done]):
    """Shares the files among workers. Files are known by their position in the batch."""

    def __init__(self, work: Callable[[Path], _Done], files: Sequence[Path], size: int) -> None:
        self._work, self._files, self._size = work, files, size
        self._waiting = deque(range(len(files)))
        self._idle: list[Worker] = []
        self._busy: dict[Worker, int] = {}
        self._results: dict[int, _Done | LrpError] = {}
        self._tried_again: set[int] = set()

    def result(self, position: int) -> _Done | LrpError:
        last = position + _AHEAD * self._size
        while position not in self._results:
            self._hand_out(last)
            self._collect()
        self._hand_out(last)  # so that nobody is idle while this result is written
        return self._results.pop(position)

    def dismiss(self) -> None:
        for worker in (*self._idle, *self._busy):
            worker.stop()

    def _hand_out(self, last: int) -> None:
        while self._waiting and self._waiting[0] <= last and len(self._busy) < self._size:
            position = self._waiting.popleft()
            reuse = self._idle and position not in self._tried_again  # an idle worker may have been killed too
            worker = self._idle.pop() if reuse else Worker(partial(_guarded, self._work))
            self._busy[worker] = position
            worker.give(self._files[position])

    def _collect(self) -> None:
        from multiprocessing.connection import wait

        # With no time limit, Windows would not notice Ctrl-C.
        ready = wait([worker.pipe for worker in self._busy], timeout=0.5)
        for worker, position in list(self._busy.items()):
            if worker.pipe not in ready:
                continue
            try:
                self._results[position] = worker.pipe.recv()
                self._idle.append(worker)
            except (EOFError, OSError):
                worker.stop()
                self._lost(position)
            del self._busy[worker]

    def _lost(self, position: int) -> None:
        """A stock whose worker died gets one more try, since the cause may have been something else."""
        if position in self._tried_again:
            cause = "the process working on this stock was killed twice, perhaps for lack of memory."
            self._results[position] = InputError(cause, "Run it alone, or with fewer --jobs.", self._files[position])
        else:
            self._tried_again.add(position)
            self._waiting.appendleft(position)
