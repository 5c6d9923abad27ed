cimport cython

from kahipy._core.typedefs cimport NONE, arc_t, block_t, node_t, weight_t


@cython.final
cdef class Hypergraph:
    # A vertex is a cluster of edges, and a net stands for the nodes that are in the separator when its pins
    # lie in different blocks. So a block weighs its vertices and its uncut nets, exactly as in the graph.
    cdef node_t n
    cdef node_t nets
    cdef weight_t total_weight  # of vertices and nets
    cdef weight_t total_mass
    cdef weight_t[::1] weights  # of the nodes that can no longer be cut
    cdef weight_t[::1] masses  # of all nodes of the cluster; only coarsening goes by these
    cdef weight_t[::1] costs  # per net
    cdef weight_t[::1] net_weights  # the same array, unless has_costs
    cdef bint has_costs
    cdef double price  # as in Csr
    cdef bint has_fixed  # otherwise `fixed` is unset
    cdef block_t[::1] fixed  # per vertex, its block or NONE
    cdef arc_t[::1] first_pin
    cdef node_t[::1] pins  # at least two per net
    cdef arc_t[::1] first_net
    cdef node_t[::1] incident

    cdef block_t[::1] labels
    cdef block_t[::1] best_sides  # of the tries to bisect
    cdef bint zoned  # only vertices of one zone may be contracted
    cdef block_t[::1] zones
    cdef node_t[::1] image  # in `coarser`
    cdef node_t[::1] origin  # of a part's vertices, in the whole
    # Kept from cycle to cycle, so that a cycle seldom allocates.
    cdef Hypergraph coarser
    cdef Hypergraph part

    cdef inline arc_t size(self, node_t net) noexcept nogil:
        return self.first_pin[net + 1] - self.first_pin[net]

    cdef inline arc_t degree(self, node_t v) noexcept nogil:
        return self.first_net[v + 1] - self.first_net[v]

    cdef inline arc_t pin_count(self) noexcept nogil:
        return self.first_pin[self.nets]

    cdef inline bint is_fixed(self, node_t v) noexcept nogil:
        return self.has_fixed and self.fixed[v] != NONE

    cdef int reserve(self, node_t n, node_t nets, arc_t pins) except -1 nogil
    # After reserve.
    cdef int constrain(self, bint has_costs, double price, bint has_fixed) except -1 nogil
    cdef int _allocate(self, node_t n, node_t nets, arc_t pins) except -1 with gil
    cdef int add_relatives(self) except -1 with gil
    cdef void close(self) noexcept nogil


cdef inline void copy_labels(block_t[::1] source, block_t[::1] target, node_t n) noexcept nogil:
    cdef node_t v
    for v in range(n):
        target[v] = source[v]
