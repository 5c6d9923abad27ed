"""Solving groups of adjacent blocks again on a coarse hypergraph, where a try costs little and is judged exactly."""

cimport cython

from kahipy._core.separator cimport Cost, cheaper
from kahipy._core.typedefs cimport NONE, arc_t, weight_t

from functools import partial

import numpy as np

from kahipy._core.dtypes import BLOCK

cdef enum:
    LARGEST_GROUP = 6
    GROUPS_PER_THREAD = 3  # in a round, since groups are unequal
    LEAST_ALLOWANCE = 2_000_000  # for threads


@cython.final
cdef class Group:
    def __init__(self, Partitioner partitioner not None):
        self.partitioner = partitioner
        self.part = Hypergraph()
        self.limits = Limits(LARGEST_GROUP)
        self.blocks = np.empty(LARGEST_GROUP, BLOCK)
        self.place = np.full(partitioner.workspace.blocks, NONE, BLOCK)

    cdef void add(self, block_t block, Limits limits) noexcept nogil:
        cdef block_t count = self.limits.k
        self.place[block] = count
        self.blocks[count] = block
        self.limits.maximum[count] = self.limits.target[count] = limits.maximum[block]
        self.limits.minimum[count] = limits.minimum[block]
        self.limits.k += 1

    cdef int solve(self, Hypergraph hypergraph) except -1 nogil:
        cdef Cost present, cost
        cdef node_t v
        cdef weight_t cut
        self.partitioner.coarsener.extract(hypergraph, self.place, self.part)
        for v in range(self.part.n if self.part.has_fixed else 0):
            if self.part.is_fixed(v):
                self.part.fixed[v] = self.part.labels[v]
        self.partitioner.fm.load(self.part, self.limits)
        present = self.partitioner.fm.cost
        cut = self.part.total_weight
        for v in range(self.limits.k):
            cut -= self.partitioner.fm.weights[v]
        self.limits.stretch = 1 + cut / (self.part.total_weight + 1.0)
        self.partitioner.partition(self.part, self.limits, &cost)
        self.is_no_worse = not cheaper(present, cost)
        return 0

    def solve_as_task(self, Hypergraph hypergraph not None):
        with nogil:
            self.solve(hypergraph)

    cdef bint disband(self, Hypergraph hypergraph) noexcept nogil:
        cdef node_t v
        for v in range(self.limits.k):
            self.place[self.blocks[v]] = NONE
        for v in range(self.part.n if self.is_no_worse else 0):
            hypergraph.labels[self.part.origin[v]] = self.blocks[self.part.labels[v]]
        return self.is_no_worse


@cython.final
cdef class CoarseGroups:
    def __init__(self, Partitioner partitioner not None):
        self.workspace = partitioner.workspace
        self.group = Group(partitioner)
        self.borders = np.empty((0, 2), BLOCK)

    cdef int improve(self, Hypergraph hypergraph, Limits limits, int64_t allowance) except -1 nogil:
        cdef int64_t end = self.workspace.work + allowance
        cdef block_t changes = limits.k
        if self.workspace.threads > 1 and allowance >= LEAST_ALLOWANCE and limits.k > LARGEST_GROUP:
            return self._improve_on_threads(hypergraph, limits, end)
        while self.workspace.work < end and not self.workspace.stopped():
            if 8 * <int64_t>changes >= limits.k:
                self._list_borders(hypergraph)
                changes = 0
            if self.border_count == 0:
                break
            self.workspace.block_marks.clear()
            self._choose(self.group, limits)
            self.group.solve(hypergraph)
            changes += self.group.disband(hypergraph)
        return 0

    cdef int _improve_on_threads(self, Hypergraph hypergraph, Limits limits, int64_t end) except -1 with gil:
        """The groups of a round share no block, so their gains add up."""
        cdef Group group
        count = min(GROUPS_PER_THREAD * self.workspace.threads, limits.k // 3)
        groups = [Group(self.group.partitioner.new_helper(hypergraph, 1)) for _ in range(count)]
        while self.workspace.work < end and not self.workspace.stopped():
            self._list_borders(hypergraph)
            if self.border_count == 0:
                break
            self.workspace.block_marks.clear()
            tasks, helpers = [], []
            for group in groups:
                self._choose(group, limits)
                if group.limits.k > 1:
                    tasks.append(partial(group.solve_as_task, hypergraph))
                    helpers.append(group.partitioner.workspace)
            self.workspace.spread(tasks, helpers)
            for group in groups:
                group.disband(hypergraph)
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

    cdef void _choose(self, Group group, Limits limits) noexcept nogil:
        """Start at a random cut net, and keep adding the block across another one. Marked blocks are taken."""
        cdef block_t other, size = 2 + self.workspace.rng.below(LARGEST_GROUP - 1)
        cdef block_t chosen = self.borders[self.workspace.rng.below(self.border_count), self.workspace.rng.below(2)]
        cdef node_t i, seen
        group.limits.k, group.limits.connected, group.is_no_worse = 0, limits.connected, False
        while chosen != NONE and self.workspace.block_marks.add(chosen):
            group.add(chosen, limits)
            chosen, seen = NONE, 0
            self.workspace.work += self.border_count
            for i in range(self.border_count if group.limits.k < size else 0):
                if (group.place[self.borders[i, 0]] == NONE) == (group.place[self.borders[i, 1]] == NONE):
                    continue
                other = self.borders[i, <int>(group.place[self.borders[i, 0]] != NONE)]
                if not self.workspace.block_marks.has(other):
                    seen += 1
                    if self.workspace.rng.below(seen) == 0:
                        chosen = other
