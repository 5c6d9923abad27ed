from libc.stdint cimport int32_t

from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport block_t, node_t
from kahipy._refinement.division cimport Division
from kahipy._refinement.quotient cimport Quotient
from kahipy._refinement.refiner cimport Refiner


cdef class PairRefiner(Refiner):
    # Visits the pairs of adjoint blocks in rounds. A pair stays in play while both its blocks improve.
    cdef int rounds
    # A round's last pairs share a few blocks, so they would run one by one. It leaves out this share of the most
    # pairs that have run at once.
    cdef double tail
    cdef Quotient quotient
    cdef Division division
    cdef int32_t[::1] improved_in  # per block, the last round that improved it
    cdef int round
    cdef node_t[::1] pair_order
    # The pair at hand. seeds[:seed_count] are separator nodes that touch no other block.
    cdef block_t a
    cdef block_t b
    cdef node_t[::1] seeds
    cdef node_t seed_count

    cdef int improve_pair(self, Separator separator) except -1 nogil
    cdef node_t _improve_disjoint_pairs(self, Separator separator, node_t first) except -1 nogil
    # Returns whether the pair has gained.
    cdef int _improve(self, Separator separator, block_t a, block_t b, node_t* nodes, node_t count) except -1 nogil
