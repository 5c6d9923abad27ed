"""The dual, its coarser levels and their FM, against recounts in NumPy."""

import numpy as np
import pytest

from kahipy._hypergraph.coarsening import Coarsener
from kahipy._hypergraph.dual import Dual
from kahipy._hypergraph.fm import NetFM
from tests.kernels import Case, odd_case
from tests.oracle import grid


def nets_of(hypergraph):
    _, _, first, pins, costs = hypergraph.arrays()
    return [(pins[start:end], cost) for start, end, cost in zip(first, first[1:], costs, strict=False)]


def cut_cost(hypergraph):
    labels = hypergraph.arrays()[1]
    return sum(cost for pins, cost in nets_of(hypergraph) if len(set(labels[pins])) > 1)


def whole_weight(hypergraph):
    weights, *_, costs = hypergraph.arrays()
    return int(weights.sum() + costs.sum())


def large_case():
    """It takes several chunks."""
    sample = grid(120, 120)
    return Case(sample, [4] * sample.n, 4, sample.n // 3)


@pytest.mark.parametrize("most_vertices", [1, 3])
def test_every_level_keeps_the_weight_and_has_no_idle_net(most_vertices):
    for case in [*map(odd_case, range(100)), large_case()]:
        level, weight = Dual(case.workspace)(case.level, most_vertices), sum(case.sample.node_weights)
        for _ in range(4):
            assert whole_weight(level) == weight
            assert all(len(set(pins)) == len(pins) > 1 and pins.max() < level.n for pins, _ in nets_of(level))
            level = Coarsener(case.workspace, 4)(level, weight // 4)


def test_clusters_shrink_a_mesh_and_keep_to_their_mass():
    case = large_case()
    fine = Dual(case.workspace)(case.level, 1)
    coarse = Coarsener(case.workspace)(Coarsener(case.workspace)(fine, 5), 5)
    assert coarse.n < 0.4 * fine.n
    assert coarse.arrays()[0].max() <= 6


def test_fm_counts_right_and_never_loses():
    gains = 0
    for seed in range(200):
        case = odd_case(seed)
        dual = Dual(case.workspace)(case.level, 2)
        dual.load(np.random.default_rng(seed).integers(case.k, size=dual.n, dtype=np.int32), case.workspace)
        before = dual.costs_now()
        assert before[2] == cut_cost(dual)
        NetFM(case.workspace).run_on(dual)
        after = dual.costs_now()
        dual.load(dual.arrays()[1], case.workspace)
        assert dual.costs_now() == after <= before
        gains += after < before
    assert gains > 80
