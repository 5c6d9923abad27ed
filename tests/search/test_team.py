import gc
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

from kahipy._core.stop import Stop
from kahipy._errors import KahipyError
from kahipy._search import Problem, solve
from kahipy._search.presets import ECO, STRONG
from kahipy._search.search import MultilevelSearch
from kahipy._search.team import Team
from tests.oracle import grid


def test_a_slow_thread_does_not_change_the_result(monkeypatch):
    problem = Problem(grid(30, 40).graph(), 7, 0.03)
    expected = solve(problem, STRONG, 0, Stop(), threads=3)
    receive = Team._receive
    for slow in range(3):

        def dawdle(team, receiver, slow=slow):
            time.sleep(0.01 * (receiver == slow))
            receive(team, receiver)

        monkeypatch.setattr(Team, "_receive", dawdle)
        assert np.array_equal(solve(problem, STRONG, 0, Stop(), threads=3), expected)


def test_a_thread_takes_over_separators_of_another():
    problem = Problem(grid(30, 40).graph(), 7, 0.03)
    stop = Stop()
    searches = [MultilevelSearch(problem, STRONG, seed, stop) for seed in range(2)]
    kept = []
    team = Team(searches, stop, kept.append)
    foreign = MultilevelSearch(problem, STRONG, 9, Stop()).create()
    searches[1].keep(foreign)
    with ThreadPoolExecutor() as pool:
        list(pool.map(partial(team.play, explores=True, endless=False), range(2)))
    assert any(individual is foreign for individual in kept)


def test_a_failing_thread_leaves_none_waiting(monkeypatch):
    def fail(team, receiver, receive=Team._receive):
        if receiver == 1:
            raise MemoryError
        receive(team, receiver)

    monkeypatch.setattr(Team, "_receive", fail)
    with pytest.raises(MemoryError):
        solve(Problem(grid(30, 40).graph(), 7, 0.03), ECO, 0, Stop(), threads=2)


def test_a_thread_that_cannot_start_leaves_none_waiting(monkeypatch):
    started = []

    def start_only_one(thread, start=threading.Thread.start):
        if started:
            raise RuntimeError("can't start new thread")
        started.append(thread)
        start(thread)

    monkeypatch.setattr(threading.Thread, "start", start_only_one)
    with pytest.raises(KahipyError, match="fewer threads"):
        solve(Problem(grid(60, 60).graph(), 7, 0.03), STRONG, 0, Stop(), threads=3)


def test_a_run_frees_its_searches_without_the_collector():
    problem = Problem(grid(30, 40).graph(), 7, 0.03)
    gc.collect()
    gc.disable()
    try:
        solve(problem, ECO, 0, Stop())
        assert not any(
            type(each) is MultilevelSearch and each.problem is problem for each in gc.get_objects()
        )
    finally:
        gc.enable()
