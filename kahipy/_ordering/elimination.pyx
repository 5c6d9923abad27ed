"""An elimination order with the exact cost of each node."""

cimport cython

import numpy as np

from kahipy._core.dtypes import NODE, WEIGHT


@cython.final
cdef class Elimination:
    def __init__(self, Csr graph not None):
        self.graph = graph
        self.order = np.arange(graph.n, dtype=NODE)
        self.nonzeros = np.zeros(graph.n, WEIGHT)
        self.subtree = np.full(graph.n, UNORDERED, NODE)
        self.piece_end = np.empty(graph.n, NODE)

    def order_array(self):
        return np.asarray(self.order)

    def total_nonzeros(self):
        return self.cost(Domain(0, self.graph.n, 0))

    def end_of_pieces(self, node_t start, node_t end, node_t most):
        """Where the longest run of pieces from `start` with at most `most` nodes ends; at least one piece."""
        cdef node_t at = self.piece_end[start]
        while at < end and self.piece_end[at] - start <= most:
            at = self.piece_end[at]
        return at

    cdef weight_t cost(self, Domain domain) noexcept nogil:
        cdef node_t at
        cdef weight_t total = 0
        for at in range(domain.start, domain.end):
            total += self.nonzeros[self.order[at]]
        return total

    cdef void copy(self, Elimination source, Domain domain) noexcept nogil:
        cdef node_t at, v
        for at in range(domain.start, domain.end):
            v = self.order[at] = source.order[at]
            self.nonzeros[v] = source.nonzeros[v]
            self.subtree[v] = source.subtree[v]
