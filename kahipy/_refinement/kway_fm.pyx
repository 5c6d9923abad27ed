"""Direct k-way FM. Each pass grows one block at the cost of all others, so it moves junctions too.

For two blocks this is one-sided FM.
"""

cimport cython

from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport NONE, arc_t, block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.growth cimport Growth
from kahipy._refinement.overdue cimport is_overdue

import numpy as np

from kahipy._core.dtypes import ARC

# A pass that has lost this share of the border it began with does not recover.
cdef double HOPELESS_LOSS = 0.1
cdef int SPLITS_PER_PASS = 8  # states that would be best, but for a piece that is cut off from its block


@cython.final
cdef class KwayFM(Growth):
    reach = 14

    cdef int rounds
    cdef int patience  # fruitless moves per pass, at most; short borders get fewer
    # Per block, a linked list of the separator nodes that touch it. Stale entries are harmless.
    cdef arc_t[::1] head
    cdef arc_t[:, ::1] entries  # node, next entry
    cdef arc_t used
    cdef int[::1] idle_passes

    def __init__(self, Workspace workspace not None, int rounds, int patience):
        super().__init__(workspace)
        self.rounds = rounds
        self.patience = patience
        self.head = np.empty(workspace.blocks, ARC)
        self.idle_passes = np.empty(workspace.blocks, np.intc)
        self.entries = np.empty((1024, 2), ARC)

    cdef int refine(self, Separator separator) except -1 nogil:
        if separator.k == 2:
            self._alternate(separator)
            return 0
        cdef block_t i
        cdef weight_t before
        for i in range(separator.k):
            self.idle_passes[i] = 0
        for _ in range(self.rounds):
            before = separator.weight()
            self._round(separator)
            if separator.weight() == before or is_overdue(self.workspace):
                break
        return 0

    cdef void _alternate(self, Separator separator) noexcept nogil:
        cdef block_t target = separator.roomiest_block()
        cdef node_t i, offset
        cdef int idle = 0
        for _ in range(2 * self.rounds):
            if idle == 2 or separator.size() == 0 or self.workspace.stopped():
                return
            self.begin(target, NONE)
            offset = self.workspace.rng.below(separator.size())
            for i in range(separator.size()):
                self.offer(separator, separator.members[(i + offset) % separator.size()])
            idle = 0 if self._pass(separator) else idle + 1
            target = 1 - target

    cdef int _round(self, Separator separator) except -1 nogil:
        cdef block_t i, target
        cdef node_t j
        cdef arc_t entry
        self.used = 0
        for i in range(separator.k):
            self.head[i] = NONE
        for j in range(separator.size()):
            self._enlist(separator, separator.members[j])
        self.workspace.rng.permutation(self.workspace.block_order, separator.k)
        for i in range(separator.k):
            target = self.workspace.block_order[i]
            if separator.room(target) <= 0 or self.idle_passes[target] == 2 or self.workspace.stopped():
                continue
            self.begin(target, NONE)
            entry = self.head[target]
            while entry != NONE:
                self.offer(separator, self.entries[entry, 0])
                entry = self.entries[entry, 1]
            entry = self.offered
            self.idle_passes[target] = 0 if self._pass(separator) else self.idle_passes[target] + 1
            for j in range(entry, self.offered):
                if separator.labels[self.workspace.nodes[j]] == separator.k:
                    self._enlist(separator, self.workspace.nodes[j])
        return 0

    cdef bint _pass(self, Separator separator) noexcept nogil:
        """Grow the target, keep the best state on the way, and say whether it is lighter."""
        cdef weight_t start = separator.weight(), best = start, border = 0
        cdef node_t i, fruitless = 0, patience = <node_t>min(self.patience, 10 * <arc_t>self.offered)
        cdef block_t donor = self.target
        for i in range(self.offered):
            border += separator.graph.node_costs[self.workspace.nodes[i]]
        while self.workspace.queue.size and fruitless < patience and separator.room(self.target) > 0:
            fruitless += 1
            if not self.step(separator):
                continue
            if separator.pulls:
                donor = separator.pulled_from[0]
            if separator.limits.connected and separator.weight() <= best:
                if self.splits.by_changes(separator, self.workspace):
                    fruitless += patience // SPLITS_PER_PASS
                    continue
            if separator.weight() < best:
                best = separator.weight()
                separator.commit()
                fruitless = 0
            elif separator.weight() == best and separator.room(self.target) >= separator.room(donor):
                separator.commit()
            elif separator.weight() - best > HOPELESS_LOSS * border and 5 * fruitless > patience:
                break
        separator.rollback()
        return best < start

    cdef int _enlist(self, Separator separator, node_t v) except -1 nogil:
        cdef arc_t e
        cdef block_t block
        self.workspace.work += separator.graph.degree(v) + 5
        self.workspace.block_marks.clear()
        self.workspace.block_marks.add(separator.k)
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
            block = separator.labels[separator.graph.adjncy[e]]
            if self.workspace.block_marks.add(block):
                if self.used == self.entries.shape[0]:
                    self._double_entries()
                self.entries[self.used, 0] = v
                self.entries[self.used, 1] = self.head[block]
                self.head[block] = self.used
                self.used += 1
        return 0

    cdef int _double_entries(self) except -1 with gil:
        self.entries = np.concatenate((self.entries, self.entries))
        return 0
