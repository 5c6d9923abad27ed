from kahipy._coarsening.clustering cimport Clustering
from kahipy._coarsening.level cimport Level
from kahipy._core.typedefs cimport node_t, weight_t


cdef class Matching(Clustering):
    # Match along edges, and return the number of pairs.
    cdef node_t match(self, Level level, weight_t max_weight) except -1 nogil
    cdef node_t _match_in_chunks(self, Level level, weight_t max_weight, int chunks) except -1 with gil
    cdef void _match_two_hop(self, Level level, weight_t max_weight) noexcept nogil
