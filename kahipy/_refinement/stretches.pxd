cimport cython
from libc.stdint cimport int64_t, uint8_t

from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.quotient cimport Quotient

cdef enum:
    MOST_STRETCHES = 127
    MOVABLE = 128


@cython.final
cdef class Stretches:
    # The band around a separator, cut into stretches that can be refined at once: no edge joins movable
    # nodes of two stretches. Where blocks are many, a stretch is the borders of a group of adjacent ones.
    cdef Workspace workspace
    cdef int count
    cdef uint8_t[::1] owner  # 0 beyond the band, else 1 + the stretch, plus MOVABLE unless in the rim
    # mass[i, b] counts the movable nodes with label b in the stretches before i.
    cdef node_t[:, ::1] mass
    cdef node_t claimed  # workspace.nodes[:claimed] have an owner
    cdef Quotient quotient
    cdef node_t border_nodes
    cdef node_t wanted  # so many separator nodes should be movable
    cdef node_t[::1] first_half  # per block, a linked list of halves as in PathShifting
    cdef node_t[::1] next_half
    cdef node_t[::1] taken  # per pair, how many of its first nodes have an owner

    # Find the borders to be divided, and return their number of nodes. After an `earlier` division, these
    # are its seams: the separator nodes that it kept from moving freely.
    cdef node_t survey(self, Separator separator, Stretches earlier) except -1 nogil
    # A random division, with `reach` nodes of band for each of those. False where too much would be rim.
    cdef int divide(self, Separator separator, int count, double reach) except -1 nogil
    cdef bint _hinders(self, Separator separator, node_t v) noexcept nogil
    # A stretch's part of some slack of a block. The parts add up to no more than the slack.
    cdef weight_t share(self, int stretch, block_t block, weight_t slack) noexcept nogil
    cdef int _allocate(self, Separator separator) except -1 with gil
    cdef void _link_halves(self) noexcept nogil
    cdef void _claim_group(self, block_t seed, int stretch, node_t goal, node_t tolerance) noexcept nogil
    cdef void _claim_border(self, node_t pair, int stretch, node_t most) noexcept nogil
    cdef bint _widen(self, Separator separator, int64_t band) noexcept nogil
