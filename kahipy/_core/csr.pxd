cimport cython

from kahipy._core.typedefs cimport arc_t, edge_weight_t, node_t, weight_t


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

    cdef inline arc_t arcs(self) noexcept nogil:
        return self.xadj[self.n]

    cdef inline arc_t degree(self, node_t v) noexcept nogil:  # 64 bits, since work counts multiply it
        return self.xadj[v + 1] - self.xadj[v]

    cdef inline edge_weight_t edge_weight(self, arc_t e) noexcept nogil:
        return self.edge_weights[e] if self.has_edge_weights else 1

    cdef int reserve(self, node_t nodes, arc_t arcs) except -1 nogil
    cdef int _allocate(self, node_t nodes, arc_t arcs) except -1 with gil
    cdef void close(self, node_t n) noexcept nogil
