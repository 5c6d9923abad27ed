cimport cython
from libc.stdint cimport int64_t

from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport block_t, node_t
from kahipy._core.workspace cimport Marks, Workspace


@cython.final
cdef class Splits:
    # Searches begin around the changed nodes and take turns. Two that meet become one, and one that ends while
    # its block has others has found a piece. So the cost follows the pieces and the detours, not the blocks.
    cdef Marks reached
    cdef Marks blocks
    cdef node_t[::1] nodes
    cdef node_t count
    cdef node_t[::1] turns  # a ring of the nodes that are yet to be visited in full
    cdef node_t[::1] scanned  # per node, its arcs that have been
    cdef node_t[::1] leaders  # a union-find forest of the searches
    cdef node_t[::1] waiting  # per leader, its nodes that are yet to be visited
    cdef node_t[::1] searches  # per block
    cdef bint is_rationed  # such searches find no split once they have had their share of the work
    cdef int64_t began  # the work before this search

    # How many nodes the last `absorb` has cut off from their blocks. They are then nodes[:that many].
    cdef node_t by_pulls(self, Separator separator, Workspace workspace) noexcept nogil
    # The same for all moves since the last commit.
    cdef node_t by_changes(self, Separator separator, Workspace workspace) noexcept nogil
    # Of a node that was cut off, the node that stands for its piece.
    cdef node_t leader(self, node_t v) noexcept nogil

    cdef bint _open(self, Workspace workspace) noexcept nogil
    cdef void _begin_at(self, node_t v, block_t block) noexcept nogil
    cdef void _begin_around(self, Separator separator, node_t v, block_t block) noexcept nogil
    cdef node_t _search(self, Separator separator, Workspace workspace) noexcept nogil


cdef Splits splits_of(Workspace workspace)


cdef inline void undo_absorb(Separator separator, node_t v) noexcept nogil:
    cdef node_t i
    separator.move(v, separator.k)
    for i in range(separator.pulls):
        separator.move(separator.pulled[i], separator.pulled_from[i])
