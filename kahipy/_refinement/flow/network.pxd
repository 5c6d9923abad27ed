cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t

from kahipy._core.typedefs cimport NONE, node_t, weight_t

ctypedef int32_t half_t
ctypedef int32_t slot_t

cdef enum:
    SOURCE = 0  # also a node's entry half, which faces the source
    SINK = 1  # also its exit half
    MAX_ARCS = 1 << 28  # keeps the indices within 32 bits


@cython.final
cdef class Network:
    # A flow network with capacities on the nodes. Node v is the halves 2v (entry) and 2v + 1 (exit).
    # Its slots first[v]..last[v]-1 name its neighbours, and the first one v itself, so that each
    # slot is one arc from either half to the opposite half of head[slot]. The arc back is in the
    # slot twin[slot]. Only the arc from a node's entry to its own exit has a finite capacity.
    cdef readonly node_t n
    cdef slot_t slots
    cdef slot_t[::1] first
    cdef slot_t[::1] last
    cdef node_t[::1] head
    cdef slot_t[::1] twin
    cdef weight_t[::1] residual  # at 2 * slot + (half & 1)

    # A preflow: arcs out of the source's halves are saturated, and `flow` has reached the sink's.
    cdef readonly weight_t flow
    cdef int8_t[::1] terminal  # SOURCE, SINK or NONE
    cdef weight_t[::1] excess
    cdef int32_t[::1] height  # at most the distance to the sink; 2n when there is no path
    cdef int32_t[::1] population  # halves per height
    cdef half_t[::1] active  # a ring buffer
    cdef int64_t work

    cdef inline half_t across(self, half_t half, slot_t slot) noexcept nogil:
        return 2 * self.head[slot] + 1 - (half & 1)

    cdef inline weight_t outward(self, half_t half, slot_t slot) noexcept nogil:
        return self.residual[2 * slot + (half & 1)]

    cdef inline weight_t inward(self, half_t half, slot_t slot) noexcept nogil:
        return self.residual[2 * self.twin[slot] + 1 - (half & 1)]

    cdef inline void push(self, half_t half, slot_t slot, weight_t amount) noexcept nogil:
        cdef half_t to = self.across(half, slot)
        self.residual[2 * slot + (half & 1)] -= amount
        self.residual[2 * self.twin[slot] + (to & 1)] += amount
        if self.terminal[to] == NONE:
            self.excess[to] += amount
        elif self.terminal[to] == SINK:
            self.flow += amount

    cdef int reset(self, node_t nodes, int64_t arcs) except -1 nogil
    cdef int close(self) except -1 nogil  # give up the memory of a large one
    cdef int _allocate(self, int64_t nodes, int64_t slots) except -1 with gil
    cpdef void add_node(self, weight_t capacity, node_t max_degree) noexcept nogil
    cpdef void add_edge(self, node_t u, node_t v) noexcept nogil
    cpdef void add_terminal(self, half_t half, int side) noexcept nogil
    cpdef bint maximise(self, weight_t bound, int64_t work_limit) noexcept nogil
    cdef int32_t relabel_globally(self) noexcept nogil
    cdef void _close_gap(self, int32_t gap) noexcept nogil
