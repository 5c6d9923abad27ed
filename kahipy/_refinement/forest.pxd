cimport cython
from libc.stdint cimport uint64_t

from kahipy._core.csr cimport Csr
from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace


@cython.final
cdef class Forest:
    # The connected components of a graph without some nodes, as a union-find forest that nodes
    # rejoin one by one. parent[v] is NONE while v is out; weight is set at the roots.
    cdef Workspace workspace
    cdef node_t[::1] parent
    cdef weight_t[::1] weight
    cdef block_t[::1] fixed  # at the roots, the block of a fixed node or NONE; unset if the graph has none
    cdef uint64_t salt
    cdef bint is_marginal
    cdef weight_t largest  # of the components that the last joined_weight() met

    cdef inline node_t root(self, node_t v) noexcept nogil:
        while self.parent[v] != v:
            self.parent[v] = self.parent[self.parent[v]]
            v = self.parent[v]
        return v

    # Make room for a graph, with all nodes out.
    cdef int open(self, Separator separator) except -1 with gil
    # The same, with the components that the separator leaves.
    cdef int survey(self, Separator separator) except -1 nogil
    # Let all nodes join whose parent is not NONE.
    cdef int grow(self, Csr graph) except -1 nogil
    cdef void close(self) noexcept nogil
    cdef weight_t joined_weight(self, Separator separator, node_t v) noexcept nogil
    cdef void join(self, Separator separator, node_t v) noexcept nogil
    # Join v's whole component of the graph. False, and unfinished, when it is too heavy for a block.
    cdef bint flood(self, Separator separator, node_t v) noexcept nogil
    # Let waiting nodes rejoin, least harmful first, where their component fits a block. A node's harm is
    # the weight of the component that it makes; its marginal harm leaves out the largest part of that.
    cdef void begin_waiting(self, bint is_marginal) noexcept nogil
    cdef void wait(self, Separator separator, node_t v) noexcept nogil
    cdef void admit_waiting(self, Separator separator) noexcept nogil
    cdef weight_t _priority(self, Separator separator, node_t v, weight_t joined) noexcept nogil
    # Write the blocks to `labels`, and k for the nodes that are out.
    cdef void pack(self, Separator separator, node_t[::1] labels) noexcept nogil
