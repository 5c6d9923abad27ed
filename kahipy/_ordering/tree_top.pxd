cimport cython

from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport arc_t, node_t
from kahipy._core.workspace cimport Workspace
from kahipy._ordering.elimination cimport Domain, Elimination
from kahipy._ordering.quotient cimport QuotientGraph


@cython.final
cdef class TreeTop:
    # The top of a domain's elimination tree, which can be reordered without changing the cost of
    # what lies below. Its nodes are nodes[:size], and the vertices 0..size-1 of the quotient graph.
    # Each connected set of the domain's other nodes is one settled vertex there.
    cdef Workspace workspace
    cdef Csr graph
    cdef QuotientGraph quotient
    cdef node_t[::1] nodes
    cdef node_t size
    # Of the tree top in its present order. If it has none, the cost is infinite.
    cdef double cost
    cdef node_t height
    cdef bint sees_halo  # the height of a domain does not depend on its halo
    cdef node_t[::1] vertex_of  # by node; NONE between calls
    cdef node_t[::1] halo
    cdef node_t halo_size
    cdef arc_t listed

    # Take the nodes whose subtrees weigh more than `cutoff`.
    cdef void select(self, Elimination elimination, Domain domain, node_t cutoff) noexcept nogil
    cdef void load(self, Elimination elimination, Domain domain) noexcept nogil
    cdef node_t _add_halo(self, node_t v) noexcept nogil
    cdef void _list_free(self, node_t vertex) noexcept nogil
    cdef void _list_settled(self, Elimination elimination, node_t first) noexcept nogil
    cdef void _link(self) noexcept nogil
