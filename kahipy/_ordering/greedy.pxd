cimport cython

from kahipy._core.typedefs cimport node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._ordering.tree_top cimport TreeTop
from kahipy._ordering.elimination cimport Domain, Elimination
from kahipy._ordering.quotient cimport QuotientGraph


cpdef enum Rule:
    # What the next pivot has least of. Degrees and fill are estimates.
    DEGREE
    FILL
    MEAN_FILL  # per row that the pivot stands for
    DAMPED_FILL  # between the two: fill over the square root of the rows


@cython.final
cdef class Greedy:
    cdef Workspace workspace
    cdef TreeTop tree_top
    cdef QuotientGraph quotient
    cdef Rule rule
    # The tree top's new order so far, with the values for Elimination by position.
    cdef node_t[::1] order
    cdef weight_t[::1] nonzeros
    cdef node_t[::1] subtree
    cdef node_t placed
    cdef weight_t cost

    # Order the nodes whose subtrees weigh more than `cutoff` anew, and keep the result if it costs less.
    cdef bint improve(self, Elimination elimination, Domain domain, node_t cutoff, Rule rule) noexcept nogil
    cdef bint _run(self) noexcept nogil
    cdef void _eliminate(self, node_t pivot) noexcept nogil
    cdef void _adopt(self, Elimination elimination, Domain domain, node_t cutoff) noexcept nogil
