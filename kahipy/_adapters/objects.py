"""Whatever the calls accept as a graph. An object of scipy or networkx implies that they are imported."""

import os
import sys
from typing import Any

import numpy as np

from kahipy._core.dtypes import NODE
from kahipy._errors import ArgumentError, InputError
from kahipy._formats.options import ReadOptions
from kahipy._formats.reading import read_file
from kahipy._graph import Graph
from kahipy._graph.edges import join_pairs
from kahipy._graph.keyed import in_node_order, is_keyed
from kahipy._warn import warn

DEFAULTS = ReadOptions()


def as_graph(anything: Any, reading: ReadOptions = DEFAULTS, node_weight: Any = None) -> Graph:
    """A Graph, a path, a scipy sparse matrix or a networkx graph, as a Graph.

    `node_weight` is the name of a networkx node attribute, or for any graph a mapping from nodes to
    weights or one weight per node.
    """
    if isinstance(anything, str | os.PathLike):
        graph = read_file(anything, reading)
    elif reading.format is not None:
        raise ArgumentError("format applies only to a graph that is given as a path.")
    elif isinstance(anything, Graph):
        graph = anything
    elif (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(anything):
        from kahipy._graph.sparse import graph_from_matrix

        graph = graph_from_matrix(anything)
    elif (networkx := sys.modules.get("networkx")) and isinstance(anything, networkx.Graph):
        graph = _from_networkx(anything)
        if isinstance(node_weight, str):
            node_weight = _attribute_values(anything, node_weight)
    else:
        raise InputError(
            "the graph must be a kahipy.Graph, a path, a scipy sparse matrix or a networkx graph, not "
            f"{type(anything).__name__}. Use Graph.from_edges for pairs of nodes, Graph.from_csr for "
            "adjacency arrays, and scipy.sparse.csr_array for a dense matrix."
        )
    return graph if node_weight is None else _reweighted(graph, node_weight)


def _from_networkx(network: Any) -> Graph:
    names = tuple(network)
    ids = {name: v for v, name in enumerate(names)}
    ends = np.fromiter((ids[end] for edge in network.edges() for end in edge), dtype=NODE)
    return Graph(join_pairs(len(names), ends[0::2], ends[1::2]).arrays, names)


def _attribute_values(network: Any, attribute: str) -> list[Any]:
    values = [value for _, value in network.nodes(data=attribute)]
    missing = sum(value is None for value in values)
    if missing and missing == len(values):
        raise InputError(f"node_weight is {attribute!r}, but no node has that attribute.")
    if missing:
        warn(f"{missing} of {len(values)} nodes lack the attribute {attribute!r}, and weigh 1.")
    return [1 if value is None else value for value in values]


def _reweighted(graph: Graph, node_weight: Any) -> Graph:
    from kahipy._graph.arrays import checked_weights

    if isinstance(node_weight, str):
        raise ArgumentError("node_weight can name an attribute only of a networkx graph. Pass the weights.")
    if is_keyed(node_weight):
        node_weight = in_node_order(node_weight, graph.n, graph.names, "node_weight", "weight")
    weights = checked_weights(node_weight, graph.n, "node_weight")
    return graph._reweighted(weights)
