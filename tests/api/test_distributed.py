import os
import signal
import threading

import networkx as nx
import numpy as np
import pytest

import kahipy
from tests import oracle
from tests.evolution.jobs import read_log
from tests.test_docs import run_pycon

GRID = oracle.grid(14, 14)
FOREVER = 10**12


def evolve(sample=GRID, k=4, **options):
    options = {"preconfiguration": "fast", "threads": 1, "generations": 5} | options
    return kahipy.distributed_separator(sample.graph(), k, **options)


@pytest.mark.parametrize("algorithm", ["advevo", "advreps", "simpleevo", "simplereps"])
def test_each_algorithm_returns_the_best_of_its_log(algorithm, tmp_path, capfd):
    result = evolve(algorithm=algorithm, threads=2, log=tmp_path / "log", output_filename=tmp_path / "out")
    rows = read_log(tmp_path / "log")
    assert oracle.judge(GRID, result.labels, 4, 0.03)[0] == result.weight == min(row[3] for row in rows)
    assert oracle.read_labels(tmp_path / "out") == result.labels.tolist()
    assert sum(row[2] in ("combine", "mutate") for row in rows) == (10 if algorithm.endswith("evo") else 0)
    assert capfd.readouterr() == ("", "")


@pytest.mark.filterwarnings("ignore::kahipy.KahipyWarning")
@pytest.mark.parametrize(
    ("sample", "k"),
    [
        (oracle.path(0), 2),
        (oracle.path(1), 2),
        (oracle.path(4), 9),
        (oracle.clique(7), 3),
        (oracle.star(20), 3),
        (oracle.path(6, [0, 0, 9, 0, 2**40, 1]), 2),
    ],
)
def test_odd_graphs(sample, k):
    result = evolve(sample, k, threads=2)
    assert oracle.judge(sample, result.labels, k, 0.03)[0] == result.weight


@pytest.mark.filterwarnings("ignore::kahipy.KahipyWarning")
@pytest.mark.parametrize(
    ("sample", "k"), [(oracle.Sample(4, [(0, 1), (2, 3)]), 2), (oracle.Sample(3, []), 5), (GRID, 1)]
)
def test_weight_zero_ends_an_endless_run(sample, k):
    assert evolve(sample, k, threads=2, generations=FOREVER).weight == 0


def test_the_shortest_time_limit_still_gives_an_answer():
    result = evolve(generations=None, time_limit=1e-9, threads=3)
    assert oracle.judge(GRID, result.labels, 4, 0.03)[0] == result.weight


def test_named_nodes_come_back_by_name():
    assert kahipy.distributed_separator(nx.path_graph("abcde"), 3, generations=5).separator == ["b", "d"]


def test_the_docstring_example():
    run_pycon(kahipy.distributed_separator.__doc__, {})


def test_resuming_is_never_worse():
    first = evolve(generations=30)
    assert evolve(generations=None, input_separator=first, seed=1).weight <= first.weight


def test_progress_comes_in_the_calling_thread_and_ends_with_the_result():
    calls = []
    result = evolve(threads=2, progress=lambda _, weight: calls.append((weight, threading.get_ident())))
    assert calls == sorted(set(calls), reverse=True)
    assert calls[-1] == (result.weight, threading.get_ident())


def test_ctrl_c_raises_after_the_best_is_saved(tmp_path):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            evolve(
                generations=FOREVER,
                output_filename=tmp_path / "out",
                progress=lambda *_: os.kill(os.getpid(), signal.SIGINT),
            )
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert oracle.judge(GRID, oracle.read_labels(tmp_path / "out"), 4, 0.03)[0] > 0


def test_an_exception_from_progress_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        evolve(generations=FOREVER, progress=lambda *_: 1 / 0)


@pytest.mark.parametrize(
    "options",
    [
        {"generations": 0},
        {"generations": 1.5},
        {"generations": 10**400},
        {"threads": 0},
        {"time_limit": -1},
        {"algorithm": "adv"},
        {"comm": "world"},
        {"log": 3},
        {"progress": 3},
        {"input_separator": np.full(GRID.n, 4), "input_partition": np.zeros(GRID.n, int)},
    ],
)
def test_nonsense_names_its_option(options):
    with pytest.raises(kahipy.ArgumentError, match=next(iter(options))):
        evolve(**options)
