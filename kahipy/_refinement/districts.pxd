cimport cython

from kahipy._coarsening.level cimport Border, Level
from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport block_t, node_t
from kahipy._core.workspace cimport Workspace

cdef enum:
    MOST_DISTRICTS = 32


@cython.final
cdef class Districts:
    # A district is a group of adjacent blocks, with the separator nodes that no other district can affect.
    # So districts can change at the same time, each with all the room of its blocks, and their gains add up.
    cdef Workspace workspace
    cdef block_t k
    cdef int count
    cdef block_t[::1] of_block  # per block, its district or NONE
    cdef block_t[::1] blocks  # district i has blocks[first[i]:first[i + 1]]
    cdef block_t[::1] first
    # A sample of the borders, and for each block those beyond it, as often as they were sampled.
    cdef Border[::1] borders
    cdef node_t samples
    cdef node_t[::1] first_beyond
    cdef block_t[::1] beyond
    cdef block_t[::1] around  # the same for the district that is growing

    cdef void clear(self, block_t k) noexcept nogil
    cdef void add_pair(self, block_t a, block_t b) noexcept nogil
    # Sample the borders of a level, or of the separator if that is None.
    cdef int survey(self, Level level, Separator separator) except -1 nogil
    # Draw districts of these sizes, as far as free blocks are adjacent. Long borders tend to lie inside one.
    cdef void draw(self, block_t smallest, block_t largest, int most) noexcept nogil
    # Leave the district of each of these separator nodes, or NONE, at the same index of workspace.flow_nodes.
    cdef int assign(self, Separator separator, const node_t* nodes, node_t count) except -1 nogil
    cdef void _grow(self, block_t block, block_t size) noexcept nogil
