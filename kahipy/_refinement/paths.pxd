from libc.stdint cimport uint8_t

from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport block_t, node_t, weight_t
from kahipy._refinement.growth cimport Growth
from kahipy._refinement.quotient cimport Quotient


cdef class PathShifting(Growth):
    # Moves weight along paths of the quotient graph. A half is 2 * pair, seen from the pair's block a,
    # or 2 * pair + 1, seen from b; each block has a linked list of its halves.
    cdef Quotient quotient
    cdef node_t[::1] first_half
    cdef node_t[::1] next_half
    cdef uint8_t[::1] shifted  # per pair: its list of nodes is out of date
    cdef node_t[::1] reached_by  # per block, the half that the path search came through

    # Relieve overloaded blocks, or with `filling` supply light ones. Does not commit.
    cdef int shift_along_paths(self, Separator separator, bint filling) except -1 nogil
    cdef int _link_halves(self, Separator separator) except -1 nogil
    cdef block_t _owner(self, node_t half) noexcept nogil
    cdef block_t _nearest_helper(self, Separator separator, block_t needy, bint filling) noexcept nogil
    cdef void _shift_path(self, Separator separator, block_t needy, block_t helper, bint filling) noexcept nogil
