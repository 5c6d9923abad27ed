from kahipy._core.separator cimport Cost, Separator
from kahipy._core.typedefs cimport block_t, node_t, weight_t
from kahipy._refinement.refiner cimport Refiner


cdef inline weight_t cut_room(Separator partition, block_t block) noexcept nogil:
    # Heavy nodes get one node's grace, or a coarse graph could hardly move any.
    cdef weight_t maximum = partition.limits.maximum[block]
    cdef weight_t stretch = <weight_t>(min(partition.limits.stretch - 1, 1) * maximum)
    return maximum + stretch + max(partition.graph.heaviest_node - 1, 0) - partition.weights[block]


cdef Cost cut_cost(Separator partition) noexcept nogil


cdef class CutFM(Refiner):
    # Keys in the queue are upper bounds on the gain, made exact when a node comes to the top.
    cdef int rounds
    cdef int patience
    cdef bint strict  # an overloaded block may give nodes to a block that they do not touch
    cdef weight_t[::1] connection  # per block; all zero between calls of _rate
    cdef node_t candidates  # workspace.nodes[:candidates], all marked, hold the boundary
    cdef block_t target  # of the move that _rate found, or NONE

    cdef weight_t _rate(self, Separator partition, node_t v, block_t fallback) noexcept nogil
    cdef void _begin_pass(self) noexcept nogil
    cdef bint _next_move(self, Separator partition, node_t* v, weight_t* gain, block_t fallback) noexcept nogil
    cdef void _move(self, Separator partition, node_t v, block_t target) noexcept nogil
    cdef void _drain(self, Separator partition, bint anywhere) noexcept nogil
    cdef bint _improve(self, Separator partition) noexcept nogil
