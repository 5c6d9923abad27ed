"""Lists of nodes that a caller gives, by id or by name."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from kahipy._core.dtypes import NODE, NodeIds
from kahipy._errors import ArgumentError
from kahipy._graph import Graph


def checked_nodes(name: str, given: Any, graph: Graph, *, by_name: bool) -> NodeIds:
    """Distinct ids. With `by_name`, and always if they are no integers, names stand for their nodes."""
    if isinstance(given, str | bytes) or not isinstance(given, Iterable) or getattr(given, "ndim", 1) == 0:
        raise ArgumentError(f"{name} must be a list of nodes, not {given!r}.")
    nodes = given if isinstance(given, np.ndarray) else list(given)
    if graph.names is not None and (by_name or not _are_integers(nodes)):
        ids = _ids_of_names(name, nodes, graph)
    elif _are_integers(nodes):
        ids = np.asarray(nodes)
    else:
        raise ArgumentError(
            f"{name} must be a flat list of integer node ids. For a mask, use np.flatnonzero."
        )
    if (outside := ids[(ids < 0) | (ids >= graph.n)]).size:
        raise ArgumentError(f"{name} has the id {outside[0]}, but the ids run from 0 to {graph.n - 1}.")
    ids = ids.astype(NODE)
    if (repeated := np.flatnonzero(np.bincount(ids)[ids] > 1)).size:
        raise ArgumentError(f"{name} lists node {nodes[repeated[0]]} more than once.")
    return ids


def _are_integers(nodes: Any) -> bool:
    if isinstance(nodes, np.ndarray) and nodes.dtype != object:
        return nodes.ndim == 1 and (nodes.dtype.kind in "iu" or not nodes.size)
    return all(isinstance(node, int | np.integer) and not isinstance(node, bool) for node in nodes)


def _ids_of_names(name: str, nodes: Any, graph: Graph) -> NodeIds:
    """The names from a file are strings, so 7 also finds "7"."""
    ids = {node: v for v, node in enumerate(graph.names or ())}
    found = []
    for node in nodes:
        try:
            found.append(ids[node] if node in ids else ids[str(node)])
        except (KeyError, TypeError):
            raise ArgumentError(f"{name} has {node!r}, which is no node of the graph.") from None
    return np.array(found, NODE)
