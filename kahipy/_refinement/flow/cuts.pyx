"""Reading minimum cuts off a flow, and moving them toward balance by piercing."""

cimport cython
from libc.stdint cimport INT32_MIN

from kahipy._core.typedefs cimport NONE, block_t
from kahipy._refinement.flow.network cimport SOURCE, Network, slot_t

import numpy as np

from kahipy._core.dtypes import NODE


cdef inline bint is_open(Network network, half_t half, slot_t slot, int side) noexcept nogil:
    return (network.outward(half, slot) if side == SOURCE else network.inward(half, slot)) > 0


@cython.final
cdef class Cuts:
    def __init__(self, Region region not None):
        self.region = region
        self._allocate(0)

    cdef int _allocate(self, int32_t halves) except -1 with gil:
        self.reached = np.empty(halves, np.uint8)
        self.halves = np.empty((2, halves), NODE)
        return 0

    cdef int begin(self) except -1 nogil:
        cdef int side
        if 2 * self.region.count > self.reached.shape[0]:
            self._allocate(4 * self.region.count)
        for side in range(2):
            self.count[side] = self.settled[side] = self.settled_cut[side] = 0
            self.settled_weight[side] = self.region.outside[side]
        self.reached[: 2 * self.region.count] = 0
        return 0

    cdef int find(self, Separator separator) except -1 nogil:
        cdef half_t i, half
        cdef int side
        for side in range(2):
            for i in range(self.settled[side], self.count[side]):
                self.reached[self.halves[side, i]] = 0
            self.count[side], self.tried[side] = self.settled[side], 0
            self.weight[side], self.cut[side] = self.settled_weight[side], self.settled_cut[side]
        for half in range(2 * self.region.count):
            # Excess that is stuck could flow back to the source, so it belongs to that side.
            side = SOURCE if self.region.network.excess[half] else self.region.network.terminal[half]
            if side != NONE and not self.reached[half]:
                self._reach(half, side)
        for side in range(2):
            self._spread(separator, side, self.settled[side])
        return 0

    cdef void _reach(self, half_t half, int side) noexcept nogil:
        self.reached[half] |= 1 << side
        self.halves[side, self.count[side]] = half
        self.count[side] += 1

    cdef void _spread(self, Separator separator, int side, int32_t start) noexcept nogil:
        cdef half_t half, to
        cdef slot_t slot
        cdef node_t v
        cdef weight_t weight
        while start < self.count[side]:
            half = self.halves[side, start]
            v = half >> 1
            start += 1
            weight = separator.graph.node_weights[self.region.workspace.nodes[v]]
            self.weight[side] += 0 if half & 1 == side else weight
            self.cut[side] += weight if half & 1 == side else -weight
            self.region.network.work += self.region.network.last[v] - self.region.network.first[v] + 2
            for slot in range(self.region.network.first[v], self.region.network.last[v]):
                to = self.region.network.across(half, slot)
                if not self.reached[to] and is_open(self.region.network, half, slot, side):
                    self._reach(to, side)

    cdef bint widen(self, Separator separator, int side) noexcept nogil:
        """Move one side's cut on to another minimum cut. False when there is none."""
        cdef half_t half
        while self.tried[side] < self.count[side]:
            half = self.halves[side, self.tried[side]]
            self.tried[side] += 1
            if half & 1 == side and not self.reached[half ^ 1]:
                self._reach(half ^ 1, side)
                self._spread(separator, side, self.count[side] - 1)
                return True
        return False

    cdef bint _can_pierce(self, half_t half, int side) noexcept nogil:
        if half & 1 != side or self.reached[half ^ 1] >> side & 1:
            return False
        return self.region.network.terminal[half ^ 1] == NONE

    cdef bint pierce(self, int side, node_t limit) noexcept nogil:
        """Tie a side and up to `limit` nodes of its cut to its terminal. The flow must then grow again.

        The nodes deepest in the side's old block go first: that steers toward the old, balanced cut.
        """
        cdef int32_t i, deepest = INT32_MIN, sign = 1 if side == SOURCE else -1
        cdef half_t half
        cdef slot_t slot
        self.settled[side] = self.count[side]
        self.settled_weight[side], self.settled_cut[side] = self.weight[side], self.cut[side]
        for i in range(self.count[side]):
            half = self.halves[side, i]
            self.region.network.terminal[half] = side
            self.region.network.excess[half] = 0
            if self._can_pierce(half, side):
                deepest = max(deepest, sign * self.region.depth[half >> 1])
        for i in range(self.count[side]):
            half = self.halves[side, i]
            if limit and sign * self.region.depth[half >> 1] == deepest and self._can_pierce(half, side):
                limit -= 1
                self.region.network.add_terminal(half ^ 1, side)
                for slot in range(self.region.network.first[half >> 1], self.region.network.last[half >> 1]):
                    self.region.network.add_terminal(self.region.network.across(half ^ 1, slot), side)
        return deepest != INT32_MIN

    cdef weight_t beyond(self, Separator separator, int side) noexcept nogil:
        """The weight that one side's cut leaves to the other side."""
        cdef weight_t cut = self.cut[side] if separator.graph.has_costs else self.region.network.flow
        return self.region.total - cut - self.weight[side]

    cdef void apply(self, Separator separator, int side) noexcept nogil:
        cdef node_t i, v
        cdef block_t label
        for i in range(self.region.count):
            if self.reached[2 * i + 1 - side] >> side & 1:
                label = self.region.blocks[side]
            elif self.reached[2 * i + side] >> side & 1:
                label = separator.k
            else:
                label = self.region.blocks[1 - side]
            v = self.region.workspace.nodes[i]
            if separator.labels[v] != label:
                separator.move(v, label)
