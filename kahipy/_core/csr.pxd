cimport cython

from kahipy._core.typedefs cimport NONE, arc_t, block_t, edge_weight_t, node_t, weight_t


@cython.final
cdef class Csr:
    # The arcs of v are xadj[v]..xadj[v+1]-1. The arrays may be longer than the graph, because a
    # scratch graph is refilled many times. Only contraction and extraction write to a graph.
    cdef readonly node_t n
    cdef readonly weight_t total_weight
    cdef readonly weight_t heaviest_node
    cdef bint has_edge_weights  # otherwise every edge weighs 1 and edge_weights is unset
    cdef arc_t[::1] xadj
    cdef node_t[::1] adjncy
    cdef weight_t[::1] node_weights
    cdef edge_weight_t[::1] edge_weights
    # A node's weight counts in a block, and its cost in the separator. Without costs, the two arrays are one.
    cdef readonly bint has_costs
    cdef weight_t[::1] node_costs
    cdef readonly weight_t total_cost
    # A protected node costs the penalty, which is more than all other nodes together.
    cdef readonly weight_t penalty
    cdef readonly weight_t dearest_node  # of those that are not protected
    cdef readonly double price  # what these cost per unit of the graph's weight
    # A fixed node is protected too. It may lie in its own block, or at the penalty in the separator.
    cdef readonly bint has_fixed
    cdef block_t[::1] fixed_blocks

    cdef inline arc_t arcs(self) noexcept nogil:
        return self.xadj[self.n]

    cdef inline arc_t degree(self, node_t v) noexcept nogil:  # 64 bits, since work counts multiply it
        return self.xadj[v + 1] - self.xadj[v]

    cdef inline edge_weight_t edge_weight(self, arc_t e) noexcept nogil:
        return self.edge_weights[e] if self.has_edge_weights else 1

    cdef inline bint is_protected(self, node_t v) noexcept nogil:
        return self.node_costs[v] >= self.penalty

    cdef inline block_t fixed_block(self, node_t v) noexcept nogil:
        return self.fixed_blocks[v] if self.has_fixed else <block_t>NONE

    cdef inline bint may_join(self, node_t v, block_t block) noexcept nogil:
        return not self.has_fixed or self.fixed_blocks[v] == NONE or self.fixed_blocks[v] == block

    cdef int reserve(self, node_t nodes, arc_t arcs) except -1 nogil
    cdef int _allocate(self, node_t nodes, arc_t arcs) except -1 with gil
    # After reserve: make room for costs if the model has them, and take its penalty. No node is fixed.
    cdef int price_like(self, Csr model) except -1 nogil
    cdef int reserve_fixed(self) except -1 with gil
    cdef void close(self, node_t n) noexcept nogil
