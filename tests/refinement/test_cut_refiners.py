import random
from functools import partial

import numpy as np
import pytest

from kahipy._refinement.cut_annealing import CutAnnealing
from kahipy._refinement.cut_fm import CutFM, cut_costs
from kahipy._search.simple import partition_edges
from tests.kernels import Case, grown_partition, odd_sample
from tests.oracle import block_limit, grid

REFINERS = {
    "fm": partial(CutFM, rounds=4, patience=100),
    "strict fm": partial(CutFM, rounds=10, patience=500, strict=True),
    "annealing": partial(CutAnnealing, sweeps=64, hot=0.5, cold=0.1),
}
every_refiner = pytest.mark.parametrize("build", REFINERS.values(), ids=REFINERS)


def recount(case):
    """Assert that the partition's caches are true. Returns the overload and the cut."""
    labels, weights = case.labels, [0] * case.k
    for label, weight in zip(labels, case.sample.node_weights, strict=True):
        weights[label] += weight
    limit = case.maximum + max(max(case.sample.node_weights) - 1, 0)
    edges = zip(case.sample.edges, case.edge_weights, strict=True)
    cut = sum(weight for (u, v), weight in edges if labels[u] != labels[v])
    costs = sum(max(weight - limit, 0) for weight in weights), cut
    assert case.separator.weight_array().tolist() == [*weights, 0]
    assert cut_costs(case.separator) == costs
    return costs


@every_refiner
def test_contract(build):
    for seed in range(200):
        rng = random.Random(seed)
        sample, k = odd_sample(rng), rng.choice([2, 2, 3, 8])
        maximum = block_limit(sample, k, rng.choice([0, 0.2, 1]))
        edge_weights = [rng.randint(1, 9) for _ in sample.edges] if seed % 2 else None
        case = Case(sample, grown_partition(rng, sample, k), k, maximum, seed=seed, edge_weights=edge_weights)
        before, blocks = recount(case), set(case.labels)
        build(case.workspace)(case.separator)
        assert recount(case) <= before, seed
        assert set(case.labels) >= blocks, seed
        case.assert_committed()


@every_refiner
@pytest.mark.parametrize("k", [2, 4])
def test_jagged_borders_become_almost_straight(build, k):
    sample = grid(12, 12 * k)
    labels = [min((column + row % 2 * 2) // 12, k - 1) for row in range(12) for column in range(12 * k)]
    case = Case(sample, labels, k, block_limit(sample, k, 0.2))
    assert recount(case) == (0, 34 * (k - 1))
    build(case.workspace)(case.separator)
    assert recount(case) <= (0, 15 * (k - 1))


@pytest.mark.parametrize("k", [2, 5])
def test_strict_fm_drains_into_blocks_that_it_does_not_touch(k):
    case = Case(grid(10, 10), [0] * 100, k, maximum=100 // k)
    REFINERS["strict fm"](case.workspace)(case.separator)
    assert recount(case)[0] == 0


@pytest.mark.parametrize(("k", "straight_cut"), [(2, 20), (4, 40)])
def test_the_partitioner_is_near_straight_cuts_of_a_grid(k, straight_cut):
    sample = grid(20, 20)
    labels = partition_edges(sample.graph(), k, 0.03, seed=0)
    assert np.bincount(labels).max() <= block_limit(sample, k, 0.03)
    assert sum(labels[u] != labels[v] for u, v in sample.edges) <= 1.25 * straight_cut
