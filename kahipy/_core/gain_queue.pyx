"""An addressable priority queue of nodes."""

cimport cython

from kahipy._core.dtypes import NODE, WEIGHT
from kahipy._core.memory import room_for, sparse_zeros


@cython.final
cdef class GainQueue:
    def __init__(self, node_t capacity):
        self.nodes = room_for(capacity + 1, NODE)
        self.gains = room_for(capacity + 1, WEIGHT)
        self.slot = sparse_zeros(capacity, NODE)

    cpdef void push(self, node_t v, weight_t gain) noexcept nogil:
        self.size += 1
        self._rise(self.size, v, gain)

    cpdef void add(self, node_t v, weight_t change) noexcept nogil:
        cdef node_t at = self.slot[v]
        if change >= 0:
            self._rise(at, v, self.gains[at] + change)
        else:
            self._sink(at, v, self.gains[at] + change)

    cpdef void remove(self, node_t v) noexcept nogil:
        cdef node_t at = self.slot[v], last = self.size
        self.slot[v] = 0
        self.size -= 1
        if at == last:
            return
        if self.gains[last] > self.gains[at]:
            self._rise(at, self.nodes[last], self.gains[last])
        else:
            self._sink(at, self.nodes[last], self.gains[last])

    cpdef node_t pop(self) noexcept nogil:
        cdef node_t v = self.nodes[1]
        self.remove(v)
        return v

    cpdef void clear(self) noexcept nogil:
        cdef node_t at
        for at in range(1, self.size + 1):
            self.slot[self.nodes[at]] = 0
        self.size = 0

    cdef void _rise(self, node_t at, node_t v, weight_t gain) noexcept nogil:
        while at > 1 and self.gains[at >> 1] <= gain:
            place(self, at, self.nodes[at >> 1], self.gains[at >> 1])
            at >>= 1
        place(self, at, v, gain)

    cdef void _sink(self, node_t at, node_t v, weight_t gain) noexcept nogil:
        cdef node_t child = 2 * at, size = self.size
        while child <= size:
            if child < size:
                child += self.gains[child + 1] > self.gains[child]
            if self.gains[child] < gain:
                break
            place(self, at, self.nodes[child], self.gains[child])
            at = child
            child = 2 * at
        place(self, at, v, gain)


cdef inline void place(GainQueue queue, node_t at, node_t v, weight_t gain) noexcept nogil:
    queue.nodes[at] = v
    queue.gains[at] = gain
    queue.slot[v] = at
