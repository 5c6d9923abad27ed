import random

import numpy as np

from kahipy._core.csr import Csr
from kahipy._core.stop import Stop
from kahipy._search import Problem, new_search
from kahipy._search.individual import difference, renamed_like
from kahipy._search.locality import renumbered, scatter
from kahipy._search.patches import Crossover
from kahipy._search.presets import ECO
from tests.kernels import Case, grown_partition, odd_case
from tests.oracle import Sample, grid, judge

# A heavy path with a light node near each ideal cut. It has four blocks, or two pairs that share none.
PATH = grid(1, 400)._replace(weights=[1 if v in (95, 305) else 50 for v in range(400)])


def cut_at(*nodes):
    labels = np.searchsorted(nodes, np.arange(PATH.n)).astype(np.int32)
    labels[list(nodes)] = len(nodes) + 1
    return labels


def test_crossover_takes_the_better_side_of_each_region():
    case = Case(PATH, cut_at(95, 200, 300), 4, 5500)
    Crossover(case.workspace)(case.separator, *difference(cut_at(95, 200, 300), cut_at(100, 200, 305)))
    assert case.labels == cut_at(95, 200, 305).tolist()


def test_pieces_that_balance_each_other_change_together():
    # Either cut alone would overload a block. Only the first one gains.
    case = Case(PATH, cut_at(100, 200, 300), 4, 5000)
    Crossover(case.workspace)(case.separator, *difference(cut_at(100, 200, 300), cut_at(95, 196, 299)))
    assert case.labels == cut_at(100, 200, 300).tolist()  # block 2 would have 102 nodes
    case = Case(PATH, cut_at(100, 200, 300), 4, 5100)
    Crossover(case.workspace)(case.separator, *difference(cut_at(100, 200, 300), cut_at(95, 197, 300)))
    assert case.labels == cut_at(95, 197, 300).tolist()


def test_no_patch_makes_a_separator_invalid_or_worse():
    gains = 0
    for seed in range(300):
        rng, case = random.Random(seed), odd_case(seed)
        before = case.recount()
        foreign = np.int32(grown_partition(rng, case.sample, case.k + 1))
        nodes = np.int32(rng.sample(range(case.sample.n), rng.randint(0, case.sample.n)))
        Crossover(case.workspace)(case.separator, nodes, foreign[nodes])
        assert case.recount() <= before
        case.assert_committed()
        gains += case.recount() < before
    assert gains > 10


def test_blocks_are_matched_by_overlap():
    shuffled = np.int32([2, 0, 3, 1, 4])[cut_at(100, 200, 305)]
    assert renamed_like(shuffled, cut_at(95, 200, 300), 4).tolist() == cut_at(100, 200, 305).tolist()


def test_a_shuffled_graph_is_renumbered_inside_and_answered_in_its_own_ids():
    mesh, ids = grid(180, 180), np.random.default_rng(0).permutation(180 * 180).tolist()
    sample = Sample(mesh.n, [(ids[u], ids[v]) for u, v in mesh.edges], [1 + v % 3 for v in range(mesh.n)])
    problem = Problem(sample.graph(), 4, 0.03)
    assert scatter(problem.reduced) < 0.2 < 0.8 < scatter(problem.input)
    search = new_search(problem, ECO, 0, Stop())
    first = search.quick()
    labels = search.labels(first)
    assert judge(sample, labels, 4, 0.03)[0] == first.weight
    resumed = Problem(sample.graph(), 4, 0.03, start=labels)
    assert np.array_equal(resumed.start_genome(), first.genome)


def test_renumbering_keeps_every_edge_and_weight():
    for seed in range(30):
        graph = odd_case(seed).sample.graph()
        result, ids = renumbered(Csr(*graph._arrays))
        xadj, adjncy, weights, _ = result.arrays()
        assert weights[ids].tolist() == graph.node_weights.tolist()
        for v, new in enumerate(ids):
            old_row = graph.adjncy[graph.xadj[v] : graph.xadj[v + 1]]
            assert adjncy[xadj[new] : xadj[new + 1]].tolist() == ids[old_row].tolist()
