cimport cython

from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport block_t, node_t
from kahipy._core.workspace cimport Workspace


cdef struct Pair:
    block_t a
    block_t b
    # Quotient.nodes[start:end] touched a and b, and no third block, when the graph was built.
    node_t start
    node_t end


@cython.final
cdef class Quotient:
    # The graph of adjoint blocks. Junctions make no edges: no search on one pair may move them.
    cdef Workspace workspace
    cdef readonly node_t count
    cdef Pair[::1] pairs
    cdef node_t[::1] nodes
    cdef node_t[:, ::1] found  # node, its higher block, the next row with the same lower block
    cdef node_t[::1] first_row
    cdef node_t[::1] pair_with

    cdef int build(self, Separator separator) except -1 nogil
    cdef int _allocate(self, node_t capacity) except -1 with gil
    cdef void _group(self, block_t a) noexcept nogil
