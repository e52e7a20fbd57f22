import os
import signal
import subprocess
import sys

import pytest

from lrpexpert.running.batch import each_stock
from tests.running.troubles import cannot_start, work
from tests.support import ROOT


def test_a_killed_worker_costs_at_most_its_own_stock(tmp_path):
    names = ["a", "killed_once", "killed_always", "too_large", *map(str, range(40))]
    first, once, always, large, *rest = each_stock(work, [tmp_path / name for name in names], jobs=2)
    assert [first, once, *rest] == ["a", "killed_once", *names[4:]]
    assert "killed_always: the process working on this stock was killed twice" in str(always)
    assert "too_large: the computer ran out of memory" in str(large)


@pytest.mark.parametrize("cause", ["refused", "dies at once", "no thread"])
def test_a_batch_goes_on_in_this_process_if_no_other_can_start(cause, tmp_path, monkeypatch):
    cannot_start(cause, monkeypatch)
    names = [str(number) for number in range(30)]
    assert list(each_stock(work, [tmp_path / name for name in names], jobs=2)) == names


@pytest.mark.parametrize("how", ["terminate", "kill", "Ctrl-C"])
def test_workers_end_with_their_parent(how):
    if how == "Ctrl-C" and os.name != "posix":
        pytest.skip("a signal to a group of processes needs POSIX")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(
        [sys.executable, "-m", "tests.running.troubles"], cwd=ROOT, start_new_session=True, **pipes
    ) as parent:
        workers = [int(parent.stdout.readline()) for _ in range(2)]
        if how == "Ctrl-C":
            os.killpg(parent.pid, signal.SIGINT)
        else:
            getattr(parent, how)()
        try:
            # The workers hold these pipes too, so the pipes close only when the last worker has ended.
            assert parent.communicate(timeout=60) == (b"", b"")
        except subprocess.TimeoutExpired:
            for worker in workers:
                os.kill(worker, signal.SIGTERM)
            raise
