cimport cython

from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport arc_t, block_t, node_t
from kahipy._refinement.flow.network cimport Network
from kahipy._refinement.refiner cimport Refiner


@cython.final
cdef class VertexCover(Refiner):
    cdef Network network
    cdef node_t[::1] first_node  # per block, a linked list of its nodes
    cdef node_t[::1] next_node
    cdef node_t[::1] degrees  # in the bipartite graph at hand
    # The cut edges of one block, in a linked list per other block: own end, other end, next.
    cdef node_t[::1] first_edge
    cdef node_t[:, ::1] edges

    cdef block_t _list_cut_edges(self, Separator partition, block_t block) except -1 nogil
    cdef int _double_edges(self) except -1 with gil
    cdef node_t _number_ends(self, Separator partition, block_t other, arc_t* arcs) noexcept nogil
    cdef int _cover_pair(self, Separator partition, block_t block, block_t other) except -1 nogil
    cdef int _cover_by_side(self, Separator partition, node_t count, block_t block) noexcept nogil
