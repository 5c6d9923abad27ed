"""Cutting a separator, and the band around it, into stretches for several threads."""

cimport cython
from libc.stdint cimport uint32_t
from libc.stdlib cimport qsort

from kahipy._core.typedefs cimport NONE, arc_t
from kahipy._refinement.quotient cimport Pair

import numpy as np

from kahipy._core.dtypes import NODE

cdef double MOST_RIM = 0.2  # of the band, and of the separator
cdef double HUB_FACTOR = 30  # a node with this many times the mean degree would claim far too much
cdef node_t TOLERANCE = 16  # a stretch may exceed its size by one part in this many, to keep a border whole


cdef int ascending(const void* a, const void* b) noexcept nogil:
    return ((<uint32_t*>a)[0] > (<uint32_t*>b)[0]) - ((<uint32_t*>a)[0] < (<uint32_t*>b)[0])


cdef inline weight_t portion(weight_t whole, node_t part, node_t total) noexcept nogil:
    return whole // total * part + whole % total * part // total


@cython.final
cdef class Stretches:
    def __init__(self, Workspace workspace not None):
        self.workspace = workspace
        self.quotient = Quotient(workspace)

    cdef node_t survey(self, Separator separator, Stretches earlier) except -1 nogil:
        cdef node_t pair, i, end
        self.quotient.build(separator)
        self.border_nodes = 0
        for pair in range(self.quotient.count):
            if earlier is not None:
                end = self.quotient.pairs[pair].start
                for i in range(end, self.quotient.pairs[pair].end):
                    self.quotient.nodes[end] = self.quotient.nodes[i]
                    end += earlier._hinders(separator, self.quotient.nodes[i])
                self.quotient.pairs[pair].end = end
            self.border_nodes += self.quotient.pairs[pair].end - self.quotient.pairs[pair].start
        self.wanted = separator.size() if earlier is None else self.border_nodes
        return self.wanted

    cdef bint _hinders(self, Separator separator, node_t v) noexcept nogil:
        cdef arc_t e
        cdef uint8_t all_movable = self.owner[v]
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
            all_movable &= self.owner[separator.graph.adjncy[e]]
        return all_movable < MOVABLE

    cdef int divide(self, Separator separator, int count, double reach) except -1 nogil:
        cdef block_t seed = self.workspace.rng.below(separator.k), tried = 0
        cdef node_t goal, total = self.border_nodes
        cdef int stretch
        self.count = count
        self.claimed = 0
        self._allocate(separator)
        self._link_halves()
        for stretch in range(count):
            goal = <node_t>portion(total, stretch + 1, count)
            while self.claimed < goal and tried < separator.k:
                self._claim_group(seed, stretch, goal, total // count // TOLERANCE)
                if self.claimed < goal:
                    seed = (seed + 1) % separator.k
                    tried += 1
        return self._widen(separator, <int64_t>(reach * self.wanted))

    cdef weight_t share(self, int stretch, block_t block, weight_t slack) noexcept nogil:
        cdef node_t total = self.mass[self.count, block]
        if slack <= 0 or total == 0:
            return 0
        return portion(slack, self.mass[stretch + 1, block], total) - portion(slack, self.mass[stretch, block], total)

    cdef int _allocate(self, Separator separator) except -1 with gil:
        self.owner = np.zeros(separator.graph.n, np.uint8)
        self.mass = np.zeros((self.count + 1, separator.k + 1), NODE)
        self.first_half = np.full(separator.k, NONE, NODE)
        self.next_half = np.empty(2 * self.quotient.count, NODE)
        self.taken = np.zeros(self.quotient.count, NODE)
        return 0

    cdef void _link_halves(self) noexcept nogil:
        cdef node_t half
        cdef block_t block
        for half in range(2 * self.quotient.count):
            block = self.quotient.pairs[half >> 1].b if half & 1 else self.quotient.pairs[half >> 1].a
            self.next_half[half] = self.first_half[block]
            self.first_half[block] = half

    cdef void _claim_group(self, block_t seed, int stretch, node_t goal, node_t tolerance) noexcept nogil:
        """Claim the free borders of blocks, breadth first along them, until `goal` nodes have an owner."""
        cdef block_t block, neighbour, head = 0, tail = 1
        cdef node_t half, size, lack
        cdef Pair pair
        self.workspace.block_marks.clear()
        self.workspace.block_marks.add(seed)
        self.workspace.block_order[0] = seed
        while head < tail:
            block = self.workspace.block_order[head]
            head += 1
            while self.first_half[block] != NONE:
                half = self.first_half[block]
                pair = self.quotient.pairs[half >> 1]
                size, lack = pair.end - pair.start - self.taken[half >> 1], goal - self.claimed
                self._claim_border(half >> 1, stretch, size if size <= lack + tolerance else lack)
                if self.claimed >= goal:
                    return
                self.first_half[block] = self.next_half[half]
                neighbour = pair.a if half & 1 else pair.b
                if size and self.workspace.block_marks.add(neighbour):
                    self.workspace.block_order[tail] = neighbour
                    tail += 1

    cdef void _claim_border(self, node_t pair, int stretch, node_t most) noexcept nogil:
        """A border is split by node ids, from a random one on: near ids are near nodes."""
        cdef node_t i, start = self.quotient.pairs[pair].start, size = self.quotient.pairs[pair].end - start
        cdef node_t pivot
        if most == 0:
            return
        cdef node_t* nodes = &self.quotient.nodes[start]
        if most < size and self.taken[pair] == 0:
            pivot = nodes[self.workspace.rng.below(size)]
            for i in range(size):
                nodes[i] -= pivot
            qsort(nodes, size, sizeof(node_t), ascending)
            for i in range(size):
                nodes[i] += pivot
        nodes += self.taken[pair]
        for i in range(most):
            self.owner[nodes[i]] = stretch + 1
            self.workspace.nodes[self.claimed + i] = nodes[i]
        self.claimed += most
        self.taken[pair] += most

    cdef bint _widen(self, Separator separator, int64_t band) noexcept nogil:
        """Grow all stretches breadth first. Of two adjacent nodes of different ones, the later is rim."""
        cdef arc_t e, hub_degree = <arc_t>(HUB_FACTOR * separator.graph.arcs() / separator.graph.n)
        cdef node_t u, v, head = 0, tail = self.claimed, rim = 0
        cdef uint8_t own, other
        cdef bint is_rim
        cdef int stretch
        cdef block_t label
        # Pointers, since a store of a byte could change any member of an object.
        cdef uint8_t* owner = &self.owner[0]
        cdef node_t* nodes = &self.workspace.nodes[0]
        cdef const arc_t* xadj = &separator.graph.xadj[0]
        cdef const node_t* adjncy = &separator.graph.adjncy[0] if tail else NULL
        while head < tail and head < band:
            v = nodes[head]
            head += 1
            own, is_rim = owner[v], xadj[v + 1] - xadj[v] > hub_degree
            for e in range(xadj[v], xadj[v] if is_rim else xadj[v + 1]):
                u = adjncy[e]
                other = owner[u]
                is_rim |= (other > MOVABLE) & (other != own + MOVABLE)
                if other == 0:
                    owner[u] = own
                    nodes[tail] = u
                    tail += 1
            rim += is_rim
            if not is_rim:
                owner[v] = own + MOVABLE
                self.mass[own, separator.labels[v]] += 1
        self.workspace.work += head * (2 + separator.graph.arcs() // separator.graph.n)
        for stretch in range(self.count):
            for label in range(separator.k + 1):
                self.mass[stretch + 1, label] += self.mass[stretch, label]
        return rim <= MOST_RIM * head and self.mass[self.count, separator.k] >= (1 - MOST_RIM) * self.wanted
