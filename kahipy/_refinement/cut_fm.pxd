from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport block_t, node_t, weight_t
from kahipy._refinement.refiner cimport Refiner


cdef class CutFM(Refiner):
    # Keys in the queue are upper bounds on the gain, made exact when a node comes to the top.
    cdef int rounds
    cdef int patience
    cdef bint strict  # an overloaded block may give nodes to a block that they do not touch
    cdef node_t candidates  # workspace.nodes[:candidates], all marked, hold the boundary
    cdef block_t target  # of the move that was rated last, or NONE

    cdef void _begin_pass(self) noexcept nogil
    cdef bint _next_move(self, Separator partition, node_t* v, weight_t* gain, block_t fallback) noexcept nogil
    cdef void _move(self, Separator partition, node_t v, block_t target) noexcept nogil
    cdef void _drain(self, Separator partition, bint anywhere) noexcept nogil
    cdef int _improve(self, Separator partition) except -1 nogil
