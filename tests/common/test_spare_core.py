import multiprocessing
import os
import time

import pytest

from lrpexpert.common import spare_core as sharing
from lrpexpert.common.spare_core import Later, spare_core


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(sharing, "cores", lambda: 2)


def taken_by_the_worker(function, *arguments):
    later = Later(function, *arguments)
    while sharing._spare._queue:
        time.sleep(0.01)
    return later


def test_calls_are_shared_and_each_gets_its_own_result():
    with spare_core(["math"]):
        assert taken_by_the_worker(os.getpid).result() != os.getpid()
        calls = [Later(pow, number, 2) for number in range(200)]
        assert [call.result() for call in calls] == [number**2 for number in range(200)]
        slow, other = taken_by_the_worker(time.sleep, 1), Later(os.getpid)
        slow.result()
        assert other.done and other.result() == os.getpid()  # this process did not wait idle
    assert not multiprocessing.active_children()


def test_an_error_is_raised_here_and_the_worker_goes_on():
    with spare_core(["math"]):
        with pytest.raises(ValueError, match="invalid literal"):
            taken_by_the_worker(int, "cod").result()
        assert taken_by_the_worker(os.getpid).result() != os.getpid()


def test_the_work_of_a_killed_worker_is_done_here():
    with spare_core(["math"]):
        lost, waiting = taken_by_the_worker(time.sleep, 1), Later(os.getpid)
        (worker,) = multiprocessing.active_children()
        worker.kill()
        assert (lost.result(), waiting.result(), Later(pow, 3, 2).result()) == (None, os.getpid(), 9)


def test_a_result_can_be_had_after_the_worker_has_gone():
    with spare_core(["math"]):
        later = Later(pow, 3, 2)
    assert later.result() == 9


def test_one_core_starts_no_process(monkeypatch):
    monkeypatch.setattr(sharing, "cores", lambda: 1)
    with spare_core(["math"]):
        assert not multiprocessing.active_children()
        assert Later(os.getpid).result() == os.getpid()
