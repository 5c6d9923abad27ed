"""Graphs from memory: the constructors and the adapters."""

import doctest
import pickle

import networkx
import numpy as np
import pytest

import kahipy
from kahipy import Graph
from kahipy._adapters.objects import as_graph
from tests.io.support import PATH_EDGES, chain, edges, named_edges, weighted

XADJ, ADJNCY = [0, 1, 3, 5, 6], [1, 2, 0, 3, 1, 2]


@pytest.mark.parametrize("dtype", [np.int8, np.int32, np.int64, np.uint64, ">i4", float, object])
def test_arrays_are_copied_and_left_alone(dtype):
    given = [
        np.array(values, dtype=dtype) for values in (XADJ, ADJNCY, [4, 0, 2, 1], [[3, 2], [0, 1], [2, 1]])
    ]
    graphs = Graph.from_csr(*given[:3]), Graph.from_edges(given[3], node_weights=given[2])
    assert given[1].tolist() == ADJNCY
    for array in given:
        array[:] = 9
    assert all(edges(graph) == PATH_EDGES and graph.node_weights.tolist() == [4, 0, 2, 1] for graph in graphs)


@pytest.mark.parametrize("kind", [list, set, iter, lambda pairs: networkx.Graph(pairs).edges])
def test_any_collection_of_pairs(kind):
    graph = Graph.from_edges(kind([(1, 0), (0, 1), (0, 1), (2, 2), (2, 1), (2, 3)]), n=6)
    assert (graph.n, edges(graph)) == (6, PATH_EDGES)


def test_empty_graphs():
    assert [Graph.from_csr([0], []).n, Graph.from_edges([]).n, as_graph(networkx.Graph()).n] == [0, 0, 0]


def test_loops_and_duplicates_in_lists():
    with pytest.warns(kahipy.KahipyWarning, match="1 self-loop and 1 duplicate"):
        assert edges(Graph.from_csr([0, 3, 4], [1, 0, 1, 0])) == {(0, 1)}


@pytest.mark.parametrize(
    ("build", "arguments", "message"),
    [
        (Graph.from_csr, ([], []), "start with 0"),
        (Graph.from_csr, ([1, 2, 3], [2, 1]), "start with 0"),
        (Graph.from_csr, ([0, 2, 1], [1]), "not decrease"),
        (Graph.from_csr, ([0, 1, 3], [1, 0]), "end with"),
        (Graph.from_csr, ([0, 1, 2], [2**32 + 1, 0]), "the id 4294967297"),
        (Graph.from_csr, ([0, 1, 1], [1]), "node 0 lists 1, but node 1 does not list 0"),
        (Graph.from_csr, (None, None), "integers"),
        (Graph.from_csr, ([[0]], []), "one dimension"),
        (Graph.from_csr, (XADJ, ADJNCY, [1]), "one weight per node"),
        (Graph.from_csr, (XADJ, ADJNCY, [1, 1, -1, 1]), "entry 2 is -1"),
        (Graph.from_csr, (XADJ, ADJNCY, [1, 1, 0.5, 1]), "whole numbers, not 0.5"),
        (Graph.from_csr, (XADJ, ADJNCY, [1, 1, np.nan, 1]), "whole numbers"),
        (Graph.from_csr, (XADJ, ADJNCY, [2**62] * 4), "sum to"),
        (Graph.from_csr, (XADJ, ADJNCY, [2**70] * 4), "64 bits"),
        (Graph.from_edges, ([(0, 1), (2,)],), "regular array"),
        (Graph.from_edges, ([(0, 1, 2)],), "shape"),
        (Graph.from_edges, ([("a", "b")],), "integers"),
        (Graph.from_edges, ([(0, -1)],), "the id -1"),
        (Graph.from_edges, ([(0, 2)], 2), "the id 2"),
        (Graph.from_edges, ([], -1), "n must be"),
        (Graph.from_edges, ([(0, 2**40)],), "more than the limit"),
        (as_graph, (np.eye(2),), "Graph.from_edges"),
    ],
)
def test_bad_input(build, arguments, message):
    with pytest.raises(kahipy.InputError, match=message):
        build(*arguments)


def test_a_graph_cannot_be_changed():
    graph = Graph.from_csr(XADJ, ADJNCY)
    with pytest.raises(AttributeError):
        graph.names = "abcd"
    with pytest.raises(ValueError):
        graph.adjncy[0] = 7
    with pytest.raises(ValueError):
        graph.xadj.flags.writeable = True
    with pytest.raises(TypeError, match="from_csr"):
        Graph([(0, 1)])


@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
def test_pickling_and_repr(protocol):
    graph = pickle.loads(pickle.dumps(weighted(networkx.path_graph("abcd"), [2] * 4), protocol))
    assert edges(graph) == PATH_EDGES
    assert repr(graph) == "Graph(n=4, m=3, total_weight=8, names=['a', 'b', 'c', ...])"


def test_the_docstring_examples():
    outcome = doctest.testmod(kahipy._graph.graph)
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize(
    "kind", [networkx.Graph, networkx.DiGraph, networkx.MultiGraph, networkx.MultiDiGraph]
)
def test_networkx(kind):
    network = kind([("a", (1, 2)), ((1, 2), "a"), ("a", (1, 2)), (7, 7), (7, (1, 2))])
    network.add_node("alone")
    graph = as_graph(network)
    assert graph.names == ("a", (1, 2), 7, "alone") and named_edges(graph) == chain("a", (1, 2), 7)


def test_node_weights_by_attribute_or_mapping():
    network = networkx.path_graph("abc")
    networkx.set_node_attributes(network, {"a": 5, "c": 0.0}, "load")
    with pytest.warns(kahipy.KahipyWarning, match="1 of 3 nodes lack"):
        assert weighted(network, "load").node_weights.tolist() == [5, 1, 0]
    assert weighted(network, {"c": 3, "b": 2, "a": 1}).node_weights.tolist() == [1, 2, 3]
    with pytest.raises(kahipy.InputError, match="no node has that attribute"):
        weighted(network, "laod")
    with pytest.raises(kahipy.InputError, match="no weight for node 'b'"):
        weighted(network, {"a": 1})
    with pytest.raises(kahipy.ArgumentError, match="networkx"):
        weighted(Graph.from_edges([]), "load")
