"""The elimination tree and its figures, against elimination by the definition."""

import networkx as nx
import numpy as np
import pytest

import kahipy
from tests.oracle import Sample, grid, path
from tests.ordering import naive


@pytest.mark.parametrize("seed", range(30))
def test_the_tree_of_a_random_order(seed):
    sample = naive.random_graph(seed)
    order = np.random.default_rng(seed).permutation(sample.n).tolist()
    result = kahipy.evaluate_ordering(sample.graph(), order)
    parent, counts = naive.tree(sample, order)
    paths = naive.root_paths(parent)
    assert (result.permutation.tolist(), result.parent.tolist()) == (order, parent)
    assert result.height == max(map(len, paths))
    assert result.search_space == pytest.approx(sum(counts[at] for each in paths for at in each) / sample.n)
    tree = result.separator_tree.tolist()
    assert [at for start, end, _ in tree for at in range(start, end)] == list(range(sample.n))
    for start, end, above in tree:
        assert parent[start : end - 1] == list(range(start + 1, end))
        assert parent[end - 1] == (tree[above][0] if above >= 0 else -1)


def test_each_separator_splits_the_range_before_it():
    sample = grid(20, 20)
    result = kahipy.node_ordering(sample.graph())
    tree, network = result.separator_tree, nx.Graph(sample.edges)
    first = tree[:, 0].copy()
    for row, (start, _, above) in enumerate(tree):
        below = network.subgraph(result.permutation[first[row] : start].tolist())
        assert nx.number_connected_components(below) == np.count_nonzero(tree[:, 2] == row) != 1
        if above >= 0:
            first[above] = min(first[above], first[row])
    assert first[-1] == 0 and len(tree) > 50


def test_an_empty_graph_has_an_empty_tree():
    result = kahipy.evaluate_ordering(Sample(0, []).graph(), [])
    assert (result.height, result.search_space, result.separator_tree.shape) == (0, 0, (0, 3))


def test_the_callers_permutation_stays_writable_and_names_work():
    order = np.array([0, 2, 1])
    assert kahipy.evaluate_ordering(path(3).graph(), order).height == 2 and order.flags.writeable
    assert kahipy.evaluate_ordering(nx.path_graph("abc"), ["a", "c", "b"]).height == 2


@pytest.mark.parametrize(
    ("permutation", "message"),
    [
        ([0, 1], "2 entries"),
        ([1, 2, 3], "from 0 to 2"),
        ([0, 1, 2**70], "from 0 to 2"),
        ([0, 1, 1], "node 1 more than once"),
        ([0.5, 1, 2], "integer"),
        (np.ones(3, bool), "mask"),
        ([[0, 1, 2]], "flat"),
        (3, "list of nodes"),
    ],
)
def test_what_is_no_permutation_is_refused(permutation, message):
    with pytest.raises(kahipy.ArgumentError, match=message):
        kahipy.evaluate_ordering(path(3).graph(), permutation)
