import random
from itertools import combinations

import numpy as np
import pytest

from kahipy._coarsening.gpa import GlobalPaths
from kahipy._coarsening.graph_level import GraphLevel
from kahipy._coarsening.matching import Matching
from kahipy._core.separator import Limits
from tests.kernels import csr_of, union, workspace_for
from tests.oracle import Sample, grid, path, star

EDGE_WEIGHT_RATING = 0


def heaviest_matching(edges, weights):
    return max(
        sum(weights[i] for i in chosen)
        for size in range(len(edges) // 2 + 2)
        for chosen in combinations(range(len(edges)), size)
        if len({v for i in chosen for v in edges[i]}) == 2 * size
    )


def cycle(n):
    return Sample(n, [(v, (v + 1) % n) for v in range(n)])


@pytest.mark.parametrize("shape", [*map(path, range(2, 11)), *map(cycle, (4, 6, 8, 10))])
def test_global_paths_match_paths_and_even_cycles_optimally(shape):
    for seed in range(15):
        rng = random.Random(seed)
        name = rng.sample(range(shape.n), shape.n)
        sample = Sample(shape.n, [(name[u], name[v]) for u, v in shape.edges])
        weights = [rng.randint(1, rng.choice([3, 1000])) for _ in sample.edges]
        level = GraphLevel(csr_of(sample, weights), Limits(2))
        matching = GlobalPaths(workspace_for(sample, seed=seed))
        matching.rating = EDGE_WEIGHT_RATING
        uncontracted = matching(level, 2).graph.arrays()[3].sum() // 2
        assert sum(weights) - uncontracted == heaviest_matching(sample.edges, weights)


@pytest.mark.parametrize("scheme", [Matching, GlobalPaths])
@pytest.mark.parametrize(
    "sample",
    [star(1000), union(*[star(40)] * 25), Sample(1000, []), grid(30, 30)],
    ids=["star", "stars", "isolated", "grid"],
)
def test_matching_does_not_stall(scheme, sample):
    level, matching = GraphLevel(csr_of(sample), Limits(2)), scheme(workspace_for(sample))
    for _ in range(3):
        coarser = matching(level, sample.n)
        assert np.bincount(level.coarse_node_array()).max() == 2
        assert coarser.graph.n <= 0.6 * level.graph.n
        level = coarser
