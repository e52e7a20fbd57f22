"""Work for a batch that goes wrong as each file's name says. Workers import it, so it is kept light."""

import os
import signal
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


if __name__ == "__main__":
    try:
        list(each_stock(work, [Path("endless")] * 2, jobs=2))
    except KeyboardInterrupt:
        raise SystemExit(130) from None
