"""An elimination order with the exact cost of each node."""

cimport cython

import numpy as np

from kahipy._core.dtypes import NODE

COLUMN = np.dtype([("cost", "f8"), ("subtree", NODE), ("height", NODE)], align=True)


@cython.final
cdef class Elimination:
    def __init__(self, Csr graph not None, Objective objective=FILL, node_t fixed=0):
        self.graph = graph
        self.objective = objective
        self.free = graph.n - fixed
        self.order = np.arange(self.free, dtype=NODE)
        self.columns = np.full(self.free, np.array((0, UNORDERED, 0), COLUMN))
        self.piece_end = np.empty(self.free, NODE)

    def order_array(self):
        return np.asarray(self.order)

    def column_array(self):
        return np.asarray(<object>self.columns.base)

    def end_of_pieces(self, node_t start, node_t end, node_t most):
        """Where the longest run of pieces from `start` with at most `most` nodes ends; at least one piece."""
        cdef node_t at = self.piece_end[start]
        while at < end and self.piece_end[at] - start <= most:
            at = self.piece_end[at]
        return at

    cpdef double cost(self, node_t start, node_t end) noexcept nogil:
        cdef node_t at
        cdef double total = 0
        for at in range(start, end):
            total += self.columns[self.order[at]].cost
        return total

    cpdef node_t height(self, node_t start, node_t end) noexcept nogil:
        cdef node_t at, height = 0
        for at in range(start, end):
            height = max(height, self.columns[self.order[at]].height)
        return height
