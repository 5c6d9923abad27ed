from libc.stdint cimport int64_t

from kahipy._coarsening.level cimport Level
from kahipy._core.chunks cimport Chunk
from kahipy._core.typedefs cimport node_t, weight_t
from kahipy._core.workspace cimport Workspace


cdef class Clustering:
    # A way to choose the vertices that become one coarse vertex, and to contract them.
    cdef Workspace workspace
    # Per vertex, and only during `coarsen`.
    cdef node_t[::1] listed  # first those that wait, and then the leaders
    cdef node_t[::1] numbers  # first their choices, and then the leaders' clusters
    cdef node_t[::1] states  # the scheme's own

    # A chance to vary the scheme from one hierarchy to the next.
    cdef void begin_cycle(self) noexcept nogil
    # Write level.coarser, unless it would have more than `most` vertices. Returns whether it did.
    # A stop prevents it too, unless `most` admits any number.
    # A cluster lies in one zone, and has no more than this share of the weight unless it is a single vertex.
    cdef int coarsen(self, Level level, double share, node_t most) except -1 nogil

    cdef int _reserve(self, node_t n) except -1 with gil

    # The parts that differ between the layouts. First choose the clusters.
    cdef int cluster(self, Level level, double share) except -1 nogil
    # For the vertices that `cluster` has listed as waiting: batches of them choose at once, and then
    # join in turn. The round is the scheme's own state. A choice is a vertex or NONE, and may be outdated by then.
    cdef int settle(self, Level level, node_t waiting, void* round) except -1 nogil
    cdef node_t choose(self, Level level, node_t v, void* round, Workspace lane) noexcept nogil
    cdef void join(self, Level level, node_t v, node_t choice, void* round) noexcept nogil
    # Name each cluster's leader in level.image, and count the leaders among the chunk.
    cdef int64_t elect(self, Level level, Chunk chunk) noexcept nogil
    # Now level.image has the clusters, and `listed` their leaders.
    cdef int contract(self, Level level, node_t clusters) except -1 nogil
