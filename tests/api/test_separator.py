import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import networkx
import numpy as np
import pytest
import scipy.sparse

import kahipy
from kahipy import ArgumentError, InputError, KahipyError, KahipyWarning
from tests import oracle
from tests.programs import ROOT, TIMEOUT

pytestmark = pytest.mark.filterwarnings("error::kahipy.KahipyWarning")
GRID = oracle.grid(12, 20)
# Longer than anyone waits: a test that passes this has to end the search in another way.
FOREVER = 1e6


def separate(graph=None, k=2, **options):
    return kahipy.node_separator(graph or GRID.graph(), k, **{"preconfiguration": "fast"} | options)


def test_the_defaults_are_two_blocks_and_a_fifth_of_slack_in_silence(capfd):
    result = kahipy.node_separator(GRID.graph())
    assert (result.k, result.block_limit, result.weight) == (2, 144, 12)
    assert capfd.readouterr() == ("", "")


def test_every_kind_of_graph_is_taken(tmp_path):
    xadj, adjncy = GRID.csr()
    matrix = scipy.sparse.csr_array((np.ones(len(adjncy)), adjncy, xadj))
    path = GRID.write(tmp_path / "grid.graph")
    for graph in [
        path,
        str(path),
        matrix,
        scipy.sparse.triu(matrix),
        networkx.from_scipy_sparse_array(matrix),
    ]:
        result = kahipy.node_separator(graph, 3, preconfiguration="fast")
        assert oracle.judge(GRID, result.labels, 3, 0.2)[0] == result.weight


def test_networkx_names_and_weights_are_kept():
    graph = networkx.path_graph("abcde")
    networkx.set_node_attributes(graph, {"a": 2, "b": 2, "c": 2, "d": 1, "e": 5}, "size")
    result = kahipy.node_separator(graph, node_weight="size")
    assert result.separator == ["d"]
    assert sorted(result.blocks) == [["a", "b", "c"], ["e"]]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("k", k) for k in (0, -1, 2.0, "2", True, None, 1_000_001, 10**30)],
        *[("imbalance", x) for x in (-0.01, float("nan"), float("inf"), "3", None)],
        *[("min_block_size", x) for x in (-0.1, 40, float("nan"))],
        *[("time_limit", x) for x in (-1, float("nan"), float("inf"), 10**400, "1")],
        *[("threads", x) for x in (0, 1.5, 10**6)],
        *[("preconfiguration", x) for x in ("best", 2, ["fast"])],
        ("algorithm", "advevo"),
        ("seed", 0.5),
        ("progress", True),
        ("output_filename", 1),
    ],
)
def test_nonsense_is_refused_by_name(name, value):
    with pytest.raises(ArgumentError, match=f"^{name} "):
        separate(**{name: value})


def test_numpy_scalars_are_read_as_they_print():
    result = separate(oracle.path(200).graph(), np.int8(2), imbalance=np.float32(0.14), seed=np.uint64(2**63))
    assert result.block_limit == 114


def test_a_percentage_draws_a_warning_at_the_callers_line():
    with pytest.warns(KahipyWarning, match="imbalance=3 looks like a percentage") as caught:
        assert separate(imbalance=3).block_limit == 480
    assert [warning.filename for warning in caught] == [__file__]


def test_a_fraction_is_taken_at_its_word():
    assert separate(imbalance=Fraction(3)).block_limit == 480


def test_seeds_differ():
    assert len({separate(k=5, seed=seed).labels.tobytes() for seed in range(4)}) > 1


def test_output_filename_is_written(tmp_path):
    result = separate(output_filename=tmp_path / "out")
    assert oracle.read_labels(tmp_path / "out") == result.labels.tolist()


def test_an_unwritable_output_is_reported_before_the_search(tmp_path):
    with pytest.raises((KahipyError, OSError), match="missing"):
        separate(output_filename=tmp_path / "missing" / "out", time_limit=FOREVER)


def test_a_start_is_taken_in_every_form(tmp_path):
    first = separate(k=4, preconfiguration="eco")
    first.write(tmp_path / "start")
    labels = first.labels.tolist()
    forms = [first, labels, first.labels.astype(np.uint8), dict(enumerate(labels)), tmp_path / "start"]
    results = [separate(k=4, input_separator=form) for form in forms]
    assert len({result.labels.tobytes() for result in results}) == 1
    assert results[0].weight <= first.weight


def test_an_unbalanced_start_is_rebalanced_and_not_modified():
    start = np.zeros(GRID.n, dtype=np.int32)
    result = separate(input_separator=start, imbalance=0.03)
    assert oracle.judge(GRID, result.labels, 2, 0.03)[0] <= 24
    assert not start.any()


@pytest.mark.parametrize(
    ("start", "message"),
    [
        ([0, 2], "one label per node, 3 in all"),
        ([0, 3, 1], "node 1 the label 3"),
        ([0, -1, 1], "node 1 the label -1"),
        ([0, 2**32 + 2, 1], "node 1 the label"),
        ([0.0, 2.0, 1.0], "must hold integers"),
        ([0, [2], 1], "must be a path, a mapping or one label per node"),
        ({0: 0, 1: 2}, "no label for node 2"),
        ([0, 0, 1], "node 1 in block 0 and node 2 in block 1 are neighbours"),
    ],
)
def test_a_faulty_start_is_explained(start, message):
    with pytest.raises(InputError, match=message):
        separate(oracle.path(3).graph(), input_separator=start)


def test_a_start_for_another_k_is_refused():
    with pytest.raises(InputError, match="has 2 blocks, but k is 3"):
        separate(k=3, input_separator=separate())


@pytest.mark.parametrize("options", [{}, {"time_limit": 0.2}, {"threads": 2}])
def test_progress_ends_at_the_result(options):
    seen = []
    result = separate(k=6, progress=lambda *event: seen.append(event), **options)
    seconds, weights = map(list, zip(*seen, strict=True))
    assert seconds == sorted(seconds)
    assert weights == sorted(weights, reverse=True)
    assert weights[-1] == result.weight


@pytest.mark.parametrize("threads", [1, 2])
def test_an_exception_from_progress_ends_the_search(threads):
    def fail(seconds, weight):
        raise LookupError("enough")

    with pytest.raises(LookupError, match="enough"):
        separate(time_limit=FOREVER, threads=threads, progress=fail)


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_raises_and_ends_every_thread(threads):
    running = threading.Event()
    before = set(threading.enumerate())
    user = threading.Thread(target=lambda: running.wait(TIMEOUT) and os.kill(os.getpid(), signal.SIGINT))
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            user.start()
            separate(time_limit=FOREVER, threads=threads, progress=lambda *_: running.set())
    finally:
        signal.signal(signal.SIGINT, previous)
    # A thread that the interrupt caught while it was being started ends on its own, a moment later.
    for thread in filter(threading.Thread.is_alive, set(threading.enumerate()) - before):
        thread.join(TIMEOUT)
        assert not thread.is_alive()


def test_concurrent_calls_on_one_graph_equal_sequential_ones():
    graph = oracle.grid(30, 30).graph()

    def labels(seed):
        return separate(graph, 2 + seed % 5, preconfiguration="eco", seed=seed).labels.tolist()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(labels, range(10))) == [labels(seed) for seed in range(10)]


def test_optional_libraries_stay_unimported():
    script = """
import sys, numpy
of_numpy = set(sys.modules)  # an old one imports json
import kahipy, kahipy.compat, kahipy._cli.node_separator
kahipy.node_separator("instances/mesh.graph", preconfiguration="fast")
ours = set(sys.modules) - of_numpy
print(sorted({"scipy", "networkx", "matplotlib", "mpi4py", "json", "importlib.metadata"} & ours))
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("[]\n", "")
