cimport cython

from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport node_t, weight_t

cdef enum:
    UNORDERED = 0x7FFFFFFF  # the subtree of a node that has no place within its domain yet


cdef struct Domain:
    # The nodes order[start:end]. Their other neighbours, the halo, all come later, so neither what
    # a domain's columns cost nor what the other columns cost depends on the order of the rest.
    node_t start
    node_t end
    int depth  # the number of separators above


@cython.final
cdef class Elimination:
    # An ordering in the making. Threads share it, and each writes only to the domain it works on.
    # A node of weight w stands for w rows with the same pattern.
    cdef readonly Csr graph
    cdef node_t[::1] order
    cdef weight_t[::1] nonzeros  # by node: those below the diagonal in its columns of the factor
    # By node: about the weight of its subtree in the elimination tree. It never falls towards the root.
    cdef node_t[::1] subtree
    cdef node_t[::1] piece_end  # by position: where the connected piece that starts there ends

    cdef weight_t cost(self, Domain domain) noexcept nogil
    cdef void copy(self, Elimination source, Domain domain) noexcept nogil
