cimport cython
from libc.stdint cimport int32_t

from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.flow.network cimport Network


@cython.final
cdef class Region:
    # Part of two blocks and the separator between them, as a flow network. Side SOURCE is
    # blocks[SOURCE]. The network's node i is the graph's workspace.nodes[i].
    cdef Workspace workspace
    cdef Network network
    cdef block_t blocks[2]
    cdef node_t count
    cdef weight_t outside[2]  # the weight of each block beyond the region
    cdef weight_t total  # of both blocks and the cut
    cdef weight_t cut  # the cost of the separator nodes inside
    cdef weight_t cut_weight
    cdef int32_t[::1] depth  # hops from the separator; negative on the sink's side
    cdef node_t cut_nodes
    cdef long long arcs
    cdef long long side_arcs  # the most that one side may add

    cdef void begin(self, Separator separator, block_t a, block_t b, node_t[::1] seeds, node_t count) noexcept nogil
    cdef void grow(self, Separator separator, int side, weight_t budget) noexcept nogil
    cdef int build_network(self, Separator separator) except -1 nogil
    cdef node_t _place(self, Separator separator, node_t v) noexcept nogil  # `count` if it is outside
    cdef void _add(self, Separator separator, node_t v, int32_t depth) noexcept nogil
