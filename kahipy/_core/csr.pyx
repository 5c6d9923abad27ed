"""The graph as the kernels see it."""

cimport cython

import numpy as np

from kahipy._core.dtypes import ARC, EDGE_WEIGHT, NODE, WEIGHT
from kahipy._core.memory import room_for


@cython.final
cdef class Csr:
    """An empty scratch graph, or a view of validated arrays."""

    def __init__(self, xadj=None, adjncy=None, node_weights=None, edge_weights=None):
        if xadj is None:
            return
        self.xadj = xadj
        self.adjncy = adjncy
        self.node_weights = node_weights
        if edge_weights is not None:
            self.has_edge_weights = True
            self.edge_weights = edge_weights
        self.close(len(node_weights))

    @property
    def m(self):
        return self.arcs() // 2

    def arrays(self):
        """Views of xadj, adjncy, the node weights and the edge weights (None when all are 1)."""
        return (
            np.asarray(self.xadj)[: self.n + 1],
            np.asarray(self.adjncy)[: self.arcs()],
            np.asarray(self.node_weights)[: self.n],
            np.asarray(self.edge_weights)[: self.arcs()] if self.has_edge_weights else None,
        )

    cdef int reserve(self, node_t nodes, arc_t arcs) except -1 nogil:
        """Make room in a scratch graph, with one spare arc. The contents are lost."""
        if not self.has_edge_weights or nodes >= self.xadj.shape[0] or arcs >= self.adjncy.shape[0]:
            self._allocate(nodes + nodes // 4, arcs + arcs // 4)
        return 0

    cdef int _allocate(self, node_t nodes, arc_t arcs) except -1 with gil:
        self.xadj = room_for(nodes + 1, ARC)
        self.node_weights = room_for(nodes, WEIGHT)
        self.adjncy = room_for(arcs + 1, NODE)
        self.edge_weights = room_for(arcs + 1, EDGE_WEIGHT)
        self.has_edge_weights = True
        return 0

    cdef void close(self, node_t n) noexcept nogil:
        """Finish a graph whose first n nodes have been written."""
        cdef node_t v
        cdef weight_t total = 0, heaviest = 0
        for v in range(n):
            total += self.node_weights[v]
            heaviest = max(heaviest, self.node_weights[v])
        self.n = n
        self.total_weight = total
        self.heaviest_node = heaviest
