cimport cython

from kahipy._core.typedefs cimport node_t, weight_t


@cython.final
cdef class GainQueue:
    # Max-heap of nodes by gain, from index 1. slot[v] is v's index, or 0 when v is absent.
    # Among equal gains the node touched last tends to come first, which keeps a search local.
    cdef readonly node_t size
    cdef node_t[::1] nodes
    cdef weight_t[::1] gains
    cdef node_t[::1] slot

    cdef inline bint contains(self, node_t v) noexcept nogil:
        return self.slot[v] != 0

    cdef inline node_t top(self) noexcept nogil:
        return self.nodes[1]

    cdef inline weight_t top_gain(self) noexcept nogil:
        return self.gains[1]

    cpdef void push(self, node_t v, weight_t gain) noexcept nogil
    cpdef void add(self, node_t v, weight_t change) noexcept nogil
    cpdef void remove(self, node_t v) noexcept nogil
    cpdef node_t pop(self) noexcept nogil
    cpdef void clear(self) noexcept nogil
    cdef void _rise(self, node_t at, node_t v, weight_t gain) noexcept nogil
    cdef void _sink(self, node_t at, node_t v, weight_t gain) noexcept nogil
