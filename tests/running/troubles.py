"""Work for a batch that goes wrong as each file's name says. Workers import it, so it is kept light."""

import os
import signal
import sys
import threading
from pathlib import Path

from lrpexpert.running.batch import each_stock


def work(file):
    if file.name == "killed_always" or (file.name == "killed_once" and not file.exists()):
        file.touch()
        os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
    if file.name == "too_large":
        raise MemoryError
    if file.name == "endless":
        os.write(1, f"{os.getpid()}\n".encode())
        threading.Event().wait()
    return file.name


def cannot_start(cause, monkeypatch):
    """Make every new process fail in this way."""

    def refuse(*_):
        raise RuntimeError("not allowed")

    if cause == "refused":
        monkeypatch.setattr("multiprocessing.context.SpawnProcess.start", refuse)
    elif cause == "no thread":
        monkeypatch.setattr("threading.Thread.start", refuse)
    else:
        dying = [sys.executable, "-c", "import sys; sys.exit(1)"]
        monkeypatch.setattr("multiprocessing.spawn.get_command_line", lambda **_: dying)


if __name__ == "__main__":
    try:
        list(each_stock(work, [Path("endless")] * 2, jobs=2))
    except KeyboardInterrupt:
        raise SystemExit(130) from None
