"""The graph in which each of many sets of nodes is a clique: a mesh's elements, or the lines of a matrix."""

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import NODE, NodeIds
from kahipy._files.findings import counted
from kahipy._files.limits import TooLarge, check_size
from kahipy._graph.adjacency import Lists
from kahipy._graph.clique_lists import CliqueLists
from kahipy._graph.records import Arrays
from kahipy._warn import warn

# The usual threshold of sparse orderings: a line is dense from this many times the root of the size.
DENSE_PER_ROOT = 10


def join_cliques(n: int, starts: NDArray[np.int64], members: NodeIds, noun: str, first_id: int = 1) -> Arrays:
    """Set i is members[starts[i]:starts[i + 1]], with ids in 0..n-1. Messages call a set `noun`."""
    check_size(n, 0)
    lists = CliqueLists(n, np.ascontiguousarray(starts, np.int64), np.ascontiguousarray(members, NODE))
    sizes = lists.distinct_members()
    largest = int(sizes.max(initial=0))
    dense = ""
    if largest > (threshold := DENSE_PER_ROOT * n**0.5):
        in_all = counted(int(np.count_nonzero(sizes > threshold)), f"dense {noun}")
        dense = (
            f"{noun} {int(sizes.argmax()) + first_id} is dense: it joins {largest} nodes by "
            f"{largest * (largest - 1) // 2} edges ({in_all} in all). Leave dense {noun}s out, and treat "
            "them apart."
        )
    try:
        # The bound is free, and the count stops early, so a hopeless graph is refused at once.
        check_size(n, largest * (largest - 1) // 2)
        if dense:
            warn(dense)
        xadj = lists.offsets(lambda arcs: check_size(n, arcs // 2))
    except TooLarge as error:
        raise TooLarge(f"{error} {dense[:1].upper()}{dense[1:]}".rstrip()) from None
    adjncy = lists.neighbours(xadj)
    Lists(xadj, adjncy).tidy()
    return Arrays(xadj, adjncy, np.ones(n, dtype=np.int64))
