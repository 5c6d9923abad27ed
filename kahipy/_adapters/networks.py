"""Graphs of networkx and igraph."""

from typing import Any

import numpy as np

from kahipy._core.dtypes import NODE
from kahipy._errors import InputError
from kahipy._graph import Graph
from kahipy._graph.building import graph_of_named_edges
from kahipy._graph.edges import join_pairs
from kahipy._warn import warn


def from_networkx(network: Any) -> Graph:
    return graph_of_named_edges(tuple(network), network.edges())


def from_igraph(network: Any) -> Graph:
    ends = np.array(network.get_edgelist(), dtype=NODE).reshape(-1, 2)
    arrays = join_pairs(network.vcount(), ends[:, 0], ends[:, 1]).arrays
    if "name" not in network.vs.attributes():
        return Graph(arrays)
    names = tuple(network.vs["name"])
    if None in names or len(set(map(str, names))) < len(names):
        warn("the attribute 'name' does not tell all vertices apart, so the nodes are known by their ids.")
        return Graph(arrays)
    return Graph(arrays, names)


def attribute_values(network: Any, attribute: str, name: str, what: str) -> list[Any]:
    """The weights or costs in a node attribute of either library, for the option `name`."""
    if hasattr(network, "vs"):
        values = network.vs[attribute] if attribute in network.vs.attributes() else [None] * network.vcount()
    else:
        values = [value for _, value in network.nodes(data=attribute)]
    missing = sum(value is None for value in values)
    if missing and missing == len(values):
        raise InputError(f"{name} is {attribute!r}, but no node has that attribute.")
    if missing:
        warn(f"{missing} of {len(values)} nodes lack the attribute {attribute!r}, and get the {what} 1.")
    return [1 if value is None else value for value in values]
