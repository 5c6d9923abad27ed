"""What `node_ordering` returns."""

import os
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from kahipy._api.options import checked_choice
from kahipy._graph import Graph

OUTPUT_FORMATS = ("kahip", "metis")


class OrderingResult:
    """A fill-reducing ordering. `node_ordering` creates it; its arrays are read-only.

    Attributes
    ----------
    permutation : ndarray of intp
        The nodes in the order of elimination, as ids from 0: factorise `A[p][:, p]`.
    inverse : ndarray of intp
        The position of each node, so that `inverse[permutation[i]] == i`.
    seconds : float
        The time of the ordering, without reading the graph or counting the fill.
    """

    def __init__(self, graph: Graph, permutation: NDArray[np.intp], seconds: float) -> None:
        inverse = np.full(graph.n, -1, np.intp)
        inverse[permutation] = np.arange(len(permutation))
        if len(permutation) != graph.n or np.any(inverse < 0):
            raise AssertionError("the ordering is not a permutation. This is a bug in kahipy.")
        permutation.flags.writeable = inverse.flags.writeable = False
        self._graph = graph
        self.permutation = permutation
        self.inverse = inverse
        self.seconds = seconds

    @property
    def factor_nonzeros(self) -> int:
        """The nonzeros of the Cholesky factor below its diagonal: the edges and the fill edges."""
        return int(self._column_counts.sum()) - self._graph.n

    @property
    def fill_edges(self) -> int:
        """The edges that elimination adds to the graph."""
        return self.factor_nonzeros - self._graph.m

    @property
    def operations(self) -> int:
        """The floating-point operations of a Cholesky factorisation: the sum of the squared column counts."""
        # In Python's integers, since the sum can exceed 64 bits.
        counts, times = np.unique(self._column_counts, return_counts=True)
        return sum(count * count * each for count, each in zip(counts.tolist(), times.tolist(), strict=True))

    def write(self, path: str | os.PathLike[str], output_format: str = "kahip") -> None:
        """Write the file that the program writes, in the format "kahip" or "metis", atomically."""
        from kahipy._formats.orderings import write_kahip_ordering, write_metis_ordering

        if checked_choice("output_format", output_format, OUTPUT_FORMATS) == "kahip":
            write_kahip_ordering(path, self._graph, self.inverse)
        else:
            write_metis_ordering(path, self.inverse)

    def __repr__(self) -> str:
        return (
            f"OrderingResult({self._graph.n} nodes, fill_edges={self.fill_edges}, "
            f"operations={self.operations})"
        )

    @cached_property
    def _column_counts(self) -> NDArray[np.int64]:
        from kahipy._core.csr import Csr
        from kahipy._ordering.fill import column_counts

        return column_counts(Csr(*self._graph._arrays), self.permutation, self.inverse)
