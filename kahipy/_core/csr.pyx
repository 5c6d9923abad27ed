"""The graph as the kernels see it."""

cimport cython
from libc.stdint cimport INT64_MAX

from kahipy._core.typedefs cimport with_room_to_grow

import numpy as np

from kahipy._core.dtypes import ARC, BLOCK, EDGE_WEIGHT, NODE, WEIGHT
from kahipy._core.memory import room_to_fill


@cython.final
cdef class Csr:
    """An empty scratch graph, or a view of validated arrays."""

    def __init__(self, xadj=None, adjncy=None, node_weights=None, edge_weights=None):
        self.penalty = INT64_MAX
        if xadj is None:
            return
        self.xadj = xadj
        self.adjncy = adjncy
        self.node_costs = self.node_weights = node_weights
        if edge_weights is not None:
            self.has_edge_weights = True
            self.edge_weights = edge_weights
        self.close(len(node_weights))

    def with_costs(self, costs, weight_t penalty=INT64_MAX, fixed_blocks=None):
        cdef Csr priced = Csr(*self.arrays())
        priced.has_costs, priced.node_costs, priced.penalty = True, costs, penalty
        if fixed_blocks is not None:
            priced.has_fixed, priced.fixed_blocks = True, fixed_blocks
        priced.close(self.n)
        return priced

    def cost_array(self):
        return np.asarray(self.node_costs)[: self.n]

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
            self._allocate(<node_t>with_room_to_grow(nodes), with_room_to_grow(arcs))
        return 0

    cdef int _allocate(self, node_t nodes, arc_t arcs) except -1 with gil:
        self.xadj, self.node_weights = room_to_fill(nodes, ARC), room_to_fill(nodes, WEIGHT)
        self.node_costs = self.node_weights
        self.has_costs = False
        self.adjncy = room_to_fill(arcs, NODE)
        self.edge_weights = room_to_fill(arcs, EDGE_WEIGHT)
        self.has_edge_weights = True
        return 0

    cdef int price_like(self, Csr model) except -1 nogil:
        self.penalty, self.has_fixed = model.penalty, False
        if self.has_costs != model.has_costs:
            self.has_costs = model.has_costs
            with gil:
                self.node_costs = self.node_weights
                if self.has_costs:
                    self.node_costs = room_to_fill(self.node_weights.shape[0], WEIGHT)
        return 0

    cdef int reserve_fixed(self) except -1 with gil:
        self.fixed_blocks = np.full(self.n, NONE, BLOCK)
        self.has_fixed = True
        return 0

    cdef void close(self, node_t n) noexcept nogil:
        """Finish a graph whose first n nodes have been written."""
        cdef node_t v
        cdef weight_t total = 0, heaviest = 0
        for v in range(n):
            total += self.node_weights[v]
            heaviest = max(heaviest, self.node_weights[v])
        self.n = n
        self.total_cost = self.total_weight = total
        self.dearest_node = self.heaviest_node = heaviest
        self.price = 1
        if self.has_costs:
            self.total_cost = self.dearest_node = 0
            for v in range(n):
                self.total_cost += self.node_costs[v]
                self.dearest_node = max(self.dearest_node, self.node_costs[v] % self.penalty)
            self.price = (self.total_cost % self.penalty + 1.0) / (total + 1.0)
