from kahipy._coarsening.clustering cimport Clustering
from kahipy._coarsening.graph_level cimport GraphLevel
from kahipy._core.typedefs cimport node_t, weight_t


cdef class GraphClustering(Clustering):
    # Each cluster is a ring: states[v] is the next member, and v itself or NONE for a node alone.

    # Fill the rings, whose entries are NONE before.
    cdef int link(self, GraphLevel level, weight_t max_weight) except -1 nogil
