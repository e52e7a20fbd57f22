import gc
import os
import signal

from tests.remembering import save_time

# The tests run on every core already; more threads for tiny matrices only slow them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Without its bytecode, each command that a test starts would compile the whole package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# As in the command itself. Collecting garbage at Python's usual pace takes a tenth of the time.
gc.set_threshold(100_000)
# A shell's background job ignores Ctrl-C, and so would every command that a test starts and then interrupts.
if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)
save_time()
