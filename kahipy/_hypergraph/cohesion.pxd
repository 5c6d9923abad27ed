cimport cython

from kahipy._core.typedefs cimport block_t, node_t, weight_t
from kahipy._core.workspace cimport Marks, Workspace
from kahipy._hypergraph.hypergraph cimport Hypergraph


@cython.final
cdef class Cohesion:
    cdef Workspace workspace
    cdef Marks vertices
    cdef Marks nets
    cdef Marks wanted  # the nets that a detour must reach
    cdef node_t[::1] queue
    cdef node_t[::1] first  # per piece, where its vertices begin in the queue
    cdef weight_t[::1] masses  # per piece; NONE once it is part of a block's main piece
    cdef node_t[::1] main  # per block, a piece or NONE
    cdef weight_t[::1] loads  # per block

    # Whether v touches the target, and its own block is seen to hang together without it.
    cdef bint allows(self, Hypergraph hypergraph, node_t v, block_t target) noexcept nogil
    # Each block keeps its heaviest piece and those with fixed vertices. Others join the lightest block beside them.
    # Returns whether any did.
    cdef bint join_strays(self, Hypergraph hypergraph, block_t k) noexcept nogil

    cdef node_t _survey(self, Hypergraph hypergraph, block_t k) noexcept nogil
    cdef bint _join(self, Hypergraph hypergraph, node_t piece) noexcept nogil
