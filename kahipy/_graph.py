"""The immutable graph that every call takes."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Arrays(NamedTuple):
    """What the kernels read: contiguous, validated, and never written, though not flagged read-only.

    Adjacency is symmetric, without loops or duplicates. There are fewer than 2**30 nodes and 2**31 edges.
    Node weights are at least 0 and sum to less than 2**60.
    """

    xadj: NDArray[np.int64]
    adjncy: NDArray[np.int32]
    node_weights: NDArray[np.int64]


class Graph:
    """An undirected graph with node weights."""

    def __init__(self, arrays: Arrays) -> None:
        self._arrays = arrays

    @property
    def n(self) -> int:
        """The number of nodes."""
        return len(self._arrays.node_weights)

    @property
    def m(self) -> int:
        """The number of undirected edges."""
        return len(self._arrays.adjncy) // 2
