cimport cython
from libc.stdint cimport uint8_t

from kahipy._core.csr cimport Csr
from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport arc_t, block_t, node_t
from kahipy._core.workspace cimport Workspace
from kahipy._hypergraph.hypergraph cimport Hypergraph


@cython.final
cdef class Dual:
    # Each edge belongs to its end of lower rank. A vertex is some of one node's edges, and its members are
    # their ends. Each node is the net of the vertices that it is a member of.
    cdef Workspace workspace
    cdef Hypergraph hypergraph
    cdef int most_vertices  # per node
    cdef uint8_t[::1] tiers  # nodes rank by these, then by degree for their cost
    cdef node_t[::1] home  # per node, one of its vertices
    cdef arc_t[::1] first_higher
    cdef node_t[::1] higher  # each node's neighbours of higher rank; afterwards grouped by vertex
    cdef node_t[::1] owner  # per vertex
    cdef arc_t[::1] first_member  # in `higher`
    cdef node_t vertices

    # The separators, if any, rank highest, so that labels of the vertices can express the first exactly.
    cdef int build(self, Csr graph, const block_t[::1] first, const block_t[::1] second, block_t k) except -1 nogil
    # The block of a vertex under the labels of a separator.
    cdef block_t block_of(self, Csr graph, node_t vertex, const block_t[::1] labels, block_t k) noexcept nogil
    # From the labels of the vertices: the node of each cut net is in the separator.
    cdef void label_nodes(self, Separator separator) noexcept nogil
    cdef void _orient(self, Csr graph) noexcept nogil
    cdef void _group_edges(self, node_t v, int most_vertices) noexcept nogil
    cdef int _make_nets(self, Csr graph) except -1 nogil
    cdef int _allocate(self, Csr graph) except -1 with gil
