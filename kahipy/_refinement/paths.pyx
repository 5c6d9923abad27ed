"""Balancing along paths of the quotient graph."""

from kahipy._core.typedefs cimport NONE
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.quotient cimport Pair

import numpy as np

from kahipy._core.dtypes import NODE
from kahipy._core.memory import room_for

cdef enum:
    MAX_ROUNDS = 30  # paths can stall or crawl; the balancer's last resort takes over then


cdef inline weight_t need(Separator separator, block_t block, bint filling) noexcept nogil:
    """The weight that a block must gain (filling) or lose; negative when it can help another."""
    return -separator.surplus(block) if filling else -separator.room(block)


cdef inline weight_t total_need(Separator separator, bint filling) noexcept nogil:
    cdef block_t block
    cdef weight_t total = 0
    for block in range(separator.k):
        total += max(need(separator, block, filling), 0)
    return total


cdef class PathShifting(Growth):
    def __init__(self, Workspace workspace not None):
        super().__init__(workspace)
        self.keeps_whole = True
        self.quotient = Quotient(workspace)
        self.first_half = np.empty(workspace.blocks, NODE)
        self.reached_by = np.empty(workspace.blocks, NODE)
        self.next_half = room_for(2 * <Py_ssize_t>workspace.capacity, NODE)
        self.shifted = room_for(workspace.capacity, np.uint8)

    cdef int shift_along_paths(self, Separator separator, bint filling) except -1 nogil:
        cdef block_t needy, helper
        cdef weight_t before, left = total_need(separator, filling)
        for _ in range(MAX_ROUNDS):
            if left == 0:
                break
            self._link_halves(separator)
            for needy in range(separator.k):
                while need(separator, needy, filling) > 0 and not self.workspace.stopped():
                    helper = self._nearest_helper(separator, needy, filling)
                    if helper == NONE:
                        break
                    self._shift_path(separator, needy, helper, filling)
            before, left = left, total_need(separator, filling)
            if left == before:
                break
        return 0

    cdef int _link_halves(self, Separator separator) except -1 nogil:
        cdef block_t block
        cdef node_t half
        self.quotient.build(separator)
        for block in range(separator.k):
            self.first_half[block] = NONE
        for half in range(2 * self.quotient.count):
            block = self._owner(half)
            self.next_half[half] = self.first_half[block]
            self.first_half[block] = half
            self.shifted[half >> 1] = False
        return 0

    cdef block_t _owner(self, node_t half) noexcept nogil:
        return self.quotient.pairs[half >> 1].b if half & 1 else self.quotient.pairs[half >> 1].a

    cdef block_t _nearest_helper(self, Separator separator, block_t needy, bint filling) noexcept nogil:
        """Search breadth first, and of the nearest blocks that can help take the ablest."""
        cdef block_t block, neighbour, head = 0, tail = 1, layer_end = 1, helper = NONE
        cdef node_t half
        cdef weight_t least_need = -min(separator.graph.heaviest_node - 1, need(separator, needy, filling) // 2)
        self.workspace.block_marks.clear()
        self.workspace.block_marks.add(needy)
        self.workspace.block_order[0] = needy
        while head < tail and (helper == NONE or head < layer_end):
            if head == layer_end:
                layer_end = tail
            block = self.workspace.block_order[head]
            head += 1
            half = self.first_half[block]
            while half != NONE:
                neighbour = self._owner(half ^ 1)
                self.workspace.work += 3
                if not self.shifted[half >> 1] and self.workspace.block_marks.add(neighbour):
                    self.reached_by[neighbour] = half
                    self.workspace.block_order[tail] = neighbour
                    tail += 1
                    if need(separator, neighbour, filling) < min(least_need, 0):
                        helper, least_need = neighbour, need(separator, neighbour, filling)
                half = self.next_half[half]
        if helper == NONE and least_need == 0:
            # No block in reach can help any other, so later searches of this round need not come here.
            for head in range(tail):
                self.first_half[self.workspace.block_order[head]] = NONE
        return helper

    cdef void _shift_path(self, Separator separator, block_t needy, block_t helper, bint filling) noexcept nogil:
        """Start at the helper's end, so that no block on the way ever leaves its limits."""
        cdef weight_t goal, amount = need(separator, needy, filling)
        cdef block_t inner, outer = helper
        cdef Pair pair
        cdef node_t i, half
        while outer != needy:
            half = self.reached_by[outer]
            inner = self._owner(half)
            pair = self.quotient.pairs[half >> 1]
            self.shifted[half >> 1] = True
            if filling:
                self.begin(inner, outer)
            else:
                self.begin(outer, inner)
            for i in range(pair.start, pair.end):
                self.offer(separator, self.quotient.nodes[i])
            goal = 0 if inner == needy else -amount
            while self.workspace.queue.size and need(separator, inner, filling) > goal:
                self.step(separator)
            outer = inner
