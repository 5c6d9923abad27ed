"""One cycle on many threads. The graphs are just large enough to be shared out."""

import gc
from functools import cache, partial

import numpy as np
import pytest
import scipy.sparse as sp

from kahipy._coarsening.level import Level
from kahipy._coarsening.matching import Matching
from kahipy._core.csr import Csr
from kahipy._core.random import Random
from kahipy._core.separator import Limits
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from kahipy._hypergraph.start import HypergraphStart
from kahipy._multilevel.config import ALL_NODES, CycleConfig, build_cycle, build_refiners
from kahipy._parallel.pool import ThreadPool
from kahipy._refinement.annealing import Annealing
from kahipy._refinement.balancing import Balancing
from kahipy._refinement.flow.search import FlowSearch
from kahipy._refinement.kway_fm import KwayFM
from kahipy._refinement.refiner import Refiner
from kahipy._search.moves import Regroup

FM = partial(KwayFM, rounds=8, patience=200)
FLOW = partial(FlowSearch, rounds=2, oversize=1, layers=8, piercings=20)
ROUGH = CycleConfig((Balancing,), coarsest_nodes=500, cover_share=0.1, bisection=CycleConfig())


class CountingPool(ThreadPool):
    tasks = 0

    def map(self, tasks):
        self.tasks += len(tasks)
        return super().map(tasks)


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
    return Level(graph, Limits(k, share * 103 // 100, share // 2))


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
    """The labels, the work and the number of tasks."""
    stop = Stop()
    with CountingPool(threads, stop) as pool:
        workspace = Workspace(level.graph.n, level.separator.k, Random(1), stop, pool)
        job(workspace)
    return level.separator.label_array().tolist(), workspace.work, pool.tasks


def bumpy_plane(matrix):
    """A separator across the short side of a slab, whose columns have 8 nodes."""
    heights = 4 + 2 * (np.random.default_rng(0).random(matrix.shape[0] // 8) < 0.2)
    above = (np.arange(8) >= heights[:, None]).ravel()
    return np.where(above, 1, 2 * (matrix @ above > 0)).astype(np.int32)


def long_annealing(workspace):
    annealing = Annealing(workspace, sweeps=0, heat=0.03, wanders=True)
    annealing.allowance = 10_000_000
    return annealing


REFINERS = {
    "fm and annealing": partial(build_refiners, (FM, partial(Annealing, sweeps=50, heat=0.03))),
    "flow": partial(build_refiners, (FLOW,)),
    "long annealing": long_annealing,
}


def test_one_long_border_is_cut_into_stretches():
    matrix = mesh(8, 64, 64)
    level = level_of(matrix, 2)
    level.load(bumpy_plane(matrix))
    assert recount(matrix, level)[2] > 1.15 * 64 * 64
    assert on_threads(4, level, lambda workspace: REFINERS["fm and annealing"](workspace)(level.separator))[2]
    assert recount(matrix, level) <= (0, 0, 64 * 64)


@pytest.mark.parametrize("name", REFINERS)
@pytest.mark.parametrize("weights", [(1,), (0, 1, 7)])
def test_stretches_gain_about_as_much_as_one_thread(name, weights):
    matrix, k = mesh(160, 160), 32
    level = level_of(matrix, k, weights)
    on_threads(1, level, lambda workspace: build_cycle(ROUGH, workspace, k).run(level, True))
    start, rough = level.separator.label_array(), recount(matrix, level)
    runs, gains = [], []
    for threads in (1, 4, 4):
        level.load(start)
        runs.append(on_threads(threads, level, lambda workspace: REFINERS[name](workspace)(level.separator)))
        costs = recount(matrix, level)
        assert costs[:2] <= rough[:2]
        gains.append(rough[2] - costs[2])
    assert runs[1] == runs[2]
    assert runs[1][2] >= 2
    assert gains[1] >= 0.8 * gains[0] > 0
    assert runs[1][1] >= 0.4 * runs[0][1]


@pytest.mark.parametrize("shuffled", [False, True])
def test_contraction_by_chunks_equals_a_matrix_product(shuffled):
    matrix = mesh(260, 260, shuffled=shuffled)
    level = level_of(matrix, 2, (1, 2))
    assert on_threads(4, level, lambda workspace: Matching(workspace)(level, 4))[2] > 0
    coarse_node, n = level.coarse_node_array(), level.graph.n
    merge = sp.csr_array((np.ones(n), (np.arange(n), coarse_node)))
    merged = merge.T @ matrix @ merge
    xadj, adjncy, node_weights, edge_weights = level.coarser.graph.arrays()
    difference = merged - sp.diags(merged.diagonal()) - sp.csr_array((edge_weights, adjncy, xadj))
    assert not difference.count_nonzero()
    assert (node_weights == merge.T @ level.graph.arrays()[2]).all()
    assert (merged.diagonal() == 2 * (np.bincount(coarse_node) - 1)).all()
    assert level.coarser.graph.n < 0.6 * n


def test_the_halves_of_a_bisection_are_tasks():
    matrix, k = mesh(150, 150), 32
    config = CycleConfig((Balancing,), coarsest_nodes=ALL_NODES, bisection=CycleConfig(initial_tries=4))
    level, runs, weights = level_of(matrix, k), [], []
    for threads in (1, 4, 4):
        runs.append(on_threads(threads, level, lambda space: build_cycle(config, space, k).run(level, True)))
        overload, shortfall, weight = recount(matrix, level)
        assert overload == shortfall == 0
        weights.append(weight)
    assert runs[1] == runs[2]
    assert runs[1][2] >= 2
    assert weights[1] < 1.1 * weights[0]
    assert runs[1][1] == pytest.approx(runs[0][1], rel=0.2)


def test_a_small_graph_stays_on_one_thread():
    level, config = level_of(mesh(20, 20), 4), ROUGH._replace(refiners=(Balancing, FM, FLOW))
    assert (
        on_threads(1024, level, lambda workspace: build_cycle(config, workspace, 4).run(level, True))[2] == 0
    )


def on_the_dual(matrix, k, threads, **effort):
    """The costs and labels of one start on the dual, and the number of tasks."""
    level = level_of(matrix, k)
    config = CycleConfig((Refiner,), coarsest_nodes=ALL_NODES, initial=partial(HypergraphStart, **effort))
    with CountingPool(threads, Stop()) as pool:
        build_cycle(config, Workspace(matrix.shape[0], k, Random(0), Stop(), pool), k).run(level, True)
    return recount(matrix, level), level.separator.label_array().tolist(), pool.tasks


@pytest.mark.parametrize("threads", [2, 7])
def test_threads_share_the_bisections_and_groups_of_the_dual(threads):
    run = partial(on_the_dual, mesh(120, 120), 24, vertices_per_block=200)
    (*_, alone), _, _ = run(1, regrouping=4)
    (*_, rough), _, halves = run(threads)
    (overload, shortfall, weight), labels, tasks = run(threads, regrouping=4)
    assert 2 <= halves < tasks - 10
    assert (overload, shortfall) == (0, 0)
    assert weight < rough and weight <= 1.03 * alone
    assert run(threads, regrouping=4)[1] == labels


def live_workspaces():
    return sum(type(each) is Workspace for each in gc.get_objects())


def test_no_workspace_of_a_thread_outlives_regrouping():
    matrix, k = mesh(200, 200), 32
    level = level_of(matrix, k)
    gc.collect()
    gc.disable()
    try:
        with ThreadPool(4, Stop()) as pool:
            workspace = Workspace(matrix.shape[0], k, Random(0), Stop(), pool)
            alone = live_workspaces()
            build_cycle(ROUGH, workspace, k).run(level, True)
            build_refiners((partial(Annealing, sweeps=300, heat=0.03),), workspace)(level.separator)
            assert live_workspaces() > alone  # those of the stretches
            before = recount(matrix, level)
            move = Regroup(workspace, k, ROUGH, (Balancing, FLOW), (2, 4))
            move(level, 20_000_000, level.separator.label_array())
            assert live_workspaces() == alone
    finally:
        gc.enable()
    assert recount(matrix, level) < before
