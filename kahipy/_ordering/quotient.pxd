cimport cython
from libc.stdint cimport int32_t, uint32_t

from kahipy._core.typedefs cimport arc_t, node_t, weight_t

cdef enum Kind:
    FREE  # a variable that is to be ordered
    HALO  # a variable that counts in degrees and is never eliminated
    SETTLED  # a variable that stands for a connected set of nodes that keep their order, and go first
    ELEMENT  # an eliminated variable: the clique of its neighbours
    GONE  # merged into another variable, or absorbed by another element


cdef struct Vertex:
    # A variable's list is links[start:start+length]: `elements` elements, then variables.
    # An element's list is cliques[start:start+length]. Both may name vertices that are gone.
    arc_t start
    int32_t kind
    node_t length
    node_t elements
    node_t weight  # 0 unless it is a variable
    node_t degree  # of a variable: a bound on its neighbours' weight; of an element: their exact weight
    node_t outside  # the part of `degree` that is not in the newest element
    node_t stamp  # the newest element's, if the vertex belongs to it or meets it
    node_t subtree
    node_t height  # of an element; of a variable, that of the tallest element that it has joined
    node_t ring  # the next of the variables that were merged into one
    node_t absorber  # of an element that is gone; else NONE
    # A hub's list is not scanned for every small element. While credit is not 0 the list is stale:
    # it names eliminated variables and absorbed elements in place of what became of them.
    node_t credit
    uint32_t hash
    node_t next_in_bucket


@cython.final
cdef class QuotientGraph:
    # A graph under elimination, in space that does not grow with the fill.
    cdef Vertex[::1] vertices
    cdef node_t count
    cdef node_t[::1] links
    cdef node_t[::1] cliques
    cdef arc_t cliques_used
    cdef arc_t cliques_limit
    cdef node_t[::1] pivots  # the elements, oldest first
    cdef node_t pivot_count
    cdef node_t[::1] buckets
    cdef node_t[::1] seen_by
    cdef weight_t remaining  # the weight of all variables
    cdef arc_t work

    cdef node_t add(self, Kind kind, node_t weight) noexcept nogil
    # Call when the variables have their lists, with `arcs` entries in all.
    cdef void begin(self, arc_t arcs) noexcept nogil
    # Turn a variable into an element. Its ring gains the free variables that can follow without fill.
    # Returns the weight of the ring. The element's list holds the variables that have changed.
    cdef node_t eliminate(self, node_t pivot) noexcept nogil
    cdef void _gather(self, node_t pivot) noexcept nogil
    cdef void _measure_overlaps(self, node_t pivot) noexcept nogil
    cdef void _refresh(self, Vertex* vertex, node_t pivot) noexcept nogil
    cdef void _prune(self, node_t v, node_t pivot) noexcept nogil
    cdef void _merge_twins(self, Vertex* element) noexcept nogil
    cdef bint _same_lists(self, node_t u, node_t v) noexcept nogil
    cdef void _merge(self, node_t v, node_t into) noexcept nogil
    cdef void _compact_cliques(self) noexcept nogil
