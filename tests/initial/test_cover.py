import random

import numpy as np

from kahipy._initial.cover import VertexCover
from kahipy._search.simple import cover_partition
from tests.kernels import WEIGHTS, Case, grown_partition, odd_sample, random_graph
from tests.oracle import Sample, judge, path


def lightest_cover(sample, edges):
    return min(
        sum(weight for v, weight in enumerate(sample.node_weights) if chosen >> v & 1)
        for chosen in range(2**sample.n)
        if all(chosen >> u & 1 or chosen >> v & 1 for u, v in edges)
    )


def test_two_blocks_get_a_minimum_cover():
    for seed in range(200):
        rng = random.Random(seed)
        sample = random_graph(rng, rng.randint(2, 9), rng.randint(1, 20))
        sample = sample._replace(weights=rng.choices(rng.choice(WEIGHTS), k=sample.n))
        partition = rng.choices(range(2), k=sample.n)
        case = Case(sample, partition, 2, maximum=0)
        VertexCover(case.workspace)(case.separator)
        cut = [(u, v) for u, v in sample.edges if partition[u] != partition[v]]
        assert case.recount()[2] == lightest_cover(sample, cut)


def test_many_blocks_lose_only_ends_of_cut_edges():
    for seed in range(150):
        rng = random.Random(seed)
        sample, k = odd_sample(rng), rng.choice([3, 5, 20])
        partition = grown_partition(rng, sample, k)
        case = Case(sample, partition, k, maximum=0)
        VertexCover(case.workspace)(case.separator)
        case.recount()
        case.assert_committed()
        ends = {end for u, v in sample.edges if partition[u] != partition[v] for end in (u, v)}
        for v, label in enumerate(case.labels):
            assert label == partition[v] or (label == k and v in ends)


def test_thousands_of_cut_edges_are_covered_by_the_smaller_side():
    sample = Sample(110, [(u, v) for u in range(60) for v in range(60, 110)])
    labels = cover_partition(sample.graph(), np.repeat(np.int32([0, 1]), [60, 50]), 2)
    assert judge(sample, labels, 2) == (50, [60, 0])


def test_blocks_keep_sparse_ids():
    labels = cover_partition(path(4, [5, 5, 1, 5]).graph(), np.int32([900, 900, 7, 7]), 1000)
    assert labels.tolist() == [900, 900, 1000, 7]
