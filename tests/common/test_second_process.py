import multiprocessing
import os
import time

import pytest

from lrpexpert.common import second_process as sharing
from lrpexpert.common.second_process import Task, second_process
from tests.running.troubles import cannot_start


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(sharing, "cores", lambda: 2)


def taken_by_the_worker(function, *arguments):
    task = Task(function, *arguments)
    future = sharing._submitted[task]
    while not (future.running() or future.done()):
        time.sleep(0.01)
    return task


def test_calls_are_shared_and_each_gets_its_own_result():
    with second_process([os.getpid]):
        assert taken_by_the_worker(os.getpid).result() != os.getpid()
        tasks = [Task(pow, number, 2) for number in range(200)]
        assert [task.result() for task in tasks] == [number**2 for number in range(200)]
        slow = taken_by_the_worker(time.sleep, 1)
        other = Task(os.getpid)
        slow.result()
        assert not sharing._submitted  # this process did not wait idle
        assert other.result() == os.getpid()
    assert not multiprocessing.active_children()


def test_an_error_is_raised_here_and_the_worker_goes_on():
    with second_process([os.getpid]):
        with pytest.raises(ValueError, match="invalid literal"):
            taken_by_the_worker(int, "cod").result()
        assert taken_by_the_worker(os.getpid).result() != os.getpid()


def test_the_work_of_a_killed_worker_is_still_done():
    with second_process([os.getpid]):
        lost = taken_by_the_worker(sum, range(10**7))
        waiting = Task(pow, 3, 2)
        (worker,) = multiprocessing.active_children()
        worker.kill()
        assert lost.result() == 10**7 * (10**7 - 1) // 2
        assert waiting.result() == 9


def test_a_worker_that_is_still_starting_can_be_stopped():
    for _ in range(5):  # on Windows its pipe then never closes
        with second_process([os.getpid]):
            task = Task(len, bytes(10**6))
        assert task.result() == 10**6
    assert not multiprocessing.active_children()


@pytest.mark.parametrize("cause", ["refused", "dies at once", "no thread"])
def test_the_work_is_done_here_if_no_process_can_start(cause, monkeypatch):
    cannot_start(cause, monkeypatch)
    with second_process([os.getpid]):
        assert taken_by_the_worker(os.getpid).result() == os.getpid()
        assert taken_by_the_worker(len, bytes(10**6)).result() == 10**6


def test_one_core_starts_no_process(monkeypatch):
    monkeypatch.setattr(sharing, "cores", lambda: 1)
    with second_process([os.getpid]):
        assert not multiprocessing.active_children()
        assert Task(os.getpid).result() == os.getpid()
