"""`evaluate_ordering`: the counts and the tree of any tool's order."""

from typing import Any

import numpy as np

from kahipy._adapters.objects import as_graph
from kahipy._api.nodes import checked_nodes
from kahipy._api.ordering_result import OrderingResult
from kahipy._errors import ArgumentError
from kahipy._formats.options import Columns, ReadOptions


def evaluate_ordering(
    graph: Any,
    permutation: Any,
    *,
    format: str | None = None,
    repair: bool = False,
    columns: Columns = None,
    pattern: str | None = None,
    dense_limit: int | None = None,
) -> OrderingResult:
    """Judge an elimination order, without changing it.

    Parameters
    ----------
    graph, format, repair, columns, pattern, dense_limit
        As in `node_ordering`.
    permutation : sequence of int
        All nodes in the order of elimination, as ids from 0: the p of `A[p][:, p]`. For a list of each
        node's position, such as METIS's iperm, pass `np.argsort(positions)`.

    Returns
    -------
    OrderingResult
        Its `seconds` is 0.

    Raises
    ------
    ArgumentError
        If a node is missing, repeated or unknown.

    Examples
    --------
    >>> import kahipy
    >>> path = kahipy.Graph.from_edges([(0, 1), (1, 2)])
    >>> result = kahipy.evaluate_ordering(path, [0, 2, 1])
    >>> result.fill_edges, result.height, result.parent.tolist()
    (0, 2, [2, 2, -1])
    """
    reading = ReadOptions.checked(format, repair, columns, pattern, dense_limit)
    graph = as_graph(graph, reading._replace(needs_weights=False))
    ids = checked_nodes("permutation", permutation, graph, by_name=False)
    if len(ids) != graph.n:
        raise ArgumentError(f"permutation has {len(ids)} entries, but the graph has {graph.n} nodes.")
    return OrderingResult(graph, ids.astype(np.intp), 0.0)
