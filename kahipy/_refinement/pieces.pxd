cimport cython

from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace


@cython.final
cdef class Pieces:
    # The connected pieces of the blocks. Each block has a main one, and its others are strays. No method commits.
    cdef Workspace workspace
    cdef node_t count  # workspace.nodes[:count] are the nodes of all blocks, each piece in breadth-first order
    cdef node_t[::1] parents  # in that search; a root is its own
    cdef node_t[::1] roots
    cdef weight_t[::1] ranks  # per root: the piece's weight, and more if it must not be given up
    cdef node_t[::1] main  # per block, a root or NONE

    # Let a block take the separator nodes that link its pieces, where that is cheap. False if no strays are left.
    cdef bint bridge_strays(self, Separator separator) noexcept nogil
    # Put the roots of the strays of at least that share of their limit into workspace.other_queue, by weight.
    # All ranks are then plain weights.
    cdef void queue_strays(self, Separator separator, double least_share) noexcept nogil
    # Move the strays into the separator, and say whether there were any. A heavy stray replaces a light block.
    # With `spares_protected`, a block keeps a piece with fixed or protected nodes, not its heaviest.
    cdef bint dissolve_strays(self, Separator separator, bint spares_protected) noexcept nogil
    # Link each protected node of the separator to a block by a shortest path, or begin a block there.
    cdef void attach_protected(self, Separator separator) noexcept nogil
    # Leave every block connected and within its limit, at any price.
    cdef void trim(self, Separator separator) noexcept nogil

    cdef bint _bridge(self, Separator separator, node_t v) noexcept nogil
    cdef node_t _survey(self, Separator separator, bint spares_protected) noexcept nogil
    cdef weight_t _flood(self, Separator separator, node_t root) noexcept nogil
    cdef void _promote_strays(self, Separator separator) noexcept nogil
    cdef void _cut_leaves(self, Separator separator, bint spares_protected) noexcept nogil
    cdef bint _link(self, Separator separator, node_t v, node_t most_nodes) noexcept nogil
    cdef void _begin_block(self, Separator separator, node_t v) noexcept nogil


# Move v into a block from anywhere, whatever the limits. Its neighbours in other blocks join the separator.
cdef void force(Separator separator, node_t v, block_t target) noexcept nogil
