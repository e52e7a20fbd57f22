"""Taking turns at a file. The system lifts a lock when its holder ends, so a killed run leaves none behind."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

if sys.platform == "win32":
    import msvcrt

    _LOCKED_BYTE = 2**30  # far past the content, because Windows lets nobody else read what is locked

    def _lock(descriptor: int) -> None:
        os.lseek(descriptor, _LOCKED_BYTE, os.SEEK_SET)
        while True:
            try:
                return msvcrt.locking(descriptor, msvcrt.LK_LOCK, 1)
            except OSError as error:
                if error.errno != errno.EDEADLOCK:  # which only means that ten seconds have passed
                    raise

    def _unlock(descriptor: int) -> None:
        os.lseek(descriptor, _LOCKED_BYTE, os.SEEK_SET)
        msvcrt.locking(descriptor, msvcrt.LK_UNLCK, 1)

else:
    import fcntl

    def _lock(descriptor: int) -> None:
        fcntl.flock(descriptor, fcntl.LOCK_EX)

    def _unlock(descriptor: int) -> None:
        fcntl.flock(descriptor, fcntl.LOCK_UN)


@contextmanager
def locked(stream: BinaryIO) -> Iterator[bool]:
    """Wait for the only use of an unbuffered file. Gives False on a drive that has no locks, as some networks do."""
    try:
        _lock(stream.fileno())
        held = True
    except OSError:
        held = False
    try:
        yield held
    finally:
        if held:
            _unlock(stream.fileno())
