cimport cython

from kahipy._core.csr cimport Csr
from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport block_t, node_t
from kahipy._core.workspace cimport Workspace


@cython.final
cdef class Level:
    # One graph of a hierarchy with its labels. The chain of coarser levels is kept from cycle to
    # cycle, so that a cycle allocates only when a level outgrows its arrays.
    cdef readonly Csr graph
    cdef readonly Separator separator
    cdef readonly Level coarser
    cdef node_t[::1] coarse_node
    cdef bint is_partition  # the labels are an edge partition, not yet a separator
    # While `zoned`, only nodes of one zone may be contracted: edges between zones are blocked.
    cdef bint zoned
    cdef block_t[::1] zones
    cdef block_t[::1] saved_labels
    cdef node_t capacity

    cdef inline bint may_merge(self, node_t u, node_t v) noexcept nogil:
        return not self.zoned or self.zones[u] == self.zones[v]

    cdef int reserve(self) except -1 nogil
    cdef int _allocate(self, node_t capacity) except -1 with gil
    cdef int add_coarser(self) except -1 with gil
    cdef int skip_coarser(self) except -1 with gil
    cdef void restrict_labels(self) noexcept nogil
    cdef void project_labels(self) noexcept nogil
    cdef void save_labels(self) noexcept nogil
    cdef void restore_labels(self) noexcept nogil
    cdef int extract(self, Csr graph, node_t[::1] nodes, node_t count, Workspace workspace) except -1 nogil
