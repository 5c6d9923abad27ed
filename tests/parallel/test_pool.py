import threading
import time
from functools import partial

import pytest

from kahipy._core.stop import Stop
from kahipy._errors import KahipyError
from kahipy._parallel.pool import ThreadPool
from tests.programs import TIMEOUT


def test_tasks_run_at_once_and_the_first_on_the_calling_thread():
    meeting = threading.Barrier(3, timeout=TIMEOUT)

    def task():
        meeting.wait()
        return threading.current_thread()

    with ThreadPool(3, Stop()) as pool:
        threads = pool.map([task] * 3)
    assert threads[0] is threading.current_thread()
    assert len(set(threads)) == 3


@pytest.mark.parametrize("threads", [1, 4])
def test_tasks_may_fork_and_get_their_results_in_order(threads):
    def leaves(name):
        if len(name) == 5:
            return [name]
        left, right = pool.map([partial(leaves, name + side) for side in "01"])
        return left + right

    with ThreadPool(threads, Stop()) as pool:
        assert leaves("") == [f"{number:05b}" for number in range(32)]


@pytest.mark.parametrize("error", [MemoryError, KeyboardInterrupt])
@pytest.mark.parametrize("failing", range(3))
def test_a_failure_stops_the_others_and_is_raised_after_they_end(failing, error):
    stop, ended, before = Stop(), [], threading.active_count()
    meeting = threading.Barrier(3, timeout=TIMEOUT)

    def task(place):
        meeting.wait()
        if place == failing:
            raise error
        while not stop.reached():
            time.sleep(0.001)
        ended.append(True)

    with pytest.raises(error), ThreadPool(3, stop) as pool:
        pool.map([partial(task, place) for place in range(3)])
    assert len(ended) == 2
    assert threading.active_count() == before


def test_without_threads_a_map_runs_alone_and_a_start_fails(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    with ThreadPool(4, Stop()) as pool:
        assert pool.map([partial(abs, -number) for number in range(5)]) == [0, 1, 2, 3, 4]
        batch = pool.start([int])
        assert pool.wait(batch, TIMEOUT)
    assert isinstance(batch.error, KahipyError)


@pytest.mark.parametrize("threads", [1, 2, 8])
def test_the_span_is_the_longest_chain_of_tasks_or_an_even_share(threads):
    def spend(unit):
        began = time.thread_time()
        while time.thread_time() < began + unit:
            pass
        return time.thread_time() - began

    with ThreadPool(threads, Stop()) as pool:
        spent = pool.map([partial(spend, 0.02 * units) for units in (3, 2, 2, 1)])
        total, critical = pool.times()
    # The clocks of the tasks are compared with each other, so the machine's speed plays no part.
    assert total >= sum(spent)
    assert total - critical == pytest.approx(
        sum(spent) - max(*spent, sum(spent) / threads), rel=0.2, abs=1e-9
    )


def test_no_more_threads_start_than_there_are_tasks():
    before = threading.active_count()
    with ThreadPool(1024, Stop()) as pool:
        assert max(pool.map([threading.active_count] * 3)) <= before + 2
