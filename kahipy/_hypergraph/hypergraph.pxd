cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t

from kahipy._coarsening.level cimport Level
from kahipy._core.separator cimport Cost, Limits
from kahipy._core.typedefs cimport NONE, arc_t, block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace

ctypedef uint32_t pin_t  # an offset. A dual has fewer pins than its graph has edges and vertices.


@cython.final
cdef class Hypergraph(Level):
    # A vertex is a cluster of edges, and a net stands for the nodes that are in the separator when its pins
    # lie in different blocks. So a block weighs its vertices and its uncut nets, exactly as in the graph.
    cdef readonly node_t nets
    cdef weight_t[::1] weights  # of the nodes that can no longer be cut
    cdef int32_t[::1] masses  # of all nodes of the cluster, scaled to stay below 2**29. Only coarsening goes by these.
    cdef weight_t total_mass
    cdef weight_t[::1] costs  # per net
    cdef weight_t[::1] net_weights  # the same array, unless has_costs
    cdef bint has_costs
    cdef bint holds_fixed  # otherwise `fixed` is unset
    cdef block_t[::1] fixed  # per vertex, its block or NONE
    cdef pin_t[::1] first_pin
    cdef node_t[::1] pins  # at least two per net
    cdef pin_t[::1] first_net
    cdef node_t[::1] incident

    # A net's sum adds the keys of its pins' blocks. A key is the block's number under random high bits, so
    # the sum tells whether all pins, or all but one, lie in one block, with one word per net for any k.
    cdef uint64_t[::1] keys
    cdef uint64_t[::1] sums
    cdef weight_t[::1] loads  # the weights of the blocks
    cdef Cost score
    cdef node_t[::1] cut_nets
    cdef node_t cuts  # NONE once a move has outdated the list
    # A large dual is left unrefined, since its graph is refined next. So it sheds all that its labels do not need.
    cdef bint sheds
    cdef bint is_bare
    cdef bint peels  # for the next FM: an overloaded side gives up any vertex, not only those on its boundary

    cdef inline arc_t net_size(self, node_t net) noexcept nogil:
        return self.first_pin[net + 1] - self.first_pin[net]

    cdef inline arc_t degree(self, node_t v) noexcept nogil:
        return self.first_net[v + 1] - self.first_net[v]

    cdef inline bint is_fixed(self, node_t v) noexcept nogil:
        return self.holds_fixed and self.fixed[v] != NONE

    cdef inline weight_t room(self, block_t block) noexcept nogil:
        return self.limits.maximum[block] - self.loads[block]

    # Make room for vertices, or for nets and pins. What they were is lost.
    cdef int reserve_vertices(self, node_t n) except -1 nogil
    cdef int reserve_nets(self, node_t nets, arc_t pins, bint has_costs) except -1 nogil
    cdef int reserve_fixed(self) except -1 with gil
    # List the nets of each vertex from the pins of each net, or the other way round.
    cdef int close(self, Workspace workspace, bint from_nets) except -1 nogil
    cdef void move(self, node_t v, block_t target) noexcept nogil
    cdef void _add_load(self, block_t block, weight_t weight) noexcept nogil
    cdef int _induce(self, Hypergraph whole, const node_t* vertices, node_t count, Workspace workspace) except -1 nogil


cdef inline weight_t shortfall(Limits limits, block_t block, weight_t weight) noexcept nogil:
    return max(limits.minimum[block] - weight, 0) + (weight == 0 and not limits.may_be_empty)
