cimport cython

from kahipy._core.separator cimport Cost, Limits
from kahipy._core.typedefs cimport block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._hypergraph.coarsening cimport Coarsener
from kahipy._hypergraph.fm cimport NetFM
from kahipy._hypergraph.hypergraph cimport Hypergraph

cdef enum:
    MAX_DEPTH = 64  # levels


cdef struct Span:
    # Some consecutive entries of Partitioner.order.
    block_t first
    block_t count


@cython.final
cdef class Partitioner:
    cdef Workspace workspace
    cdef Coarsener coarsener
    cdef NetFM fm
    cdef Limits sides  # of the bisection at hand
    cdef block_t[::1] place
    cdef block_t[::1] order  # the blocks. Fixed vertices decide which of them belong together.
    cdef block_t[::1] best_order
    cdef node_t[::1] lean  # per block, above 0 if its fixed vertices are for side 0 and below if for side 1
    cdef int split_tries  # multilevel bisections per split, each for another share of the blocks
    cdef int growing_tries  # on the coarsest level of a bisection

    # With the same effort, on a workspace for Workspace.spread that fits the hypergraph.
    cdef Partitioner new_helper(self, Hypergraph hypergraph, int threads)
    # Label the hypergraph by recursive bisection and k-way FM.
    cdef int partition(self, Hypergraph hypergraph, Limits limits, Cost* cost) except -1 nogil
    cdef int _split(self, Hypergraph hypergraph, Limits limits, Span span) except -1 nogil
    cdef int _extract_side(self, Hypergraph hypergraph, block_t side, Hypergraph part) except -1 nogil
    cdef int _fork(self, Hypergraph hypergraph, Limits limits, Span* halves) except -1 with gil
    cdef block_t _best_bisection(self, Hypergraph hypergraph, Limits limits, Span span) except -1 nogil
    cdef block_t _sort_blocks(self, Hypergraph hypergraph, Limits limits, Span span, block_t left) except -1 nogil
    cdef void _set_sides(self, weight_t weight, Limits limits, Span whole, block_t left_blocks) noexcept nogil
    cdef int _bisect(self, Hypergraph hypergraph, int depth) except -1 nogil
    cdef void _grow(self, Hypergraph hypergraph) noexcept nogil
    cdef void _place_fixed(self, Hypergraph hypergraph, block_t growing) noexcept nogil


cdef inline void project_labels(Hypergraph fine) noexcept nogil:
    cdef node_t v
    for v in range(fine.n):
        fine.labels[v] = fine.coarser.labels[fine.image[v]]
