import numpy as np
import pytest

from kahipy import Graph
from kahipy._coarsening.graph_level import GraphLevel
from kahipy._core.random import Random
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from kahipy._multilevel.config import CycleConfig
from kahipy._multilevel.cycle import Cycle
from kahipy._refinement.balancing import Balancing
from kahipy._search.problem import Problem

NODES = 60_000


@pytest.mark.parametrize(("edge_count", "skips"), [(200_000, False), (1_200_000, True)])
def test_a_large_level_that_keeps_its_edges_is_skipped(edge_count, skips):
    pairs = np.sort(np.random.default_rng(0).integers(NODES, size=(edge_count, 2)), axis=1)
    edges = np.unique(pairs[pairs[:, 0] < pairs[:, 1]], axis=0)
    problem = Problem(Graph.from_edges(edges), 2, 0.03, 0.2, reduces=False)
    level = GraphLevel(problem.reduced, problem.limits())
    cycle = Cycle(Workspace(NODES, 2, Random(0), Stop()), CycleConfig((Balancing,)))
    costs = []
    for from_scratch in (True, False):
        cycle.run(level, from_scratch)
        labels = level.separator.label_array()
        assert not (labels[edges].sum(axis=1) == 1).any()
        assert (level.coarse_node_array().max() < NODES // 2) == skips
        costs.append(level.separator.costs())
        level.block_cut_edges(labels)
    assert costs[0][0] == 0
    assert costs[1] <= costs[0]
