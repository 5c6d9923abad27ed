cimport cython
from libc.stdint cimport uint64_t

from kahipy._core.separator cimport Cost, Limits
from kahipy._core.typedefs cimport block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._hypergraph.cohesion cimport Cohesion
from kahipy._hypergraph.hypergraph cimport Hypergraph


@cython.final
cdef class NetFM:
    # A net's sum adds the keys of its pins' blocks. A key is the block's number under random high bits, so
    # the sum tells whether all pins, or all but one, lie in one block, with one word per net for any k.
    # Keys in the queues are upper bounds on the gain, made exact when a vertex comes to the top.
    cdef Workspace workspace
    cdef Cohesion cohesion
    cdef bint is_guarded  # whether moves that split a block are refused
    cdef block_t[::1] saved  # labels
    cdef int rounds
    cdef int patience
    cdef uint64_t[::1] keys
    cdef uint64_t[::1] sums
    cdef weight_t[::1] weights  # per block
    cdef weight_t[::1] connection  # per block; all zero between calls of _rate
    cdef Cost cost
    cdef node_t candidates  # workspace.nodes[:candidates], all marked, hold the boundary
    # The moves since the best state: workspace.links holds the vertices, and local_ids their blocks before.
    cdef node_t moves
    cdef block_t target  # of the move that _rate found, or NONE

    # Count the weights and the cost of the hypergraph's labels.
    cdef void load(self, Hypergraph hypergraph, Limits limits) noexcept nogil
    # Load and improve. The cost never rises, except to make blocks connected. With `peels`, an overloaded side
    # gives up any vertex, not only those on its boundary.
    cdef Cost refine(self, Hypergraph hypergraph, Limits limits, bint peels) noexcept nogil
    cdef inline bint is_cut(self, Hypergraph hypergraph, node_t net) noexcept nogil:
        cdef block_t block = hypergraph.labels[hypergraph.pins[hypergraph.first_pin[net]]]
        return self.sums[net] != hypergraph.size(net) * self.keys[block]

    cdef Cost _refine_connected(self, Hypergraph hypergraph, Limits limits, bint peels) noexcept nogil
    cdef Cost _passes(self, Hypergraph hypergraph, Limits limits, bint peels, bint is_guarded) noexcept nogil
    cdef void _add_weight(self, Limits limits, block_t block, weight_t weight) noexcept nogil
    cdef void _move(self, Hypergraph hypergraph, Limits limits, node_t v, block_t target) noexcept nogil
    cdef weight_t _rate(self, Hypergraph hypergraph, Limits limits, node_t v) noexcept nogil
    cdef void _raise(self, Hypergraph hypergraph, Limits limits, node_t v, weight_t change) noexcept nogil
    cdef void _offer(self, Hypergraph hypergraph, Limits limits, node_t v) noexcept nogil
    cdef void _offer_side(self, Hypergraph hypergraph, Limits limits, block_t side) noexcept nogil
    cdef void _wake_neighbours(self, Hypergraph hypergraph, Limits limits, node_t v, block_t source) noexcept nogil
    cdef block_t _giving_side(self, Limits limits) noexcept nogil
    cdef node_t _next_vertex(self, Hypergraph hypergraph, Limits limits, bint drains) noexcept nogil
    cdef bint _pass(self, Hypergraph hypergraph, Limits limits, bint peels, bint drains) noexcept nogil
