from libc.stdint cimport int64_t

from kahipy._core.chunks cimport Chunk, Chunks
from kahipy._core.separator cimport Cost, Limits
from kahipy._core.typedefs cimport block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace

cdef struct Border:
    block_t a
    block_t b


cdef class Level:
    # One level of a hierarchy with its labels: a graph, or its dual. The drivers see no more than this.
    # Small coarser levels are kept from cycle to cycle, so that a cycle seldom allocates.
    cdef readonly node_t n
    cdef readonly Limits limits
    cdef weight_t total_weight
    cdef double price  # as in Csr
    cdef block_t[::1] labels
    cdef bint is_partition  # the labels of a graph are an edge partition, not yet a separator
    cdef readonly Level coarser
    cdef node_t[::1] image  # in `coarser`. Once that has handed its labels up, this is scratch.
    # While `zoned`, only vertices of one zone may be contracted.
    cdef bint zoned
    cdef block_t[::1] zones
    cdef block_t[::1] saved_labels

    cdef inline bint may_merge(self, node_t u, node_t v) noexcept nogil:
        return not self.zoned or self.zones[u] == self.zones[v]

    cdef int reserve_zones(self) except -1 with gil
    cdef int add_coarser(self) except -1 with gil
    cdef int empty_coarser(self) except -1 with gil
    cdef int skip_coarser(self) except -1 with gil
    # Hand the labels down. The zones must have kept different labels apart.
    cdef int restrict_labels(self, Workspace workspace) except -1 nogil
    cdef int project_labels(self, Workspace workspace) except -1 nogil
    cdef int save_labels(self) except -1 nogil
    cdef int restore_labels(self, Workspace workspace) except -1 nogil

    # Each layout has its own version of the rest.
    cdef int64_t size(self) noexcept nogil  # arcs or pins
    cdef void split_vertices(self, Chunks* chunks) noexcept nogil
    # Before the labels are first written or counted. Until then, that memory may serve coarser levels.
    cdef int reserve_solution(self) except -1 nogil
    # After the labels were written directly.
    cdef int recount(self, Workspace workspace) except -1 nogil
    cdef Cost cost(self) noexcept nogil
    cdef weight_t block_weight(self, block_t block) noexcept nogil
    # Become what these vertices induce, numbered in that order, without labels. None of them is fixed.
    # Threads may extract at once, from lists that are equal or disjoint.
    cdef int extract(self, Level whole, const node_t* vertices, node_t count, Workspace workspace) except -1 nogil
    cdef bint has_fixed(self) noexcept nogil
    cdef block_t fixed_block(self, node_t v) noexcept nogil
    cdef int fix(self, node_t v, block_t block) except -1 nogil
    # How many nodes or nets are cut, as of the last recount, and two blocks at one of them. Either may be NONE.
    cdef node_t borders(self) noexcept nogil
    cdef Border border(self, node_t index, Workspace workspace) noexcept nogil


cdef class Step:
    # What a driver does to a level. It leaves the level counted.
    cdef Workspace workspace
    cdef public int64_t allowance  # of work, for a step that can go on for any time
    cdef tuple arguments
    cdef dict keywords

    cdef int apply(self, Level level) except -1 nogil
    # A step like this one for another thread.
    cdef Step on(self, Workspace lane)
