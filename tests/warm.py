"""Each command in a process of its own, forked from one that has done the importing.

Most of a short command's time is Python starting up, and the tests run many hundreds.
"""

import atexit
import importlib
import json
import os
import pkgutil
import runpy
import signal
import subprocess
import sys
import tempfile
import traceback
from functools import cache
from pathlib import Path

from tests.remembering import save_time

# Any -W makes pyparsing check matplotlib's grammar, unless it is told not to, and old versions fail that check.
PYTHON = [sys.executable, "-X", "utf8", "-W", "error", "-W", "ignore:::pyparsing"]
TIMEOUT = 300  # seconds
_STREAMS = ("stdin", "stdout", "stderr")


def _environment():
    return {name: value for name, value in os.environ.items() if name != "PYTEST_CURRENT_TEST"}


_AT_START = _environment()


def can_run(arguments, options):
    """Modules read the environment as they are imported, and workers need a real start of their own."""
    plain = options.keys() <= {"input", "cwd"} and "--jobs" not in arguments
    return sys.platform == "linux" and plain and _environment() == _AT_START


@cache
def _server():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    server = subprocess.Popen([*PYTHON, "-m", "tests.warm"], cwd=Path(__file__).parent.parent, **pipes)
    atexit.register(server.communicate)
    return server


def run(arguments, input, cwd="."):
    with tempfile.TemporaryDirectory() as scratch:
        stdin, stdout, stderr = (Path(scratch, name) for name in _STREAMS)
        stdin.write_text(input, encoding="utf-8")
        print(json.dumps([arguments, str(Path(cwd).resolve()), scratch]), file=_server().stdin, flush=True)
        code = int(_server().stdout.readline())
        return subprocess.CompletedProcess(
            arguments, code, *(it.read_text(encoding="utf-8") for it in (stdout, stderr))
        )


def _as_the_command(arguments, cwd, scratch):
    signal.alarm(TIMEOUT)
    for number, name in enumerate(_STREAMS):
        os.dup2(os.open(Path(scratch, name), os.O_WRONLY | os.O_CREAT if number else os.O_RDONLY), number)
    os.chdir(cwd)
    sys.argv = ["lrpexpert", *arguments]
    try:
        runpy.run_module("lrpexpert", run_name="__main__")
    except SystemExit as ending:
        return ending.code or 0
    except BaseException:
        traceback.print_exc()
        return 1
    finally:
        sys.stdout.flush()
        sys.stderr.flush()
    return 0


def _serve():
    import typer.main

    import lrpexpert
    from lrpexpert.engine.loading import RULE_SETS, rule_set

    save_time()
    for module in pkgutil.walk_packages(lrpexpert.__path__, "lrpexpert."):
        if not module.name.endswith("__main__"):
            importlib.import_module(module.name)
    for name in ("north_sea_cod", "simulated_no_compensation", "simulated_production"):  # these fill its caches
        lrpexpert.consult(lrpexpert.load_stock(f"stocks/{name}.yaml"))
    for name in RULE_SETS:
        rule_set(name)
    typer.main.get_command(importlib.import_module("lrpexpert.cli.app").app)
    with os.fdopen(os.dup(0), encoding="utf-8") as requests:  # sys.stdin stays unread, for the commands
        for request in requests:
            if (child := os.fork()) == 0:
                try:
                    os._exit(_as_the_command(*json.loads(request)))
                finally:
                    os._exit(1)
            print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)


if __name__ == "__main__":
    _serve()
