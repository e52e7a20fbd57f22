"""Many stocks, in order, on any number of processes. Neither a bad stock nor a killed process stops the rest."""

from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future
from functools import partial
from pathlib import Path
from typing import TypeVar

from lrpexpert.common.errors import InputError, LrpError, machine_fault
from lrpexpert.common.workers import NoWorker, WorkerKilled, Workers, result_of

_Done = TypeVar("_Done")
_MOST_WORKERS = 60  # each takes some 100 MB
_AHEAD = 8  # results held for each worker while an earlier stock is awaited, so that memory does not grow


def each_stock(
    work: Callable[[Path], _Done], files: Sequence[Path], jobs: int
) -> Generator[_Done | LrpError, None, None]:
    """What `work` gives for each file, or the error that stopped it. `work` must be picklable."""
    count = min(jobs, len(files), _MOST_WORKERS)
    if count <= 1:
        for file in files:
            yield _guarded(work, file)
        return
    workers = Workers(count)
    submitted: dict[int, Future[bytes]] = {}
    try:
        for position, file in enumerate(files):
            last = min(position + _AHEAD * count, len(files) - 1)
            for ahead in range(position + len(submitted), last + 1):
                submitted[ahead] = workers.submit(partial(_guarded, work, files[ahead]))
            yield _outcome(submitted.pop(position), work, file)
    finally:
        workers.stop()


def _outcome(future: Future[bytes], work: Callable[[Path], _Done], file: Path) -> _Done | LrpError:
    try:
        outcome: _Done | LrpError = result_of(future)
    except NoWorker:
        return _guarded(work, file)
    except WorkerKilled:
        cause = "the process working on this stock was killed twice, perhaps for lack of memory."
        return InputError(cause, "Run it alone, or with fewer --jobs.", file)
    return outcome


def _guarded(work: Callable[[Path], _Done], file: Path) -> _Done | LrpError:
    try:
        return work(file)
    except InputError as error:
        if error.file:
            return error
        return InputError(error.cause, error.mend, file)
    except LrpError as error:
        return InputError(str(error), "", file)
    except (OSError, MemoryError) as error:
        return machine_fault(error, file)
    except Exception as error:  # one stock's surprise must not cost a whole batch
        cause = f"lrpexpert failed on this stock ({type(error).__name__}: {error})."
        return InputError(cause, "This is a fault in the program; please report it with the stock file.", file)
