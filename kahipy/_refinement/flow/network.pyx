"""Node-capacitated maximum flow by FIFO push-relabel, with gap and global relabelling."""

cimport cython

from kahipy._core.typedefs cimport LARGE, with_room_to_grow

import numpy as np

from kahipy._core.dtypes import NODE, WEIGHT
from kahipy._core.memory import room_to_fill

cdef weight_t UNBOUNDED = 1LL << 61  # more than all node weights together


@cython.final
cdef class Network:
    def __init__(self, node_t nodes=0, int64_t arcs=0):
        self._allocate(nodes, nodes + arcs)

    cdef int _allocate(self, int64_t nodes, int64_t slots) except -1 with gil:
        self.first = room_to_fill(nodes, NODE)
        self.last = room_to_fill(nodes, NODE)
        self.head = room_to_fill(slots, NODE)
        self.twin = room_to_fill(slots, NODE)
        self.residual = room_to_fill(2 * slots, WEIGHT)
        self.terminal = room_to_fill(2 * nodes, np.int8)
        self.excess = room_to_fill(2 * nodes, WEIGHT)
        self.height = room_to_fill(2 * nodes, NODE)
        self.population = room_to_fill(2 * nodes + 1, NODE)
        self.active = room_to_fill(2 * nodes + 1, NODE)
        return 0

    cdef int reset(self, node_t nodes, int64_t arcs) except -1 nogil:
        """Start an empty network. nodes + arcs must be below 2**30."""
        if nodes > self.first.shape[0] or nodes + arcs > self.head.shape[0]:
            self._allocate(with_room_to_grow(max(nodes, self.first.shape[0])), with_room_to_grow(nodes + arcs))
        self.n = self.slots = self.flow = self.work = 0
        return 0

    cdef int close(self) except -1 nogil:
        return self._allocate(0, 0) if self.head.shape[0] >= 2 * LARGE else 0

    cpdef void add_node(self, weight_t capacity, node_t max_degree) noexcept nogil:
        cdef node_t v = self.n
        cdef slot_t slot = self.slots
        cdef half_t half
        self.first[v], self.last[v] = slot, slot + 1
        self.head[slot], self.twin[slot] = v, slot
        self.residual[2 * slot], self.residual[2 * slot + 1] = capacity, 0
        for half in range(2 * v, 2 * v + 2):
            self.terminal[half] = NONE
            self.excess[half] = 0
        self.n += 1
        self.slots += max_degree + 1

    cpdef void add_edge(self, node_t u, node_t v) noexcept nogil:
        cdef slot_t at_u = self.last[u], at_v = self.last[v]
        self.last[u] += 1
        self.last[v] += 1
        self.head[at_u], self.twin[at_u] = v, at_v
        self.head[at_v], self.twin[at_v] = u, at_u
        self.residual[2 * at_u] = self.residual[2 * at_v] = 0
        self.residual[2 * at_u + 1] = self.residual[2 * at_v + 1] = UNBOUNDED

    cpdef void add_terminal(self, half_t half, int side) noexcept nogil:
        """Tie a half to the source or the sink, keeping the flow.

        Add all edges first. Whoever ties an exit to the source must tie its neighbours' entries too,
        and likewise for the sink: unbounded arcs cannot be saturated.
        """
        cdef slot_t slot
        if self.terminal[half] != NONE:
            return
        self.terminal[half] = side
        if side == SINK:
            self.flow += self.excess[half]
        elif half & 1 == SOURCE:
            for slot in range(self.first[half >> 1], self.last[half >> 1]):
                if self.outward(half, slot):
                    self.push(half, slot, self.outward(half, slot))
        self.excess[half] = 0

    cpdef bint maximise(self, weight_t bound, int64_t work_limit) noexcept nogil:
        """Find a maximum preflow. False as soon as the flow exceeds the bound, or the work its limit."""
        cdef int32_t height, lowest, dead = 2 * self.n, head = 0, tail = self.relabel_globally()
        cdef int64_t next_relabelling = self.work + 4 * <int64_t>self.slots
        cdef half_t half, to
        cdef slot_t slot
        cdef weight_t excess, amount
        while head != tail and self.flow <= bound:
            half = self.active[head]
            head = head + 1 if head < dead else 0
            excess = self.excess[half]
            while excess and self.height[half] < dead:
                height, lowest = self.height[half], dead
                for slot in range(self.first[half >> 1], self.last[half >> 1]):
                    if self.outward(half, slot) == 0:
                        continue
                    to = self.across(half, slot)
                    if self.height[to] >= height:
                        lowest = min(lowest, self.height[to])
                        continue
                    if self.excess[to] == 0 and self.terminal[to] == NONE:
                        self.active[tail] = to
                        tail = tail + 1 if tail < dead else 0
                    amount = min(excess, self.outward(half, slot))
                    self.push(half, slot, amount)
                    excess -= amount
                    if excess == 0:
                        break
                self.work += self.last[half >> 1] - self.first[half >> 1] + 6
                if excess:
                    self.population[height] -= 1
                    self.height[half] = min(lowest + 1, dead)
                    self.population[self.height[half]] += 1
                    if self.population[height] == 0:
                        self._close_gap(height)
            self.excess[half] = excess
            if self.work > next_relabelling and head != tail:
                if self.work > work_limit:
                    return False
                head, tail = 0, self.relabel_globally()
                next_relabelling = self.work + 4 * <int64_t>self.slots
        return self.flow <= bound

    cdef int32_t relabel_globally(self) noexcept nogil:
        """Set exact heights, list the halves that can still send their excess, and count them."""
        cdef int32_t dead = 2 * self.n, head = 0, tail = 0, count = 0
        cdef half_t half, to
        cdef slot_t slot
        for half in range(dead):
            self.population[half] = 0
            self.height[half] = 0 if self.terminal[half] == SINK else dead
            self.active[tail] = half
            tail += self.terminal[half] == SINK
        while head < tail:
            half = self.active[head]
            head += 1
            self.population[self.height[half]] += 1
            self.active[count] = half
            count += self.excess[half] > 0
            for slot in range(self.first[half >> 1], self.last[half >> 1]):
                to = self.across(half, slot)
                if self.height[to] == dead and self.inward(half, slot) and self.terminal[to] == NONE:
                    self.height[to] = self.height[half] + 1
                    self.active[tail] = to
                    tail += 1
        self.work += 2 * <int64_t>self.slots
        return count

    cdef void _close_gap(self, int32_t gap) noexcept nogil:
        """No half has this height, so none above it can reach the sink."""
        cdef half_t half
        cdef int32_t dead = 2 * self.n
        for half in range(dead):
            if gap < self.height[half] < dead:
                self.population[self.height[half]] = 0
                self.height[half] = dead
        self.work += self.n
