import random

import numpy as np
import pytest
from scipy.sparse import csr_array

from kahipy._coarsening.gpa import GlobalPaths
from kahipy._coarsening.graph_level import GraphLevel
from kahipy._coarsening.matching import Matching
from kahipy._coarsening.twins import Twins
from kahipy._core.separator import Limits
from tests.kernels import csr_of, grown_partition, odd_sample, workspace_for

RATINGS = 4
every_scheme = pytest.mark.parametrize("scheme", [Matching, GlobalPaths, Twins])


def matrix_of(graph):
    xadj, adjncy, _, weights = graph.arrays()
    weights = np.ones(len(adjncy), np.int32) if weights is None else weights
    return csr_array((weights, adjncy, xadj), shape=(graph.n, graph.n)).toarray()


@every_scheme
def test_each_level_is_the_galerkin_product_of_the_finer_one(scheme):
    merged = 0
    for seed in range(60):
        rng = random.Random(seed)
        sample = odd_sample(rng)
        edge_weights = [rng.randint(1, 9) for _ in sample.edges] if seed % 2 else None
        level = GraphLevel(csr_of(sample, edge_weights), Limits(2))
        clustering = scheme(workspace_for(sample, seed=seed))
        max_weight = sum(sample.node_weights) // rng.choice([1, 4, 12])
        for _ in range(3):
            if scheme is GlobalPaths:
                clustering.rating = rng.randrange(RATINGS)
            coarser = clustering(level, max_weight)
            prolongation = np.eye(coarser.graph.n, dtype=np.int64)[level.coarse_node_array()]
            product = prolongation.T @ csr_array(matrix_of(level.graph)) @ prolongation
            np.fill_diagonal(product, 0)
            assert np.array_equal(matrix_of(coarser.graph), product)
            assert 2 * coarser.graph.m == np.count_nonzero(product)
            weights, sizes = coarser.graph.arrays()[2], prolongation.sum(axis=0)
            assert np.array_equal(weights, level.graph.arrays()[2] @ prolongation)
            assert sizes.min() >= 1
            assert (weights[sizes > 1] <= max_weight).all()
            merged += level.graph.n - coarser.graph.n
            level = coarser
    assert merged > 50


@every_scheme
@pytest.mark.parametrize("parents", [1, 2])
def test_blocked_edges_survive_every_level(scheme, parents):
    merged = 0
    for seed in range(60):
        rng = random.Random(seed)
        sample = odd_sample(rng)
        labellings = [np.array(grown_partition(rng, sample, 3), np.int32) for _ in range(parents)]
        level, clustering = GraphLevel(csr_of(sample), Limits(3)), scheme(workspace_for(sample, seed=seed))
        level.block_cut_edges(*labellings)
        coarse_node = np.arange(sample.n)
        for _ in range(8):
            coarser = clustering(level, sum(sample.node_weights))
            coarse_node, level = level.coarse_node_array()[coarse_node], coarser
        assert len(set(zip(coarse_node, *labellings, strict=True))) == level.graph.n
        merged += sample.n - level.graph.n
    assert merged > 50
