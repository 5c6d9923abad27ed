import random

from kahipy._coarsening.graph_level import GraphLevel
from kahipy._coarsening.twins import Twins
from kahipy._core.separator import Limits
from tests.kernels import csr_of, odd_sample, union, with_twins, workspace_for
from tests.oracle import grid


def test_exactly_the_nodes_with_one_closed_neighbourhood_merge():
    for seed in range(100):
        sample = odd_sample(random.Random(seed))
        level = GraphLevel(csr_of(sample), Limits(2))
        coarser = Twins(workspace_for(sample))(level, sum(sample.node_weights))
        closed = [frozenset([v, *row]) for v, row in enumerate(sample.neighbours())]
        classes = set(zip(closed, level.coarse_node_array(), strict=True))
        assert len(classes) == len(set(closed)) == coarser.graph.n


def test_share_estimates_how_many_nodes_have_a_twin():
    plain, doubled = grid(20, 20), with_twins(grid(10, 20), 2)
    for sample, share in [(plain, 0), (doubled, 1), (union(plain, doubled), 0.5)]:
        assert Twins(workspace_for(sample)).share(csr_of(sample)) == share
