from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport block_t, node_t
from kahipy._refinement.paths cimport PathShifting


cdef class Balancing(PathShifting):
    cdef bint fills  # also tends to blocks that are empty or below their minimum

    # Afterwards no block is overloaded, whatever came in. Does not commit.
    cdef int relieve(self, Separator separator) except -1 nogil
    cdef void _rank_seeds(self, Separator separator, bint overloaded_only) noexcept nogil
    cdef bint _plant(self, Separator separator, node_t v, block_t source) noexcept nogil
    cdef void _transplant(self, Separator separator) noexcept nogil
    cdef void _evict(self, Separator separator) noexcept nogil
    cdef int fill(self, Separator separator) except -1 nogil
