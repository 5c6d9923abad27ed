cimport cython
from libc.stdint cimport int64_t

from kahipy._core.separator cimport Limits
from kahipy._core.typedefs cimport block_t, node_t
from kahipy._core.workspace cimport Workspace
from kahipy._hypergraph.hypergraph cimport Hypergraph
from kahipy._hypergraph.partitioner cimport Partitioner


@cython.final
cdef class Group:
    cdef Partitioner partitioner
    cdef Hypergraph part
    cdef Limits limits
    cdef block_t[::1] blocks  # blocks[:limits.k] are the group
    cdef block_t[::1] place  # per block, its index in the group or NONE
    cdef bint is_no_worse  # whether the part has new labels that cost no more

    cdef void add(self, block_t block, Limits limits) noexcept nogil
    # Only reads the hypergraph.
    cdef int solve(self, Hypergraph hypergraph) except -1 nogil
    # Give the hypergraph the new labels, unless they are worse. Returns whether it got them.
    cdef bint disband(self, Hypergraph hypergraph) noexcept nogil


@cython.final
cdef class CoarseGroups:
    cdef Workspace workspace
    cdef Group group
    cdef node_t[:, ::1] borders  # two blocks for each cut net
    cdef node_t border_count

    # Solve groups of adjacent blocks again until that much work is done. The cost never rises.
    cdef int improve(self, Hypergraph hypergraph, Limits limits, int64_t allowance) except -1 nogil
    cdef int _improve_on_threads(self, Hypergraph hypergraph, Limits limits, int64_t end) except -1 with gil
    cdef int _list_borders(self, Hypergraph hypergraph) except -1 nogil
    cdef void _choose(self, Group group, Limits limits) noexcept nogil
