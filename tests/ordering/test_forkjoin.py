import threading
from functools import partial

import pytest

from kahipy._core.stop import Stop
from kahipy._ordering.forkjoin import ForkJoin
from tests.programs import TIMEOUT


@pytest.mark.parametrize("threads", [1, 4])
def test_a_job_goes_on_when_its_forks_have_ended(threads):
    ended = []

    def job(name):
        yield []
        if len(name) < 5:
            yield [partial(job, name + side) for side in "lr"]
            assert {name + "l", name + "r"} <= set(ended)
        ended.append(name)

    ForkJoin(threads, Stop()).run(partial(job, ""))
    assert len(ended) == len(set(ended)) == 63


def test_forks_run_side_by_side():
    barrier, met = threading.Barrier(3, timeout=TIMEOUT), []
    ForkJoin(3, Stop()).run(lambda: iter([[lambda: met.append(barrier.wait())] * 3]))
    assert sorted(met) == [0, 1, 2]


@pytest.mark.parametrize("threads", [1, 4])
def test_an_error_stops_the_rest_and_leaves_no_thread(threads):
    stop, before = Stop(), threading.active_count()
    with pytest.raises(ZeroDivisionError):
        ForkJoin(threads, stop).run(lambda: iter([[lambda: 1 / 0, lambda: None]]))
    assert stop.requested and threading.active_count() == before
