cimport cython

from kahipy._coarsening.graph_level cimport GraphLevel
from kahipy._core.typedefs cimport block_t, node_t
from kahipy._core.workspace cimport Workspace
from kahipy._multilevel.cycle cimport Cycle
from kahipy._ordering.elimination cimport Domain, Elimination
from kahipy._ordering.refiners cimport Price
from kahipy._ordering.skeleton cimport Skeleton


@cython.final
cdef class Method:
    # One way to find a separator, in a list of them.
    cdef Cycle cycle
    cdef double start_imbalance  # of the edge bisection that the separator starts from
    cdef Method successor

    cdef int solve(self, int skip, GraphLevel part) except -1 nogil


@cython.final
cdef class Splitter:
    cdef Workspace workspace
    cdef Elimination elimination
    cdef Method methods
    cdef int method_count
    cdef double imbalance
    # The loaded domain. Node i of the part is nodes[i] in the graph.
    cdef Domain domain
    cdef GraphLevel part
    cdef node_t[::1] nodes
    cdef Skeleton skeleton
    cdef Price price
    cdef bint thinned  # separators are sought in the skeleton
    cdef bint prepared  # `thinned` and the limits are set
    # The best separator since loading: the lower the rating, the less fill is to be expected.
    # While there is none, the rating is infinite and all nodes are in block 0.
    cdef block_t[::1] labels
    cdef double rating

    cdef int load(self, Domain domain) except -1 nogil
    # Find a separator by the method with this number, and keep it if it is the best. Returns whether it is.
    cdef int separate(self, int method) except -1 nogil
    # If the connected domain is a tree, take the root of its lowest elimination tree. Returns whether it is.
    cdef bint separate_tree(self) noexcept nogil
    # Sort the domain by the labels, which are used up: connected pieces first, then the separator.
    # Returns the pieces.
    cdef Domain divide(self) noexcept nogil
    cdef int _prepare(self) except -1 nogil
    cdef void _set_limits(self, GraphLevel level) noexcept nogil
    cdef node_t _collect_piece(self, node_t first, node_t start) noexcept nogil
