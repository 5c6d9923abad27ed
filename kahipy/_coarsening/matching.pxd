from kahipy._coarsening.contraction cimport GraphClustering
from kahipy._coarsening.graph_level cimport GraphLevel
from kahipy._core.typedefs cimport node_t, weight_t


cdef class Matching(GraphClustering):
    # Match along edges, and return the number of pairs.
    cdef node_t match(self, GraphLevel level, weight_t max_weight) except -1 nogil
    cdef void _match_two_hop(self, GraphLevel level, weight_t max_weight) noexcept nogil
