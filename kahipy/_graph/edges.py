"""Building adjacency arrays from edges, and looking at them edge by edge."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import NODE, Labels, NodeIds
from kahipy._files.limits import check_size
from kahipy._graph import adjacency
from kahipy._graph.graph import Arrays, Graph


class Joined(NamedTuple):
    """A graph's arrays, and how many pairs repeated an earlier one in the same direction."""

    arrays: Arrays
    duplicates: int


def join_pairs(n: int, tails: NDArray[Any], heads: NDArray[Any]) -> Joined:
    """The undirected graph, with unit weights, of pairs of ids that lie in 0..n-1."""
    check_size(n, len(tails))
    tails, heads = (np.ascontiguousarray(ids, dtype=NODE) for ids in (tails, heads))
    xadj, adjncy, duplicates = adjacency.lists_of_pairs(n, tails, heads)
    return Joined(Arrays(xadj, adjncy, np.ones(n, dtype=np.int64)), duplicates)


def graph_of_named_edges(names: Sequence[Any], edges: Iterable[tuple[Any, Any]]) -> Graph:
    ids = {name: v for v, name in enumerate(names)}
    ends = np.fromiter((ids[end] for edge in edges for end in edge), dtype=NODE)
    return Graph(join_pairs(len(names), ends[0::2], ends[1::2]).arrays, names)


def arc_tails(xadj: NDArray[np.int64]) -> NodeIds:
    """For each entry of adjncy, the node that lists it."""
    return np.repeat(np.arange(len(xadj) - 1, dtype=NODE), np.diff(xadj))


def arc_tail(xadj: NDArray[np.int64], arc: int) -> int:
    return int(np.searchsorted(xadj, arc, side="right")) - 1


def edge_cut(graph: Graph, partition: Labels) -> int | float:
    """The weight of the edges between different blocks; their number if the graph has no edge weights."""
    tails, heads = arc_tails(graph._arrays.xadj), graph._arrays.adjncy
    cut = partition[tails] < partition[heads]
    if graph._edge_weights is None:
        return int(np.count_nonzero(cut))
    weight = float(graph._edge_weights[cut].sum())
    return int(weight) if weight.is_integer() else weight
