cimport cython

from kahipy._core.typedefs cimport node_t
from kahipy._core.workspace cimport Workspace
from kahipy._ordering.tree_top cimport TreeTop
from kahipy._ordering.elimination cimport Column, Domain, Elimination, Objective
from kahipy._ordering.quotient cimport QuotientGraph


cpdef enum Rule:
    # What the next pivot has least of. Degrees and fill are estimates.
    DEGREE
    FILL
    MEAN_FILL  # per row that the pivot stands for
    DAMPED_FILL  # between the two: fill over the square root of the rows
    LOW  # the degree, plus the height of the tree below
    LOWEST  # the same, with more weight on the height


@cython.final
cdef class Greedy:
    cdef Workspace workspace
    cdef TreeTop tree_top
    cdef QuotientGraph quotient
    cdef Rule rule
    cdef double patience  # the work per arc after which an order that is not needed is given up
    cdef Objective objective
    # The tree top's new order so far, with the values for Elimination by position.
    cdef node_t[::1] order
    cdef Column[::1] columns
    cdef node_t placed
    cdef double cost
    cdef node_t height

    # Order the nodes whose subtrees weigh more than `cutoff` anew, and keep the result if it is better.
    # The tree may not grow above `ceiling`. With ANY_HEIGHT, only a stop leaves an unordered node so.
    cdef bint improve(
        self, Elimination elimination, Domain domain, node_t cutoff, Rule rule, node_t ceiling
    ) noexcept nogil
    cdef bint _run(self, node_t ceiling) noexcept nogil
    cdef void _eliminate(self, node_t pivot) noexcept nogil
    cdef void _adopt(self, Elimination elimination, Domain domain, node_t cutoff) noexcept nogil
