import random
from itertools import combinations

import numpy as np
import pytest

from kahipy._core.random import Random
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from kahipy._ordering.border import border_rows
from kahipy._ordering.presets import FILL_ECO
from kahipy._ordering.reduction import RULES, Reduction
from tests.oracle import Sample, clique, grid, path
from tests.ordering import naive


def reduce(sample, rules):
    return Reduction(naive.csr(sample), rules)


def any_order(reduction):
    return reduction.expand(np.arange(reduction.graph.n, dtype=np.int32)).tolist()


def remainder(reduction):
    xadj, adjncy, weights, _ = reduction.graph.arrays()
    arcs = [(v, u) for v in range(len(weights)) for u in adjncy[xadj[v] : xadj[v + 1]].tolist()]
    assert sorted(arcs) == sorted({(u, v) for v, u in arcs if u != v})
    return Sample(len(weights), [(v, u) for v, u in arcs if v < u], weights.tolist())


@pytest.mark.parametrize("seed", range(80))
def test_any_rules_leave_a_simple_graph_and_expand_to_a_permutation(seed):
    sample, rng = naive.random_graph(seed), random.Random(seed)
    reduction = reduce(sample, rng.choices(range(len(RULES)), k=rng.randint(1, 6)))
    assert all(weight > 0 for weight in remainder(reduction).weights)
    assert sorted(any_order(reduction)) == list(range(sample.n))


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("rules", [[0], [3], [4], [0, 4]])
def test_what_remains_is_what_elimination_leaves(seed, rules):
    sample = naive.random_graph(seed)
    reduction = reduce(sample, rules)
    rest = remainder(reduction)
    counts = naive.column_counts(sample, any_order(reduction))
    assert counts[sample.n - rest.n :] == naive.column_counts(rest, range(rest.n))


@pytest.mark.parametrize("seed", range(10))
def test_a_chordal_graph_vanishes_without_fill(seed):
    rng, cliques, edges = random.Random(seed), [[0]], []
    for v in range(1, 80):
        base = rng.choice(cliques)
        base = rng.sample(base, rng.randint(1, len(base)))
        edges += [(u, v) for u in base]
        cliques.append([*base, v])
    reduction = reduce(Sample(80, edges), [0])
    assert reduction.graph.n == 0
    assert naive.fill_edges(Sample(80, edges), any_order(reduction)) == 0


def test_indistinguishable_nodes_merge_and_stay_together():
    sizes = [1 + v % 4 for v in range(25)]
    sample, groups = naive.blown_up(grid(5, 5), sizes)
    reduction = reduce(sample, [1])
    assert remainder(reduction).weights == sizes
    assert reduction.expand(np.arange(25, dtype=np.int32)[::-1]).tolist() == [
        v for group in groups[::-1] for v in group
    ]


def test_twins_merge_only_if_they_are_not_adjacent():
    assert remainder(reduce(naive.with_hubs(Sample(6, []), 3), [2])) == Sample(2, [(0, 1)], [6, 3])
    assert reduce(clique(5), [2]).graph.n == 5


@pytest.mark.parametrize(("rule", "nodes", "edges"), [(3, 4 + 6, 12), (4, 4, 6)])
def test_chains_shrink_to_a_node_or_to_an_edge(rule, nodes, edges):
    chains = [[u, *range(4 + 3 * i, 7 + 3 * i), v] for i, (u, v) in enumerate(combinations(range(4), 2))]
    subdivided = Sample(22, [(chain[i], chain[i + 1]) for chain in chains for i in range(4)])
    graph = reduce(subdivided, [rule]).graph
    assert (graph.n, graph.m) == (nodes, edges)


def test_triangle_contraction_needs_a_triangle():
    prism = naive.union(clique(3), clique(3))
    cube = naive.union(naive.cycle(4), naive.cycle(4))
    assert reduce(Sample(6, prism.edges + [(v, v + 3) for v in range(3)]), [5]).graph.n < 6
    assert reduce(Sample(8, cube.edges + [(v, v + 4) for v in range(4)]), [5]).graph.n == 8


def test_dense_rows_go_last():
    reduction = reduce(
        Sample(901, [(u + 1, v + 1) for u, v in path(900).edges] + [(0, v) for v in range(1, 901)]), []
    )
    assert (reduction.graph.n, reduction.graph.m, any_order(reduction)[-1]) == (900, 899, 0)


def test_only_long_rows_that_reach_all_over_are_a_border():
    rng, mesh = random.Random(0), grid(40, 40)
    wide = [(v, 1600 + row) for row in range(10) for v in rng.sample(range(1600), 100)]
    corner = [(40 * x + y, 1610) for x in range(8) for y in range(8)]
    graph = naive.csr(Sample(1611, mesh.edges + wide + corner))
    workspace = Workspace(graph.n + 1, 2, Random(0), Stop())
    assert border_rows(graph, 0, FILL_ECO, 0, workspace).tolist() == list(range(1600, 1610))
