"""Solving a group of adjacent blocks again from scratch, and keeping the result unless it is worse."""

cimport cython

from kahipy._coarsening.level cimport Level
from kahipy._core.csr cimport Csr
from kahipy._core.separator cimport Cost, Limits, Separator, cheaper
from kahipy._core.typedefs cimport NONE, arc_t, block_t, node_t
from kahipy._core.workspace cimport Workspace
from kahipy._multilevel.cycle cimport Cycle
from kahipy._refinement.quotient cimport Pair, Quotient
from kahipy._refinement.refiner cimport Refiner

import numpy as np

from kahipy._core.dtypes import BLOCK, NODE

cdef double MEMORY = 0.8  # of the running mean of what polishing gains
cdef double OPTIMISM = 1.3  # a solution is polished if this many mean gains would make it good enough
cdef double MOST_SLACK = 0.04


@cython.final
cdef class GroupSearch(Refiner):
    """Tries groups of `smallest` to `largest` blocks until it has done `allowance` work.

    `cycle` solves a group. `polish` is expensive, and runs only on promising solutions.
    """

    cdef Cycle cycle
    cdef Refiner polish
    cdef block_t smallest
    cdef block_t largest
    cdef public long long allowance
    cdef double polish_gain
    cdef Quotient quotient
    cdef Level part
    cdef block_t[::1] blocks  # of the group
    cdef block_t size
    cdef block_t[::1] place  # per label, its index in the group or NONE
    cdef node_t[::1] nodes

    def __init__(
        self,
        Workspace workspace not None,
        Cycle cycle not None,
        Refiner polish not None,
        block_t smallest,
        block_t largest,
    ):
        super().__init__(workspace)
        self.cycle = cycle
        self.polish = polish
        self.smallest = smallest
        self.largest = largest
        self.allowance = 1
        self.polish_gain = 0.1
        self.quotient = Quotient(workspace)
        self.part = Level(Csr(), Limits(largest))
        self.blocks = np.empty(largest, BLOCK)
        self.place = np.full(workspace.blocks + 1, NONE, BLOCK)
        self.nodes = np.empty(workspace.capacity, NODE)

    cdef int refine(self, Separator separator) except -1 nogil:
        cdef block_t i
        cdef long long end = self.workspace.work + self.allowance
        while self.workspace.work < end and not self.workspace.stopped():
            self.quotient.build(separator)
            if self.quotient.count == 0:
                break
            self._choose_group(separator)
            self._solve_group(separator)
            for i in range(self.size):
                self.place[self.blocks[i]] = NONE
        return 0

    cdef void _choose_group(self, Separator separator) noexcept nogil:
        """Start at a random block, and keep adding a neighbour, drawn by the length of the common border."""
        cdef block_t chosen, size = self.smallest + self.workspace.rng.below(self.largest - self.smallest + 1)
        cdef node_t p, total
        cdef Pair pair = self.quotient.pairs[self.workspace.rng.below(self.quotient.count)]
        self.size = 0
        chosen = pair.a if self.workspace.rng.below(2) else pair.b
        while chosen != NONE:
            self.place[chosen] = self.size
            self.blocks[self.size] = chosen
            self.size += 1
            if self.size == size:
                return
            chosen, total = NONE, 0
            self.workspace.work += self.quotient.count
            for p in range(self.quotient.count):
                pair = self.quotient.pairs[p]
                if (self.place[pair.a] == NONE) != (self.place[pair.b] == NONE):
                    total += pair.end - pair.start
                    if self.workspace.rng.below(total) < pair.end - pair.start:
                        chosen = pair.a if self.place[pair.a] == NONE else pair.b

    cdef int _solve_group(self, Separator separator) except -1 nogil:
        cdef node_t i, count = self._collect_nodes(separator)
        cdef block_t label
        self.part.separator.limits.k = self.size
        for i in range(self.size):
            self.part.separator.limits.maximum[i] = separator.limits.maximum[self.blocks[i]]
            self.part.separator.limits.minimum[i] = separator.limits.minimum[self.blocks[i]]
        self.part.extract(separator.graph, self.nodes, count, self.workspace)
        for i in range(count):
            label = separator.labels[self.nodes[i]]
            self.part.separator.labels[i] = self.size if label == separator.k else self.place[label]
        self.part.separator.recount()
        if not self._beat(self.part.separator.cost()):
            return 0
        for i in range(count):
            label = self.part.separator.labels[i]
            label = separator.k if label == self.size else self.blocks[label]
            if separator.labels[self.nodes[i]] != label:
                separator.move(self.nodes[i], label)
        separator.commit()
        return 0

    cdef node_t _collect_nodes(self, Separator separator) noexcept nogil:
        """List the group's nodes, and the separator nodes that touch it and no other block."""
        cdef node_t v, count = 0
        self.workspace.work += separator.graph.n
        for v in range(separator.graph.n):
            self.nodes[count] = v
            if separator.labels[v] == separator.k:
                count += self._is_inside(separator, v)
            else:
                count += self.place[separator.labels[v]] != NONE
        return count

    cdef bint _is_inside(self, Separator separator, node_t v) noexcept nogil:
        cdef arc_t e
        cdef block_t label
        cdef bint touches = False
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
            label = separator.labels[separator.graph.adjncy[e]]
            if label != separator.k:
                if self.place[label] == NONE:
                    return False
                touches = True
        return touches

    cdef int _beat(self, Cost present) except -1 nogil:
        """Solve the part, and say whether the result costs no more than the present one."""
        cdef double rough, slack = MOST_SLACK * self.workspace.rng.uniform()
        self.part.separator.limits.aim(self.part.graph.total_weight, present.weight, slack)
        self.cycle.solve(self.part)
        if self.cycle.abandoned:
            return False
        rough = self.part.separator.weight()
        if rough * (1 - OPTIMISM * self.polish_gain) > present.weight:
            self.polish_gain *= 1.01  # or a run of poor polishes would rule out all later ones
            return False
        self.polish.run(self.part.separator)
        if rough:
            self.polish_gain *= MEMORY
            self.polish_gain += (1 - MEMORY) * max(1 - self.part.separator.weight() / rough, 0.001)
        return not cheaper(present, self.part.separator.cost())
