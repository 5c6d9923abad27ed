cimport cython

from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport node_t

cdef enum:
    UNORDERED = 0x7FFFFFFF  # the subtree of a node that has no place within its domain yet
    ANY_HEIGHT = 0x7FFFFFFF


cpdef enum Objective:
    FILL
    HEIGHT
    SEARCH_SPACE


cdef struct Domain:
    # The nodes order[start:end]. Their other neighbours, the halo, all come later, so neither what
    # a domain's columns cost nor what the other columns cost depends on the order of the rest.
    node_t start
    node_t end
    int depth  # the number of separators above
    node_t above  # their weight


cdef struct Column:
    # The nonzeros below the diagonal in a node's columns of the factor. For the search space they count
    # once for each row of the subtree, which can pass 2**63.
    double cost
    node_t subtree  # about the weight of the node's subtree in the elimination tree
    node_t height  # about that of the heaviest path down from it. Neither falls towards the root.


@cython.final
cdef class Elimination:
    # An ordering in the making. Threads share it, and each writes only to the domain it works on.
    # A node of weight w stands for w rows with the same pattern.
    cdef readonly Csr graph
    cdef readonly Objective objective
    cdef readonly node_t free  # the nodes from this one on are not ordered: they are everyone's halo
    cdef node_t[::1] order
    cdef Column[::1] columns  # by node
    cdef node_t[::1] piece_end  # by position: where the connected piece that starts there ends

    cpdef double cost(self, node_t start, node_t end) noexcept nogil
    cpdef node_t height(self, node_t start, node_t end) noexcept nogil
