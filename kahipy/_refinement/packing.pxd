from libc.stdint cimport int64_t

from kahipy._core.csr cimport Csr
from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport block_t, node_t, weight_t
from kahipy._refinement.balancing cimport Balancing
from kahipy._refinement.refiner cimport Refiner


cdef class Repacking(Refiner):
    cdef Balancing balancing
    # Between `open` and `close`: per node the first of its component, or NONE if it is cut; and the weights there.
    cdef node_t[::1] roots
    cdef weight_t[::1] weights

    cdef int open(self, Csr graph) except -1 with gil
    cdef void close(self) noexcept nogil
    # Let the roots of the separator's nodes be NONE, and no others.
    cdef void cut_like(self, Separator separator) noexcept nogil
    # Find the components of the nodes whose root is not NONE.
    cdef int survey(self, Csr graph) except -1 nogil
    # Cut the nodes whose root is NONE, put back those that fit, and anneal. Then pack the components into the
    # blocks and balance these, unless that costs more than the present labels.
    cdef int settle(self, Separator separator, int64_t allowance) except -1 nogil

    cdef bint _flood(self, Separator separator, node_t root) noexcept nogil
    cdef void _pack(self, Separator separator, block_t[::1] labels) noexcept nogil
