"""Many stocks, in order, on any number of processes. A bad stock does not stop the rest."""

import signal
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from pathlib import Path
from typing import TypeVar

from lrpexpert.common.errors import InputError, LrpError

_Done = TypeVar("_Done")


def _guarded(work: Callable[[Path], _Done], file: Path) -> _Done | LrpError:
    try:
        return work(file)
    except InputError as error:
        return error if error.file else InputError(error.cause, error.mend, file)
    except LrpError as error:
        return InputError(str(error), "", file)
    except Exception as error:  # one stock's surprise must not cost a whole batch
        cause = f"lrpexpert failed on this stock ({type(error).__name__}: {error})."
        return InputError(cause, "This is a fault in the program; please report it with the stock file.", file)


def _leave_interrupts_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def each_stock(work: Callable[[Path], _Done], files: Sequence[Path], jobs: int) -> Iterator[_Done | LrpError]:
    """What `work` gives for each file, or the error that stopped it. `work` must be picklable."""
    if min(jobs, len(files)) == 1:
        yield from (_guarded(work, file) for file in files)
        return
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    # Spawning is all that Windows has, so using it everywhere keeps one behaviour. Windows allows 61 workers.
    pool = ProcessPoolExecutor(min(jobs, len(files), 61), get_context("spawn"), _leave_interrupts_to_parent)
    waiting: deque[Future[_Done | LrpError]] = deque()
    try:
        for file in files:
            waiting.append(pool.submit(_guarded, work, file))
            if len(waiting) > 8 * jobs:  # so that memory does not grow with the batch
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)
