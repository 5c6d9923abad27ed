"""Local search on components: trade separator nodes for others, whatever blocks the components are in.

Moving a hub into a block would pull thousands of nodes out of other blocks. Here they simply come along.
"""

cimport cython
from libc.stdint cimport int64_t

from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport NONE, arc_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.components cimport ComponentRefiner

import numpy as np

from kahipy._core.dtypes import NODE

cdef enum:
    EVICTION_OCTAVES = 7  # a step evicts up to 1, 2, 4 ... nodes
    TOURNAMENT_OCTAVES = 6  # each the highest in degree among 1, 2, 4 ... random nodes


@cython.final
cdef class HubExchange(ComponentRefiner):
    """Takes steps until it has done `allowance` work."""

    # area[:inner] are the nodes of the components around one separator node; rim[:rim_size] are the
    # nodes that a step may move: the separator nodes around the area, then the evicted ones.
    cdef node_t[::1] area
    cdef node_t inner
    cdef node_t[::1] rim
    cdef node_t rim_size
    cdef node_t old_rim_size

    def __init__(self, Workspace workspace not None, int64_t allowance=0):
        super().__init__(workspace, allowance)
        self.area = np.empty(workspace.capacity, NODE)
        self.rim = np.empty(workspace.capacity, NODE)

    cdef int refine(self, Separator separator) except -1 nogil:
        # Until the components are packed, a node that leaves the separator is parked in block 0.
        cdef int64_t end = self.workspace.work + self.allowance
        self.survey(separator)
        while separator.size() and self.workspace.work < end and not self.workspace.stopped():
            self._step(separator, separator.members[self.workspace.rng.below(separator.size())])
        return self.settle(separator)

    cdef void _step(self, Separator separator, node_t v) noexcept nogil:
        cdef node_t i, u
        cdef weight_t loss = 0
        self.workspace.marks.clear()
        self.inner = 0
        self.rim_size = 1
        self.rim[0] = v
        self.workspace.marks.add(v)
        self._explore(separator, v, True)
        self.old_rim_size = self.rim_size
        self._evict_some(separator)
        self._rebuild(separator)
        if self.forest.joined_weight(separator, v) <= separator.limits.maximum[0]:
            self.forest.join(separator, v)
        self.forest.begin_waiting(True)
        for i in range(1, self.rim_size):
            self.forest.wait(separator, self.rim[i])
        self.forest.admit_waiting(separator)
        for i in range(self.rim_size):
            u = self.rim[i]
            loss += separator.graph.node_costs[u] * ((self.forest.parent[u] == NONE) - (i < self.old_rim_size))
        if loss > 0:
            self._undo(separator)
            return
        for i in range(self.rim_size):
            u = self.rim[i]
            if (self.forest.parent[u] == NONE) != (i < self.old_rim_size):
                separator.move(u, 0 if i < self.old_rim_size else separator.k)

    cdef void _explore(self, Separator separator, node_t v, bint with_rim) noexcept nogil:
        """Add the unmarked components that touch v to the area."""
        cdef node_t u, head = self.inner
        cdef arc_t e
        while True:
            self.workspace.work += separator.graph.degree(v) + 5
            for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
                u = separator.graph.adjncy[e]
                if not self.workspace.marks.add(u):
                    continue
                if separator.labels[u] != separator.k:
                    self.area[self.inner] = u
                    self.inner += 1
                elif with_rim:
                    self.rim[self.rim_size] = u
                    self.rim_size += 1
            if head == self.inner:
                return
            v = self.area[head]
            head += 1

    cdef void _evict_some(self, Separator separator) noexcept nogil:
        """Move nodes from the area to the rim."""
        cdef node_t i, best, evictions = 1 << self.workspace.rng.below(EVICTION_OCTAVES + 1)
        cdef int entrants = 1 << self.workspace.rng.below(TOURNAMENT_OCTAVES + 1)
        while evictions and self.inner:
            best = self.workspace.rng.below(self.inner)
            for _ in range(entrants):
                i = self.workspace.rng.below(self.inner)
                if separator.graph.degree(self.area[i]) > separator.graph.degree(self.area[best]):
                    best = i
            self.rim[self.rim_size] = self.area[best]
            self.forest.parent[self.area[best]] = NONE
            self.rim_size += 1
            self.inner -= 1
            self.area[best] = self.area[self.inner]
            self.workspace.work += 3 * entrants
            evictions -= 1

    cdef void _rebuild(self, Separator separator) noexcept nogil:
        cdef node_t i
        for i in range(self.inner):
            self.forest.parent[self.area[i]] = NONE
        for i in range(self.inner):
            self.forest.join(separator, self.area[i])

    cdef void _undo(self, Separator separator) noexcept nogil:
        """Make the forest match the labels again, around every separator node that has rejoined."""
        cdef node_t i
        self.workspace.marks.clear()
        self.inner = 0
        for i in range(self.old_rim_size):
            if i == 0 or self.forest.parent[self.rim[i]] != NONE:
                self.forest.parent[self.rim[i]] = NONE
                self._explore(separator, self.rim[i], False)
        self._rebuild(separator)
