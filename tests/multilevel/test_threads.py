import threading
import time

import pytest

from kahipy._core.stop import Stop
from kahipy._multilevel.threads import together


def test_tasks_run_at_once_and_the_first_on_the_calling_thread():
    meeting = threading.Barrier(3, timeout=60)

    def task():
        meeting.wait()
        return threading.current_thread()

    threads = together([task] * 3, Stop())
    assert threads[0] is threading.current_thread()
    assert len(set(threads)) == 3


@pytest.mark.parametrize("error", [MemoryError, KeyboardInterrupt])
@pytest.mark.parametrize("failing", range(3))
def test_a_failure_stops_the_others_and_is_raised_after_they_end(failing, error):
    stop, ended = Stop(), []

    def fail():
        raise error

    def wait():
        while not stop.reached():
            time.sleep(0.001)
        ended.append(True)

    with pytest.raises(error):
        together([fail if place == failing else wait for place in range(3)], stop)
    assert len(ended) == 2
