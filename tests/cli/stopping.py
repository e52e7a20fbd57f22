"""Stop a batch at each moment at which it changes the disk.

As a program, `python -m tests.cli.stopping START COPIES ARGUMENT...` runs the command once for each moment, with
`--out` a new copy of the folder START, and kills it outright there. Forking saves the start-up of each run.
"""

import json
import os
import shutil
import signal
import sys
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from unittest.mock import patch

from typer.testing import CliRunner

from lrpexpert.cli.app import app
from lrpexpert.common.output_folder import LEDGER


def command(*arguments, **options):
    """The command, in this process."""
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False, **options)


def results(folder):
    """Every file but the ledger, hidden ones too. Records are without the time at which they were made."""
    found = {}
    for path in folder.rglob("*"):
        if path.is_file() and path.name != LEDGER:
            content = path.read_bytes()
            if path.suffix == ".json":
                content = json.loads(content)
                del content["provenance"]["created"]
            found[path.relative_to(folder).as_posix()] = content
    return found


@contextmanager
def stopped_at(moment, stop):
    """Call `stop` after so many files have been written out or renamed."""
    steps = count(1)

    def watched(function):
        def call(*arguments):
            function(*arguments)
            if next(steps) == moment:
                stop()

        return call

    with ExitStack() as stack:
        stack.enter_context(patch("os.fsync", watched(lambda descriptor: None)))
        stack.enter_context(patch("os.replace", watched(os.replace)))
        # A stopped run's records differ from those of the next run, as they do when a second has passed.
        clock = stack.enter_context(patch("lrpexpert.running.provenance.datetime"))
        clock.now.return_value = datetime(2020, 1, 1, tzinfo=UTC)
        yield


def kill_at_every_moment(start, copies, arguments):
    command(*arguments, "--out", copies / "undisturbed")
    for moment in count(1):
        out = shutil.copytree(start, copies / f"killed_{moment}")
        child = os.fork()
        if child == 0:
            with stopped_at(moment, lambda: os.kill(os.getpid(), signal.SIGKILL)):
                command(*arguments, "--out", out)
            os._exit(0)
        if not os.WIFSIGNALED(os.waitpid(child, 0)[1]):
            shutil.rmtree(out)
            return


if __name__ == "__main__":
    kill_at_every_moment(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:])
