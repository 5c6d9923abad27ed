cimport cython
from libc.stdint cimport uint8_t

from kahipy._coarsening.graph_level cimport GraphLevel
from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport arc_t, block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace


@cython.final
cdef class Skeleton:
    # What is left of a graph without the nodes that no smallest separator needs. They are eliminated,
    # so the skeleton's separators are the graph's. Its node i is the graph's nodes[i].
    cdef Workspace workspace
    cdef GraphLevel level
    cdef node_t[::1] nodes  # after the skeleton's come the eliminated ones, the first of them last
    cdef node_t count  # of the graph's nodes
    cdef node_t kept
    # By node of the graph. A list is lists[start:start+degree], and stays as it is once its node has gone.
    cdef arc_t[::1] start
    cdef node_t[::1] degree
    cdef node_t[::1] room
    cdef weight_t[::1] mass  # its weight, and that of the eliminated nodes that it has taken over
    cdef uint8_t[::1] state
    cdef node_t[::1] lists
    cdef arc_t used
    cdef arc_t capacity

    # Whether the skeleton is enough smaller than the graph to be worth using. Only then is `level` set.
    cdef int build(self, Csr graph) except -1 nogil
    # Extend the labels of `level` to the graph.
    cdef void lift(self, block_t[::1] labels) noexcept nogil
    cdef int _allocate(self, arc_t capacity) except -1 with gil
    cdef void _load(self, Csr graph) noexcept nogil
    cdef void _thin(self, Csr graph) noexcept nogil
    cdef bint _is_needless(self, Csr graph, node_t v) noexcept nogil
    cdef void _eliminate(self, node_t v) noexcept nogil
    cdef int _fill_level(self, Csr graph) except -1 nogil
