cimport cython
from libc.stdint cimport uint64_t

from kahipy._core.typedefs cimport block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._hypergraph.hypergraph cimport Hypergraph


@cython.final
cdef class Coarsener:
    cdef Workspace workspace
    cdef int window  # of a larger net only this many pins are rated, so that a hub costs its degree, not the square
    cdef float[::1] ties  # per cluster, to the vertex at hand; all zero between vertices
    cdef block_t[::1] fixed  # per cluster
    cdef node_t[::1] table  # the coarse nets by the hash of their pins
    cdef uint64_t[::1] hashes

    # Make fine.coarser from clusters of up to this mass. False if that would hardly be smaller.
    cdef int coarsen(self, Hypergraph fine, weight_t heaviest) except -1 nogil
    # Make the part from the vertices whose label has a place other than NONE, which becomes their label.
    # Nets that reach other vertices stay cut whatever happens in the part, and are left out.
    cdef int extract(self, Hypergraph whole, block_t[::1] place, Hypergraph part) except -1 nogil
    cdef void _copy_net(self, Hypergraph whole, Hypergraph part, node_t net, block_t[::1] place) noexcept nogil
    cdef node_t _cluster(self, Hypergraph fine, weight_t heaviest) noexcept nogil
    cdef node_t _best_cluster(self, Hypergraph fine, node_t v, weight_t room) noexcept nogil
    cdef int _contract_nets(self, Hypergraph fine, Hypergraph coarse) except -1 nogil
    cdef int _allocate(self, long long slots) except -1 with gil
