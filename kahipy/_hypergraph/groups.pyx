"""Solving groups of adjacent blocks again on a coarse hypergraph, where a try costs little and is judged exactly."""

cimport cython

from kahipy._core.separator cimport Cost, cheaper
from kahipy._core.typedefs cimport NONE, arc_t, weight_t

import numpy as np

from kahipy._core.dtypes import BLOCK

cdef enum:
    LARGEST_GROUP = 6


@cython.final
cdef class CoarseGroups:
    def __init__(self, Workspace workspace not None, Partitioner partitioner not None):
        self.workspace = workspace
        self.partitioner = partitioner
        self.limits = Limits(LARGEST_GROUP)
        self.blocks = np.empty(LARGEST_GROUP, BLOCK)
        self.place = np.full(workspace.blocks, NONE, BLOCK)
        self.borders = np.empty((0, 2), BLOCK)

    cdef int improve(self, Hypergraph hypergraph, Limits limits, int64_t allowance) except -1 nogil:
        cdef int64_t end = self.workspace.work + allowance
        cdef block_t i, changes = limits.k
        self.limits.connected = limits.connected
        while self.workspace.work < end and not self.workspace.stopped():
            if 8 * <int64_t>changes >= limits.k:
                self._list_borders(hypergraph)
                changes = 0
            if self.border_count == 0:
                break
            self._choose(limits)
            changes += self._solve(hypergraph)
            for i in range(self.limits.k):
                self.place[self.blocks[i]] = NONE
        return 0

    cdef int _list_borders(self, Hypergraph hypergraph) except -1 nogil:
        cdef node_t net
        cdef arc_t p
        cdef block_t block
        if hypergraph.nets > self.borders.shape[0]:
            with gil:
                self.borders = np.empty((hypergraph.nets, 2), BLOCK)
        self.border_count = 0
        self.workspace.work += hypergraph.pin_count()
        for net in range(hypergraph.nets):
            block = hypergraph.labels[hypergraph.pins[hypergraph.first_pin[net]]]
            for p in range(hypergraph.first_pin[net] + 1, hypergraph.first_pin[net + 1]):
                if hypergraph.labels[hypergraph.pins[p]] != block:
                    self.borders[self.border_count, 0] = block
                    self.borders[self.border_count, 1] = hypergraph.labels[hypergraph.pins[p]]
                    self.border_count += 1
                    break
        return 0

    cdef void _choose(self, Limits limits) noexcept nogil:
        """Start at a random cut net, and keep adding the block across another one."""
        cdef block_t size = 2 + self.workspace.rng.below(LARGEST_GROUP - 1), count = 0
        cdef block_t chosen = self.borders[self.workspace.rng.below(self.border_count), self.workspace.rng.below(2)]
        cdef node_t i, seen
        while chosen != NONE:
            self.place[chosen] = count
            self.blocks[count] = chosen
            self.limits.maximum[count] = self.limits.target[count] = limits.maximum[chosen]
            self.limits.minimum[count] = limits.minimum[chosen]
            count += 1
            chosen, seen = NONE, 0
            self.workspace.work += self.border_count
            for i in range(self.border_count if count < size else 0):
                if (self.place[self.borders[i, 0]] == NONE) != (self.place[self.borders[i, 1]] == NONE):
                    seen += 1
                    if self.workspace.rng.below(seen) == 0:
                        chosen = self.borders[i, <int>(self.place[self.borders[i, 0]] != NONE)]
        self.limits.k = count

    cdef int _solve(self, Hypergraph hypergraph) except -1 nogil:
        """Whether the group got new labels."""
        cdef Cost present, cost
        cdef node_t v
        cdef weight_t cut
        self.partitioner.coarsener.extract(hypergraph, self.place)
        for v in range(hypergraph.part.n if hypergraph.part.has_fixed else 0):
            if hypergraph.part.is_fixed(v):
                hypergraph.part.fixed[v] = hypergraph.part.labels[v]
        self.partitioner.fm.load(hypergraph.part, self.limits)
        present = self.partitioner.fm.cost
        cut = hypergraph.part.total_weight
        for v in range(self.limits.k):
            cut -= self.partitioner.fm.weights[v]
        self.limits.stretch = 1 + cut / (hypergraph.part.total_weight + 1.0)
        self.partitioner.partition(hypergraph.part, self.limits, &cost)
        if cheaper(present, cost):
            return False
        for v in range(hypergraph.part.n):
            hypergraph.labels[hypergraph.part.origin[v]] = self.blocks[hypergraph.part.labels[v]]
        return True
