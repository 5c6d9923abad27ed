"""What `node_ordering` and `evaluate_ordering` return."""

import os
from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from kahipy._api.options import checked_choice
from kahipy._core.dtypes import NODE, NodeIds
from kahipy._graph import Graph
from kahipy._ordering.weights import row_counts

OUTPUT_FORMATS = ("kahip", "metis", "pace")


class OrderingResult:
    """An elimination order, from `node_ordering` or `evaluate_ordering`. Its arrays are read-only.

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
        """The nonzeros of the Cholesky factor below its diagonal. A node of weight w stands for w rows."""
        return self._sum_over_columns(lambda count: count * (count - 1) // 2)

    @property
    def fill_edges(self) -> int:
        """The edges that elimination adds to the graph."""
        return int(self._column_counts.sum()) - self._graph.n - self._graph.m

    @property
    def operations(self) -> int:
        """The floating-point operations of a Cholesky factorisation: the sum of the squared column counts."""
        return self._sum_over_columns(lambda count: count * (count + 1) * (2 * count + 1) // 6)

    @cached_property
    def parent(self) -> NodeIds:
        """The elimination tree of `A[p][:, p]`: the parent of each position, or -1 at a root."""
        from kahipy._core.csr import Csr
        from kahipy._ordering.fill import parents

        parent: NodeIds = parents(Csr(*self._graph._arrays), self.permutation.astype(NODE))
        parent.flags.writeable = False
        return parent

    @cached_property
    def height(self) -> int:
        """The number of nodes on the longest path from a root of the elimination tree."""
        from kahipy._ordering.fill import path_sums

        return int(path_sums(self.parent, np.ones(self._graph.n)).max(initial=0))

    @cached_property
    def search_space(self) -> float:
        """The mean over the nodes of the column counts, without the diagonal, from the node to its root."""
        from kahipy._ordering.fill import path_sums

        return float(path_sums(self.parent, self._column_counts - 1).mean()) if self._graph.n else 0.0

    @cached_property
    def separator_tree(self) -> NDArray[np.intp]:
        """One row `(start, end, parent)` for each separator or leaf, which is `permutation[start:end]`.

        The ranges follow each other. `parent` is the row of the separator above, or -1.
        """
        parent, n = self.parent, self._graph.n
        children = np.bincount(parent + 1, minlength=n + 1)[1:]
        opens = np.ones(n, bool)
        opens[1:] = (parent[:-1] != np.arange(1, n)) | (children[1:] > 1)
        bounds = np.append(np.flatnonzero(opens), n)
        row_of = np.append(np.cumsum(opens) - 1, -1)
        tree = np.column_stack((bounds[:-1], bounds[1:], row_of[parent[bounds[1:] - 1]]))
        tree.flags.writeable = False
        return tree

    def write(self, path: str | os.PathLike[str], output_format: str = "kahip") -> None:
        """Write the file that the program writes, in the format "kahip", "metis" or "pace", atomically."""
        from kahipy._formats.nodes import orderings

        checked_choice("output_format", output_format, OUTPUT_FORMATS)
        if output_format == "kahip":
            orderings.write_kahip_ordering(path, self._graph, self.inverse)
        elif output_format == "metis":
            orderings.write_metis_ordering(path, self.inverse)
        else:
            parent_nodes = np.append(self.permutation, -1)[self.parent[self.inverse]]
            orderings.write_treedepth_decomposition(path, self.height, parent_nodes)

    def __repr__(self) -> str:
        return (
            f"OrderingResult({self._graph.n} nodes, fill_edges={self.fill_edges}, "
            f"operations={self.operations})"
        )

    @cached_property
    def _column_counts(self) -> NDArray[np.int64]:
        """Of the graph without its weights."""
        return self._count_columns(np.ones(self._graph.n, np.int64))

    def _count_columns(self, rows: NDArray[np.int64]) -> NDArray[np.int64]:
        from kahipy._core.csr import Csr
        from kahipy._ordering.fill import column_counts

        xadj, adjncy, _ = self._graph._arrays
        return column_counts(Csr(xadj, adjncy, rows), self.permutation.astype(NODE), self.parent)

    def _sum_over_columns(self, series: Callable[[int], int]) -> int:
        """`series(c)` is the sum for columns with 1 to c entries. A node's columns end such a run."""

        def total(counts: NDArray[np.int64]) -> int:  # in Python's integers, since it can exceed 64 bits
            values, times = (each.tolist() for each in np.unique(counts, return_counts=True))
            return sum(series(value) * each for value, each in zip(values, times, strict=True))

        rows = row_counts(self._graph.node_weights)
        longest = self._count_columns(rows) if rows.max(initial=1) > 1 else self._column_counts
        return total(longest) - total(longest - rows[self.permutation])
