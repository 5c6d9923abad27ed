from kahipy._coarsening.contraction cimport Contraction
from kahipy._coarsening.level cimport Level
from kahipy._core.typedefs cimport NONE, arc_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace


cdef class Clustering:
    # A way to choose the nodes that become one coarse node. Each cluster is a ring: ring[v] is the
    # next member, v itself for a node alone, and NONE for a node that has not been placed yet.
    cdef Workspace workspace
    cdef node_t[::1] ring
    cdef Contraction contraction

    # A chance to vary the scheme from one hierarchy to the next.
    cdef void begin_cycle(self) noexcept nogil
    # Fill the rings: each within one zone, and no heavier than max_weight unless a single node.
    cdef int cluster(self, Level level, weight_t max_weight) except -1 nogil
    # Cluster, and contract into level.coarser. Returns the number of coarse nodes.
    cdef node_t coarsen(self, Level level, weight_t max_weight) except -1 nogil
    cdef node_t _number_clusters(self, Level level) noexcept nogil
