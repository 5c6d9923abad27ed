import math
import random
import signal
import threading

import numpy as np
import pytest

from kahipy._core.stop import Stop, now
from kahipy._evolution.alone import evolve
from kahipy._search import Problem, solve
from kahipy._search.gauge import Gauge
from kahipy._search.presets import preset_named
from tests.kernels import hub_graph
from tests.oracle import grid, judge
from tests.search.test_search import every_search


@pytest.fixture(autouse=True)
def fail_instead_of_hanging():
    def give_up(number, frame):
        raise TimeoutError("the run ignores its stop")

    previous = signal.signal(signal.SIGVTALRM, give_up)
    # It repeats, because a Stop holds back an exception that arrives during a poll.
    signal.setitimer(signal.ITIMER_VIRTUAL, 10, 0.1)
    yield
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    signal.signal(signal.SIGVTALRM, previous)


@every_search
@pytest.mark.parametrize("threads", [1, 2])
def test_a_seed_fixes_the_result(preset, algorithm, threads):
    sample = hub_graph(random.Random(0), 300)
    problem = Problem(sample.graph(), 4, 0.03)
    first, again, other = (
        solve(problem, preset_named(preset), seed, Stop(), algorithm=algorithm, threads=threads)
        for seed in (1, 1, 2)
    )
    judge(sample, first, 4, 0.03)
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@every_search
@pytest.mark.parametrize("k", [2, 9])
def test_a_deadline_at_any_moment_leaves_a_valid_result(preset, algorithm, k):
    sample = grid(40, 40)
    problem = Problem(sample.graph(), k, 0.03)
    for seconds in (0, 0.003, 0.01, 0.04):
        labels = evolve(problem, preset_named(preset), 0, Stop(now() + seconds), algorithm=algorithm)
        assert judge(sample, labels, k, 0.03)[0] < sample.n / 5


@every_search
@pytest.mark.parametrize("threads", [1, 2])
def test_a_request_in_mid_run_leaves_the_best_so_far(preset, algorithm, threads):
    sample = grid(40, 40)
    problem = Problem(sample.graph(), 9, 0.03)
    stop, reports = Stop(now() + 3600), []
    timer = threading.Timer(0.02, stop.request)

    def report(weight):
        if not reports:
            timer.start()
        reports.append(weight)

    labels = evolve(
        problem, preset_named(preset), 0, stop, algorithm=algorithm, threads=threads, on_improvement=report
    )
    timer.join()
    assert judge(sample, labels, 9, 0.03)[0] == reports[-1]
    assert reports == sorted(set(reports), reverse=True)


@every_search
@pytest.mark.parametrize("seconds", [3600, math.inf])
def test_a_request_before_any_answer_gives_none(preset, algorithm, seconds):
    stop = Stop(now() + seconds)
    stop.request()
    problem = Problem(grid(20, 20).graph(), 4, 0.03)
    run = solve if math.isinf(seconds) else evolve
    assert run(problem, preset_named(preset), 0, stop, algorithm=algorithm) is None


@pytest.mark.parametrize("preset", ["fast", "eco", "strong", "paper"])
def test_the_minimum_block_weight_is_met(preset):
    sample = grid(20, 20)
    labels = solve(Problem(sample.graph(), 5, 1, 0.7), preset_named(preset), 0, Stop())
    assert min(judge(sample, labels, 5, 1)[1]) >= 56


@pytest.mark.parametrize("preset", ["fast", "eco"])
def test_the_gauge_expects_about_the_work_that_a_run_does(preset):
    gauge = Gauge()
    solve(Problem(grid(150, 150).graph(), 16, 0.03), preset_named(preset), 0, Stop(), threads=2, gauge=gauge)
    assert gauge.phase in ("refining", "improving")
    assert gauge.seconds_left(1) < 1
