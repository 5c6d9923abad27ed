cimport cython
from libc.stdint cimport int32_t, uint8_t

from kahipy._coarsening.graph_level cimport GraphLevel
from kahipy._core.typedefs cimport node_t
from kahipy._core.workspace cimport Workspace
from kahipy._hypergraph.hypergraph cimport Hypergraph


@cython.final
cdef class Dual:
    # Each edge belongs to its end of lower rank. A vertex is some of one node's edges, and its members are
    # their ends. Each node that is a member of several vertices is their net.
    cdef Workspace workspace
    cdef readonly Hypergraph hypergraph
    cdef node_t[::1] net_of  # per node; without a net, ~ its one vertex. It lies in the level's image.
    cdef int most_vertices  # per node
    cdef node_t flip  # of the ids that break ties between ranks
    cdef int mass_shift
    # Only while building, per node: its rank, and how many higher neighbours and vertices it has.
    cdef int32_t[::1] ranks
    cdef node_t[::1] highers
    cdef uint8_t[::1] vertices
    # From the node's first arc on: these neighbours, and for each its vertex among the node's.
    cdef node_t[::1] higher
    cdef uint8_t[::1] groups

    cdef int build(self, GraphLevel level, int most_vertices) except -1 nogil
    # From the labels of the vertices: the node of each cut net is in the separator.
    cdef int label_nodes(self, GraphLevel level) except -1 nogil
    cdef int _allocate(self, GraphLevel level) except -1 with gil
