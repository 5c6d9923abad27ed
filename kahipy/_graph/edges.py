"""Building adjacency arrays from edges, and looking at them edge by edge."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import NODE, NodeIds
from kahipy._files.limits import check_size
from kahipy._graph import adjacency
from kahipy._graph.records import Arrays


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


def arc_tails(xadj: NDArray[np.int64]) -> NodeIds:
    """For each entry of adjncy, the node that lists it."""
    return np.repeat(np.arange(len(xadj) - 1, dtype=NODE), np.diff(xadj))


def arc_tail(xadj: NDArray[np.int64], arc: int) -> int:
    return int(np.searchsorted(xadj, arc, side="right")) - 1
