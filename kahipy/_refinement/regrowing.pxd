cimport cython
from libc.stdint cimport int64_t

from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.connecting cimport Climate, Connector
from kahipy._refinement.pieces cimport Pieces
from kahipy._refinement.refiner cimport Refiner


@cython.final
cdef class Regrowing(Refiner):
    # Takes and leaves connected blocks within their limits.
    cdef double heat
    cdef bint wanders  # keep the result even if it is worse
    cdef Connector connector
    cdef Pieces pieces

    # Anneal in proportion to what connecting has added to the weight `before`, unless a protected node is cut.
    cdef int win_back(self, Separator separator, weight_t before) except -1 nogil


@cython.final
cdef class Rescue:
    # Anneals under prices of its own: a protected node may be cut, but grows dearer for as long as it is.
    cdef Workspace workspace
    cdef Pieces pieces
    cdef Connector connector
    cdef node_t[::1] protected
    cdef int64_t wasted  # the work of the attempts that failed

    # Takes committed, connected blocks. If it returns False, they are unchanged.
    cdef bint attempt(self, Separator separator) except -1 with gil

    cdef bint _search(self, Climate climate, int64_t end) noexcept nogil
    cdef bint _raise_prices(self) noexcept nogil
