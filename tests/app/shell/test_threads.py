import threading

import numpy as np
import pytest

from moveout import Cancelled
from moveout.base.jobs import Cache, job
from moveout_app.shell.workers.tasks import Tasks
from moveout_app.shell.workers.threads import Subscription, Workers


@pytest.fixture
def workers(qapp):
    workers = Workers()
    yield workers
    workers.stop()


class Consumer:
    def __init__(self, worker):
        self.results, self.errors = [], []
        self.subscription = Subscription(
            worker, "", lambda result, _: self.results.append(result), self.errors.append
        )


class Gate:
    """A job that runs until it is let go or cancelled."""

    def __init__(self):
        self.entered, self.opened, self.runs = threading.Event(), threading.Event(), 0

    def __call__(self, value, progress):
        self.runs += 1
        self.entered.set()
        while not self.opened.wait(0.002):
            progress(0.5)
        return value


def same(value):
    return value


def test_the_newest_request_replaces_waiting_ones_and_other_subjects_are_dropped(qtbot, workers):
    consumer, entered, opened = Consumer(workers.gather), threading.Event(), threading.Event()

    def blocked(value):
        entered.set()
        opened.wait()
        return value

    for subjects, expected in (("aaa", [0, 2]), ("abb", [5])):
        first = 3 * (subjects != "aaa")
        consumer.results.clear(), entered.clear(), opened.clear()
        consumer.subscription.request(job(blocked, first), subjects[0])
        entered.wait()
        consumer.subscription.request(job(same, first + 1), subjects[1])
        consumer.subscription.request(job(same, first + 2), subjects[2])
        opened.set()
        qtbot.waitUntil(lambda: workers.is_idle)
        assert consumer.results == expected


def test_a_shared_part_is_not_restarted_and_a_long_job_holds_up_no_quick_one(qtbot, workers):
    slow, quick, gate = Consumer(workers.line), Consumer(workers.gather), Gate()
    slow.subscription.request(job(lambda x: x + 1, job(gate, 10)))
    gate.entered.wait()
    slow.subscription.request(job(lambda x: x + 2, job(gate, 10)))
    quick.subscription.request(job(lambda: threading.get_ident()))
    qtbot.waitUntil(lambda: bool(quick.results))
    gate.opened.set()
    qtbot.waitUntil(lambda: workers.is_idle)
    assert (slow.results[-1], gate.runs) == (12, 1)
    assert quick.results != [threading.get_ident()]


def test_cancelling_stops_the_task_and_those_behind_it(qtbot, workers):
    outcomes, gate = [], Gate()
    tasks = Tasks(workers.task, outcomes.append)
    tasks.start("", lambda: job(gate, 1), outcomes.append)
    tasks.start("", lambda: job(same, 2), outcomes.append)
    gate.entered.wait()
    workers.task.cancel()
    tasks.start("", lambda: job(same, 3), outcomes.append)
    qtbot.waitUntil(lambda: workers.is_idle)
    assert isinstance(outcomes[0], Cancelled)
    assert outcomes[1:] == [3]


def test_a_fault_in_a_job_is_reported_and_the_lane_goes_on(qtbot, workers):
    consumer = Consumer(workers.gather)
    consumer.subscription.request(job(lambda: 1 / 0))
    qtbot.waitUntil(lambda: workers.is_idle)
    consumer.subscription.request(job(same, 1))
    qtbot.waitUntil(lambda: workers.is_idle)
    assert "ZeroDivisionError" in str(consumer.errors[0])
    assert consumer.results == [1]


def test_the_cache_drops_what_was_used_longest_ago():
    cache = Cache(2_500_000)
    cache[job(same, 1)], cache[job(same, 2)] = np.zeros((2, 125_000))
    assert cache[job(same, 1)].size
    cache[job(same, 3)] = np.zeros(125_000)
    assert cache[job(same, 1)].size
    with pytest.raises(KeyError):
        cache[job(same, 2)]


def test_the_cache_counts_a_shared_array_once_and_until_its_last_holder_goes():
    cache, shared = Cache(2_500_000), np.zeros(125_000)
    for key in range(4):
        cache[job(same, key)] = shared, key
    assert cache[job(same, 0)][1] == 0
    cache[job(same, 4)] = np.zeros(250_000)
    with pytest.raises(KeyError):
        cache[job(same, 0)]


def test_the_cache_keeps_what_the_newest_job_needs_however_large():
    cache, inner = Cache(1000), job(same, 1)
    cache[inner], cache[job(same, inner)] = np.zeros((2, 125_000))
    assert cache[inner].size
