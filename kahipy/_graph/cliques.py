"""The graph in which each of many sets of nodes is a clique: a mesh's elements, or the lines of a matrix."""

from collections.abc import Sequence
from typing import Any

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


def join_cliques(
    n: int,
    starts: NDArray[np.int64],
    members: NodeIds,
    noun: str,
    names: Sequence[Any] | None = None,
    remedy: str = "",
) -> Arrays:
    """Set i is members[starts[i]:starts[i + 1]], with ids in 0..n-1.

    A message calls a dense set `noun` and its name, or its place from 1. In `remedy`, {} is a fitting size.
    """
    check_size(n, 0)
    lists = CliqueLists(n, np.ascontiguousarray(starts, np.int64), np.ascontiguousarray(members, NODE))
    sizes = lists.distinct_members()
    largest = int(sizes.max(initial=0))
    dense = ""
    if largest > (threshold := DENSE_PER_ROOT * n**0.5):
        in_all = counted(int(np.count_nonzero(sizes > threshold)), f"dense {noun}")
        name = int(sizes.argmax()) + 1 if names is None else names[int(sizes.argmax())]
        dense = (
            f"{noun} {name!r} is dense: it joins {largest} nodes by {largest * (largest - 1) // 2} edges "
            f"({in_all} in all). {remedy.format(int(threshold))}"
        ).rstrip()
    try:
        # The bound is free, and the count stops early, so a hopeless graph is refused at once.
        check_size(n, largest * (largest - 1) // 2)
        if dense:
            warn(dense)
        xadj = lists.offsets(lambda arcs: check_size(n, arcs // 2))
    except TooLarge as error:
        advice = dense[:1].upper() + dense[1:] or remedy.format(largest // 2)
        raise TooLarge(f"{error} {advice}".rstrip()) from None
    adjncy = lists.neighbours(xadj)
    Lists(xadj, adjncy).tidy()
    return Arrays(xadj, adjncy, np.ones(n, dtype=np.int64))
