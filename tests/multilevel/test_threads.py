"""The kernels on many threads. The graphs are just large enough to be shared out."""

import gc
import os
import threading
from functools import cache, partial

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

import kahipy
from kahipy._coarsening.graph_level import GraphLevel
from kahipy._coarsening.matching import Matching
from kahipy._coarsening.overlay import Overlay
from kahipy._core.csr import Csr
from kahipy._core.memory import room_to_fill
from kahipy._core.random import Random
from kahipy._core.separator import Limits
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from kahipy._multilevel.config import ALL_NODES, CycleConfig, bisecting, on_dual
from kahipy._multilevel.cycle import Cycle
from kahipy._multilevel.regrouping import Regrouping
from kahipy._parallel.pool import ThreadPool
from kahipy._refinement.annealing import Annealing
from kahipy._refinement.balancing import Balancing
from kahipy._refinement.flow.search import FlowSearch
from kahipy._refinement.kway_fm import KwayFM
from kahipy._refinement.pair_fm import PairFM

FLOW = partial(FlowSearch, rounds=2, oversize=1, layers=8, piercings=20)
ROUGH = CycleConfig((Balancing,), coarsest_nodes=500, cover_share=0.1, initial=bisecting(CycleConfig()))
THREADS = (1, 2, 7, 16)


@cache
def mesh(*sides, shuffled=False):
    matrix = sp.csr_array((1, 1))
    for side in sides:
        matrix = sp.csr_array(sp.kronsum(matrix, sp.diags([1.0, 1.0], [-1, 1], shape=(side, side))))
    matrix.eliminate_zeros()
    order = np.random.default_rng(0).permutation(matrix.shape[0])
    return matrix[order][:, order] if shuffled else matrix


def level_of(matrix, k, weights=(1,)):
    node_weights = np.random.default_rng(0).choice(weights, matrix.shape[0]).astype(np.int64)
    share = int(node_weights.sum()) // k
    graph = Csr(matrix.indptr.astype(np.int64), matrix.indices.astype(np.int32), node_weights)
    return GraphLevel(graph, Limits(k, share * 103 // 100, share // 2))


def recount(matrix, level):
    """Assert that the separator is valid, committed and counted right. Returns its costs."""
    separator, edges = level.separator, matrix.tocoo()
    labels, k = separator.label_array(), separator.k
    ends = labels[edges.row], labels[edges.col]
    assert ((ends[0] == ends[1]) | (ends[0] == k) | (ends[1] == k)).all()
    assert (np.bincount(labels, level.graph.arrays()[2], k + 1) == separator.weight_array()).all()
    separator.rollback()
    assert (separator.label_array() == labels).all()
    return separator.costs()


def on_threads(threads, level, job):
    """The labels, the work, and whether a second thread was started."""
    stop, before = Stop(), threading.active_count()
    with ThreadPool(threads, stop) as pool:
        workspace = Workspace(level.n, level.limits.k, Random(1), stop, pool)
        job(workspace)
        is_shared = threading.active_count() > before
    return level.separator.label_array().tolist(), workspace.work, is_shared


def stepping(build, level, allowance=0):
    def job(workspace):
        step = Cycle(workspace, build) if isinstance(build, CycleConfig) else build(workspace)
        step.allowance = allowance
        step.run_on(level)

    return job


def assert_the_same_on_any_threads(matrix, level, job, start=None):
    runs = []
    for threads in THREADS:
        if start is not None:
            level.load(start)
        *run, is_shared = on_threads(threads, level, job)
        assert is_shared == (threads > 1)
        runs.append((run, recount(matrix, level)))
    assert runs == [runs[0]] * len(THREADS)
    return runs[0][1]


# With each its allowance.
IMPROVERS = {
    "annealing": (partial(Annealing, sweeps=100, heat=0.03), 0),
    "long annealing": (partial(Annealing, sweeps=0, heat=0.03, wanders=True), 8_000_000),
    "flow": (FLOW, 0),
    "pair fm": (partial(PairFM, rounds=3, patience=100), 0),
    "regrouping": (partial(Regrouping, config=ROUGH, sizes=(2, 4), polish=(Balancing, FLOW)), 5_000_000),
}


@pytest.mark.parametrize("name", IMPROVERS)
@pytest.mark.parametrize("weights", [(1,), (0, 1, 7)])
def test_districts_gain_the_same_on_any_threads(name, weights):
    matrix = mesh(220, 220)
    level = level_of(matrix, 64, weights)
    on_threads(1, level, stepping(ROUGH, level))
    start, rough = level.separator.label_array(), recount(matrix, level)
    job = stepping(IMPROVERS[name][0], level, IMPROVERS[name][1])
    *faults, weight = assert_the_same_on_any_threads(matrix, level, job, start)
    assert tuple(faults) <= rough[:2]
    assert weight < 0.98 * rough[2]


def test_fm_on_a_thin_separator_gains_the_same_on_any_threads():
    matrix = mesh(330, 330)
    level = level_of(matrix, 64)
    on_threads(1, level, stepping(ROUGH, level))
    start, rough = level.separator.label_array(), recount(matrix, level)
    job = stepping(partial(KwayFM, rounds=2, patience=200), level)
    assert assert_the_same_on_any_threads(matrix, level, job, start)[2] < 0.98 * rough[2]


STARTS = {
    "edge cuts": CycleConfig((Balancing,), coarsest_nodes=ALL_NODES, initial=bisecting(CycleConfig())),
    "separators": CycleConfig(
        (Balancing, partial(KwayFM, rounds=4, patience=200)),
        coarsest_nodes=5000,
        initial=bisecting(CycleConfig((Balancing,)), 0.5),
    ),
    "dual": on_dual(100, split_tries=2, regrouping=0.5),
}


@pytest.mark.parametrize("name", STARTS)
@pytest.mark.parametrize("shuffled", [False, True])
def test_a_start_is_the_same_on_any_threads(name, shuffled):
    matrix = mesh(190, 190, shuffled=shuffled)
    level = level_of(matrix, 24)
    assert assert_the_same_on_any_threads(matrix, level, stepping(STARTS[name], level))[2] < 10 * 190


@pytest.mark.parametrize("shuffled", [False, True])
def test_contraction_by_chunks_equals_a_matrix_product(shuffled):
    matrix = mesh(260, 260, shuffled=shuffled)
    level = level_of(matrix, 2, (1, 2))
    assert on_threads(4, level, lambda workspace: Matching(workspace)(level, 4))[2]
    coarse_node, n = level.coarse_node_array(), level.graph.n
    merge = sp.csr_array((np.ones(n), (np.arange(n), coarse_node)))
    merged = merge.T @ matrix @ merge
    xadj, adjncy, node_weights, edge_weights = level.coarser.graph.arrays()
    difference = merged - sp.diags(merged.diagonal()) - sp.csr_array((edge_weights, adjncy, xadj))
    assert not difference.count_nonzero()
    assert (node_weights == merge.T @ level.graph.arrays()[2]).all()
    assert (merged.diagonal() == 2 * (np.bincount(coarse_node) - 1)).all()
    assert level.coarser.graph.n < 0.6 * n


@pytest.mark.parametrize("shuffled", [False, True])
@pytest.mark.parametrize("threads", [1, 7])
def test_an_overlay_by_chunks_has_the_pieces_that_scipy_finds(threads, shuffled):
    # With two nodes in five kept, the pieces of a grid have all sizes, and wind through many chunks.
    matrix, overlays = mesh(260, 260, shuffled=shuffled), []
    level, is_free = level_of(matrix, 2, (1, 2)), np.random.default_rng(1).random(matrix.shape[0]) < 0.6
    level.load(np.int32(np.where(is_free, 0, 2)))
    kept = level.separator.member_array()
    on_threads(threads, level, lambda workspace: overlays.append(Overlay(workspace).of(level, kept)))
    free, image = sp.diags(1.0 * is_free), level.coarse_node_array()
    count, pieces = connected_components(free @ matrix @ free)
    assert overlays[0].n == count == len(set(image)) == len(set(zip(pieces, image, strict=True)))
    assert (overlays[0].graph.arrays()[2] == np.bincount(image, level.graph.arrays()[2])).all()


def test_a_stop_ends_the_choices_within_one_step_of_coarsening():
    level = level_of(mesh(260, 260, shuffled=True), 2)
    sizes = [Matching(Workspace(level.n, 2, Random(0), stop))(level, 4).n for stop in (Stop(), Stop(0))]
    assert sizes[0] < 0.6 * level.n < sizes[1]


def test_a_small_graph_stays_on_one_thread():
    level = level_of(mesh(10, 10), 4)
    assert not on_threads(1024, level, stepping(ROUGH._replace(refiners=(Balancing, FLOW)), level))[2]


@cache
def graph_of(kind):
    """A plain mesh, a road-like one with half of its edges, or that with hubs too."""
    rng, edges = np.random.default_rng(0), sp.triu(mesh(130, 130)).tocoo()
    pairs = np.column_stack((edges.row, edges.col))
    if kind != "plain":
        pairs = pairs[rng.random(len(pairs)) < 0.65]
    if kind == "hubs":
        spokes = np.column_stack((rng.integers(12, size=3000), rng.choice(130 * 130, 3000, replace=False)))
        pairs = np.unique(np.vstack((pairs, spokes[spokes[:, 1] > 200])), axis=0)
    return kahipy.Graph.from_edges(pairs, 130 * 130)


def labels_on(threads, kind, **options):
    return kahipy.node_separator(graph_of(kind), imbalance=0.03, seed=3, threads=threads, **options).labels


@pytest.mark.parametrize("k", [2, 24])
@pytest.mark.parametrize("kind", ["plain", "roads", "hubs"])
@pytest.mark.parametrize("preset", ["fast", "eco"])
def test_threads_change_no_separator(preset, kind, k):
    first, *others = (labels_on(threads, kind, k=k, preconfiguration=preset) for threads in THREADS)
    assert all((labels == first).all() for labels in others)


@pytest.mark.parametrize("k", [2, 24])
@pytest.mark.parametrize("kind", ["plain", "roads", "hubs"])
def test_what_reused_memory_holds_changes_no_separator(kind, k):
    def labels_after(byte):
        _keeps_a_slab = room_to_fill(2**22, np.uint8)
        room_to_fill(2**26, np.uint8).fill(byte)
        return labels_on(1, kind, k=k, preconfiguration="eco")

    assert (labels_after(0) == labels_after(0xAB)).all()


@pytest.mark.parametrize(
    "options",
    [
        {"connected": True},
        {"fixed_nodes": {0: 3, 16000: 0}, "protected_nodes": range(5000, 5400)},
        {"preconfiguration": "paper"},
        {"algorithm": "simple"},
    ],
    ids=lambda options: next(iter(options)),
)
def test_threads_change_no_separator_with_other_options(options):
    options = {"preconfiguration": "eco"} | options
    assert (labels_on(1, "plain", k=16, **options) == labels_on(7, "plain", k=16, **options)).all()


@pytest.mark.parametrize("connected", [False, True])
def test_threads_change_no_race(connected):
    graph = kahipy.Graph.from_edges(np.column_stack(sp.triu(mesh(45, 45)).nonzero()))
    run = partial(kahipy.node_separator, graph, 7, imbalance=0.03, connected=connected)
    assert (run(threads=1).labels == run(threads=7).labels).all()


def test_calls_from_several_threads_and_from_a_forked_child_get_the_same():
    run, results = partial(labels_on, 3, "roads", k=8, preconfiguration="fast"), []
    callers = [threading.Thread(target=lambda: results.append(run())) for _ in range(3)]
    for caller in callers:
        caller.start()
    for caller in callers:
        caller.join()
    assert len(results) == 3 and (results == run()).all()
    if (child := os.fork()) == 0:
        os._exit(int((run() != results[0]).any()))
    assert os.waitpid(child, 0)[1] == 0


@pytest.mark.parametrize("algorithm", ["adv", "simple"])
def test_no_workspace_waits_for_the_garbage_collector(algorithm):
    def live_workspaces():
        return sum(type(each) is Workspace for each in gc.get_objects())

    gc.collect()
    gc.disable()
    try:
        before = live_workspaces()
        labels_on(4, "roads", k=8, algorithm=algorithm)
        assert live_workspaces() == before
    finally:
        gc.enable()
