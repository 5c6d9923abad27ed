import signal
from collections import deque
from itertools import chain

import pytest

from kahipy._core.random import Random
from kahipy._core.stop import Stop, now
from kahipy._core.workspace import Workspace


def test_a_request_is_reached():
    stop = Stop()
    assert not stop.reached()
    stop.request()
    assert stop.requested
    assert stop.reached()


def test_a_deadline_is_reached_without_a_request():
    stop = Stop(now() + 3600)
    assert not stop.reached()
    stop.deadline = now()
    assert stop.reached()
    assert not stop.requested


def test_only_a_request_counts_while_the_deadline_is_ignored():
    stop = Stop(now())
    workspace = Workspace(2, 2, Random(0), stop)
    with workspace.ignoring_deadline():
        assert not workspace.poll()
    assert workspace.poll()
    with workspace.ignoring_deadline():
        stop.request()
        assert workspace.poll()


def test_a_signal_handler_that_raises_requests_the_stop_and_is_raised_once():
    def interrupt(number, frame):
        raise InterruptedError

    stop = Stop(now() + 60)
    polling = iter(stop.reached, True)
    previous = signal.signal(signal.SIGVTALRM, interrupt)
    try:
        # Without bytecode between arming and polling, only the poll can run the handler.
        arming = map(signal.setitimer, [signal.ITIMER_VIRTUAL], [0.001])
        deque(chain(arming, polling), maxlen=0)
    finally:
        signal.signal(signal.SIGVTALRM, previous)
    assert stop.requested
    with pytest.raises(InterruptedError):
        stop.raise_pending()
    stop.raise_pending()
